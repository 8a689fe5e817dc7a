// From the closure IR to LLVM IR: what the functions of one module share.
//
// To LLVM a value is a plain i64. A function takes the heap pointer and the root stack pointer in
// fixed registers, and returns both before its results. It saves no register for its caller.
#pragma once

#include "codegen/closures/Convention.h"
#include "codegen/llvm/Machine.h"
#include "codegen/llvm/ObjectParts.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"

namespace hrc::codegen {

using runtime::Word;
using Values = llvm::SmallVector<llvm::Value *, 4>;

class ModuleEmitter {
public:
  ModuleEmitter(const Module &source, ObjectPart part, llvm::Module &target,
                Destination destination, bool optimises);
  void run();

  const Module &source;
  llvm::Module &target;
  /// Whether faster code is worth more of it.
  bool optimises;
  llvm::IntegerType *wordType;
  llvm::PointerType *pointerType;

  llvm::ConstantInt *word(Word bits) const { return llvm::ConstantInt::get(wordType, bits); }
  llvm::Type *typeOf(Rep rep) const;
  llvm::Function *function(uint32_t index) const { return functions[index]; }
  /// The value of an operand that is not a variable.
  llvm::Constant *constant(const Operand &operand) const;
  llvm::Constant *headerOf(const Object &object);
  /// The address of these bytes.
  llvm::Constant *text(llvm::StringRef bytes);

  /// The uniform prototype, with one value for a result.
  llvm::FunctionType *entryType() const { return uniformType(wordType); }
  /// A function of that type in the runtime.
  llvm::Function *runtimeEntry(const llvm::Twine &name);
  /// The attributes of a function, or of a call, that passes the two pointers.
  llvm::AttributeList heapAttributes(bool isUniform) const { return conventions[isUniform]; }
  /// A C function. One of the runtime is known to lie in the executable itself.
  llvm::FunctionCallee cFunction(const llvm::Twine &name, llvm::FunctionType *type, bool inRuntime);
  /// The address of a field of runtime::Registers.
  llvm::Constant *runtimeRegister(size_t distance) const;

  /// The addresses of bytes that the runtime reads as an array of T.
  template <class T> llvm::Constant *table(const llvm::Twine &name, const std::vector<T> &items) {
    return bytes(name, {reinterpret_cast<const char *>(items.data()), items.size() * sizeof(T)},
                 alignof(T));
  }
  llvm::GlobalVariable *data(const llvm::Twine &name, llvm::Constant *contents);
  /// The address of a static object, without a tag.
  llvm::Constant *addressOfStatic(uint32_t index) const;

private:
  ObjectPart part;
  Destination destination;
  llvm::AttributeList conventions[2];
  llvm::GlobalVariable *registers;
  std::vector<llvm::Function *> functions;
  std::vector<llvm::GlobalVariable *> statics;
  llvm::StringMap<llvm::Constant *> texts;

  llvm::Constant *bytes(const llvm::Twine &name, llvm::StringRef contents, size_t alignment);
  llvm::FunctionType *uniformType(llvm::ArrayRef<llvm::Type *> results) const;
  llvm::FunctionType *typeOf(const Function &function) const;
  llvm::Function *declare(uint32_t index);
  llvm::GlobalVariable *declareStatic(const StaticObject &object);
  void share(llvm::GlobalValue &global) const;
  void defineStatic(uint32_t index);
  llvm::Function *addMarker(llvm::StringRef name);
  void defineMain(llvm::Function *main, llvm::Constant *info);
};

/// FunctionEmitter.cpp.
void emitBody(ModuleEmitter &module, uint32_t function);
/// Tables.cpp: the contents of the runtime::ProgramInfo. The two addresses enclose all code.
llvm::Constant *programInfo(ModuleEmitter &module, llvm::Constant *codeStart,
                            llvm::Constant *codeEnd);

} // namespace hrc::codegen
