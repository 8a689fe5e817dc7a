// Allocates Core nodes, and holds the table of primitives.
#include "erase/core/CoreBuilder.h"

#include "llvm/ADT/STLExtras.h"

#include <array>

using namespace llvm;

namespace hrc::core {

namespace {

/// A signature of Primitives.def, decoded at compile time.
template <size_t N> struct Signature {
  std::array<Rep, N> reps{};

  constexpr Signature(const char (&letters)[N]) {
    for (size_t i = 0; i + 1 < N; ++i)
      reps[i] = static_cast<Rep>(std::string_view("LVID").find(letters[i]));
  }
};

template <Signature S> constexpr Reps repsOf{S.reps.data(), S.reps.size() - 1};

constexpr OpInfo opTable[] = {
#define PRIMITIVE(name, operands, results, purity)                                                 \
  {#name, repsOf<operands>, repsOf<results>, Purity::purity},
#include "erase/core/Primitives.def"
};

void setRep(const Binding &binding) {
  binding.var->rep = isAllocation(binding.value) ? Rep::Value : Rep::Lazy;
}

} // namespace

const OpInfo &infoOf(Op op) { return opTable[static_cast<size_t>(op)]; }

ArrayRef<OpInfo> allOps() { return opTable; }

bool Lambda::isOrdinary() const {
  Vars arguments = isAction() ? params.drop_back() : params;
  return all_of(arguments, [](Var *param) { return param->rep == Rep::Lazy; }) &&
         results.size() == 1 && fits(results[0], isAction() ? Rep::Lazy : Rep::Value);
}

DataType *Builder::dataType(StringRef name, Shape shape, ArrayRef<Constructor> cons) {
  auto *type = make<DataType>();
  type->name = save(name);
  type->id = program.dataTypes.size();
  type->shape = shape;
  SmallVector<const Constructor *> constructors;
  for (Constructor &con : copy(cons)) {
    MutableArrayRef<Field> fields = copy(con.fields);
    for (Field &field : fields)
      field.name = save(field.name);
    con.name = save(con.name);
    con.type = type;
    con.tag = constructors.size();
    con.fields = fields;
    constructors.push_back(&con);
  }
  type->constructors = copy<const Constructor *>(constructors);
  program.dataTypes.push_back(type);
  return type;
}

const Foreign *Builder::foreign(const Foreign &function) {
  auto *saved = make<Foreign>();
  *saved = function;
  saved->symbol = save(function.symbol);
  saved->operands = copy(function.operands);
  saved->results = copy(function.results);
  return saved;
}

Var *Builder::var(StringRef name, Rep rep) {
  Var like;
  like.name = save(name);
  return varLike(&like, rep);
}

Var *Builder::varLike(const Var *like, Rep rep) {
  auto *var = make<Var>();
  var->name = like->name;
  var->id = program.varCount++;
  var->rep = rep;
  return var;
}

Var *Builder::global(StringRef name) {
  Var *global = var(name);
  global->isGlobal = true;
  return global;
}

void Builder::define(Var *global, Expr *value) {
  program.globals.push_back({global, value});
  setRep(program.globals.back());
}

Vars Builder::fieldVars(const Constructor *con) {
  SmallVector<Var *> vars;
  for (const Field &field : con->fields)
    vars.push_back(var(field.name.empty() ? "f" : field.name, field.rep));
  return copy<Var *>(vars);
}

Expr *Builder::ret(Atoms values) {
  auto *node = make<Return>();
  node->values = copy(values);
  return node;
}

Expr *Builder::eval(Atom value) {
  auto *node = make<Eval>();
  node->value = value;
  return node;
}

Expr *Builder::app(Atom callee, Atoms args) {
  auto *node = make<App>();
  node->callee = callee;
  node->args = copy(args);
  return node;
}

Expr *Builder::prim(Op op, Atoms args) {
  auto *node = make<Prim>();
  node->op = op;
  node->args = copy(args);
  return node;
}

Expr *Builder::ccall(const Foreign *function, Atoms args) {
  auto *node = make<CCall>();
  node->function = function;
  node->args = copy(args);
  return node;
}

Expr *Builder::construct(const Constructor *con, Atoms args) {
  if (args.empty())
    return ret(Atom::nullary(con));
  auto *node = make<Construct>();
  node->con = con;
  node->args = copy(args);
  return node;
}

Expr *Builder::string(StringRef text) { return string(text, Atom::nullary(program.nil)); }

Expr *Builder::string(StringRef text, Atom tail) {
  if (text.empty())
    return eval(tail);
  auto *node = make<String>();
  node->text = save(text);
  node->tail = tail;
  return node;
}

Lambda *Builder::lambda(Vars params, Expr *body) {
  return lambda(params, params.back()->rep == Rep::World ? Rep::Lazy : Rep::Value, body);
}

Lambda *Builder::lambda(Vars params, Reps results, Expr *body) {
  auto *node = make<Lambda>();
  node->params = copy(params);
  node->results = copy(results);
  node->body = body;
  return node;
}

Let *Builder::let(Var *var, Expr *value, Expr *body) {
  Let *node = letRec(Binding{var, value}, body);
  node->recursive = false;
  return node;
}

Let *Builder::letRec(ArrayRef<Binding> bindings, Expr *body) {
  auto *node = make<Let>();
  node->bindings = copy(bindings);
  node->recursive = true;
  node->body = body;
  for_each(bindings, setRep);
  return node;
}

Bind *Builder::bind(Vars vars, Expr *value, Expr *body) {
  auto *node = make<Bind>();
  node->vars = copy(vars);
  node->value = value;
  node->body = body;
  return node;
}

Expr *Builder::caseOf(Atom scrutinee, ArrayRef<Alt> alts, Expr *fallback) {
  auto *node = make<Case>();
  node->scrutinee = scrutinee;
  node->alts = copy(alts);
  node->fallback = fallback;
  for (Alt &alt : node->alts)
    alt.fields = copy(alt.fields);
  return node;
}

Expr *Builder::ifThenElse(Atom test, Expr *yes, Expr *no) {
  return caseOf(test, Alt{nullptr, 0, {}, no}, yes);
}

Join *Builder::join(Var *label, Vars params, Expr *point, Expr *body) {
  Join *node = joinRec(JoinPoint{label, params, point}, body);
  node->recursive = false;
  return node;
}

Join *Builder::joinRec(ArrayRef<JoinPoint> points, Expr *body) {
  auto *node = make<Join>();
  node->points = copy(points);
  node->recursive = true;
  node->body = body;
  for (JoinPoint &point : node->points)
    point.params = copy(point.params);
  return node;
}

Expr *Builder::jump(Var *label, Atoms args) {
  auto *node = make<Jump>();
  node->label = label;
  node->args = copy(args);
  return node;
}

Expr *Builder::fail(StringRef message) {
  auto *node = make<Fail>();
  node->message = save(message);
  return node;
}

Expr *Builder::unreachable() { return make<Unreachable>(); }

Atom Block::delay(Expr *value, StringRef name) {
  if (auto *eval = dyn_cast<Eval>(value))
    return eval->value;
  if (auto *ret = dyn_cast<Return>(value))
    return ret->values.front();
  Var *var = build.var(name);
  let(var, value);
  return var;
}

Atom Block::run(Expr *value, Rep rep, StringRef name) {
  Var *var = build.var(name, rep);
  bind(var, value);
  return var;
}

Atom Block::force(Atom value) {
  if (value.rep() != Rep::Lazy)
    return value;
  Var *var = build.varLike(value.var(), Rep::Value);
  bind(var, build.eval(value));
  return var;
}

Atom Block::prim(Op op, Atoms args) {
  Reps results = infoOf(op).results;
  if (!results.empty())
    return run(build.prim(op, args), results.front());
  bind({}, build.prim(op, args));
  return Atom::world();
}

Atom Block::lower(Atom value, Rep rep) {
  if (isRaw(rep))
    return unbox(rep == Rep::Int ? Op::UnboxInt : Op::UnboxDouble, value);
  return rep == Rep::Value ? force(value) : value;
}

Atom Block::lift(Atom value) {
  if (!isRaw(value.rep()))
    return value;
  return prim(value.rep() == Rep::Int ? Op::BoxInt : Op::BoxDouble, value);
}

void Block::append(Expr *node, Expr **next) {
  (hole ? *hole : first) = node;
  hole = next;
}

Expr *Block::finish(Expr *last) {
  append(last, nullptr);
  return first;
}

} // namespace hrc::core
