// Finds a dictionary by its type, where no elaborator has: for the structural operations of `.hr`,
// and to print a `main` that is not an action.
#pragma once

#include "erase/classes/Dictionaries.h"

namespace hrc::erase {

/// The `C T` that the type of a global ends in, with loose indices. Null unless `C` is a class.
const fw::Type *constraintOf(const fw::Global &global);

/// Whether it is `instance {-# STRUCTURAL #-} C a`.
bool isStructural(const fw::Global &global);

/// An instance whose head fits a type, and the constraints that it then asks for.
struct Fit {
  const fw::Global *instance = nullptr;
  llvm::SmallVector<Spine, 2> context;
};

class Instances {
public:
  enum class Among : uint8_t { Library, All };

  Instances(Erasure &erasure, const fw::Program &program) : erasure(erasure), program(program) {}

  /// The most specific instance of a class for a type. Structural ones do not count.
  std::optional<Fit> fit(const fw::TypeDecl *theClass, const fw::Type *type, Among among);
  /// The dictionary by that instance, or null.
  const Dictionary *written(const fw::TypeDecl *theClass, const fw::Type *type, Among among);
  /// That, or else the structural dictionary. Null if the class has no structural instance.
  const Dictionary *solve(const fw::TypeDecl *theClass, const fw::Type *type, Among among);
  const Dictionary *solve(const Spine &constraint, Among among);

  /// If `global` is a structural instance, the library's own dictionary for the type, if any. That
  /// is how maps, arrays and big numbers compare and show as they should.
  const Dictionary *insteadOf(const fw::Global &global, TypeArguments types);

private:
  llvm::ArrayRef<const fw::Global *> instancesOf(const fw::TypeDecl *theClass);
  bool match(const fw::Type *pattern, const fw::Type *type, Substitution &found);

  Erasure &erasure;
  const fw::Program &program;
  llvm::DenseMap<const fw::TypeDecl *, std::vector<const fw::Global *>> byClass;
  std::map<std::tuple<const fw::TypeDecl *, const fw::Type *, Among>, const Dictionary *> answers;
};

} // namespace hrc::erase
