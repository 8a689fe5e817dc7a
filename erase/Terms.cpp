// Translates a term in one of two ways: `evaluate` gives the code that computes its value, and
// `suspend` an atom that stands for it, unevaluated. Type abstraction, type application and the
// constructors of newtypes leave no trace.
#include "erase/Terms.h"

#include "erase/Patterns.h"
#include "erase/Refinement.h"
#include "erase/structural/Overloading.h"
#include "frontend/ast/Wired.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llvm;
using namespace hrc::core;

namespace hrc::erase {

namespace {

const fw::Term *withoutTypeLambdas(const fw::Term *term) {
  while (const auto *lambda = dyn_cast<fw::TypeLambdaTerm>(term))
    term = lambda->body;
  return term;
}

/// A term as `head @types... arguments...`. Types after the first argument are left out.
struct Application {
  const fw::Term *head;
  TypeList types;
  SmallVector<const fw::Term *, 4> arguments;

  explicit Application(const fw::Term *term) : head(term) {
    while (isa<fw::AppTerm, fw::TypeAppTerm, fw::TypeLambdaTerm>(head)) {
      if (const auto *typeApp = dyn_cast<fw::TypeAppTerm>(head)) {
        types.push_back(typeApp->argument);
        head = typeApp->function;
        continue;
      }
      types.clear();
      if (const auto *app = dyn_cast<fw::AppTerm>(head)) {
        arguments.push_back(app->argument);
        head = app->function;
      } else {
        head = withoutTypeLambdas(head);
      }
    }
    std::reverse(types.begin(), types.end());
    std::reverse(arguments.begin(), arguments.end());
  }
};

bool isNewtype(const fw::Constructor *constructor) {
  return constructor->owner->form == fw::TypeDecl::Form::Newtype;
}

/// Whether a guard is `otherwise` or `True`.
bool isTriviallyTrue(const Library &library, const fw::Guard &guard) {
  if (!guard.value || guard.pattern)
    return false;
  if (const auto *use = dyn_cast<fw::GlobalTerm>(guard.value))
    return use->global == &library[Handle::Otherwise];
  const auto *con = dyn_cast<fw::ConTerm>(guard.value);
  return con && con->constructor->name == wired::True;
}

/// Whether the body of a clause has guards that can all fail.
bool mayDecline(const Library &library, const fw::Term *body) {
  const fw::GuardedTerm *guarded = fw::guardsOf(body);
  auto holds = [&](const fw::Guard &guard) { return isTriviallyTrue(library, guard); };
  return guarded && none_of(guarded->alternatives, [&](const auto &alternative) {
           return all_of(alternative.guards, holds);
         });
}

/// The variable of a pattern that is `x` or `!x`, or null.
const fw::Local *plainVariableOf(const fw::Pattern *pattern) {
  if (const auto *strict = dyn_cast<fw::StrictPattern>(pattern))
    pattern = strict->inner;
  const auto *bind = dyn_cast<fw::BindPattern>(pattern);
  return bind && !bind->inner ? bind->local : nullptr;
}

/// The lenient conversion keeps surrogates, which a `Char` may be.
std::string toUtf8(ArrayRef<char32_t> text) {
  std::vector<UTF32> codePoints(text.begin(), text.end());
  std::vector<UTF8> bytes(text.size() * UNI_MAX_UTF8_BYTES_PER_CODE_POINT);
  const UTF32 *from = codePoints.data();
  UTF8 *to = bytes.data();
  ConvertUTF32toUTF8(&from, from + codePoints.size(), &to, to + bytes.size(), lenientConversion);
  return {bytes.data(), to};
}

class TermEraser {
public:
  TermEraser(Erasure &erasure, const Substitution &known, bool isInLibrary)
      : erasure(erasure), build(erasure.build), scope(erasure), known(known),
        isInLibrary(isInLibrary) {}

  /// If the term is the body of a clause, `decline` is where it goes when its guards all fail.
  Expr *evaluate(const fw::Term *term, Var *decline = nullptr) {
    using Form = fw::Term::Form;
    switch (term->form) {
    case Form::Local:
      return build.eval(scope.locals.at(cast<fw::LocalTerm>(term)->local));
    case Form::Literal:
      return literal(cast<fw::LiteralTerm>(term)->literal);
    case Form::List: {
      Block block(build.program);
      return block.finish(list(cast<fw::ListTerm>(term)->items, block));
    }
    case Form::Global:
    case Form::Con:
    case Form::App:
    case Form::TypeApp:
      return application(Application(term));
    case Form::Lambda:
      return lambda(term);
    case Form::TypeLambda:
      return evaluate(withoutTypeLambdas(term), decline);
    case Form::Match:
      return match(cast<fw::MatchTerm>(term));
    case Form::Let: {
      Block block(build.program);
      bind(cast<fw::LetTerm>(term)->bindings, block);
      return block.finish(evaluate(cast<fw::LetTerm>(term)->body, decline));
    }
    case Form::Guarded: {
      auto tryAll = [&](Var *orElse) {
        return alternatives(cast<fw::GuardedTerm>(term)->alternatives, orElse);
      };
      return decline ? tryAll(decline) : scope.withFailure(term->span, tryAll);
    }
    }
    llvm_unreachable("invalid Form");
  }

private:
  /// Building lazy data runs nothing and costs no more than a thunk, so it is done at once.
  Atom suspend(const fw::Term *term, Block &block) {
    Application call(term);
    if (Expr *data = lazyData(call, block))
      return block.delay(data);
    return block.delay(evaluate(term));
  }

