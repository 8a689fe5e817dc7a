// Describes a program to the runtime: its constructors, for reflection, and its keep graph.
#include "codegen/llvm/Emitter.h"

#include "runtime/Abi.h"

namespace hrc::codegen {
namespace {

using llvm::Constant;
using runtime::FieldRep;

struct ConstructorTables {
  std::vector<runtime::ConstructorInfo> constructors;
  std::vector<runtime::FieldInfo> fields;
  std::vector<char> names = {0};

  uint32_t addName(llvm::StringRef name) {
    if (name.empty())
      return 0;
    const uint32_t offset = names.size();
    llvm::append_range(names, name);
    names.push_back(0);
    return offset;
  }

  static FieldRep repOf(const core::Field &field) {
    if (field.rep == Rep::Int)
      return FieldRep::Int;
    return field.rep == Rep::Double ? FieldRep::Double : FieldRep::Value;
  }

  void add(const core::Constructor &con, const ConstructorForm &form) {
    constructors.push_back({.name = addName(con.name),
                            .tag = con.tag,
                            .arity = static_cast<uint32_t>(con.fields.size()),
                            .firstField = static_cast<uint32_t>(fields.size()),
                            .precedence = con.precedence,
                            .typeId = con.type->id,
                            .typeShape = static_cast<uint32_t>(con.type->shape),
                            .typeSize = static_cast<uint32_t>(con.type->constructors.size())});
    for (auto [field, word] : llvm::zip(con.fields, form.wordOf))
      fields.push_back({addName(field.name), word, static_cast<uint32_t>(repOf(field))});
  }
};

Constant *thunkTable(ModuleEmitter &module) {
  llvm::SmallVector<Constant *> thunks;
  thunks.reserve(module.source.keepGraph.thunks.size());
  for (const uint32_t index : module.source.keepGraph.thunks)
    thunks.push_back(module.addressOfStatic(index));
  auto *type = llvm::ArrayType::get(module.pointerType, thunks.size());
  return module.data("thunks", llvm::ConstantArray::get(type, thunks));
}

} // namespace

Constant *programInfo(ModuleEmitter &module, Constant *codeStart, Constant *codeEnd) {
  const Module &source = module.source;
  ConstructorTables tables;
  for (const core::DataType *type : source.program.dataTypes)
    for (const core::Constructor *con : type->constructors)
      tables.add(*con, source.forms[con]);
  const auto wordOf = [&](const core::Constructor *con) {
    return module.word(con != nullptr ? source.forms[con].word : 0);
  };

  const KeepGraph &graph = source.keepGraph;
  std::vector<uint32_t> firstEdge = {0};
  std::vector<uint32_t> edges;
  for (const auto &targets : graph.edges) {
    llvm::append_range(edges, targets);
    firstEdge.push_back(edges.size());
  }

  // In the order of runtime::ProgramInfo.
  Constant *const fields[] = {module.constant(source.entry),
                              module.table("constructors", tables.constructors),
                              module.table("fields", tables.fields),
                              module.table("names", tables.names),
                              wordOf(source.program.nil),
                              wordOf(source.program.cons),
                              thunkTable(module),
                              module.word(graph.thunks.size()),
                              module.table("caches", graph.caches),
                              module.word(graph.caches.size()),
                              module.table("firstEdge", firstEdge),
                              module.table("edges", edges),
                              module.word(graph.edges.size()),
                              module.word(graph.root),
                              codeStart,
                              codeEnd};
  static_assert(sizeof fields == sizeof(runtime::ProgramInfo));
  return llvm::ConstantStruct::getAnon(fields);
}

} // namespace hrc::codegen
