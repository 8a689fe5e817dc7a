// Starts `hrc lsp` for .hr files, and on request for Haskell files.
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

function start(settings) {
  const server = { command: settings.get("path"), args: ["lsp", ...settings.get("options")] };
  const haskell = settings.get("haskell") ? [{ pattern: "**/*.{hs,lhs}" }] : [];
  client = new LanguageClient("hrc", server, {
    documentSelector: [{ language: "hr" }, ...haskell],
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.{hr,hs,lhs}") },
  });
  return client.start();
}

exports.activate = (context) => {
  const settings = workspace.getConfiguration("hrc");
  const startFor = (document) => document.languageId === "hr" && !client && start(settings);
  if (settings.get("haskell")) {
    return start(settings);
  }
  context.subscriptions.push(workspace.onDidOpenTextDocument(startFor));
  workspace.textDocuments.forEach(startFor);
};

exports.deactivate = () => client?.stop();
