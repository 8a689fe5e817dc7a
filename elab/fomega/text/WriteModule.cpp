// Prints the declarations of a module, and the short forms that messages use.
#include "elab/fomega/text/Text.h"

#include "elab/fomega/text/TermWriter.h"
#include "frontend/lex/Lexer.h"
#include "frontend/source/Diagnostics.h"
#include "frontend/source/Source.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace hrc::fw {
namespace {

constexpr DiagnosticKind OutputTooLarge{
    "fomega-too-large", "the Fω program is too large to print; the limit is passed in `{0}`\n"
                        "Written out, it would have more than {1} million tokens or {2} MB."};

/// No more than the reader can take back.
constexpr size_t MaxPieces = MaxTokens / 2;
constexpr size_t MaxPiecesInMessage = 120, MaxPiecesAtPrompt = 100'000;

void writeStyle(TermWriter &writer, const Constructor &constructor) {
  const ConstructorStyle &style = constructor.style;
  if (style.isInfix) {
    constexpr StringLiteral Keywords[] = {" infixl ", " infixr ", " infix "};
    writer.text(Keywords[static_cast<int>(style.fixity.side)]);
    writeLiteral(writer, {.integer = style.fixity.level, .text = {}});
  }
  if (style.fieldNames.empty() && !is_contained(style.strictFields, true))
    return;
  writer.text(" {");
  for (uint32_t field = 0; field < constructor.arity; ++field) {
    if (field != 0)
      writer.text(",");
    writer.out.fill(4);
    if (field < style.strictFields.size() && style.strictFields[field])
      writer.text("!");
    Name name = style.fieldNames.empty() ? Name() : style.fieldNames[field];
    writer.name(name.empty() ? "_" : name);
  }
  writer.text(" }");
}

void writeTypeDecl(TermWriter &writer, const TypeDecl &decl) {
  constexpr StringLiteral Keywords[] = {"data ", "newtype ", "type "};
  writer.text(decl.isClass ? "class " : Keywords[static_cast<int>(decl.form)]);
  writer.name(writer.ownName(&decl));
  writer.text(" :: ");
  writeKind(writer, decl.kind);
  if (decl.form == TypeDecl::Form::Synonym) {
    writer.text(" =");
    writer.out.fill(2);
    return writeType(writer, decl.body);
  }
  writer.text(" where");
  for (const Constructor *constructor : decl.constructors) {
    writer.out.newline(2);
    writer.out.beginGroup();
    writer.name(writer.ownName(constructor));
    writeStyle(writer, *constructor);
    writer.text(" :: ");
    writeType(writer, constructor->type);
    writer.out.endGroup();
  }
}

void writeGlobal(TermWriter &writer, const Global &global) {
  if (global.implementation == Implementation::Postulate) {
    writer.text("primitive ");
  } else if (global.implementation != Implementation::Defined) {
    writer.text("foreign import ");
    writer.copy((global.implementation == Implementation::Foreign ? "ccall \"" : "builtin \"") +
                global.externalName + "\" ");
  }
  for (auto [role, keyword] : RoleKeywords)
    if (global.role == role && global.implementation == Implementation::Defined)
      writer.copy(keyword + " ");
  writer.name(writer.ownName(&global));
  writer.text(" :: ");
  writeType(writer, global.type);
  if (!global.body)
    return;
  writer.text(" =");
  writer.out.newline(2);
  writeTerm(writer, global.body, global.type);
}

/// A made-up name may be one that cannot be written, or that two values have.
void nameDefinitions(const Module &module, NameTable &names, TermWriter &writer) {
  std::vector<Symbol> unnamed;
  auto keepName = [&](Symbol symbol, bool isRepeated) {
    Name name = nameOf(symbol);
    if ((isWord(name) || isOperator(name)) && (names.define(name, symbol) || isRepeated))
      writer.setName(symbol, name);
    else
      unnamed.push_back(symbol);
  };
  for (const TypeDecl *decl : module.types) {
    keepName(decl, false);
    for (const Constructor *constructor : decl->constructors)
      keepName(constructor, false);
  }
  for (const Global *global : module.globals)
    keepName(global, global->isRepeated);
  for (Symbol symbol : unnamed) {
    writer.setName(symbol, writer.freshName(nameOf(symbol)));
    names.define(writer.ownName(symbol), symbol);
  }
  writer.settleNames();
}

std::string headerOf(const Module &module) {
  std::string text = "fomega " + std::to_string(FormatVersion) + "\n";
  if (all_of(split(module.name, '.'), isWord))
    text += "module " + module.name.str() + " where\n";
  DenseSet<Name> imported{Prelude};
  for (const Module *import : module.imports)
    if (imported.insert(import->name).second)
      text += "import " + import->name.str() + "\n";
  return text;
}

std::string showOnOneLine(function_ref<void(TermWriter &)> write) {
  TermWriter writer(nullptr, MaxPiecesInMessage);
  StringRef ending;
  try {
    write(writer);
  } catch (const Overflow &) {
    ending = " ...";
  }
  writer.settleNames();
  return (StringRef(writer.out.flatten()).rtrim() + ending).str();
}

std::string showLaidOut(function_ref<void(TermWriter &)> write) {
  TermWriter writer(nullptr, MaxPiecesAtPrompt);
  try {
    write(writer);
  } catch (const Overflow &) {
    return showOnOneLine(write);
  }
  writer.settleNames();
  std::string text;
  writer.out.layOut(text);
  return text;
}

} // namespace

std::optional<std::string> printModule(const Program &program, const Module &module,
                                       const Importer &importer, Diagnostics &diagnostics) {
  if (!importer.import(Prelude, {}))
    return std::nullopt;
  NameTable names;
  offerImports(names, program, module, importer);
  TermWriter writer(&names, MaxPieces);
  nameDefinitions(module, names, writer);

  std::string text = headerOf(module);
  auto print = [&](const auto &declaration, auto write) {
    try {
      write(writer, declaration);
      writer.settleNames();
      writer.out.layOut(text += '\n');
      writer.out.clear();
      if ((text += '\n').size() > MaxFileSize)
        throw Overflow();
      return true;
    } catch (const Overflow &) {
      diagnostics.report(declaration.span, OutputTooLarge, declaration.name,
                         std::to_string(MaxPieces / 1'000'000), std::to_string(MaxFileSize >> 20U));
      return false;
    }
  };
  if (all_of(module.types, [&](const TypeDecl *decl) { return print(*decl, writeTypeDecl); }) &&
      all_of(module.globals, [&](const Global *global) { return print(*global, writeGlobal); }))
    return text;
  return std::nullopt;
}

std::string showKind(const Kind *kind) {
  return showOnOneLine([&](TermWriter &writer) { writeKind(writer, kind); });
}

std::string showType(const Type *type, ArrayRef<const Type *> enclosing) {
  return showOnOneLine([&](TermWriter &writer) {
    for (const Type *binder : enclosing)
      writer.enter(binder);
    writeType(writer, type);
  });
}

std::string showLiteral(const Literal &literal) {
  return showOnOneLine([&](TermWriter &writer) { writeLiteral(writer, literal); });
}

std::string showTypeDecl(const TypeDecl &decl) {
  return showLaidOut([&](TermWriter &writer) { writeTypeDecl(writer, decl); });
}

std::string showGlobal(const Global &global) {
  return showLaidOut([&](TermWriter &writer) { writeGlobal(writer, global); });
}

} // namespace hrc::fw
