// Writes the code that converts between a Value and its parts.
#include "codegen/opt/passes/Packing.h"

namespace hrc::opt {

/// A match on a type that refines others has to stay, so such a type is never taken apart.
static Packing packingOf(const Constructor *con) {
  return {.type = con && !con->type->refines ? con->type : nullptr};
}

Packing Packing::openedBy(const Expr *e) {
  if (const auto *prim = dyn_cast<Prim>(e); prim && isUnbox(prim->op))
    return {inverseOf(prim->op)};
  const auto *match = dyn_cast<Case>(e);
  return packingOf(match && !match->alts.empty() ? match->alts.front().con : nullptr);
}

Packing Packing::madeBy(const Expr *e) {
  if (const auto *prim = dyn_cast<Prim>(e); prim && isBox(prim->op))
    return {prim->op};
  if (const auto *construct = dyn_cast<Construct>(e))
    return packingOf(construct->con);
  const auto *ret = dyn_cast<Return>(e);
  if (!ret || ret->values.size() != 1)
    return {};
  Atom value = ret->values.front();
  return value.kind() == Atom::Nullary ? packingOf(value.constructor()) : Packing{boxOf(value)};
}

SmallVector<Rep> Packing::parts() const {
  if (box)
    return {infoOf(*box).operands.front()};
  SmallVector<Rep> reps;
  if (isSum())
    reps.push_back(Rep::Int);
  for (const Constructor *con : type->constructors)
    for (const Field &field : con->fields)
      reps.push_back(field.rep);
  return reps;
}

SmallVector<Atom> Packing::padded(Atom padding) const {
  auto filler = [&](Rep rep) {
    return rep == Rep::Int ? Atom::rawInt(0) : rep == Rep::Double ? Atom::rawDouble(0) : padding;
  };
  return llvm::to_vector(llvm::map_range(parts(), filler));
}

Expr *Packing::pack(Builder build, Atoms parts) const {
  if (box)
    return build.prim(*box, parts);
  if (!isSum())
    return build.construct(type->constructors.front(), parts);
  Atoms rest = parts.drop_front();
  SmallVector<Alt> alts;
  for (const Constructor *con : type->constructors) {
    alts.push_back(
        {nullptr, con->tag, {}, build.construct(con, rest.take_front(con->fields.size()))});
    rest = rest.drop_front(con->fields.size());
  }
  return build.caseOf(parts.front(), alts);
}

Expr *Packing::unpack(Builder build, Atom whole, Atom padding) const {
  if (box)
    return build.prim(inverseOf(*box), whole);
  SmallVector<Alt> alts;
  size_t offset = isSum();
  for (const Constructor *con : type->constructors) {
    SmallVector<Atom> values = padded(padding);
    if (isSum())
      values.front() = Atom::rawInt(con->tag);
    Vars fields = build.fieldVars(con);
    for (Var *field : fields)
      values[offset++] = field;
    alts.push_back({con, 0, fields, build.ret(values)});
  }
  return build.caseOf(whole, alts);
}

SmallVector<Var *> varsFor(Builder build, Reps parts, StringRef name) {
  return llvm::to_vector(llvm::map_range(parts, [&](Rep rep) { return build.var(name, rep); }));
}

} // namespace hrc::opt
