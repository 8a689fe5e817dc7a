// Reads the declarations of a `.fw` file. Their order does not matter, so it goes through them
// twice: for the names that they define, and then for the rest.
#include "elab/fomega/text/Text.h"

#include "elab/fomega/kernel/Kernel.h"
#include "elab/fomega/text/TermReader.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hrc::fw {
namespace {

using T = TokenKind;

constexpr DiagnosticKind Unreadable{"unreadable-fomega", "{0}"};

/// The tokens of a declaration or a constructor.
struct Range {
  size_t begin, end;
};

class ModuleReader {
public:
  ModuleReader(Program &program, std::vector<Token> tokens, Diagnostics &diagnostics)
      : program(program), diagnostics(diagnostics), all{0, tokens.size() - 1},
        in(program, std::move(tokens)) {}

  const Module *read(Importer importer);

private:
  std::vector<Range> itemsOf(Range range, uint32_t column) const;
  bool attempt(Range range, function_ref<void()> read);
  bool acceptKeyword(StringRef keyword);
  /// Has `read` read on from here in the second pass.
  void postpone(size_t end, std::function<void()> read);

  bool readHeaderLine(Importer importer);
  void readVersion();
  Name readModuleName();

  void declare(size_t end);
  void declareType(TypeDecl::Form form, size_t end);
  const Constructor *declareConstructor(const TypeDecl *owner, uint32_t tag, Range range);
  ConstructorStyle readStyle();
  void declareGlobal(size_t end);
  Name readForeignName();
  void define(Symbol symbol, Span span);
  void countFields();

  Program &program;
  Diagnostics &diagnostics;
  Range all;
  TermReader in;
  bool hasFailed = false;

