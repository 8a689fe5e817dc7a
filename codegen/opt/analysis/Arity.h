// A number of arguments, as the two arity passes count it.
#pragma once

#include "codegen/opt/analysis/Basics.h"

namespace hrc::opt {

struct Arity {
  static constexpr unsigned Unbounded = ~0U;

  unsigned count = Unbounded; ///< Nothing has limited it yet.
  bool performs = false;      ///< The last argument is the world.

  static Arity none() { return {0}; }
  static Arity of(const Lambda *e) {
    return {static_cast<unsigned>(e->params.size()), e->isAction()};
  }
  static Arity of(Atoms args) { return {static_cast<unsigned>(args.size()), performsAction(args)}; }

  bool isBounded() const { return count != Unbounded; }
  bool operator==(const Arity &) const = default;

  /// These arguments and then those.
  Arity then(Arity more) const {
    constexpr unsigned Most = 24;
    if (performs || count + more.count > Most)
      return *this;
    return {count + more.count, more.performs};
  }

  /// What is left after `taken` arguments.
  Arity after(size_t taken) const {
    return count > taken ? Arity{static_cast<unsigned>(count - taken), performs} : none();
  }

  /// The arguments that both begin with.
  Arity meet(Arity other) const {
    if (*this == other || !other.isBounded())
      return *this;
    if (!isBounded())
      return other;
    return {std::min(count - performs, other.count - other.performs)};
  }
};

} // namespace hrc::opt
