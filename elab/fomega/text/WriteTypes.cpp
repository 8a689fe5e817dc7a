// The writer's names, literals, kinds and types.
#include "elab/fomega/text/TermWriter.h"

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

// ----- Names -----

bool isWord(Name name) {
  StringRef rest = name.rtrim('#');
  if (rest.empty() || name == "_")
    return false;
  for (bool isFirst = true; !rest.empty(); isFirst = false) {
    char32_t code = unicode::take(rest);
    Class type = unicode::classify(code);
    bool isLetter = code == '_' || type == Class::Upper || type == Class::Lower;
    if (!isLetter && (isFirst || (code != '\'' && type != Class::Continues)))
      return false;
  }
  return true;
}

bool isOperator(Name name) {
  if (name.empty() || name.starts_with("_"))
    return false;
  while (!name.empty())
    if (unicode::classify(unicode::take(name)) != Class::Symbol)
      return false;
  return true;
}

void Writer::text(StringRef text) {
  if (room == 0)
    throw Overflow();
  --room;
  out.text(text);
}

void Writer::name(Name name, Name qualifier) {
  bool isInParentheses = isOperator(name);
  if (isInParentheses)
    text("(");
  if (qualifier.empty())
    text(name);
  else
    copy(qualifier + (name == "," ? " " : ".") + name); // a comma cannot follow a dot
  if (isInParentheses)
    text(")");
}

Writer::Scope::~Scope() {
  for (; writer.inScope.size() > variables; writer.inScope.pop_back()) {
    const Variable &variable = writer.variables[writer.inScope.back()];
    if (!variable.needsRenaming)
      writer.byName[variable.key].pop_back();
  }
  writer.indexed.resize(indexed);
}

unsigned Writer::declare(Name name, Space space, const void *identity) {
  unsigned variable = variables.size();
  bool isWritable =
      space == Space::Type ? isWord(name) && name != "forall" : isWord(name) || isOperator(name);
  variables.push_back({{name, space}, !isWritable});
  inScope.push_back(variable);
  if (isWritable)
    byName[{name, space}].push_back(variable);
  if (identity)
    variableOf[identity] = variable;
  return variable;
}

void Writer::enter(const Type *binder) {
  indexed.push_back(declare(binder->name, Space::Type, nullptr));
}

/// Marks for renaming the variables that hide the wanted one, or with none a top-level name.
void Writer::uncover(Key key, std::optional<unsigned> wanted) {
  auto namesakes = byName.find(key);
  if (namesakes == byName.end())
    return;
  for (auto &stack = namesakes->second; !stack.empty() && stack.back() != wanted; stack.pop_back())
    variables[stack.back()].needsRenaming = true;
}

void Writer::mention(unsigned variable) {
  Name name = variables[variable].key.first;
  text(isOperator(name) ? saver.save("(" + name + ")") : name);
  mentions.emplace_back(out.lastPosition(), variable);
}

void Writer::use(unsigned variable) {
  if (!variables[variable].needsRenaming)
    uncover(variables[variable].key, variable);
  mention(variable);
}

/// A variable is free only in a message.
void Writer::use(const void *identity, Name name) {
  if (auto known = variableOf.find(identity); known != variableOf.end())
    return use(known->second);
  uncover({name, Space::Type}, std::nullopt);
  this->name(name);
}

void Writer::use(Symbol symbol) {
  Name spelling = ownName(symbol);
  Name qualifier = names && !ownNames.contains(symbol) ? names->qualifierOf(symbol) : Name();
  if (qualifier.empty())
    uncover({spelling, isa<const TypeDecl *>(symbol) ? Space::Type : Space::Term}, std::nullopt);
  name(spelling, qualifier);
}

Name Writer::freshName(Name base) {
  base = isWord(base) ? base.rtrim("#0123456789") : "x";
  auto isTaken = [&](Name name, Space space) {
    return byName.contains({name, space}) || (names && names->lookup({}, name, space));
  };
  while (true) {
    Name name = saver.save(base + Twine(++renamed) + "#");
    if (!isTaken(name, Space::Term) && !isTaken(name, Space::Type))
      return name;
  }
}

void Writer::settleNames() {
  for (Variable &variable : variables)
    if (variable.needsRenaming)
      variable.key.first = freshName(variable.key.first);
  for (auto [position, variable] : mentions)
    if (variables[variable].needsRenaming)
      out.replace(position, variables[variable].key.first);
  variables.clear();
  mentions.clear();
  variableOf.clear();
  byName.clear();
  renamed = 0;
}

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

