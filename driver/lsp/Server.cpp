// The language server's loop: it keeps the text of the open documents and hands each request to an
// `Analysis`. An edit only marks analyses stale. They are redone when a request needs one or the
// client falls silent, so a burst of typing costs one check.
#include "driver/lsp/Server.h"
#include "driver/lsp/Analysis.h"
#include "driver/lsp/Input.h"
#include "llvm/Support/LSP/Transport.h"
#include <map>

namespace hrc::lsp {

using llvm::StringRef;
using llvm::lsp::ErrorCode;
using Answer = llvm::Expected<json::Value>;

namespace {

struct Document {
  std::string path, text;
  int64_t version = 0;
  std::unique_ptr<Analysis> analysis; // null while it is stale
};

llvm::Error failure(ErrorCode code, const llvm::Twine &message) {
  return llvm::make_error<llvm::lsp::LSPError>(message.str(), code);
}

template <typename T> std::optional<T> field(const json::Object *object, StringRef name) {
  T result{};
  json::Path::Root root;
  const json::Value *value = object ? object->get(name) : nullptr;
  return value && fromJSON(*value, result, root) ? std::optional<T>(result) : std::nullopt;
}

json::Value capabilities() {
  json::Object sync{{"openClose", true},
                    {"change", static_cast<int>(llvm::lsp::TextDocumentSyncKind::Incremental)},
                    {"save", true}};
  return json::Object{
      {"serverInfo", json::Object{{"name", "hrc"}}},
      {"capabilities",
       json::Object{{"textDocumentSync", std::move(sync)},
                    {"hoverProvider", true},
                    {"definitionProvider", true},
                    {"completionProvider", json::Object{{"triggerCharacters", json::Array{"."}}}},
                    {"documentSymbolProvider", true},
                    {"inlayHintProvider", true},
                    {"codeActionProvider", true}}}};
}

/// A request about a document. It has a position, a range or neither, by the member that is set.
struct Feature {
  llvm::StringLiteral method;
  json::Value (Analysis::*atPlace)(Place) = nullptr;
  json::Value (Analysis::*inRange)(Range) = nullptr;
  json::Value (Analysis::*ofWhole)() = nullptr;
};
constexpr Feature Features[] = {
    {.method = "textDocument/hover", .atPlace = &Analysis::hover},
    {.method = "textDocument/definition", .atPlace = &Analysis::definition},
    {.method = "textDocument/completion", .atPlace = &Analysis::completion},
    {.method = "textDocument/inlayHint", .inRange = &Analysis::inlayHints},
    {.method = "textDocument/codeAction", .inRange = &Analysis::codeActions},
    {.method = "textDocument/documentSymbol", .ofWhole = &Analysis::documentSymbols},
};

/// LLVM's own `applyTo` counts bytes, where the protocol counts UTF-16 units.
void applyChange(const json::Object *change, std::string &text) {
  std::optional<std::string> inserted = field<std::string>(change, "text");
  if (!inserted)
    return;
  if (!change->get("range")) {
    text = std::move(*inserted);
  } else if (std::optional<Range> range = field<Range>(change, "range")) {
    SourceManager sources;
    const SourceFile &file = sources.add("", text);
    Span span = spanOf(file, *range);
    text = file.text;
    text.replace(span.begin - file.base, span.end - span.begin, *inserted);
  }
}

class Server {
public:
  explicit Server(const driver::Settings &settings) : settings(settings) {}

  int run() {
    while (!hasExited) {
      if (!input.isReady())
        for (auto &[uri, document] : documents)
          analysisOf(uri, document);
      std::optional<std::string> message = input.read();
      if (!message)
        break;
      handle(*message);
    }
    return phase == Phase::ShutDown ? driver::Success : driver::UserError;
  }

private:
  enum class Phase : uint8_t { Starting, Running, ShutDown };

  void handle(StringRef text);
  Answer answer(StringRef method, const json::Object *parameters);
  Answer answer(const Feature &feature, const json::Object *parameters);
  void notice(StringRef method, const json::Object *parameters);
  void open(const std::string &uri, const json::Object *item);
  void invalidate(StringRef path);
  Analysis &analysisOf(const std::string &uri, Document &document);

