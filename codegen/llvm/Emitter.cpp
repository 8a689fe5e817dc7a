// Declares a module's functions, defines its static objects, and ties it to the runtime.
#include "codegen/llvm/Emitter.h"

#include "runtime/Abi.h"

namespace hrc::codegen {

using llvm::Attribute;
using llvm::Constant;
using llvm::ConstantExpr;
using llvm::FunctionType;
using llvm::GlobalValue;
using llvm::GlobalVariable;
using llvm::SmallVector;
using llvm::Twine;
using runtime::Layout;

namespace {

/// No C identifier has a dot, so no name of the user's can clash with one, nor with LLVM's own.
/// To a linker `@` starts a symbol's version.
std::string symbolFor(const Twine &name) {
  std::string symbol = ("hr." + name).str();
  llvm::replace(symbol, '@', ':');
  return symbol;
}

Constant *offset(Constant *pointer, Word distance) {
  llvm::IRBuilder<> types(pointer->getContext());
  return ConstantExpr::getGetElementPtr(types.getInt8Ty(), pointer, types.getInt64(distance));
}

} // namespace

ModuleEmitter::ModuleEmitter(const Module &source, ObjectPart part, llvm::Module &target,
                             Destination destination, bool optimises)
    : source(source), target(target), optimises(optimises),
      wordType(llvm::Type::getInt64Ty(target.getContext())),
      pointerType(llvm::PointerType::getUnqual(target.getContext())), part(part),
      destination(destination) {
  // These attributes only choose registers: ones that carry no other argument, and of which C
  // preserves the first two. Likewise `swiftcc` is C's convention with more registers for results.
  llvm::LLVMContext &context = target.getContext();
  conventions[0] = llvm::AttributeList()
                       .addFnAttribute(context, Attribute::NoUnwind)
                       .addFnAttribute(context, "no_callee_saved_registers")
                       .addParamAttribute(context, 0, Attribute::SwiftSelf)
                       .addParamAttribute(context, 1, Attribute::SwiftAsync);
  conventions[1] = conventions[0].addParamAttribute(context, 2, Attribute::Nest);

  auto *type = llvm::ArrayType::get(wordType, sizeof(runtime::Registers) / sizeof(Word));
  registers = target.getOrInsertGlobal("hrRegisters", type);
  registers->setDSOLocal(destination == Destination::Executable);
}

llvm::Type *ModuleEmitter::typeOf(Rep rep) const {
  return rep == Rep::Double ? llvm::Type::getDoubleTy(target.getContext()) : wordType;
}

Constant *ModuleEmitter::addressOfStatic(uint32_t index) const {
  return offset(statics[index], runtime::WordSize);
}

Constant *ModuleEmitter::constant(const Operand &operand) const {
  if (operand.kind == Operand::Static) {
    const Word distance = runtime::WordSize + source.tagOf(source.statics[operand.index].object);
    return ConstantExpr::getPtrToInt(offset(statics[operand.index], distance), wordType);
  }
  if (operand.constant.kind() == core::Atom::RawDouble)
    return llvm::ConstantFP::get(typeOf(Rep::Double), operand.constant.doubleValue());
  return word(source.forms.wordOf(operand.constant));
}

Constant *ModuleEmitter::headerOf(const Object &object) {
  switch (object.kind) {
  case Object::Constructor:
    return word(source.forms[object.con].word);
  case Object::Closure:
    return ConstantExpr::getPtrToInt(functions[object.index], wordType);
  case Object::Selector:
    return ConstantExpr::getPtrToInt(runtimeEntry("hrSelect" + Twine(object.index)), wordType);
  case Object::Int:
    return word(runtime::IntLayout.bits);
  case Object::Double:
    return word(runtime::DoubleLayout.bits);
  }
  llvm_unreachable("invalid kind of object");
}

GlobalVariable *ModuleEmitter::data(const Twine &name, Constant *contents) {
  auto *global = new GlobalVariable(contents->getType(), /*isConstant=*/true,
                                    GlobalValue::PrivateLinkage, contents, symbolFor(name));
  target.insertGlobalVariable(global);
  return global;
}

Constant *ModuleEmitter::bytes(const Twine &name, llvm::StringRef contents, size_t alignment) {
  GlobalVariable *global =
      data(name, llvm::ConstantDataArray::getString(target.getContext(), contents, false));
  global->setAlignment(llvm::Align(alignment));
  return global;
}

Constant *ModuleEmitter::text(llvm::StringRef contents) {
  Constant *&global = texts[contents];
  if (global == nullptr)
    global = bytes("text", contents, 1);
  return global;
}

FunctionType *ModuleEmitter::uniformType(llvm::ArrayRef<llvm::Type *> results) const {
  SmallVector<llvm::Type *> returned(2, pointerType);
  llvm::append_range(returned, results);
  SmallVector<llvm::Type *> params(3, pointerType);
  params.append(runtime::MaxArity, wordType);
  return FunctionType::get(llvm::StructType::get(target.getContext(), returned), params, false);
}

FunctionType *ModuleEmitter::typeOf(const Function &function) const {
  const Convention convention(function);
  SmallVector<llvm::Type *> results;
  for (auto [rep, route] : llvm::zip(function.results, convention.results))
    if (route == Route::Register)
      results.push_back(typeOf(rep));
  if (convention.isUniform)
    return uniformType(results);

  SmallVector<llvm::Type *> params(function.isPlain ? 0 : 2, pointerType);
  results.insert(results.begin(), params.size(), pointerType);
  for (auto [param, route] : llvm::zip(function.params, convention.params))
    if (route == Route::Register)
      params.push_back(typeOf(function.locals[param].rep));
  return FunctionType::get(llvm::StructType::get(target.getContext(), results), params, false);
}

llvm::Function *ModuleEmitter::runtimeEntry(const Twine &name) {
  auto *entry = llvm::cast<llvm::Function>(cFunction(name, entryType(), true).getCallee());
  entry->setCallingConv(llvm::CallingConv::Swift);
  entry->setAttributes(heapAttributes(true));
  return entry;
}

llvm::FunctionCallee ModuleEmitter::cFunction(const Twine &name, FunctionType *type,
                                              bool inRuntime) {
  llvm::FunctionCallee callee = target.getOrInsertFunction(name.str(), type);
  if (inRuntime && destination == Destination::Executable)
    llvm::cast<GlobalValue>(callee.getCallee())->setDSOLocal(true);
  return callee;
}

Constant *ModuleEmitter::runtimeRegister(size_t distance) const {
  return offset(registers, distance);
}

/// Makes a function or a static object visible to the other parts, if there are any.
void ModuleEmitter::share(GlobalValue &global) const {
  if (!part.isOnly)
    global.setLinkage(GlobalValue::ExternalLinkage);
  global.setDSOLocal(true);
}

GlobalVariable *ModuleEmitter::declareStatic(const StaticObject &object) {
  auto *type = llvm::ArrayType::get(wordType, 2 + object.object.fields.size());
  auto *global =
      new GlobalVariable(type, source.tagOf(object.object) != runtime::ThunkTag,
                         GlobalValue::PrivateLinkage, nullptr, symbolFor(object.name + ".object"));
  target.insertGlobalVariable(global);
  global->setAlignment(llvm::Align(runtime::WordSize));
  share(*global);
  return global;
}

llvm::Function *ModuleEmitter::declare(uint32_t index) {
  const Function &function = source.functions[index];
  auto *declared = llvm::Function::Create(typeOf(function), GlobalValue::InternalLinkage,
                                          symbolFor(function.name), target);
  share(*declared);
  if (function.isPlain) {
    declared->setCallingConv(function.inTailCalls ? llvm::CallingConv::Tail
                                                  : llvm::CallingConv::Swift);
    declared->setDoesNotThrow();
    return declared;
  }
  declared->setCallingConv(llvm::CallingConv::Swift);
  declared->setAttributes(heapAttributes(Convention(function).isUniform));
  if (function.hasClosure && part.defines(index)) {
    const auto kind = function.isThunk ? runtime::Kind::Thunk : runtime::Kind::Function;
    declared->setPrefixData(word(
        Layout::make(kind, function.capturedValues, function.capturedRaws, function.keep).bits));
    declared->setAlignment(llvm::Align(runtime::WordSize));
  }
  return declared;
}

void ModuleEmitter::defineStatic(uint32_t index) {
  const StaticObject &object = source.statics[index];
  SmallVector<Constant *> words = {word(object.keep), headerOf(object.object)};
  for (const Operand &field : object.object.fields)
    words.push_back(ConstantExpr::getBitCast(constant(field), wordType));
  auto *type = llvm::cast<llvm::ArrayType>(statics[index]->getValueType());
  statics[index]->setInitializer(llvm::ConstantArray::get(type, words));
}

/// An empty function, whose address marks a place among the others.
llvm::Function *ModuleEmitter::addMarker(llvm::StringRef name) {
  llvm::IRBuilder<> builder(target.getContext());
  auto *marker = llvm::Function::Create(FunctionType::get(builder.getVoidTy(), false),
                                        GlobalValue::InternalLinkage, symbolFor(name), target);
  builder.SetInsertPoint(llvm::BasicBlock::Create(target.getContext(), "", marker));
  builder.CreateRetVoid();
  return marker;
}

void ModuleEmitter::defineMain(llvm::Function *main, Constant *info) {
  llvm::IRBuilder<> builder(llvm::BasicBlock::Create(target.getContext(), "", main));
  llvm::Type *status = builder.getInt32Ty();
  const llvm::FunctionCallee run = cFunction(
      "hrRun", FunctionType::get(status, {pointerType, status, pointerType, status}, false), true);
  builder.CreateRet(
      builder.CreateCall(run, {info, main->getArg(0), main->getArg(1), builder.getInt32(0)}));
}

void ModuleEmitter::run() {
  const bool inMemory = destination == Destination::Memory;
  Constant *const none = llvm::ConstantPointerNull::get(pointerType);
  llvm::Function *main = nullptr;
  if (!inMemory && part.isFirst) {
    llvm::Type *status = llvm::Type::getInt32Ty(target.getContext());
    main = llvm::Function::Create(FunctionType::get(status, {status, pointerType}, false),
                                  GlobalValue::ExternalLinkage, "main", target);
  }
  Constant *codeStart = inMemory ? addMarker("codeStart") : none;
  // Every part declares everything in this order, so LLVM tells equal names apart in the same way.
  for (uint32_t index = 0; index < source.functions.size(); ++index)
    functions.push_back(declare(index));
  Constant *codeEnd = inMemory ? addMarker("codeEnd") : none;
  for (const StaticObject &object : source.statics)
    statics.push_back(declareStatic(object));

  for (uint32_t index = part.firstFunction; index < part.endFunction; ++index)
    emitBody(*this, index);
  if (!part.isFirst)
    return;
  for (uint32_t index = 0; index < statics.size(); ++index)
    defineStatic(index);
  GlobalVariable *info = data("info", programInfo(*this, codeStart, codeEnd));
  if (inMemory)
    llvm::GlobalAlias::create(GlobalValue::ExternalLinkage, ProgramSymbol, info);
  else
    defineMain(main, info);
}

} // namespace hrc::codegen
