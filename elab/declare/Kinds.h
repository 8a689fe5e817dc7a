// Infers the kinds of type variables and declarations by first-order unification, and turns the
// types that a user wrote into the elaborator's. A kind that nothing decides is `*`.
#pragma once

#include "elab/declare/Environment.h"
#include "llvm/ADT/MapVector.h"
#include <string>

namespace hrc::elab {

class KindInference {
public:
  KindInference(Environment &environment, ModuleInfo &module, fw::Program &program,
                Diagnostics &diagnostics);

  /// The kinds of the module's type declarations, inferred together, and which parts are sound.
  struct Declarations {
    std::vector<const Kind *> kinds;
    std::vector<bool> isSynonymSound;
    std::vector<std::vector<bool>> isConstructorSound;
  };
  Declarations inferDeclarations();

  /// Checks a signature or annotation. Returns false if it has an error, new or reported before.
  bool checkStar(const ast::Type *type);
  /// The kind of a type argument. Null if it has an error.
  const Kind *inferArgument(const ast::Type *type);

private:
  /// `*` if `isKnown` and without parts, else an arrow, or a variable that may have a `solution`.
  struct Partial {
    bool isKnown = false;
    Partial *from = nullptr, *to = nullptr, *solution = nullptr;
    const Kind *settled = nullptr;
  };

  Partial *fresh();
  Partial *arrow(Partial *from, Partial *to);
  template <typename Written> Partial *lift(const Written *kind);
  static Partial *find(Partial *kind);
  static bool occurs(Partial *variable, Partial *kind, unsigned &allowance);
  bool unify(Partial *left, Partial *right);
  const Kind *settle(Partial *kind);
  bool settleVariables();
  std::string show(Partial *kind);

  Partial *kindOf(const ast::TypeVar *var);
  Partial *infer(const ast::Type *type);
  Partial *inferApplication(const ast::AppType &app);
  bool check(const ast::Type *type, Partial *expected);

  Environment &environment;
  ModuleInfo &module;
  fw::Program &program;
  Diagnostics &diagnostics;
  llvm::BumpPtrAllocator arena;
  Partial star{.isKnown = true};
  std::vector<Partial *> declarations; // while they are being inferred
  llvm::MapVector<const ast::TypeVar *, Partial *> unsettled;
};

std::string showKind(const Kind *kind);

/// Translates a type whose kinds were inferred. `outer` gives the variables that it does not bind.
/// Null if it names a declaration that has an error.
const Type *translate(const ast::Type *type, const Environment &environment,
                      const ModuleInfo &module, TypeMaker &maker,
                      llvm::function_ref<const Type *(const ast::TypeVar *)> outer = nullptr,
                      llvm::ArrayRef<const ast::TypeVar *> parameters = {});

} // namespace hrc::elab