  const driver::Settings &settings;
  Input input;
  llvm::lsp::JSONTransport output{nullptr, llvm::outs(), /*PrettyOutput=*/false};
  std::map<std::string, Document> documents; // by URI
  Phase phase = Phase::Starting;
  bool hasExited = false;
};

// ----- Messages -----

void Server::handle(StringRef text) {
  Answer message = json::parse(text);
  if (!message)
    return output.reply(nullptr,
                        failure(ErrorCode::ParseError, llvm::toString(message.takeError())));
  const json::Object *object = message->getAsObject();
  const json::Value *id = object ? object->get("id") : nullptr;
  std::optional<std::string> method = field<std::string>(object, "method");
  if (method && id)
    output.reply(*id, answer(*method, object->getObject("params")));
  else if (method)
    notice(*method, object->getObject("params"));
  else if (!id || (!object->get("result") && !object->get("error")))
    output.reply(id ? *id : nullptr, failure(ErrorCode::InvalidRequest, "there is no method"));
}

Answer Server::answer(StringRef method, const json::Object *parameters) {
  if (phase == Phase::Starting && method == "initialize") {
    phase = Phase::Running;
    return capabilities();
  }
  if (phase == Phase::Starting)
    return failure(ErrorCode::ServerNotInitialized, "the first request must be `initialize`");
  if (phase == Phase::ShutDown || method == "initialize")
    return failure(ErrorCode::InvalidRequest, "it is too late for `" + method + "`");
  if (method == "shutdown") {
    for (auto &[uri, document] : documents)
      analysisOf(uri, document);
    phase = Phase::ShutDown;
    return nullptr;
  }
  for (const Feature &feature : Features)
    if (method == feature.method)
      return answer(feature, parameters);
  return failure(ErrorCode::MethodNotFound, "unknown method `" + method + "`");
}

Answer Server::answer(const Feature &feature, const json::Object *parameters) {
  const json::Object *item = parameters ? parameters->getObject("textDocument") : nullptr;
  auto document = documents.find(field<std::string>(item, "uri").value_or(""));
  if (document == documents.end())
    return failure(ErrorCode::InvalidParams, "the document is not open");
  Analysis &analysis = analysisOf(document->first, document->second);
  if (feature.ofWhole)
    return (analysis.*feature.ofWhole)();
  if (auto place = field<Place>(parameters, "position"); place && feature.atPlace)
    return (analysis.*feature.atPlace)(*place);
  if (auto range = field<Range>(parameters, "range"); range && feature.inRange)
    return (analysis.*feature.inRange)(*range);
  return failure(ErrorCode::InvalidParams, feature.atPlace ? "no position" : "no range");
}

/// A notification that is unknown or malformed is dropped, as the protocol allows no reply.
void Server::notice(StringRef method, const json::Object *parameters) {
  hasExited = method == "exit";
  if (phase != Phase::Running)
    return;
  if (method == "workspace/didChangeWatchedFiles" || method == "textDocument/didSave")
    for (auto &[uri, document] : documents)
      document.analysis.reset();

  const json::Object *item = parameters ? parameters->getObject("textDocument") : nullptr;
  std::optional<std::string> uri = field<std::string>(item, "uri");
  if (uri && method == "textDocument/didOpen")
    return open(*uri, item);
  auto found = uri ? documents.find(*uri) : documents.end();
  if (found == documents.end())
    return;
  Document &document = found->second;
  if (method == "textDocument/didChange" && parameters->getArray("contentChanges")) {
    for (const json::Value &change : *parameters->getArray("contentChanges"))
      applyChange(change.getAsObject(), document.text);
    document.version = field<int64_t>(item, "version").value_or(document.version);
    invalidate(document.path);
  } else if (method == "textDocument/didClose") {
    invalidate(document.path);
    documents.erase(found);
    output.notify("textDocument/publishDiagnostics",
                  json::Object{{"uri", *uri}, {"diagnostics", json::Array()}});
  }
}

// ----- Documents -----

void Server::open(const std::string &uri, const json::Object *item) {
  std::optional<std::string> text = field<std::string>(item, "text");
  if (!text)
    return;
  // A buffer that has no file yet is named by its URI, as if it were in the working folder.
  auto file = llvm::expectedToOptional(llvm::lsp::URIForFile::fromURI(uri));
  Document &document = documents[uri];
  document = {file ? file->file().str() : uri, std::move(*text),
              field<int64_t>(item, "version").value_or(0), nullptr};
  invalidate(document.path);
}

void Server::invalidate(StringRef path) {
  for (auto &[uri, document] : documents)
    if (document.analysis && (document.path == path || document.analysis->dependsOn(path)))
      document.analysis.reset();
}

Analysis &Server::analysisOf(const std::string &uri, Document &document) {
  if (document.analysis)
    return *document.analysis;
  std::vector<Buffer> buffers;
  buffers.reserve(documents.size());
  for (const auto &[other, open] : documents)
    buffers.push_back({open.path, open.text});
  document.analysis = std::make_unique<Analysis>(settings, uri, document.path, buffers);
  output.notify("textDocument/publishDiagnostics",
                json::Object{{"uri", uri},
                             {"version", document.version},
                             {"diagnostics", document.analysis->diagnostics()}});
  return *document.analysis;
}

} // namespace

int serve(const driver::Settings &settings) { return Server(settings).run(); }

} // namespace hrc::lsp
