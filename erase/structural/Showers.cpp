// Derives showers. Unlike comparison, `show` is not copied for each type, since the copies of a
// nested data type would not end, and falling back on reflection would change the text. Instead the
// shower of a data type is a function of the showers of its arguments.
#include "erase/structural/Showers.h"

#include "erase/Calls.h"
#include "frontend/ast/Wired.h"
#include "frontend/source/Unicode.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;
using namespace hrc::core;

namespace hrc::erase {

namespace {

/// How a constructor is written: texts, with a field between each two.
struct Layout {
  static constexpr int Application = 10, Never = -1;

  SmallVector<std::string, 4> texts;
  int fieldContext = 0;
  /// It needs parentheses in a context above this.
  int precedence = Never;
};

std::string asPrefix(StringRef name) {
  return unicode::isOperatorName(name) ? "(" + name.str() + ")" : name.str();
}

Layout layoutOf(const Constructor *constructor, ArrayRef<Field> fields) {
  size_t arity = fields.size();
  std::string name = constructor->name.str();
  Layout layout;
  if (constructor->type->shape == Shape::Tuple) {
    layout.texts.assign(arity + 1, ",");
    layout.texts.front() = "(";
    layout.texts.back() = arity == 0 ? "()" : ")";
  } else if (arity == 0) {
    layout.texts = {asPrefix(name)};
  } else if (!fields.front().name.empty()) {
    for (const Field &field : fields)
      layout.texts.push_back((layout.texts.empty() ? asPrefix(name) + " {" : ", ") +
                             asPrefix(field.name) + " = ");
    layout.texts.emplace_back("}");
    layout.precedence = Layout::Application;
  } else if (arity == 2 && constructor->precedence >= 0) {
    std::string between = unicode::isOperatorName(name) ? " " + name + " " : " `" + name + "` ";
    layout = {{"", between, ""}, constructor->precedence + 1, constructor->precedence};
  } else {
    layout = {{}, Layout::Application + 1, Layout::Application};
    layout.texts.assign(arity + 1, " ");
    layout.texts.front() = asPrefix(name) + " ";
    layout.texts.back() = "";
  }
  return layout;
}

/// The arguments of kind `*`. Only they have showers; the others are part of a shower's identity.
SmallVector<const fw::Type **> valueArgumentsOf(Spine &type) {
  SmallVector<const fw::Type **> found;
  const fw::Kind *kind = type.decl()->kind;
  for (const fw::Type *&argument : type.arguments) {
    if (kind->from->isStar())
      found.push_back(&argument);
    kind = kind->to;
  }
  return found;
}

Var *showerFunction(Erasure &erasure, Spine type);

using KnownShowers = DenseMap<const fw::Type *, Atom>;

/// Builds the showers of types within one block, each once.
class ShowerBuilder {
public:
  ShowerBuilder(Erasure &erasure, Block &block, KnownShowers known)
      : erasure(erasure), build(erasure.build), block(block), built(std::move(known)) {}

  Atom showerOf(const fw::Type *type) {
    Spine spine = erasure.types.spineOf(type);
    if (auto known = built.find(spine.head->var ? spine.head : type); known != built.end())
      return known->second;
    Var *function = spine.decl() && room > 0 ? showerFunction(erasure, spine) : nullptr;
    if (!function)
      return erasure.codeOf(Handle::ShowerAny);
    --room;

    SmallVector<Atom> arguments;
    for (const fw::Type **argument : valueArgumentsOf(spine))
      arguments.push_back(showerOf(*argument));
    Atom shower = arguments.empty() ? function : block.delay(build.app(function, arguments));
    return built[type] = shower;
  }

private:
  Erasure &erasure;
  Builder &build;
  Block &block;
  KnownShowers built;
  unsigned room = Types::MaxParts;
};

/// Derives the shower of one data type or newtype, as a function of those of its arguments.
class ShowerDeriver {
public:
  ShowerDeriver(Erasure &erasure, Spine type)
      : erasure(erasure), build(erasure.build), type(std::move(type)) {}

