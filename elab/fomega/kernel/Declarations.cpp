// Patterns are sound because a match learns a constructor's type variable only from an argument of
// the result type that is this variable alone. Every other one is a new variable, about which
// nothing is known but what the equations say.
#include "elab/fomega/kernel/Declarations.h"

#include "elab/fomega/text/Text.h"
#include "frontend/ast/Wired.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::fw {

using Form = Type::Form;

// ----- Data types -----

void Declarations::checkType(const TypeDecl &decl) {
  kinding.requireClosed(program.con(&decl), decl.kind, decl.span);
  if (decl.form == TypeDecl::Form::Newtype)
    checkNewtype(decl);
  for (const Constructor *constructor : decl.constructors)
    shapeOf(*constructor);
}

/// A match on a newtype evaluates nothing, so it has no evidence for an equation.
void Declarations::checkNewtype(const TypeDecl &decl) {
  auto refuse = [&](StringRef reason) {
    throw Refusal{decl.span, "the newtype `" + decl.name.str() + "` " + reason.str(),
                  Verdict::Unsupported};
  };
  if (decl.constructors.size() != 1 || decl.constructors.front()->arity != 1)
    refuse("must have one constructor with one field");
  if (!findShape(*decl.constructors.front()).refined.empty())
    refuse("cannot refine its type arguments; declare it with `data`");
}

const TypeVar *Declarations::freshVariable(const Type *quantifier) {
  auto *var = program.make<TypeVar>();
  *var = {quantifier->name, quantifier->kind};
  return var;
}

const Declarations::Shape &Declarations::shapeOf(const Constructor &constructor) {
  if (auto known = shapes.find(&constructor); known != shapes.end())
    return known->second;
  if (constructor.owner->form == TypeDecl::Form::Newtype)
    checkNewtype(*constructor.owner);
  Shape shape = findShape(constructor);
  return shapes[&constructor] = std::move(shape);
}

Declarations::Shape Declarations::findShape(const Constructor &constructor) {
  auto refuse = [&](const std::string &reason) {
    throw Refusal{constructor.span, "the constructor `" + constructor.name.str() + "` " + reason};
  };
  const TypeDecl &owner = *constructor.owner;
  if (constructor.tag >= owner.constructors.size() ||
      owner.constructors[constructor.tag] != &constructor)
    refuse("is not listed by its type");
  kinding.requireClosed(constructor.type, program.star(), constructor.span);

  Telescope type(conversion, constructor.type);
  DenseMap<const TypeVar *, unsigned> positions;
  unsigned arity = 0;
  while (const Type *link = type.next()) {
    if (link->form == Form::Arrow) {
      type.takeDomain();
      ++arity;
    } else {
      const TypeVar *var = freshVariable(link);
      positions.try_emplace(var, positions.size());
      type.instantiate(program.var(var));
    }
  }
  Spine result(conversion.unfoldHead(type.remainder()));
  if (result.head->decl != &owner)
    refuse("must build a `" + owner.name.str() + "`, not a `" + showType(type.remainder()) + "`");
  const ConstructorStyle &style = constructor.style;
  if (arity != constructor.arity || (style.isInfix && arity < 2) ||
      (!style.fieldNames.empty() && style.fieldNames.size() != arity))
    refuse("is declared with another number of fields than its type has");

  Shape shape;
  shape.sources.assign(positions.size(), Hidden);
  for (auto [index, argument] : enumerate(result.arguments)) {
    const TypeVar *var = conversion.etaHeadNormal(argument)->var;
    if (var && shape.sources[positions.at(var)] == Hidden)
      shape.sources[positions.at(var)] = static_cast<int>(index);
    else
      shape.refined.push_back(index);
  }
  return shape;
}

const Type *Declarations::typeOf(const Constructor &constructor) {
  shapeOf(constructor);
  return constructor.type;
}

Contents Declarations::open(const Constructor &constructor, ArrayRef<const Type *> arguments,
                            function_ref<const TypeVar *(const Type *)> nameHidden) {
  const Shape &shape = shapeOf(constructor);
  Contents contents;
  Telescope type(conversion, constructor.type);
  ArrayRef<int> sources = shape.sources;
  while (const Type *link = type.next()) {
    if (link->form == Form::Arrow) {
      contents.fields.push_back(type.takeDomain());
      continue;
    }
    int source = sources.consume_front();
    type.instantiate(source == Hidden ? program.var(nameHidden(link)) : arguments[source]);
  }
  if (!shape.refined.empty()) {
    Spine result(conversion.unfoldHead(type.remainder()));
    for (unsigned index : shape.refined)
      contents.equations.emplace_back(result.arguments[index], arguments[index]);
  }
  return contents;
}

// ----- Signatures -----

void Declarations::checkSignature(const Global &global) {
  kinding.requireClosed(global.type, program.star(), global.span);
}

// ----- Built-in types -----

const Type *Declarations::wiredType(StringRef name) {
  const Type *&known = wiredTypes[name];
  if (known)
    return known;
  for (const TypeDecl *decl : program.modules().front().types)
    if (decl->name == name)
      return known = program.con(decl);
  throw Refusal{{}, "the standard library lacks the type `" + name.str() + "`"};
}

const Type *Declarations::listOf(const Type *item) {
  return program.app(wiredType(wired::List), item);
}

const Type *Declarations::typeOf(const Literal &literal) {
  switch (literal.kind) {
  case Literal::Kind::Int:
    return wiredType(wired::Int);
  case Literal::Kind::Double:
    return wiredType(wired::Double);
  case Literal::Kind::Char:
    return wiredType(wired::Char);
  case Literal::Kind::String:
    return listOf(wiredType(wired::Char));
  }
  llvm_unreachable("invalid Literal::Kind");
}

} // namespace hrc::fw
