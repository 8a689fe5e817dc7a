// Substitution, reduction, and equality of types up to beta, eta and the unfolding of synonyms.
// Everything here assumes that its types are well kinded, which is why reduction ends.
#pragma once

#include "elab/fomega/Program.h"
#include "elab/fomega/kernel/Refusal.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"

namespace hrc::fw {

using Types = llvm::SmallVector<const Type *, 4>;

/// A type as `head arguments...`, where the head is no application.
struct Spine {
  explicit Spine(const Type *type);
  const Type *head;
  Types arguments;
};

class Conversion {
public:
  Conversion(Program &program, Budget &budget) : program(program), budget(budget) {}

  /// Replaces the nearest loose indices at once: index 0 by the last value, and so on outwards.
  const Type *instantiate(const Type *body, llvm::ArrayRef<const Type *> values);
  /// Turns variables into loose indices, for a place under `depth` binders. `levels` gives each
  /// variable the position of its binder, counted from the outermost.
  const Type *abstract(const Type *type, const llvm::DenseMap<const TypeVar *, uint32_t> &levels,
                       uint32_t depth);

  /// Reduces until the head is no redex and no synonym. Refinements play no part.
  const Type *unfoldHead(const Type *type);
  /// Reduces until the head is no refined variable either.
  const Type *headNormal(const Type *type);
  /// The beta-normal, eta-short form, without synonyms or refined variables.
  const Type *normalize(const Type *type);
  /// `headNormal`, but a type function that is eta-equal to something else becomes that.
  const Type *etaHeadNormal(const Type *type);
  /// The two must have the same kind.
  bool equal(const Type *a, const Type *b);

  /// To be called for a synonym after all those that it mentions.
  void addSynonym(const TypeDecl *synonym) { ranks.try_emplace(synonym, ranks.size() + 1); }

  /// Makes a variable stand for a type that does not mention it, or with null for itself again.
  void refine(const TypeVar *var, const Type *type);
  const Type *refinementOf(const TypeVar *var) const { return refinements.lookup(var); }

private:
  friend class Telescope;
  using Memo = llvm::SmallDenseMap<std::pair<const Type *, uint32_t>, const Type *, 8>;
  using Answers = llvm::DenseMap<std::pair<const Type *, const Type *>, bool>;

  template <typename Visit> const Type *rewrite(const Type *, uint32_t depth, Memo &, Visit visit);
  template <typename Visit> const Type *mapParts(const Type *, uint32_t depth, Visit visit);
  const Type *shift(const Type *type, uint32_t distance);
  const Type *etaReduce(const Type *lambda);
  const Type *normalize(const Type *type, Memo &memo);

  const Type *reduce(const Type *head, llvm::ArrayRef<const Type *> arguments);
  const Type *unfold(const Spine &spine);
  uint32_t rankOf(const Type *head) const;
  bool compare(const Type *a, const Type *b);
  bool compareForms(const Type *a, const Type *b);

  Program &program;
  Budget &budget;
  llvm::DenseMap<const TypeDecl *, uint32_t> ranks;
  llvm::DenseMap<const TypeVar *, const Type *> refinements;
  llvm::DenseMap<const Type *, const Type *> unfoldedHeads;
  Answers plainAnswers, refinedAnswers;
};

/// A type that gives up its quantifiers and arrows one by one. The substitution is put off until a
/// part is asked for, so a long chain is walked once and not once for each quantifier.
class Telescope {
public:
  Telescope(Conversion &conversion, const Type *type) : conversion(conversion), rest(type) {}

  /// The next `Forall` or `Arrow`, or null if what remains is neither. Its parts are not to be
  /// used.
  const Type *next();
  bool nextIs(Type::Form form);
  /// Passes the `Forall`.
  void instantiate(const Type *value);
  /// Passes the `Arrow`, and gives its domain.
  const Type *takeDomain();
  const Type *remainder();

private:
  Conversion &conversion;
  const Type *rest;
  Types values; // of the loose indices in `rest`
};

} // namespace hrc::fw
