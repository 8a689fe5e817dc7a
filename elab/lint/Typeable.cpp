// Equal representations must mean equal types. So the constructor of `Typeable` may be used only as
//
//     Typeable# @(Maybe a) (typeNamed "Hrc.Base" "Maybe" [representation @a d])
//
// where the names are those of the type, and no other type has them. By induction `d` is honest
// too.
#include "elab/lint/Lint.h"

#include "elab/fomega/Subterms.h"
#include "elab/fomega/kernel/Kernel.h"
#include "frontend/source/Unicode.h"

using namespace llvm;
using namespace hrc::fw;

namespace hrc::lint {
namespace {

constexpr DiagnosticKind FalseDictionary{
    "false-typeable", "this dictionary of `Typeable` does not spell out its own type\n"
                      "A false one would make `cast` unsafe."};
constexpr DiagnosticKind SharedName{
    "false-typeable",
    "`{0}` is not `Typeable`, since two modules called `{1}` declare such a type"};

struct Audit {
  Kernel kernel;
  const TypeableClass &typeable;
  Diagnostics &diagnostics;
  DenseMap<std::pair<Name, Name>, unsigned> namesakes{}; // by the names of a module and a type
};

template <typename Node, typename Argument> bool takeArgument(const Term *&term, Argument &taken) {
  const auto *application = dyn_cast<Node>(term);
  if (application)
    std::tie(term, taken) = std::pair(application->function, application->argument);
  return application != nullptr;
}

bool isUseOf(const Term *term, const Global *global) {
  return isa<GlobalTerm>(term) && cast<GlobalTerm>(term)->global == global;
}

bool spells(const Term *term, Name name) {
  const auto *constant = dyn_cast<LiteralTerm>(term);
  if (!constant)
    return false;
  std::string text;
  for (char32_t code : constant->literal.text)
    unicode::append(text, code);
  return text == name;
}

void visit(Audit &audit, const Term *term);

/// `type` is in normal form.
bool represents(Audit &audit, const Term *term, const Type *type) {
  audit.kernel.budget.earn();
  const Term *last = nullptr, *name = nullptr, *home = nullptr;
  if (!takeArgument<AppTerm>(term, last))
    return false;
  if (const Type *given = nullptr; takeArgument<TypeAppTerm>(term, given)) {
    visit(audit, last);
    return isUseOf(term, audit.typeable.representation) &&
           audit.kernel.conversion.normalize(given) == type;
  }
  if (!takeArgument<AppTerm>(term, name) || !takeArgument<AppTerm>(term, home) ||
      !isUseOf(term, audit.typeable.typeNamed) || !isa<ListTerm>(last))
    return false;

  Spine spine(type);
  std::pair<Name, Name> names{"", "->"};
  if (const TypeDecl *decl = spine.head->decl)
    names = {decl->module->name, decl->name};
  else if (type->form == Type::Form::Arrow)
    spine.arguments = {type->left, type->right};
  else
    return false;
  if (audit.namesakes.lookup(names) > 1)
    audit.diagnostics.report(term->span, SharedName, names.second, names.first);
  return spells(home, names.first) && spells(name, names.second) &&
         llvm::equal(cast<ListTerm>(last)->items, spine.arguments,
                     [&](auto *item, auto *argument) { return represents(audit, item, argument); });
}

/// Whether the term is the constructor applied in full, which it then judges.
bool visitDictionary(Audit &audit, const Term *term) {
  const Term *representation = nullptr;
  const Type *type = nullptr;
  if (!takeArgument<AppTerm>(term, representation) || !takeArgument<TypeAppTerm>(term, type) ||
      !isa<ConTerm>(term) || cast<ConTerm>(term)->constructor != audit.typeable.constructor)
    return false;
  if (!represents(audit, representation, audit.kernel.conversion.normalize(type)))
    audit.diagnostics.report(term->span, FalseDictionary);
  return true;
}

void visit(Audit &audit, const Term *term) {
  audit.kernel.budget.earn();
  if (const auto *use = dyn_cast<ConTerm>(term);
      use && use->constructor == audit.typeable.constructor)
    audit.diagnostics.report(term->span, FalseDictionary);
  else if (!visitDictionary(audit, term))
    forEachSubterm(term, [&](const Term *part) { visit(audit, part); });
}

} // namespace

void checkTypeable(Program &program, const TypeableClass &typeable, Diagnostics &diagnostics) {
  Audit audit{Kernel(program), typeable, diagnostics};
  for (const Module &module : program.modules())
    for (const TypeDecl *decl : module.types)
      audit.namesakes[{module.name, decl->name}] += decl->form != TypeDecl::Form::Synonym;

  for (const Module &module : program.modules())
    for (const Global *global : module.globals) {
      try {
        audit.kernel.budget.reset();
        if (!module.isLibrary && global->body)
          visit(audit, global->body);
      } catch (const Refusal &) {
        diagnostics.report(global->span, FalseDictionary);
      }
    }
}

} // namespace hrc::lint
