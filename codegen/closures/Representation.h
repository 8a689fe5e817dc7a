// Where each constructor of a program keeps its fields, and which tag and number it has.
#pragma once

#include "erase/core/Core.h"
#include "runtime/Layout.h"

#include "llvm/ADT/SmallVector.h"

namespace hrc::codegen {

struct ConstructorForm {
  uint32_t id = 0; ///< Its index in the runtime's table of constructors.
  runtime::Word tag = runtime::ImmediateTag;
  bool sharesTag = false; ///< Only its header tells it from other constructors with fields.
  /// The value itself if it has no fields, and otherwise the header of its objects.
  runtime::Word word = 0;
  /// For each field, the index of its word in the object.
  llvm::SmallVector<uint32_t, 4> wordOf;
};

class Representation {
public:
  explicit Representation(const core::Program &program);

  const ConstructorForm &operator[](const core::Constructor *con) const {
    return forms[firstOfType[con->type->id] + con->tag];
  }

  /// The bits of a constant. It must not be one that `needsBox`.
  runtime::Word wordOf(core::Atom constant) const;
  static bool needsBox(core::Atom constant);

private:
  std::vector<ConstructorForm> forms;
  std::vector<uint32_t> firstOfType;
};

} // namespace hrc::codegen
