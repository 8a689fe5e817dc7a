// Checks data types, constructors and signatures, and says what a match on a constructor binds.
#pragma once

#include "elab/fomega/kernel/Equations.h"
#include "elab/fomega/kernel/Kinding.h"

namespace hrc::fw {

/// What a value of a data type holds, if it was built with a certain constructor.
struct Contents {
  Types fields;
  llvm::SmallVector<Equation, 1> equations;
};

class Declarations {
public:
  Declarations(Program &program, Conversion &conversion, Kinding &kinding)
      : program(program), conversion(conversion), kinding(kinding) {}

  void checkType(const TypeDecl &decl);
  void checkSignature(const Global &global);
  const Type *typeOf(const Constructor &constructor);

  /// Looks inside a value whose type is the constructor's owner applied to `arguments`.
  /// `nameHidden` gives the variable for each hidden quantifier in turn, which it is shown.
  Contents open(const Constructor &constructor, llvm::ArrayRef<const Type *> arguments,
                llvm::function_ref<const TypeVar *(const Type *quantifier)> nameHidden);
  /// A variable of the name and kind of a quantifier.
  const TypeVar *freshVariable(const Type *quantifier);

  /// A type of `wired::Module`.
  const Type *wiredType(llvm::StringRef name);
  const Type *listOf(const Type *item);
  const Type *typeOf(const Literal &literal);

private:
  static constexpr int Hidden = -1;
  struct Shape {
    llvm::SmallVector<int, 4> sources;      // of each quantifier: a result argument, or `Hidden`
    llvm::SmallVector<unsigned, 2> refined; // the result arguments that determine no quantifier
  };

  const Shape &shapeOf(const Constructor &constructor);
  Shape findShape(const Constructor &constructor);
  void checkNewtype(const TypeDecl &decl);

  Program &program;
  Conversion &conversion;
  Kinding &kinding;
  llvm::DenseMap<const Constructor *, Shape> shapes;
  llvm::DenseMap<llvm::StringRef, const Type *> wiredTypes;
};

} // namespace hrc::fw
