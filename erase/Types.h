// The questions that erasure asks of types. A type variable, or anything applied to arguments under
// one, is simply unknown. So is what lies too far inside a type: a few synonyms can stand for one
// of any size, and where erasure knows no type, it goes by the value.
#pragma once

#include "elab/fomega/Classes.h"
#include "elab/fomega/kernel/Kernel.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"

namespace hrc::erase {

using TypeList = llvm::SmallVector<const fw::Type *, 4>;
using TypeArguments = llvm::ArrayRef<const fw::Type *>;
using Substitution = llvm::SmallDenseMap<const fw::TypeVar *, const fw::Type *>;

/// Whether it is the library's `Hrc.Base`, and not a file that only takes that name.
bool isWiredModule(const fw::Module *module);

bool isTuple(const fw::TypeDecl *decl);
/// Whether it is `~` or a tuple, which can stand for constraints as a class does.
bool mayHoldEvidence(const fw::TypeDecl *decl);

/// These two go by the spelling: what is applied, and what follows all quantifiers and arrows.
const fw::Type *headOf(const fw::Type *type);
const fw::Type *resultOf(const fw::Type *type);

/// A type with its outermost synonyms, redexes and quantifiers gone: `head arguments...`.
struct Spine {
  const fw::Type *head = nullptr;
  TypeList arguments;

  /// The data type or newtype at the head, or null.
  const fw::TypeDecl *decl() const { return head->decl; }
  /// Whether it has constructors to go by. Those of a class may be built without their fields.
  bool isData() const { return decl() && !decl()->constructors.empty() && !decl()->isClass; }
  /// Whether the head is this type of `Hrc.Base`.
  bool isWired(llvm::StringRef name) const;
};

/// A type as the arguments that a value of it takes, and what it then is.
struct FunctionType {
  TypeList parameters;
  Spine result;
};

class Types {
public:
  /// How many different parts of one type are looked at.
  static constexpr unsigned MaxParts = 1000;

  explicit Types(fw::Program &program);

  const fw::Type *unknown() const { return unknownType; }
  const fw::Type *substitute(const fw::Type *type, const Substitution &substitution);
  const fw::Type *apply(const fw::TypeDecl *decl, TypeArguments arguments);
  /// The type with `argument` for each parameter of kind `*`. The others are unknown.
  const fw::Type *applyToAll(const fw::TypeDecl *decl, const fw::Type *argument);

  /// Each quantifier on the way becomes a fresh variable.
  Spine spineOf(const fw::Type *type);
  /// The same, also through newtypes: the type whose values these are at run time.
  Spine representationOf(const fw::Type *type);
  FunctionType functionTypeOf(const fw::Type *type);
  /// The body of a `forall` at an argument, or null if the type is no `forall`.
  const fw::Type *instanceAt(const fw::Type *type, const fw::Type *argument);

  /// One spelling for all types that compare and show alike: a tree of data types and `unknown()`.
  const fw::Type *canonical(const fw::Type *type);
  /// How deeply arguments and binders are nested in a type, as it is spelt.
  unsigned depthOf(const fw::Type *type);

  /// The types of a constructor's fields, in a value of its type at these arguments.
  TypeList fieldTypes(const fw::Constructor *constructor, TypeArguments arguments);
  /// Whether the constructor's result is anything but its type applied to distinct variables.
  bool refines(const fw::Constructor *constructor);

  const fw::Type *freshVariable();
  /// The type with each variable replaced by what the current `Refinement`s say that it is.
  const fw::Type *refined(const fw::Type *type);

  /// Runs work of the proof checker's. Returns false if that found the types too large.
  bool attempt(llvm::function_ref<void()> work);

  fw::Kernel kernel;

private:
  const fw::Type *unfoldHead(const fw::Type *type);
  const fw::Type *withoutVariables(const fw::Type *type);
  fw::Contents open(const fw::Constructor *constructor, TypeArguments arguments,
                    llvm::SmallVectorImpl<const fw::TypeVar *> &hidden);
  const fw::Type *canonical(const fw::Type *type, unsigned &room);

  fw::Program &program;
  const fw::Type *unknownType;
  llvm::DenseMap<const fw::Type *, Spine> spines;
  llvm::DenseMap<const fw::Type *, const fw::Type *> canonicals;
  llvm::DenseMap<const fw::Type *, unsigned> depths;
};

} // namespace hrc::erase
