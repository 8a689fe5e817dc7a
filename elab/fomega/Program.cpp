// Hash-conses kinds and types. A node's parts are consed before it, so two nodes have the same
// spelling exactly when their fields are the same pointers.
#include "elab/fomega/Program.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"

using namespace llvm;

namespace hrc::fw {
namespace {

/// The hash travels with the pointer, so that probing and growing touch few nodes.
struct Entry {
  const Type *type;
  unsigned hash;
};

struct EntryInfo {
  static Entry getEmptyKey() { return {nullptr, 0}; }
  static Entry getTombstoneKey() { return {nullptr, 1}; }
  static unsigned getHashValue(Entry entry) { return entry.hash; }
  static bool isEqual(Entry a, Entry b) {
    if (a.hash != b.hash || !a.type || !b.type)
      return a.hash == b.hash && a.type == b.type;
    const Type &x = *a.type, &y = *b.type;
    return x.form == y.form && x.left == y.left && x.right == y.right && x.var == y.var &&
           x.decl == y.decl && x.index == y.index && x.kind == y.kind && x.name == y.name;
  }
};

unsigned hashOf(const Type &type) {
  uint64_t hash = static_cast<uint64_t>(type.form) + (uint64_t{type.index} << 3U);
  auto mix = [&](uint64_t part) { hash = (hash ^ (hash >> 29U) ^ part) * 0x9e3779b97f4a7c15; };
  for (const void *part :
       std::initializer_list<const void *>{type.var, type.decl, type.kind, type.left, type.right})
    mix(reinterpret_cast<uintptr_t>(part));
  for (char letter : type.name)
    mix(static_cast<unsigned char>(letter));
  return hash >> 32U;
}

Type pairOf(Type::Form form, const Type *left, const Type *right) {
  Type type;
  type.form = form;
  type.hasVars = left->hasVars || right->hasVars;
  type.looseCount = std::max(left->looseCount, right->looseCount);
  type.left = left;
  type.right = right;
  return type;
}

Type binderOf(Type::Form form, Name name, const Kind *kind, const Type *body) {
  Type type;
  type.form = form;
  type.hasVars = body->hasVars;
  type.looseCount = std::max(body->looseCount, 1U) - 1;
  type.right = body;
  type.kind = kind;
  type.name = name;
  return type;
}

} // namespace

struct Program::Tables {
  Kind star;
  DenseMap<std::pair<const Kind *, const Kind *>, const Kind *> kinds;
  DenseSet<Entry, EntryInfo> types;
};

Program::Program() : tables(std::make_unique<Tables>()) {}
Program::~Program() = default;

Module &Program::addModule(Name name) {
  Module &module = allModules.emplace_back();
  module.name = name;
  return module;
}

const Kind *Program::star() { return &tables->star; }

const Kind *Program::kindArrow(const Kind *from, const Kind *to) {
  const Kind *&kind = tables->kinds[{from, to}];
  if (!kind)
    kind = new (arena) Kind{from, to};
  return kind;
}

const Type *Program::intern(const Type &spelling) {
  auto [entry, isNew] = tables->types.insert({&spelling, hashOf(spelling)});
  if (isNew) {
    auto *type = new (arena) Type(spelling);
    type->id = tables->types.size() - 1;
    entry->type = type;
  }
  return entry->type;
}

const Type *Program::bound(uint32_t index) {
  Type type;
  type.index = index;
  type.looseCount = index + 1;
  return intern(type);
}

const Type *Program::var(const TypeVar *var) {
  Type type;
  type.form = Type::Form::Var;
  type.hasVars = true;
  type.var = var;
  return intern(type);
}

const Type *Program::con(const TypeDecl *decl) {
  Type type;
  type.form = Type::Form::Con;
  type.decl = decl;
  return intern(type);
}

const Type *Program::app(const Type *function, const Type *argument) {
  return intern(pairOf(Type::Form::App, function, argument));
}

const Type *Program::arrow(const Type *from, const Type *to) {
  return intern(pairOf(Type::Form::Arrow, from, to));
}

const Type *Program::forall(Name name, const Kind *kind, const Type *body) {
  return intern(binderOf(Type::Form::Forall, name, kind, body));
}

const Type *Program::lambda(Name name, const Kind *kind, const Type *body) {
  return intern(binderOf(Type::Form::Lambda, name, kind, body));
}

} // namespace hrc::fw