  Name moduleName = "Main";
  std::vector<Interface> imports;
  Module *module = nullptr;
  std::optional<NameTable> names;
  std::vector<std::pair<Range, std::function<void()>>> postponed;
  std::vector<Constructor *> constructors;
};

/// An item ends where a line starts in its column or left of it.
std::vector<Range> ModuleReader::itemsOf(Range range, uint32_t column) const {
  std::vector<Range> items;
  for (size_t position = range.begin; position < range.end; ++position) {
    const Token &token = in.tokenAt(position);
    if (items.empty() || (token.startsLine && token.column <= column))
      items.push_back({position, position});
    ++items.back().end;
  }
  return items;
}

bool ModuleReader::attempt(Range range, function_ref<void()> read) {
  try {
    in.focus(range.begin, range.end);
    read();
    return true;
  } catch (const ReadError &error) {
    diagnostics.report(error.span, Unreadable, error.message);
    hasFailed = true;
    return false;
  }
}

/// These words are not reserved: a value may have one for its name.
bool ModuleReader::acceptKeyword(StringRef keyword) {
  return in.peek(1).kind != T::DoubleColon && in.accept(keyword);
}

void ModuleReader::postpone(size_t end, std::function<void()> read) {
  postponed.emplace_back(Range{in.position(), end}, std::move(read));
}

const Module *ModuleReader::read(Importer importer) {
  std::optional<Interface> prelude = importer(Prelude, in.tokenAt(0).span);
  if (!prelude)
    return nullptr;
  imports.push_back(std::move(*prelude));

  std::vector<Range> items = itemsOf(all, 1);
  ArrayRef<Range> declarations = items;
  for (bool isHeader = true; isHeader && !declarations.empty();) {
    if (!attempt(declarations.front(), [&] { isHeader = readHeaderLine(importer); }) || hasFailed)
      return nullptr;
    declarations = declarations.drop_front(isHeader);
  }

  module = &program.addModule(moduleName);
  for (const Interface &import : drop_begin(imports))
    module->imports.push_back(import.module);
  in.names = &names.emplace(program, *module, imports);
  for (Range range : declarations)
    attempt(range, [&] { declare(range.end); });
  if (hasFailed)
    return nullptr;

  for (auto &[range, readRest] : postponed)
    attempt(range, [&] {
      readRest();
      in.expectEnd();
    });
  if (hasFailed)
    return nullptr;
  countFields();
  return module;
}

// ----- The header -----

/// Returns false if the line is none of the header.
bool ModuleReader::readHeaderLine(Importer importer) {
  if (in.position() == 0 && acceptKeyword("fomega")) {
    readVersion();
  } else if (in.accept(T::Module)) {
    moduleName = readModuleName();
    in.expect("where");
  } else if (acceptKeyword("import")) {
    Span span = in.peek().span;
    Name name = readModuleName();
    in.expectEnd();
    if (any_of(imports, [&](const Interface &known) { return known.module->name == name; }))
      return true;
    if (std::optional<Interface> interface = importer(name, span))
      imports.push_back(std::move(*interface));
    else
      hasFailed = true;
  } else {
    return false;
  }
  in.expectEnd();
  return true;
}

void ModuleReader::readVersion() {
  Span span = in.peek().span;
  Literal version = in.literal();
  if (version.kind != Literal::Kind::Int || version.integer < 1 || version.integer > FormatVersion)
    throw ReadError{span, "this version of the Fω format is not known; the newest that this hrc "
                          "reads is " +
                              std::to_string(FormatVersion)};
}

Name ModuleReader::readModuleName() {
  // A module may have any name, also a reserved word.
  if (in.peek().kind >= T::Case && in.peek().kind < T::Where)
    return program.copy(in.take().text());
  if (in.nameLength() != 1)
    in.fail("the name of a module");
  WrittenName name = in.name();
  return program.copy((name.qualifier + (name.qualifier.empty() ? "" : ".") + name.name).str());
}

// ----- Declarations -----

void ModuleReader::define(Symbol symbol, Span span) {
  if (!names->define(nameOf(symbol), symbol))
    throw ReadError{span, "`" + nameOf(symbol).str() + "` is defined twice"};
}

void ModuleReader::declare(size_t end) {
  if (in.accept(T::Data))
    return declareType(TypeDecl::Form::Data, end);
  if (acceptKeyword("newtype"))
    return declareType(TypeDecl::Form::Newtype, end);
  if (in.accept(T::Type))
    return declareType(TypeDecl::Form::Synonym, end);
  if (Span span = in.peek().span; acceptKeyword("import"))
    throw ReadError{span, "imports must come before all declarations"};
  declareGlobal(end);
}

void ModuleReader::declareType(TypeDecl::Form form, size_t end) {
  auto *decl = program.make<TypeDecl>();
  WrittenName name = in.newName();
  in.expect("::");
  *decl = {form, name.name, name.span, module, readKind(in), {}, nullptr};
  define(decl, name.span);
  module->types.push_back(decl);

  if (form == TypeDecl::Form::Synonym) {
    in.expect("=");
    return postpone(end, [this, decl] { decl->body = readType(in); });
  }
  if (!in.accept(T::Where))
    return in.expectEnd();
  std::vector<const Constructor *> list;
  for (Range range : itemsOf({in.position(), end}, in.peek().column))
    list.push_back(declareConstructor(decl, list.size(), range));
  decl->constructors = program.copy(ArrayRef(list));
}

const Constructor *ModuleReader::declareConstructor(const TypeDecl *owner, uint32_t tag,
                                                    Range range) {
  in.focus(range.begin, range.end);
  auto *constructor = program.make<Constructor>();
  WrittenName name = in.newName();
  *constructor = {name.name, name.span, owner, tag, 0, nullptr, readStyle()};
  define(constructor, name.span);
  in.expect("::");
  postpone(range.end, [this, constructor] { constructor->type = readType(in); });
  constructors.push_back(constructor);
  return constructor;
}

/// `infixl 6 { !x, y }`, each part optional.
ConstructorStyle ModuleReader::readStyle() {
  ConstructorStyle style;
  for (auto [keyword, side] :
       {std::pair(T::Infixl, Fixity::Side::Left), std::pair(T::Infixr, Fixity::Side::Right),
        std::pair(T::Infix, Fixity::Side::None)})
    if (!style.isInfix && in.accept(keyword)) {
      style.isInfix = true;
      style.fixity = {side, static_cast<int>(in.literal().integer)};
    }
  if (!in.accept(T::LeftBrace))
    return style;

  SmallVector<Name> fieldNames;
  style.strictFields = in.separated(",", "}", [&] {
    bool isStrict = in.accept("!");
    if (!in.accept(T::Underscore))
      fieldNames.push_back(in.newName().name);
    return isStrict;
  });
  style.fieldNames = program.copy(ArrayRef(fieldNames));
  return style;
}

void ModuleReader::declareGlobal(size_t end) {
  auto *global = program.make<Global>();
  if (acceptKeyword("primitive")) {
    global->implementation = Implementation::Postulate;
  } else if (acceptKeyword("foreign")) {
    global->implementation = Implementation::Foreign;
    global->externalName = readForeignName();
  }
  WrittenName name = in.newName();
  global->name = name.name;
  global->span = name.span;
  global->module = module;
  global->index = module->globals.size();
  global->isRepeated = isa_and_present<const Global *>(names->lookupOwn(name.name, Space::Term));
  if (!global->isRepeated)
    define(global, name.span);
  module->globals.push_back(global);

  in.expect("::");
  postpone(end, [this, global] {
    global->type = readType(in);
    if (global->implementation != Implementation::Defined)
      return;
    in.expect("=");
    global->body = readTerm(in, global->type);
  });
}

/// `import ccall "name"`. There is no way to ask for a built-in operation, whose type is on trust.
Name ModuleReader::readForeignName() {
  in.expect("import");
  in.expect("ccall");
  Span span = in.peek().span;
  ArrayRef<char32_t> text = in.literal().text;
  auto isInName = [](char32_t code) {
    return code == '_' || (code < 0x80 && isAlnum(static_cast<char>(code)));
  };
  if (text.empty() || !all_of(text, isInName) || isDigit(static_cast<char>(text.front())))
    throw ReadError{span, "expected the name of a C function, in quotes"};
  return program.copy(std::string(text.begin(), text.end()));
}

/// The arrows of a constructor may be inside synonyms, and only well-kinded ones are safe to
/// unfold.
void ModuleReader::countFields() {
  Kernel kernel(program);
  try {
    for (Constructor *constructor : constructors) {
      kernel.budget.reset();
      kernel.kinding.requireClosed(constructor->type, program.star(), constructor->span);
      Telescope type(kernel.conversion, constructor->type);
      while (const Type *link = type.next()) {
        constructor->arity += link->form == Type::Form::Arrow;
        if (link->form == Type::Form::Arrow)
          type.takeDomain();
        else
          type.instantiate(program.var(kernel.declarations.freshVariable(link)));
      }
    }
  } catch (const Refusal &) { // NOLINT(bugprone-empty-catch): the checker will report the same
  }
}

} // namespace

const Module *readModule(Program &program, const SourceFile &file, Importer importer,
                         Diagnostics &diagnostics) {
  Lexicon lexicon;
  unsigned errors = diagnostics.errorCount();
  std::vector<Token> tokens = lexFomega(file, lexicon, diagnostics);
  if (diagnostics.errorCount() != errors)
    return nullptr;
  return ModuleReader(program, std::move(tokens), diagnostics).read(importer);
}

} // namespace hrc::fw
