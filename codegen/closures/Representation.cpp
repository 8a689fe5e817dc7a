// Numbers the constructors and lays out their fields, by the rules of runtime/Layout.h.
#include "codegen/closures/Representation.h"

#include "llvm/ADT/STLExtras.h"

namespace hrc::codegen {

using namespace runtime;
using core::Atom;

namespace {

void layOutFields(const core::Constructor &con, ConstructorForm &form) {
  const uint32_t raws =
      llvm::count_if(con.fields, [](const core::Field &field) { return isRaw(field.rep); });
  const uint32_t values = con.fields.size() - raws;
  uint32_t nextValue = 1;
  uint32_t nextRaw = 1 + values;
  for (const core::Field &field : con.fields)
    form.wordOf.push_back(isRaw(field.rep) ? nextRaw++ : nextValue++);
  form.word = Layout::make(Kind::Constructor, values, raws, form.id).bits;
}

} // namespace

Representation::Representation(const core::Program &program) {
  for (const core::DataType *type : program.dataTypes) {
    firstOfType.push_back(forms.size());
    Word nextTag = FirstObjectTag;
    for (const core::Constructor *con : type->constructors) {
      ConstructorForm &form = forms.emplace_back();
      form.id = forms.size() - 1;
      if (con->fields.empty()) {
        form.word = immediate(Mark::Constructor, form.id);
        continue;
      }
      form.tag = std::min(nextTag++, LastObjectTag);
      layOutFields(*con, form);
    }
    for (ConstructorForm &form : llvm::drop_begin(forms, firstOfType.back()))
      form.sharesTag = form.tag == LastObjectTag && nextTag > LastObjectTag + 1;
  }
}

bool Representation::needsBox(Atom constant) {
  const bool isWhole = constant.kind() == Atom::Int || constant.kind() == Atom::Integer;
  return constant.kind() == Atom::Double || (isWhole && !fitsSmallInt(constant.intValue()));
}

Word Representation::wordOf(Atom constant) const {
  switch (constant.kind()) {
  case Atom::RawInt:
    return constant.intValue();
  case Atom::RawDouble:
    return std::bit_cast<Word>(constant.doubleValue());
  case Atom::Int:
  case Atom::Integer:
    return smallInt(constant.intValue());
  case Atom::Char:
    return immediate(Mark::Char, constant.intValue());
  case Atom::Nullary:
    return (*this)[constant.constructor()].word;
  case Atom::World:
    return Filler;
  case Atom::Variable:
  case Atom::Double:
    break;
  }
  llvm_unreachable("not a constant of one word");
}

} // namespace hrc::codegen