void Writer::string(ArrayRef<char32_t> characters) {
  constexpr size_t LongestPart = 32;
  std::string part = "\"";
  bool isFirst = true, afterNumber = false;
  auto flush = [&] {
    if (std::exchange(isFirst, false))
      copy(part);
    else
      out.stringPart(saver.save(part));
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

void Writer::literal(const Literal &literal) {
  if (literal.kind == Literal::Kind::String)
    return string(literal.text);
  if (literal.kind == Literal::Kind::Char)
    return copy("'" + escape(literal.integer, '\'') + "'");
  std::string number =
      literal.kind == Literal::Kind::Int ? std::to_string(literal.integer) : spell(literal.real);
  bool isNegative = number.front() == '-';
  if (isNegative)
    text("(");
  copy(isNegative ? number + ")" : number);
}

// ----- Kinds and types -----

void Writer::kind(const Kind *kind) {
  for (; !kind->isStar(); kind = kind->to) {
    if (!kind->from->isStar())
      text("(");
    this->kind(kind->from);
    text(kind->from->isStar() ? " ->" : ") ->");
    out.fill(4);
  }
  text("*");
}

/// Saturates far above any limit.
size_t Writer::sizeAsTree(const Type *type) {
  if (!type || !type->right)
    return type ? 1 : 0;
  if (size_t known = treeSizes.lookup(type))
    return known;
  size_t size = std::min<size_t>(sizeAsTree(type->left) + sizeAsTree(type->right), UINT32_MAX);
  return treeSizes[type] = size;
}

void Writer::type(const Type *type) { this->type(type, Position::Anywhere); }

void Writer::typeArgument(const Type *type) {
  text("@");
  this->type(type, Position::Argument);
}

/// A message spells lists and tuples as programs do. Returns false for any other type.
bool Writer::bracketedType(const Type *type) {
  SmallVector<const Type *> parts;
  for (; type->form == Form::App; type = type->left)
    parts.push_back(type->right);
  const TypeDecl *decl = type->decl;
  if (names || !decl || !decl->module->isLibrary || decl->module->name != wired::Module)
    return false;
  bool isList = decl->name == wired::List && parts.size() == 1;
  if (!isList && ArrayRef(wired::Tuples).take_front(parts.size() + 1).back() != decl->name)
    return false;
  text(isList ? "[" : "(");
  interleave(reverse(parts), [&](const Type *part) { this->type(part); }, [&] { text(", "); });
  text(isList ? "]" : ")");
  return true;
}

void Writer::type(const Type *type, Position position) {
  if (bracketedType(type))
    return;
  if (type->form == Form::Bound)
    return type->index < indexed.size() ? use(indexed[indexed.size() - 1 - type->index])
                                        : text("?");
  if (type->form == Form::Var)
    return use(type->var, type->var->name);
  if (type->form == Form::Con)
    return use(Symbol(type->decl));
  // A file is refused at once; a message shows as much as there is room for.
  if (names && sizeAsTree(type) > room)
    throw Overflow();

  bool isInParentheses = position == Position::Argument ||
                         (position == Position::LeftOfArrow && type->form != Form::App);
  out.beginGroup();
  if (isInParentheses)
    text("(");
  if (type->form == Form::App) {
    SmallVector<const Type *> parts;
    for (; type->form == Form::App; type = type->left)
      parts.push_back(type->right);
    this->type(type, Position::Argument);
    for (const Type *argument : reverse(parts)) {
      out.fill(4);
      this->type(argument, Position::Argument);
    }
  } else {
    chain(type);
  }
  if (isInParentheses)
    text(")");
  out.endGroup();
}

/// A run of binders and arrows.
void Writer::chain(const Type *type) {
  Scope scope(*this);
  for (; type->form == Form::Arrow || type->kind; out.fill(4)) {
    if (type->form == Form::Arrow) {
      this->type(type->left, Position::LeftOfArrow);
      text(" ->");
      type = type->right;
      continue;
    }
    text(type->form == Form::Forall ? "forall" : "\\");
    for (Form form = type->form; type->form == form; type = type->right) {
      out.fill(4);
      enter(type);
      typeBinder(indexed.back(), type->kind);
    }
    text(" .");
  }
  this->type(type);
}

void Writer::typeBinder(unsigned variable, const Kind *kind) {
  if (kind->isStar())
    return mention(variable);
  out.beginGroup();
  text("(");
  mention(variable);
  text(" :: ");
  this->kind(kind);
  text(")");
  out.endGroup();
}

} // namespace hrc::fw
