// Turns the syntax of one module into its AST, in one walk that resolves names, groups operators
// and takes the sugar apart. After an error it makes an `Invalid` node and carries on.
//
// This is the state of that walk. `Module.cpp` orders its steps.
#pragma once

#include "frontend/ast/AstBuilder.h"
#include "frontend/ast/TypeSpine.h"
#include "frontend/resolve/ModuleScope.h"
#include "frontend/source/Diagnostics.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Support/SaveAndRestore.h"

namespace hrc::resolve {

using ast::AstBuilder;
using ast::TypeList;
using ast::WiredTerm;
using ast::WiredType;
using llvm::dyn_cast;
using llvm::isa;
using syntax::Form;
using syntax::Node;
using Nodes = llvm::ArrayRef<const Node *>;

/// The local names of one namespace, innermost last.
template <typename Entry> class LocalNames {
public:
  struct Slot {
    const Word *word;
    size_t hidden; // one more than the index of the slot that this one shadows
    Entry entry;
  };

  /// Unbinds, at the end of a C++ scope, whatever was bound since.
  class Frame {
  public:
    explicit Frame(LocalNames &names) : names(names), size(names.slots.size()) {}
    Frame(const Frame &) = delete;
    ~Frame() {
      for (; names.slots.size() > size; names.slots.pop_back())
        names.innermost[names.slots.back().word] = names.slots.back().hidden;
    }

  private:
    LocalNames &names;
    size_t size;
  };

  void bind(const Word *word, Entry entry) {
    slots.push_back({word, std::exchange(innermost[word], slots.size() + 1), entry});
  }
  /// Null if the word is not bound at or after the slot `first`.
  Entry *find(const Word *word, size_t first = 0) {
    size_t position = innermost.lookup(word);
    return position > first ? &slots[position - 1].entry : nullptr;
  }
  llvm::ArrayRef<Slot> all() const { return slots; }
  size_t size() const { return slots.size(); }

private:
  std::vector<Slot> slots;
  llvm::DenseMap<const Word *, size_t> innermost;
};

struct LocalEntry {
  ast::Local *local;
  std::optional<Fixity> fixity;
};
struct TypeEntry {
  ast::TypeVar *var;
  bool isFromSignature; // and this is the body below it
};

using VarList = llvm::SmallVector<const ast::TypeVar *, 4>;
using ImplicitVars = llvm::SmallMapVector<const Word *, ast::TypeVar *, 8>;

struct Resolver {
  Resolver(ModuleScope &scope, Compilation &compilation)
      : scope(scope), module(scope.module), dialect(module.dialect), compilation(compilation),
        diagnostics(compilation.diagnostics),
        build(module, compilation.arena, compilation.wired, diagnostics) {}

  AstBuilder at(Span span, Origin origin = Origin::Written) const { return build.at(span, origin); }
  const Word *word(Name spelling) const { return compilation.lexicon.word(spelling); }

  ModuleScope &scope;
  ast::Module &module;
  const Dialect &dialect;
  Compilation &compilation;
  Diagnostics &diagnostics;
  AstBuilder build;

  LocalNames<LocalEntry> locals;
  LocalNames<TypeEntry> typeVars;
  /// While a type may introduce variables by naming them: those so far.
  ImplicitVars *implicitVars = nullptr;
  llvm::DenseSet<const Entity *> unsignedEntities;
  llvm::DenseMap<Key, std::pair<Fixity, Span>> fixities;
  llvm::BumpPtrAllocator scratch; // for syntax that is made here, such as grouped operators
  bool isInBody = false;          // of a value, where a type may have `_` in it

  std::vector<ast::TypeDecl *> types;
  std::vector<const ast::Value *> values;
  std::vector<const ast::Instance *> instances;
  llvm::DenseSet<std::pair<const ast::Class *, const ast::TypeDecl *>> instanceHeads; // of those
  llvm::SmallSetVector<const ast::Value *, 4> unsignedUses;
  /// For each type of this module, the uses of this module's synonyms in its right side.
  std::vector<llvm::SmallVector<const ast::ConType *, 0>> synonymUses;
  const ast::TypeDecl *currentSynonym = nullptr;
  bool areSynonymsAcyclic = false;          // so that those of this module may be unfolded
  llvm::StringMap<unsigned> generatedNames; // how often each was asked for
  unsigned repeatCount = 0;
  bool hasHole = false;
};

/// Ends the scope of the term and type variables that are bound while it lives.
struct LexicalScope {
  explicit LexicalScope(Resolver &r) : terms(r.locals), types(r.typeVars) {}
  LocalNames<LocalEntry>::Frame terms;
  LocalNames<TypeEntry>::Frame types;
};

} // namespace hrc::resolve
