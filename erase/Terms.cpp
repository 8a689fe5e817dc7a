// Translates a term in one of two ways: `evaluate` gives the code that computes its value, and
// `suspend` an atom that stands for it, unevaluated. Type abstraction, type application, coercions
// and the constructors of newtypes leave no trace.
#include "erase/Terms.h"

#include "erase/Calls.h"
#include "erase/Patterns.h"
#include "erase/Refinement.h"
#include "frontend/ast/Wired.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llvm;
using namespace hrc::core;

namespace hrc::erase {

namespace {

/// How many copies for dictionaries a local function may have.
constexpr size_t MaxLocalCopies = 12;

/// A local definition that takes dictionaries. It is translated after its scope, once for each list
/// of them that it is used at.
struct OverloadedLocal {
  const fw::Term *value = nullptr;
  std::vector<std::pair<DictionaryList, Var *>> copies;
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
  TermEraser(Erasure &erasure, Knowledge known)
      : erasure(erasure), build(erasure.build), scope(erasure), known(std::move(known)) {}

  /// If the term is the body of a clause, `decline` is where it goes when its guards all fail.
  Expr *evaluate(const fw::Term *term, Var *decline = nullptr) {
    using Form = fw::Term::Form;
    switch (term->form) {
    case Form::Literal:
      return literal(cast<fw::LiteralTerm>(term)->literal);
    case Form::List: {
      Block block(build.program);
      return block.finish(list(cast<fw::ListTerm>(term)->items, block));
    }
    case Form::Local:
    case Form::Global:
    case Form::Con:
    case Form::App:
    case Form::TypeApp:
      return application(term);
    case Form::Lambda:
      return lambda(term);
    case Form::TypeLambda:
      return evaluate(withoutErased(term), decline);
    case Form::Match:
      return match(cast<fw::MatchTerm>(term));
    case Form::Let:
      return bind(cast<fw::LetTerm>(term)->bindings,
                  [&] { return evaluate(cast<fw::LetTerm>(term)->body, decline); });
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
    SmallVector<Atom> fields;
    for (auto [index, argument] : enumerate(call.arguments))
      fields.push_back(con->constructor->owner->isClass &&
                               !erasure.dictionaries.isSelected(con->constructor, index)
                           ? erasure.unit()
                           : suspend(argument, block));
    return build.construct(erasure.constructorOf(con->constructor), fields);
  }

  SmallVector<Expr *> suspendAll(ArrayRef<const fw::Term *> terms, Block &block) {
    SmallVector<Expr *> code;
    for (const fw::Term *term : terms)
      code.push_back(build.eval(suspend(term, block)));
    return code;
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
    Abstraction function(term);
    SmallVector<Var *> parameters;
    for (const fw::Local *local : function.parameters)
      if (!known.dictionaries.lookup(local))
        scope.locals[local] = parameters.emplace_back(build.var(local->name));
    Expr *body = evaluate(function.body);
    return parameters.empty() ? body : build.lambda(parameters, body);
  }

  /// A function without the parameters that `fixed` has dictionaries for.
  Expr *lambdaFor(const fw::Term *term, const DictionaryList &fixed) {
    for (auto [index, local] : enumerate(Abstraction(term).parameters))
      known.dictionaries[local] = index < fixed.size() ? fixed[index] : nullptr;
    return lambda(term);
  }

  //===-- Applications ---===//

  Expr *application(const fw::Term *term) {
    Application call(term);
    Block block(build.program);
    if (Expr *data = lazyData(call, block))
      return block.finish(data);
    if (const auto *con = dyn_cast<fw::ConTerm>(call.head))
      return saturate(erasure, con->constructor->arity, evaluateAll(call.arguments),
                      [&](Operands fields) { return construct(con->constructor, fields); });
    if (const Dictionary *dictionary = erasure.dictionaries.evaluate(term, known))
      return erasure.dictionaries.materialise(dictionary);

    DictionaryList dictionaries = erasure.dictionaries.evaluateAll(call.arguments, known);
    SmallVector<const fw::Term *> others;
    for (auto [argument, dictionary] : zip(call.arguments, dictionaries))
      if (!dictionary)
        others.push_back(argument);
    if (const auto *use = dyn_cast<fw::GlobalTerm>(call.head))
      return callOf(use, {erasure.typesFor(*use->global, call.types, known), dictionaries}, others);

    DictionaryList fixed;
    Expr *function = functionFor(call.head, dictionaries, fixed);
    return block.finish(
        applyToRest(erasure, function, dictionaries, fixed, suspendAll(others, block)));
  }

  /// A builtin takes its operands as code, so that it can run them in place.
  Expr *callOf(const fw::GlobalTerm *use, const Key &arguments, ArrayRef<const fw::Term *> others) {
    if (StringRef function = locatedFunction(*use->global); !function.empty()) {
      SmallVector<Expr *> operands = evaluateAll(others);
      operands.insert(operands.begin(),
                      build.string(known.isInLibrary ? "" : erasure.positionOf(use->span)));
      return eraseCall(erasure, {&erasure.library.located(function)}, operands);
    }
    Call call = resolve(erasure, {use->global, arguments});
    if (call.global->implementation != Implementation::Defined)
      return eraseCall(erasure, call, evaluateAll(others));
    Block block(build.program);
    return block.finish(eraseCall(erasure, call, suspendAll(others, block)));
  }

  /// The code of a callee that is no global. Says which of the dictionaries are `fixed` in it.
  Expr *functionFor(const fw::Term *head, const DictionaryList &dictionaries,
                    DictionaryList &fixed) {
    if (isa<fw::LambdaTerm>(head)) {
      fixed = fixable(dictionaries, Abstraction(head).parameters.size());
      return lambdaFor(head, fixed);
    }
    const auto *use = dyn_cast<fw::LocalTerm>(head);
    if (!use)
      return evaluate(head);
    auto found = overloaded.find(use->local);
    if (found == overloaded.end())
      return build.eval(scope.locals.at(use->local));

    auto &[value, copies] = found->second;
    fixed = fixable(dictionaries, Abstraction(value).parameters.size());
    auto isWanted = [&](const auto &copy) { return copy.first == fixed; };
    if (none_of(copies, isWanted) && (copies.size() >= MaxLocalCopies || !erasure.copies.hasRoom()))
      fixed.clear();
    if (none_of(copies, isWanted))
      copies.emplace_back(fixed, build.var(use->local->name));
    return build.eval(find_if(copies, isWanted)->second);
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

  //===-- Bindings, matches and guards ---===//

  /// The optimiser sorts the bindings into their recursive groups.
  Expr *bind(ArrayRef<fw::Binding> all, function_ref<Expr *()> makeBody) {
    erasure.dictionaries.bind(all, known);
    SmallVector<fw::Binding> plain;
    SmallVector<const fw::Local *> postponed;
    for (const fw::Binding &binding : all) {
      const fw::Local *local = plainVariableOf(binding.pattern);
      if (takesDictionaries(binding))
        overloaded[postponed.emplace_back(local)] = {binding.value, {}};
      else if (!local || !known.dictionaries.lookup(local))
        declareVariables(scope, plain.emplace_back(binding).pattern);
    }

    std::vector<Binding> group;
    SmallVector<Var *> subjects;
    for (const fw::Binding &binding : plain) {
      const fw::Local *local = plainVariableOf(binding.pattern);
      Var *subject = local ? scope.locals.at(local).var() : build.var("subject");
      group.push_back({subjects.emplace_back(subject), evaluate(binding.value)});
      if (!local)
        bindLazily(scope, binding.pattern, subject, group);
    }
    Expr *body = afterStrictBindings(plain, subjects, makeBody);
    addCopies(postponed, group);
    return group.empty() ? body : build.letRec(group, body);
  }

  bool takesDictionaries(const fw::Binding &binding) {
    return isa<fw::BindPattern>(binding.pattern) && plainVariableOf(binding.pattern) &&
           any_of(Abstraction(binding.value).parameters,
                  [&](const fw::Local *each) { return fw::isConstraint(each->type); });
  }

  Expr *afterStrictBindings(ArrayRef<fw::Binding> bindings, Vars subjects,
                            function_ref<Expr *()> makeBody) {
    Block block(build.program);
    for (auto [binding, subject] : zip(bindings, subjects)) {
      if (!isa<fw::StrictPattern>(binding.pattern))
        continue;
      if (const fw::Local *local = plainVariableOf(binding.pattern))
        scope.locals[local] = block.force(subject);
      else
        block.run(checkMatch(scope, binding.pattern, subject));
    }
    Expr *body = block.finish(makeBody());
    for (auto [binding, subject] : zip(bindings, subjects))
      if (const fw::Local *local = plainVariableOf(binding.pattern))
        scope.locals[local] = subject;
    return body;
  }

  /// Translates the copies that were asked for, and those that they ask for in turn.
  void addCopies(ArrayRef<const fw::Local *> locals, std::vector<Binding> &group) {
    SmallVector<size_t> made(locals.size());
    for (bool isComplete = false; !std::exchange(isComplete, true);) {
      for (auto [local, count] : zip(reverse(locals), made)) {
        for (; count < overloaded[local].copies.size(); ++count) {
          auto [fixed, copy] = overloaded[local].copies[count];
          auto makeCode = [&] { return lambdaFor(overloaded[local].value, fixed); };
          group.push_back({copy, count == 0 ? makeCode() : erasure.copies.duplicate(makeCode)});
          isComplete = false;
        }
      }
    }
  }

  Expr *match(const fw::MatchTerm *match) {
    if (const fw::Term *body = erasure.dictionaries.project(match, known))
      return evaluate(body);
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

    if (!guard.value)
      return bind(guard.bindings, rest);
    Block block(build.program);
    Atom condition = block.run(evaluate(guard.value));
    Expr *onSuccess = rest();
    return block.finish(erasure.ifTrue(condition, onSuccess, scope.jumpTo(orElse)));
  }

  Erasure &erasure;
  Builder &build;
  LocalScope scope;
  Knowledge known;
  DenseMap<const fw::Local *, OverloadedLocal> overloaded;
};

} // namespace

Expr *eraseTerm(Erasure &erasure, const fw::Term *term, Knowledge known) {
  return TermEraser(erasure, std::move(known)).evaluate(term);
}

} // namespace hrc::erase
