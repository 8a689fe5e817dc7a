#include "elab/fomega/Subterms.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace hrc::fw {

using Visit = function_ref<void(const Term *)>;

static void visitValues(ArrayRef<Binding> bindings, Visit visit) {
  for (const Binding &binding : bindings)
    visit(binding.value);
}

static void visitAlternative(const GuardedTerm::Alternative &alternative, Visit visit) {
  for (const Guard &guard : alternative.guards) {
    visitValues(guard.bindings, visit);
    if (guard.value)
      visit(guard.value);
  }
  visit(alternative.body);
}

void forEachSubterm(const Term *term, Visit visit) {
  switch (term->form) {
  case Term::Form::Local:
  case Term::Form::Global:
  case Term::Form::Con:
  case Term::Form::Literal:
    return;
  case Term::Form::List:
    for_each(cast<ListTerm>(term)->items, visit);
    return;
  case Term::Form::App:
    visit(cast<AppTerm>(term)->function);
    return visit(cast<AppTerm>(term)->argument);
  case Term::Form::TypeApp:
    return visit(cast<TypeAppTerm>(term)->function);
  case Term::Form::Lambda:
    return visit(cast<LambdaTerm>(term)->body);
  case Term::Form::TypeLambda:
    return visit(cast<TypeLambdaTerm>(term)->body);
  case Term::Form::Match:
    for_each(cast<MatchTerm>(term)->scrutinees, visit);
    for (const Clause &clause : cast<MatchTerm>(term)->clauses)
      visit(clause.body);
    return;
  case Term::Form::Let:
    visitValues(cast<LetTerm>(term)->bindings, visit);
    return visit(cast<LetTerm>(term)->body);
  case Term::Form::Guarded:
    for (const GuardedTerm::Alternative &alternative : cast<GuardedTerm>(term)->alternatives)
      visitAlternative(alternative, visit);
    return;
  }
}

} // namespace hrc::fw
