// Writes literals, kinds and types.
#include "elab/fomega/text/TermWriter.h"

#include "elab/fomega/Classes.h"
#include "frontend/ast/Wired.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Unicode.h"

#include <charconv>
#include <cmath>

using namespace llvm;

namespace hrc::fw {

using Form = Type::Form;
using unicode::Class;

// ----- Literals -----

static std::string escape(char32_t code, char quote) {
  if (code == '\n' || code == '\t')
    return code == '\n' ? "\\n" : "\\t";
  if (code == '\\' || code == static_cast<char32_t>(quote))
    return {'\\', static_cast<char>(code)};
  bool isPlain = code < 0x80 ? isPrint(static_cast<char>(code))
                             : sys::unicode::isPrintable(static_cast<int>(code)) &&
                                   unicode::classify(code) != Class::Space;
  if (!isPlain)
    return "\\" + std::to_string(code);
  std::string spelling;
  unicode::append(spelling, code);
  return spelling;
}

/// The shortest digits that are read as the same number.
static std::string spell(double number) {
  if (std::isinf(number))
    return number < 0 ? "-1e999" : "1e999";
  char digits[32];
  std::string spelling(digits, std::to_chars(digits, std::end(digits), number).ptr);
  return spelling.find_first_of(".e") == std::string::npos ? spelling + ".0" : spelling;
}

static void writeString(TermWriter &writer, ArrayRef<char32_t> characters) {
  constexpr size_t LongestPart = 32;
  std::string part = "\"";
  bool isFirst = true, afterNumber = false;
  auto flush = [&] {
    if (std::exchange(isFirst, false))
      writer.copy(part);
    else
      writer.out.stringPart(writer.keep(part));
    part.clear();
  };
  for (char32_t code : characters) {
    if (part.size() >= LongestPart || (part.ends_with(' ') && part.size() > LongestPart / 2))
      flush();
    std::string spelling = escape(code, '"');
    part += afterNumber && isDigit(spelling.front()) ? "\\&" + spelling : spelling;
    afterNumber = spelling.size() > 1 && isDigit(spelling.back());
  }
  part += '"';
  flush();
}

void writeLiteral(TermWriter &writer, const Literal &literal) {
  if (literal.kind == Literal::Kind::String)
    return writeString(writer, literal.text);
  if (literal.kind == Literal::Kind::Char)
    return writer.copy("'" + escape(literal.integer, '\'') + "'");
  std::string number =
      literal.kind == Literal::Kind::Int ? std::to_string(literal.integer) : spell(literal.real);
  bool isNegative = number.front() == '-';
  if (isNegative)
    writer.text("(");
  writer.copy(isNegative ? number + ")" : number);
}

// ----- Kinds and types -----

void writeKind(TermWriter &writer, const Kind *kind) {
  for (; !kind->isStar(); kind = kind->to) {
    if (!kind->from->isStar())
      writer.text("(");
    writeKind(writer, kind->from);
    writer.text(kind->from->isStar() ? " ->" : ") ->");
    writer.out.fill(4);
  }
  writer.text("*");
}

void writeTypeArgument(TermWriter &writer, const Type *type) {
  writer.text("@");
  writeType(writer, type, TypePlace::Argument);
}

/// A message spells lists, tuples and equalities as programs do. Returns false for any other type.
static bool writeBracketed(TermWriter &writer, const Type *type) {
  SmallVector<const Type *> parts;
  for (; type->form == Form::App; type = type->left)
    parts.push_back(type->right);
  const TypeDecl *decl = type->decl;
  if (writer.isFile() || !decl || !decl->module->isLibrary || decl->module->name != wired::Module)
    return false;
  if (isEquality(*decl) && parts.size() == 2) {
    writer.text("(");
    writeType(writer, parts.back(), TypePlace::LeftOfArrow);
    writer.text(" ~ ");
    writeType(writer, parts.front(), TypePlace::LeftOfArrow);
    writer.text(")");
    return true;
  }
  bool isList = decl->name == wired::List && parts.size() == 1;
  if (!isList && ArrayRef(wired::Tuples).take_front(parts.size() + 1).back() != decl->name)
    return false;
  writer.text(isList ? "[" : "(");
  interleave(
      reverse(parts), [&](const Type *part) { writeType(writer, part); },
      [&] { writer.text(", "); });
  writer.text(isList ? "]" : ")");
  return true;
}

/// A message spells the dictionaries that a function takes as `(A, B) =>`. Gives what follows them.
static const Type *writeContext(TermWriter &writer, const Type *type) {
  SmallVector<const Type *> constraints;
  for (; type->form == Form::Arrow && isConstraint(type->left); type = type->right)
    constraints.push_back(type->left);
  if (constraints.size() == 1) {
    writeType(writer, constraints.front(), TypePlace::LeftOfArrow);
    writer.text(" =>");
    return type;
  }
  writer.text("(");
  interleave(
      constraints, [&](const Type *part) { writeType(writer, part); }, [&] { writer.text(", "); });
  writer.text(") =>");
  return type;
}

/// A run of binders and arrows.
static void writeChain(TermWriter &writer, const Type *type) {
  TermWriter::Binders binders(writer);
  for (; type->form == Form::Arrow || type->kind; writer.out.fill(4)) {
    if (type->form == Form::Arrow && !writer.isFile() && isConstraint(type->left)) {
      type = writeContext(writer, type);
      continue;
    }
    if (type->form == Form::Arrow) {
      writeType(writer, type->left, TypePlace::LeftOfArrow);
      writer.text(" ->");
      type = type->right;
      continue;
    }
    writer.text(type->form == Form::Forall ? "forall" : "\\");
    for (Form form = type->form; type->form == form; type = type->right) {
      writer.out.fill(4);
      writeTypeBinder(writer, writer.enter(type), type->kind);
    }
    writer.text(" .");
  }
  writeType(writer, type);
}

void writeType(TermWriter &writer, const Type *type, TypePlace place) {
  if (writeBracketed(writer, type))
    return;
  if (type->form == Form::Bound)
    return writer.useIndex(type->index);
  if (type->form == Form::Var)
    return writer.use(type->var, type->var->name);
  if (type->form == Form::Con)
    return writer.use(Symbol(type->decl));
  writer.requireRoomFor(type);

  bool isInParentheses =
      place == TypePlace::Argument || (place == TypePlace::LeftOfArrow && type->form != Form::App);
  writer.out.beginGroup();
  if (isInParentheses)
    writer.text("(");
  if (type->form == Form::App) {
    SmallVector<const Type *> parts;
    for (; type->form == Form::App; type = type->left)
      parts.push_back(type->right);
    writeType(writer, type, TypePlace::Argument);
    for (const Type *argument : reverse(parts)) {
      writer.out.fill(4);
      writeType(writer, argument, TypePlace::Argument);
    }
  } else {
    writeChain(writer, type);
  }
  if (isInParentheses)
    writer.text(")");
  writer.out.endGroup();
}

void writeTypeBinder(TermWriter &writer, unsigned variable, const Kind *kind) {
  if (kind->isStar())
    return writer.mention(variable);
  writer.out.beginGroup();
  writer.text("(");
  writer.mention(variable);
  writer.text(" :: ");
  writeKind(writer, kind);
  writer.text(")");
  writer.out.endGroup();
}

} // namespace hrc::fw
