// Keeps track of the variables in scope, so that each name is read back as it was meant.
#include "elab/fomega/text/TermWriter.h"

#include "frontend/source/Unicode.h"

using namespace llvm;

namespace hrc::fw {

using unicode::Class;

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

void TermWriter::text(StringRef text) {
  if (room == 0)
    throw Overflow();
  --room;
  out.text(text);
}

void TermWriter::name(Name name, Name qualifier) {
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

TermWriter::Binders::~Binders() {
  for (; writer.inScope.size() > variables; writer.inScope.pop_back()) {
    const Variable &variable = writer.variables[writer.inScope.back()];
    if (!variable.needsRenaming)
      writer.byName[variable.key].pop_back();
  }
  writer.indexed.resize(indexed);
}

unsigned TermWriter::declare(Name name, Space space, const void *identity) {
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

unsigned TermWriter::enter(const Type *binder) {
  return indexed.emplace_back(declare(binder->name, Space::Type, nullptr));
}

/// Marks for renaming the variables that hide the wanted one, or with none a top-level name.
void TermWriter::uncover(Key key, std::optional<unsigned> wanted) {
  auto namesakes = byName.find(key);
  if (namesakes == byName.end())
    return;
  for (auto &stack = namesakes->second; !stack.empty() && stack.back() != wanted; stack.pop_back())
    variables[stack.back()].needsRenaming = true;
}

void TermWriter::mention(unsigned variable) {
  Name name = variables[variable].key.first;
  text(isOperator(name) ? saver.save("(" + name + ")") : name);
  mentions.emplace_back(out.lastPosition(), variable);
}

void TermWriter::use(unsigned variable) {
  if (!variables[variable].needsRenaming)
    uncover(variables[variable].key, variable);
  mention(variable);
}

void TermWriter::useIndex(uint32_t index) {
  return index < indexed.size() ? use(indexed[indexed.size() - 1 - index]) : text("?");
}

/// A variable is free only in a message.
void TermWriter::use(const void *identity, Name name) {
  if (auto known = variableOf.find(identity); known != variableOf.end())
    return use(known->second);
  uncover({name, Space::Type}, std::nullopt);
  this->name(name);
}

void TermWriter::use(Symbol symbol) {
  Name spelling = ownName(symbol);
  Name qualifier = names && !ownNames.contains(symbol) ? names->qualifierOf(symbol) : Name();
  if (qualifier.empty())
    uncover({spelling, isa<const TypeDecl *>(symbol) ? Space::Type : Space::Term}, std::nullopt);
  name(spelling, qualifier);
}

Name TermWriter::freshName(Name base) {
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

void TermWriter::settleNames() {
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

/// Saturates far above any limit.
size_t TermWriter::sizeAsTree(const Type *type) {
  if (!type || !type->right)
    return type ? 1 : 0;
  if (size_t known = treeSizes.lookup(type))
    return known;
  size_t size = std::min<size_t>(sizeAsTree(type->left) + sizeAsTree(type->right), UINT32_MAX);
  return treeSizes[type] = size;
}

void TermWriter::requireRoomFor(const Type *type) {
  if (isFile() && sizeAsTree(type) > room)
    throw Overflow();
}

} // namespace hrc::fw
