// Reads the declarations of a `.fw` file. Their order does not matter, so it goes through them
// twice: for the names that they define, and then for the rest.
#include "elab/fomega/text/Text.h"

#include "elab/fomega/kernel/Kernel.h"
#include "elab/fomega/text/ReleasedNames.h"
#include "elab/fomega/text/TermReader.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hrc::fw {
namespace {

using T = TokenKind;

constexpr DiagnosticKind Unreadable{"unreadable-fomega", "{0}"};
constexpr DiagnosticKind NotANumber{
    "ill-typed-fomega",
    "`{0}` must be applied at once to `@Int` or `@Double`\n"
    "That is the rule of version 1. A file that starts with `fomega 2` passes a dictionary."};

/// The tokens of a declaration or a constructor.
struct Range {
  size_t begin, end;
};

class ModuleReader {
public:
  ModuleReader(Program &program, std::vector<Token> tokens, const Importer &importer,
               Diagnostics &diagnostics)
      : program(program), importer(importer), diagnostics(diagnostics), all{0, tokens.size() - 1},
        in(program, std::move(tokens)) {}

  const Module *read();

private:
  std::vector<Range> itemsOf(Range range, uint32_t column) const;
  bool attempt(Range range, function_ref<void()> read);
  bool acceptKeyword(StringRef keyword);
  /// Has `read` read on from here in the second pass.
  void postpone(size_t end, std::function<void()> read);

  bool readHeaderLine();
  void readVersion();
  Name readModuleName();
  void startModule();
  std::vector<Name> qualifiers() const;
  bool finishMigration();

  void declare(size_t end);
  void declareType(TypeDecl::Form form, size_t end, bool isClass = false);
  const Constructor *declareConstructor(const TypeDecl *owner, uint32_t tag, Range range);
  ConstructorStyle readStyle();
  void declareGlobal(size_t end);
  Name readForeignName();
  void define(Symbol symbol, Span span);
  void countFields();

  Program &program;
  const Importer &importer;
  Diagnostics &diagnostics;
  Range all;
  TermReader in;
  bool hasFailed = false;

  Name moduleName = "Main";
  int64_t version = 1;
  SetVector<const Module *> imports;
  Module *module = nullptr;
  NameTable names;
  std::optional<Migration> migration;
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

const Module *ModuleReader::read() {
  if (!importer.import(Prelude, in.tokenAt(0).span))
    return nullptr;
  std::vector<Range> items = itemsOf(all, 1);
  ArrayRef<Range> declarations = items;
  for (bool isHeader = true; isHeader && !declarations.empty();) {
    if (!attempt(declarations.front(), [&] { isHeader = readHeaderLine(); }) || hasFailed)
      return nullptr;
    declarations = declarations.drop_front(isHeader);
  }

  startModule();
  for (Range range : declarations)
    attempt(range, [&] { declare(range.end); });
  if (hasFailed)
    return nullptr;

  for (auto &[range, readRest] : postponed)
    attempt(range, [&] {
      readRest();
      in.expectEnd();
    });
  if (hasFailed || !finishMigration())
    return nullptr;
  countFields();
  return module;
}

void ModuleReader::startModule() {
  std::optional<ReleasedNames> released;
  if (version == 1) {
    released.emplace(program, imports.getArrayRef(), qualifiers(), importer);
    released->offerTo(names);
    imports.insert_range(released->modules());
  }
  module = &program.addModule(moduleName);
  append_range(module->imports, imports);
  offerImports(names, program, *module, importer);
  in.names = &names;
  if (version == 1)
    in.migration = &migration.emplace(program, *module);
}

/// All that the file writes.
std::vector<Name> ModuleReader::qualifiers() const {
  DenseSet<const Word *> seen;
  std::vector<Name> found;
  for (size_t position = all.begin; position < all.end; ++position)
    if (const Word *word = in.tokenAt(position).qualifier; word && seen.insert(word).second)
      found.push_back(program.copy(word->text));
  return found;
}

bool ModuleReader::finishMigration() {
  std::vector<const GlobalTerm *> wrong;
  if (migration)
    wrong = migration->finish();
  for (const GlobalTerm *use : wrong)
    diagnostics.report(use->span, NotANumber, use->global->name);
  return wrong.empty();
}

// ----- The header -----

/// Returns false if the line is none of the header.
bool ModuleReader::readHeaderLine() {
  if (in.position() == 0 && acceptKeyword("fomega")) {
    readVersion();
  } else if (in.accept(T::Module)) {
    moduleName = readModuleName();
    in.expect("where");
  } else if (acceptKeyword("import")) {
    Span span = in.peek().span;
    Name name = readModuleName();
    in.expectEnd();
    if (name == Prelude)
      return true;
    if (const Module *import = importer.import(name, span))
      imports.insert(import);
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
  Literal number = in.literal();
  version = number.integer;
  if (number.kind != Literal::Kind::Int || version < 1 || version > FormatVersion)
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
  if (!names.define(nameOf(symbol), symbol))
    throw ReadError{span, "`" + nameOf(symbol).str() + "` is defined twice"};
}

void ModuleReader::declare(size_t end) {
  if (in.accept(T::Data))
    return declareType(TypeDecl::Form::Data, end);
  if (version > 1 && acceptKeyword("class"))
    return declareType(TypeDecl::Form::Data, end, /*isClass=*/true);
  if (acceptKeyword("newtype"))
    return declareType(TypeDecl::Form::Newtype, end);
  if (in.accept(T::Type))
    return declareType(TypeDecl::Form::Synonym, end);
  if (Span span = in.peek().span; acceptKeyword("import"))
    throw ReadError{span, "imports must come before all declarations"};
  declareGlobal(end);
}

void ModuleReader::declareType(TypeDecl::Form form, size_t end, bool isClass) {
  auto *decl = program.make<TypeDecl>();
  WrittenName name = in.newName();
  in.expect("::");
  *decl = {form, name.name, name.span, module, readKind(in), {}, nullptr, isClass};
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
    fieldNames.push_back(in.accept(T::Underscore) ? Name() : in.newName().name);
    return isStrict;
  });
  if (any_of(fieldNames, [](Name name) { return !name.empty(); }))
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
  } else if (version > 1) {
    for (auto [role, keyword] : RoleKeywords)
      if (global->role == Role::Ordinary && acceptKeyword(keyword))
        global->role = role;
  }
  WrittenName name = in.newName();
  global->name = name.name;
  global->span = name.span;
  global->module = module;
  global->index = module->globals.size();
  global->isRepeated = isa_and_present<const Global *>(names.lookupOwn(name.name, Space::Term));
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

const Module *readModule(Program &program, const SourceFile &file, const Importer &importer,
                         Diagnostics &diagnostics) {
  Lexicon lexicon;
  unsigned errors = diagnostics.errorCount();
  std::vector<Token> tokens = lexFomega(file, lexicon, diagnostics);
  if (diagnostics.errorCount() != errors)
    return nullptr;
  return ModuleReader(program, std::move(tokens), importer, diagnostics).read();
}

} // namespace hrc::fw