  /// Allocates the parts of a list or of a constructor with lazy fields. Null for any other term.
  Expr *lazyData(const Application &call, Block &block) {
    if (const auto *items = dyn_cast<fw::ListTerm>(call.head))
      return list(items->items, block);
    const auto *con = dyn_cast<fw::ConTerm>(call.head);
    if (!con || isNewtype(con->constructor) || call.arguments.size() != con->constructor->arity ||
        is_contained(con->constructor->style.strictFields, true))
      return nullptr;
    return build.construct(erasure.constructorOf(con->constructor),
                           suspendAll(call.arguments, block));
  }

  SmallVector<Atom> suspendAll(ArrayRef<const fw::Term *> terms, Block &block) {
    SmallVector<Atom> atoms;
    for (const fw::Term *term : terms)
      atoms.push_back(suspend(term, block));
    return atoms;
  }

  SmallVector<Expr *> evaluateAll(ArrayRef<const fw::Term *> terms) {
    SmallVector<Expr *> code;
    for (const fw::Term *term : terms)
      code.push_back(evaluate(term));
    return code;
  }

  Expr *literal(const Literal &literal) {
    switch (literal.kind) {
    case Literal::Kind::Int:
      return build.ret(Atom::boxedInt(literal.integer));
    case Literal::Kind::Double:
      return build.ret(Atom::boxedDouble(literal.real));
    case Literal::Kind::Char:
      return build.ret(Atom::boxedChar(literal.integer));
    case Literal::Kind::String:
      return build.string(toUtf8(literal.text));
    }
    llvm_unreachable("invalid Kind");
  }

  Expr *list(ArrayRef<const fw::Term *> items, Block &block) {
    Expr *rest = build.construct(build.program.nil, {});
    for (const fw::Term *item : reverse(items)) {
      Atom tail = block.delay(rest);
      rest = build.construct(build.program.cons, {suspend(item, block), tail});
    }
    return rest;
  }

  Expr *lambda(const fw::Term *term) {
    SmallVector<Var *> parameters;
    while (const auto *lambda = dyn_cast<fw::LambdaTerm>(term)) {
      scope.locals[lambda->local] = parameters.emplace_back(build.var(lambda->local->name));
      term = withoutTypeLambdas(lambda->body);
    }
    return build.lambda(parameters, evaluate(term));
  }

  //===-- Applications ---===//

  Expr *application(const Application &call) {
    Block block(build.program);
    if (Expr *data = lazyData(call, block))
      return block.finish(data);
    if (const auto *con = dyn_cast<fw::ConTerm>(call.head))
      return saturate(erasure, con->constructor->arity, evaluateAll(call.arguments),
                      [&](Operands fields) { return construct(con->constructor, fields); });

    const auto *use = dyn_cast<fw::GlobalTerm>(call.head);
    if (use && use->global->implementation != Implementation::Defined)
      return callWithoutBody(use, call.types, evaluateAll(call.arguments));

    Expr *function = use ? build.eval(instanceOf(*use->global, call.types)) : evaluate(call.head);
    SmallVector<Expr *> operands;
    for (Atom argument : suspendAll(call.arguments, block))
      operands.push_back(build.eval(argument));
    return block.finish(applyTo(erasure, function, operands));
  }

  Expr *construct(const fw::Constructor *source, Operands fields) {
    if (isNewtype(source))
      return fields.front();
    const Constructor *constructor = erasure.constructorOf(source);
    Block block(build.program);
    SmallVector<Atom> atoms;
    for (auto [code, field] : zip(fields, constructor->fields))
      atoms.push_back(field.rep == Rep::Lazy ? block.delay(code)
                                             : block.lower(block.run(code), field.rep));
    return block.finish(build.construct(constructor, atoms));
  }

  /// What this copy of the definition may tell a callee about a type.
  const fw::Type *typeFor(Need need, const fw::Type *type) {
    if (need == Need::None)
      return type;
    type = erasure.types.refined(type);
    return need == Need::Meaning && !isInLibrary ? type : erasure.types.substitute(type, known);
  }