  Expr *derive() {
    SmallVector<Var *> parameters;
    for (const fw::Type **argument : valueArgumentsOf(type)) {
      *argument = erasure.types.freshVariable();
      known[*argument] = parameters.emplace_back(build.var("shower"));
    }
    Var *self = build.var("self");
    known[erasure.types.apply(type.decl(), type.arguments)] = self;

    Var *value = build.var("x");
    Expr *shows = build.lambda({outerContext, value, rest}, showValue(value));
    Expr *shower = applyTo(erasure, build.eval(erasure.codeOf(Handle::ShowerOf)), shows);
    Expr *body = build.letRec(Binding{self, shower}, build.eval(self));
    return parameters.empty() ? body : build.lambda(parameters, body);
  }

private:
  Expr *showValue(Var *value) {
    if (type.decl()->form == fw::TypeDecl::Form::Newtype)
      return showConstructor(type.decl()->constructors.front(), value);
    Block block(build.program);
    Atom evaluated = block.force(value);
    SmallVector<Alt> alternatives;
    for (const fw::Constructor *source : type.decl()->constructors) {
      const Constructor *constructor = erasure.constructorOf(source);
      Vars fields = build.fieldVars(constructor);
      alternatives.push_back({constructor, 0, fields, showConstructor(source, fields)});
    }
    return block.finish(build.caseOf(evaluated, alternatives));
  }

  /// The showers of the fields are made afresh for each value. Kept, they would unroll along types
  /// that refer to each other, and grow as large as the largest value that was ever shown.
  Expr *showConstructor(const fw::Constructor *source, Vars all) {
    const Constructor *constructor = erasure.constructorOf(source);
    SmallVector<Var *> fields;
    SmallVector<Field> declared;
    TypeList fieldTypes;
    for (auto [var, field, fieldType] :
         zip(all, constructor->fields, erasure.types.fieldTypes(source, type.arguments))) {
      if (fw::isConstraint(fieldType))
        continue;
      fields.push_back(var);
      declared.push_back(field);
      fieldTypes.push_back(fieldType);
    }
    Layout layout = layoutOf(constructor, declared);
    Block block(build.program);
    ShowerBuilder showers(erasure, block, known);

    Atom end = block.run(ifEnclosed(layout, ')', rest, Rep::Lazy), Rep::Lazy, "end");
    Expr *text = prepend(layout.texts.back(), end);
    for (size_t index = fields.size(); index-- > 0;) {
      Atom after = block.delay(text);
      Atom shower = showers.showerOf(fieldTypes[index]);
      Expr *field =
          build.app(erasure.codeOf(Handle::ShowsWith), {shower, Atom::boxedInt(layout.fieldContext),
                                                        block.lift(fields[index]), after});
      text = prepend(layout.texts[index], block.delay(field));
    }
    if (layout.precedence == Layout::Never)
      return block.finish(text);
    // A text that starts with a field may not be computed before the parenthesis is out.
    Atom inside = layout.texts.front().empty() ? block.delay(text) : block.run(text);
    return block.finish(ifEnclosed(layout, '(', inside, Rep::Value));
  }

  /// `text`, after a parenthesis if the context needs one. It is evaluated as far as `rep` asks.
  Expr *ifEnclosed(const Layout &layout, char parenthesis, Atom text, Rep rep) {
    Expr *bare = rep == Rep::Lazy ? build.ret(text) : build.eval(text);
    if (layout.precedence == Layout::Never)
      return bare;
    Block block(build.program);
    Atom around = block.unbox(Op::UnboxInt, outerContext);
    Atom isEnclosed = block.prim(Op::IntLt, {Atom::rawInt(layout.precedence), around});
    return block.finish(build.ifThenElse(isEnclosed, prepend({&parenthesis, 1}, text), bare));
  }

  /// One character is a cell, which needs no thunk where it is delayed.
  Expr *prepend(StringRef text, Atom tail) {
    if (text.size() == 1)
      return build.construct(build.program.cons, {Atom::boxedChar(text.front()), tail});
    return text.empty() ? build.eval(tail) : build.string(text, tail);
  }

