// Reads kinds and types.
#include "elab/fomega/text/TermReader.h"

using namespace llvm;

namespace hrc::fw {

using T = TokenKind;

// ----- Scopes -----

Nesting::Nesting(TermReader &in)
    : in(in), variables(in.inScope.size()), nesting(in.nesting), typeLevel(in.typeLevel) {
  deepen();
}

void Nesting::deepen() {
  if (in.nesting == TermReader::MaxNesting)
    throw ReadError{in.peek().span, "this is nested deeper than the limit of " +
                                        std::to_string(TermReader::MaxNesting)};
  ++in.nesting;
}

Nesting::~Nesting() {
  for (; in.inScope.size() > variables; in.inScope.pop_back())
    in.variables[in.inScope.back()].pop_back();
  in.nesting = nesting;
  in.typeLevel = typeLevel;
}

void TermReader::bind(Name name, Space space, Variable variable) {
  inScope.emplace_back(name, space);
  variables[{name, space}].push_back(variable);
}

const TermReader::Variable *TermReader::findVariable(const WrittenName &name, Space space) const {
  auto namesakes = variables.find({name.name, space});
  if (!name.qualifier.empty() || namesakes == variables.end() || namesakes->second.empty())
    return nullptr;
  return &namesakes->second.back();
}

Symbol TermReader::findSymbol(const WrittenName &name, Space space) const {
  if (Symbol symbol = names->lookup(name.qualifier, name.name, space))
    return migration ? migration->adapt(symbol, name.span) : symbol;
  throw ReadError{name.span, ((space == Space::Type ? "the type `" : "`") + name.qualifier +
                              (name.qualifier.empty() ? "" : ".") + name.name + "` is not in scope")
                                 .str()};
}

// ----- Kinds and types -----

const Kind *readKind(TermReader &in) {
  Nesting nesting(in);
  const Kind *from = in.program.star();
  if (in.accept(T::LeftParen)) {
    from = readKind(in);
    in.expect(")");
  } else if (!in.accept("*")) {
    in.fail("a kind");
  }
  return in.accept(T::RightArrow) ? in.program.kindArrow(from, readKind(in)) : from;
}

/// `a` or `(a :: K)`
static TypeVar readTypeBinder(TermReader &in) {
  bool hasKind = in.accept(T::LeftParen);
  TypeVar var{in.newName().name, in.program.star()};
  if (hasKind) {
    in.expect("::");
    var.kind = readKind(in);
    in.expect(")");
  }
  return var;
}

const TypeVar *readTypeVar(TermReader &in) {
  size_t first = in.position();
  TypeVar written = readTypeBinder(in);
  if (const TypeVar *var = in.boundEarly.lookup(first))
    return var;
  auto *var = in.program.make<TypeVar>();
  *var = written;
  in.bind(var->name, Space::Type, {nullptr, var});
  return var;
}

static const Type *readTypeApplication(TermReader &in) {
  Nesting nesting(in);
  const Type *function = readTypeAtom(in);
  for (; in.nameLength() != 0 || in.peek().kind == T::LeftParen; nesting.deepen())
    function = in.program.app(function, readTypeAtom(in));
  return function;
}

const Type *readType(TermReader &in) {
  Nesting nesting(in);
  bool isForall = in.accept("forall");
  if (!isForall && !in.accept(T::Backslash)) {
    const Type *from = readTypeApplication(in);
    return in.accept(T::RightArrow) ? in.program.arrow(from, readType(in)) : from;
  }

  SmallVector<TypeVar> binders;
  do {
    nesting.deepen();
    binders.push_back(readTypeBinder(in));
    in.bind(binders.back().name, Space::Type, {nullptr, nullptr, in.typeLevel++});
  } while (!in.accept("."));
  const Type *body = readType(in);
  for (const TypeVar &binder : reverse(binders))
    body = isForall ? in.program.forall(binder.name, binder.kind, body)
                    : in.program.lambda(binder.name, binder.kind, body);
  return body;
}

const Type *readTypeAtom(TermReader &in) {
  if (in.nameLength() == 0) {
    if (!in.accept(T::LeftParen))
      in.fail("a type");
    const Type *inner = readType(in);
    in.expect(")");
    return inner;
  }
  WrittenName written = in.name();
  if (const TermReader::Variable *variable = in.findVariable(written, Space::Type))
    return variable->var ? in.program.var(variable->var)
                         : in.program.bound(in.typeLevel - 1 - variable->level);
  return in.program.con(cast<const TypeDecl *>(in.findSymbol(written, Space::Type)));
}

} // namespace hrc::fw
