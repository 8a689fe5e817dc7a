// Starts `hrc lsp` when the first .hr file is opened.
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const settings = workspace.getConfiguration("hrc");
  const server = { command: settings.get("path"), args: ["lsp", ...settings.get("options")] };
  client = new LanguageClient("hrc", server, {
    documentSelector: [{ language: "hr" }],
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.hr") },
  });
  return client.start();
};

exports.deactivate = () => client?.stop();
