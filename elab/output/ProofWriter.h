// What writing the Fω term of one definition needs. The term is the proof that the paper builds up
// in its states, assembled at the end instead from the facts that a successful search left.
#pragma once

#include "elab/fomega/Program.h"
#include "elab/search/Prover.h"
#include "elab/types/Exporter.h"

namespace hrc::elab {

/// A dictionary that a `.hr` module got although it has no instance.
struct StructuralUse {
  const Evidence *evidence;
  Span span;
};

struct ProofWriter {
  ProofWriter(Prover &prover, Diagnostics &diagnostics)
      : prover(prover), facts(prover.facts), environment(prover.environment),
        program(prover.store.program), diagnostics(diagnostics), exporter(prover.store) {}

  Prover &prover;
  Facts &facts;
  const Environment &environment;
  fw::Program &program;
  Diagnostics &diagnostics;
  Exporter exporter;

  /// The top-level group that is being written, if its types were inferred.
  llvm::SmallDenseMap<const ast::Value *, uint32_t> members;
  /// The local groups that the term at hand is inside.
  llvm::SmallDenseSet<const Generalisation *> openGroups;
  std::vector<StructuralUse> structuralUses;
  unsigned madeUpLocals = 0, dictionaries = 0;

  const fw::Type *type(const Type *type) { return exporter.type(type); }
  const fw::Local *newLocal(Name name, Span span, const fw::Type *type);
  const fw::Local *madeUpLocal(const fw::Type *type);
  const ast::WiredTable::Term &wired(ast::WiredTerm handle) const {
    return (*prover.module.source->wired)[handle];
  }

  template <typename Items, typename Convert> auto map(const Items &items, Convert convert) {
    llvm::SmallVector<decltype(convert(*std::begin(items))), 4> results;
    for (const auto &item : items)
      results.push_back(convert(item));
    return program.copy(llvm::ArrayRef(results));
  }
};

/// Makes the nodes that stand for one piece of source text.
struct NodeMaker {
  NodeMaker(ProofWriter &writer, Span span, Origin origin = Origin::Generated)
      : writer(writer), span(span), origin(origin) {}
  NodeMaker(ProofWriter &writer, const ast::Expr *source)
      : NodeMaker(writer, source->span, source->origin) {}

  template <typename Node> Node *make() const {
    auto *node = writer.program.make<Node>();
    node->span = span;
    if constexpr (std::is_base_of_v<fw::Term, Node>)
      node->origin = origin;
    return node;
  }

  const fw::Term *use(const fw::Local *local) const;
  const fw::Term *use(const ast::Value *value) const;
  const fw::Term *use(const ast::Constructor *constructor) const;
  const fw::Term *use(ast::WiredTerm handle) const;
  const fw::Term *literal(const Literal &value) const;
  const fw::Term *integer(int64_t value) const;
  const fw::Term *string(llvm::StringRef text) const;
  const fw::Term *list(const fw::Type *itemType, llvm::ArrayRef<const fw::Term *> items) const;
  const fw::Term *apply(const fw::Term *function, llvm::ArrayRef<const fw::Term *> arguments) const;
  const fw::Term *instantiate(const fw::Term *function, const fw::Type *argument) const;
  const fw::Term *instantiate(const fw::Term *function,
                              llvm::ArrayRef<const Type *> arguments) const;
  const fw::Term *lambda(const fw::Local *local, const fw::Term *body) const;
  const fw::Term *typeLambda(const fw::TypeVar *variable, const fw::Term *body) const;
  const fw::Term *match(llvm::ArrayRef<const fw::Term *> scrutinees,
                        llvm::ArrayRef<fw::Clause> clauses, const fw::Type *type) const;
  /// `case scrutinee of pattern -> body`
  const fw::Term *match(const fw::Term *scrutinee, const fw::Pattern *pattern, const fw::Term *body,
                        const fw::Type *type) const;
  const fw::Term *guarded(llvm::ArrayRef<fw::GuardedTerm::Alternative> alternatives,
                          const fw::Type *type) const;
  /// The field at `index` of a value whose type has one constructor.
  const fw::Term *field(const fw::Term *value, const ast::Constructor *constructor, uint32_t index,
                        const fw::Type *type) const;

  const fw::Pattern *wildcard() const { return make<fw::WildcardPattern>(); }
  const fw::Pattern *bind(const fw::Local *local, const fw::Pattern *inner = nullptr) const;
  const fw::Pattern *conPattern(const ast::Constructor *constructor,
                                llvm::ArrayRef<const fw::Pattern *> fields) const;

  ProofWriter &writer;
  Span span;
  Origin origin;
};

} // namespace hrc::elab