  Var *instanceOf(const fw::Global &global, TypeList types) {
    erasure.needs.reach(global);
    for (auto [parameter, type] : zip(typeParametersOf(global), types))
      type = typeFor(erasure.needs.of(parameter), type);
    return erasure.instanceOf(global, types);
  }

  Expr *callWithoutBody(const fw::GlobalTerm *use, TypeArguments types,
                        SmallVector<Expr *> operands) {
    if (StringRef operation = overloadedOperation(*use->global); !operation.empty()) {
      const fw::Type *type =
          types.empty() ? erasure.types.unknown() : typeFor(Need::Speed, types.front());
      return callOverloaded(erasure, operation, type, operands);
    }
    if (StringRef function = locatedFunction(*use->global); !function.empty()) {
      operands.insert(operands.begin(),
                      build.string(isInLibrary ? "" : erasure.positionOf(use->span)));
      return callGlobal(erasure, *erasure.findInLibrary(function), {}, operands);
    }
    return callGlobal(erasure, *use->global, {}, operands);
  }

  //===-- Bindings, matches and guards ---===//

  /// The optimiser sorts the bindings into their recursive groups.
  void bind(ArrayRef<fw::Binding> bindings, Block &block) {
    for (const fw::Binding &binding : bindings)
      declareVariables(scope, binding.pattern);

    std::vector<Binding> group;
    SmallVector<Var *> subjects;
    for (const fw::Binding &binding : bindings) {
      const fw::Local *local = plainVariableOf(binding.pattern);
      Var *subject = local ? scope.locals.at(local).var() : build.var("subject");
      group.push_back({subjects.emplace_back(subject), evaluate(binding.value)});
      if (!local)
        bindLazily(scope, binding.pattern, subject, group);
    }
    if (!group.empty())
      block.letRec(group);

    for (auto [binding, subject] : zip(bindings, subjects)) {
      if (!isa<fw::StrictPattern>(binding.pattern))
        continue;
      if (const fw::Local *local = plainVariableOf(binding.pattern))
        scope.locals[local] = block.force(subject);
      else
        block.run(checkMatch(scope, binding.pattern, subject));
    }
  }

  Expr *match(const fw::MatchTerm *match) {
    SmallVector<Arm> arms;
    for (const fw::Clause &clause : match->clauses)
      arms.push_back({clause.patterns, mayDecline(erasure.library, clause.body)});
    auto makeBody = [&](size_t arm, Var *decline) {
      Refinement refinement(erasure);
      for (auto [pattern, scrutinee] : zip(arms[arm].patterns, match->scrutinees))
        refinement.learn(pattern, scrutinee);
      return evaluate(match->clauses[arm].body, arms[arm].mayDecline ? decline : nullptr);
    };
    return scope.withFailure(match->span, [&](Var *orElse) {
      return compileMatch(scope, evaluateAll(match->scrutinees), arms, orElse, makeBody);
    });
  }

  Expr *alternatives(ArrayRef<fw::GuardedTerm::Alternative> remaining, Var *orElse) {
    if (remaining.empty())
      return scope.jumpTo(orElse);
    const auto &first = remaining.front();
    return scope.withFallback([&](Var *next) { return guarded(first.guards, first.body, next); },
                              [&] { return alternatives(remaining.drop_front(), orElse); });
  }

  Expr *guarded(ArrayRef<fw::Guard> guards, const fw::Term *body, Var *orElse) {
    if (guards.empty())
      return evaluate(body);
    const fw::Guard &guard = guards.front();
    auto rest = [&] { return guarded(guards.drop_front(), body, orElse); };
    if (isTriviallyTrue(erasure.library, guard))
      return rest();
    if (guard.pattern)
      return compileMatch(scope, evaluate(guard.value), Arm{guard.pattern}, orElse,
                          [&](size_t, Var *) {
                            Refinement refinement(erasure);
                            refinement.learn(guard.pattern, guard.value);
                            return rest();
                          });

    Block block(build.program);
    if (!guard.value) {
      bind(guard.bindings, block);
      return block.finish(rest());
    }
    Atom condition = block.run(evaluate(guard.value));
    Expr *onSuccess = rest();
    return block.finish(erasure.ifTrue(condition, onSuccess, scope.jumpTo(orElse)));
  }

  Erasure &erasure;
  Builder &build;
  LocalScope scope;
  const Substitution &known;
  bool isInLibrary;
};

} // namespace

Expr *eraseTerm(Erasure &erasure, const fw::Term *term, const Substitution &known,
                bool isInLibrary) {
  return TermEraser(erasure, known, isInLibrary).evaluate(term);
}

} // namespace hrc::erase