  Erasure &erasure;
  Builder &build;
  Spine type;
  KnownShowers known;
  Var *outerContext = build.var("context");
  Var *rest = build.var("rest");
};

/// A dictionary of `Show` whose methods go by a shower.
Expr *dictionaryOf(Erasure &erasure, Atom shower) {
  constexpr std::pair<Handle, Handle> Methods[] = {{Handle::ShowsPrec, Handle::ShowsWith},
                                                   {Handle::Show, Handle::ShowWith},
                                                   {Handle::ShowList, Handle::ShowsListWith}};
  const fw::Constructor *constructor = erasure.library.classOf(Handle::Show)->constructors.front();
  Block block(erasure.build.program);
  SmallVector<Atom> fields(constructor->arity, erasure.unit());
  for (auto [method, code] : Methods)
    if (std::optional<size_t> field = selectedField(erasure.definitionOf(erasure.library[method])))
      fields[*field] = block.delay(erasure.build.app(erasure.codeOf(code), shower));
  return block.finish(erasure.build.construct(erasure.constructorOf(constructor), fields));
}

/// The shower of a type by the library's instance, as a function of those of its arguments. Null if
/// there is no such instance.
Expr *showerByInstance(Erasure &erasure, Spine type) {
  Builder &build = erasure.build;
  const fw::TypeDecl *show = erasure.library.classOf(Handle::Show);
  SmallVector<Var *> parameters;
  KnownShowers known;
  for (const fw::Type **argument : valueArgumentsOf(type)) {
    *argument = erasure.types.freshVariable();
    known[*argument] = parameters.emplace_back(build.var("shower"));
  }
  std::optional<Fit> fit = erasure.instances.fit(
      show, erasure.types.apply(type.decl(), type.arguments), Instances::Among::Library);
  if (!fit)
    return nullptr;

  Call instance{fit->instance};
  SmallVector<Expr *> operands;
  for (const Spine &constraint : fit->context) {
    const Dictionary *&closed = instance.known.dictionaries.emplace_back();
    if (constraint.decl() == show && known.contains(constraint.arguments.front()))
      operands.push_back(dictionaryOf(erasure, known[constraint.arguments.front()]));
    else if (closed = erasure.instances.solve(constraint, Instances::Among::Library); !closed)
      return nullptr;
  }
  const Dictionary *whole =
      operands.empty() ? erasure.dictionaries.apply(*instance.global, instance.known) : nullptr;
  Call wrap{&erasure.library[Handle::ShowerOfInstance], {{}, {whole}}};
  Expr *shower = whole ? eraseCall(erasure, wrap, {})
                       : eraseCall(erasure, wrap, eraseCall(erasure, instance, operands));
  return parameters.empty() ? shower : build.lambda(parameters, shower);
}

Expr *showerCode(Erasure &erasure, const Spine &type) {
  const fw::TypeDecl *decl = type.decl();
  bool isPrimitive = !type.isData();
  // The instances for tuples and the like would give the same text, by way of dictionaries.
  if (decl->module->isLibrary && (isPrimitive || !isWiredModule(decl->module)))
    if (Expr *code = showerByInstance(erasure, type))
      return code;
  if (!isPrimitive)
    return ShowerDeriver(erasure, type).derive();
  Spine opaque = type;
  SmallVector<Var *> ignored;
  while (ignored.size() < valueArgumentsOf(opaque).size())
    ignored.push_back(erasure.build.var("shower"));
  Expr *any = erasure.build.eval(erasure.codeOf(Handle::ShowerAny));
  return ignored.empty() ? any : erasure.build.lambda(ignored, any);
}

/// From the showers of the value arguments to the shower of the type.
Var *showerFunction(Erasure &erasure, Spine type) {
  const fw::TypeDecl *decl = type.decl();
  if (type.isWired(wired::List))
    return erasure.codeOf(Handle::ShowerList);

  for (const fw::Type **argument : valueArgumentsOf(type))
    *argument = erasure.types.unknown();
  for (const fw::Type *&argument : type.arguments)
    argument = erasure.types.canonical(argument);
  if (!erasure.copies.allows(*decl->module, type.head, {type.arguments}))
    type.arguments.assign(type.arguments.size(), erasure.types.unknown());
  return erasure.copies.request(type.head, decl->module->name + ".shower" + decl->name,
                                {type.arguments},
                                [&erasure, type] { return showerCode(erasure, type); });
}

} // namespace

Expr *showerFor(Erasure &erasure, const fw::Type *type) {
  Block block(erasure.build.program);
  Atom shower = ShowerBuilder(erasure, block, KnownShowers()).showerOf(type);
  return block.finish(erasure.build.eval(shower));
}

} // namespace hrc::erase
