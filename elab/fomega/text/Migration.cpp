// A context may stand anywhere in a type, so a value is converted by eta-expansion, in both
// directions. The types here are all declared ones, and so are closed and well kinded.
#include "elab/fomega/text/Migration.h"

#include "elab/fomega/Classes.h"
#include "elab/fomega/text/TokenCursor.h"
#include "frontend/ast/Wired.h"

using namespace llvm;

namespace hrc::fw {

using Form = Type::Form;

Migration::Migration(Program &program, Module &own) : program(program), own(own), kernel(program) {
  for (const Module &module : program.modules())
    for (const Global *global : module.globals) {
      if (!module.isLibrary || global->role != Role::Instance)
        continue;
      // Only a structural instance is `forall a . C a`.
      const Type *type = global->type, *body = type->right;
      if (type->form == Form::App)
        plainInstances[type] = global;
      else if (type->form == Form::Forall && body->form == Form::App &&
               body->right == program.bound(0))
        structuralInstances[body->left] = global;
    }
}

// ----- Making terms -----

template <typename Node> static Node *makeAt(Program &program, Span span) {
  auto *node = program.make<Node>();
  node->span = span;
  return node;
}

static const Term *use(Program &program, Symbol symbol, Span span) {
  if (const auto *constructor = dyn_cast<const Constructor *>(symbol)) {
    auto *term = makeAt<ConTerm>(program, span);
    term->constructor = constructor;
    return term;
  }
  auto *term = makeAt<GlobalTerm>(program, span);
  term->global = cast<const Global *>(symbol);
  return term;
}

template <typename Node, typename Argument>
static Node *applied(Program &program, const Term *function, Argument argument) {
  auto *term = makeAt<Node>(program, function->span);
  term->function = function;
  term->argument = argument;
  return term;
}

// ----- Structural contexts -----

const Global *Migration::structuralInstance(const Type *constraint) const {
  return constraint->form == Form::App ? structuralInstances.lookup(constraint->left) : nullptr;
}

const Type *Migration::withoutContexts(const Type *type) {
  if (!type->right)
    return type->decl ? program.con(withoutContexts(type->decl)) : type;
  if (const Type *known = strippedTypes.lookup(type))
    return known;
  const Type *result = withoutContexts(type->right);
  if (type->form == Form::App)
    result = program.app(withoutContexts(type->left), result);
  else if (type->form == Form::Forall)
    result = program.forall(type->name, type->kind, result);
  else if (type->form == Form::Lambda)
    result = program.lambda(type->name, type->kind, result);
  else if (!structuralInstance(type->left))
    result = program.arrow(withoutContexts(type->left), result);
  return strippedTypes[type] = result;
}

const TypeDecl *Migration::withoutContexts(const TypeDecl *decl) {
  if (!decl->body || decl->module->isLibrary || decl->module == &own)
    return decl;
  if (Symbol known = adapted.lookup(decl))
    return cast<const TypeDecl *>(known);
  const TypeDecl *result = decl;
  if (const Type *body = withoutContexts(decl->body); body != decl->body) {
    auto *synonym = program.make<TypeDecl>();
    *synonym = {decl->form, decl->name, where, &own, decl->kind, {}, body};
    result = own.types.emplace_back(synonym);
  }
  adapted[decl] = result;
  return result;
}

/// Turns a term of `type` into one of that type without its contexts, or back.
const Term *Migration::convert(const Term *term, const Type *type, Direction direction) {
  Budget::Level level(kernel.budget);
  type = kernel.conversion.unfoldHead(type);
  if (withoutContexts(type) == type || (type->form != Form::Forall && type->form != Form::Arrow))
    return term;
  if (type->form == Form::Forall) {
    auto *abstraction = makeAt<TypeLambdaTerm>(program, where);
    abstraction->var = kernel.declarations.freshVariable(type);
    const Type *variable = program.var(abstraction->var);
    abstraction->body = convert(applied<TypeAppTerm>(program, term, variable),
                                kernel.conversion.instantiate(type->right, variable), direction);
    return abstraction;
  }

  bool removes = direction == Direction::Remove;
  const Global *instance = structuralInstance(type->left);
  if (instance && removes) {
    auto *dictionary =
        applied<TypeAppTerm>(program, use(program, instance, where), type->left->right);
    return convert(applied<AppTerm>(program, term, dictionary), type->right, direction);
  }
  auto *parameter = program.make<Local>();
  *parameter = {"x", where, removes ? withoutContexts(type->left) : type->left};
  if (!instance) {
    auto *argument = makeAt<LocalTerm>(program, where);
    argument->local = parameter;
    term = applied<AppTerm>(
        program, term,
        convert(argument, type->left, removes ? Direction::Restore : Direction::Remove));
  }
  auto *lambda = makeAt<LambdaTerm>(program, where);
  lambda->local = parameter;
  lambda->body = convert(term, type->right, direction);
  return lambda;
}

Symbol Migration::adapt(Symbol symbol, Span span) try {
  if (moduleOf(symbol)->isLibrary || moduleOf(symbol) == &own)
    return symbol;
  where = span;
  if (const auto *decl = dyn_cast<const TypeDecl *>(symbol))
    return withoutContexts(decl);
  const auto *constructor = dyn_cast<const Constructor *>(symbol);
  const Type *type = constructor ? constructor->type : cast<const Global *>(symbol)->type;
  if (withoutContexts(type) == type)
    return symbol;
  if (Symbol known = adapted.lookup(symbol))
    return known;

  kernel.budget.reset();
  auto *wrapper = program.make<Global>();
  wrapper->name = program.copy(nameOf(symbol).str() + "#");
  wrapper->span = span;
  wrapper->module = &own;
  wrapper->index = own.globals.size();
  wrapper->type = withoutContexts(type);
  wrapper->body = convert(use(program, symbol, span), type, Direction::Remove);
  own.globals.push_back(wrapper);
  return adapted[symbol] = static_cast<const Global *>(wrapper);
} catch (const Refusal &) {
  throw ReadError{span, "the type of this is too large to supply its dictionaries"};
}

void Migration::skipDictionaries(const Constructor &constructor,
                                 SmallVectorImpl<const Pattern *> &fields) {
  if (constructor.owner->module == &own)
    return;
  for (auto [position, isContext] : enumerate(dictionaryFields(constructor)))
    if (isContext && position <= fields.size())
      fields.insert(fields.begin() + position, program.make<WildcardPattern>());
}

// ----- Arithmetic -----

void Migration::notice(const GlobalTerm *use) {
  // No other value of the released library has kept a context.
  const Global &global = *use->global;
  if (global.module->isLibrary && global.type->form == Form::Forall &&
      global.type->right->form == Form::Arrow && isConstraint(global.type->right->left))
    arithmetic[use] = nullptr;
}

const Term *Migration::withDictionary(const TypeAppTerm *instantiation) {
  auto *entry = arithmetic.find(dyn_cast<GlobalTerm>(instantiation->function));
  if (entry == arithmetic.end())
    return instantiation;
  return entry->second = applied<AppTerm>(program, instantiation, nullptr);
}

/// The type has not been checked yet, so its reduction may not end.
const Global *Migration::numberInstance(const Global &operation, const Type *number) try {
  kernel.budget.reset();
  number = kernel.conversion.unfoldHead(number);
  if (number != kernel.declarations.wiredType(wired::Int) &&
      number != kernel.declarations.wiredType(wired::Double))
    return nullptr;
  return plainInstances.lookup(kernel.conversion.instantiate(operation.type->right->left, number));
} catch (const Refusal &) {
  return nullptr;
}

std::vector<const GlobalTerm *> Migration::finish() {
  constexpr size_t MaxErrors = 20; // each may have cost the whole budget
  std::vector<const GlobalTerm *> wrong;
  for (auto [operation, call] : arithmetic) {
    const Global *instance =
        call ? numberInstance(*operation->global, cast<TypeAppTerm>(call->function)->argument)
             : nullptr;
    if (instance)
      call->argument = use(program, instance, operation->span);
    else
      wrong.push_back(operation);
    if (wrong.size() == MaxErrors)
      break;
  }
  return wrong;
}

} // namespace hrc::fw
