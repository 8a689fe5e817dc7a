// What a value says about itself, for `show`, `compare` and `succ` at a type variable.
#include "runtime/Abi.h"
#include "runtime/Exceptions.h"
#include "runtime/gc/Heap.h"

#include <cstring>

namespace hrc::runtime {
namespace {

Word constructorId(Word value) {
  return tagOf(value) == ImmediateTag ? payloadOf(value) : Layout{*objectOf(value)}.id();
}

const ConstructorInfo &constructorOf(Word value) {
  return program->constructors[constructorId(value)];
}

const FieldInfo &fieldOf(Word value, int64_t index) {
  return program->fields[constructorOf(value).firstField + index];
}

Allocated unpackName(Word *hp, uint32_t offset) {
  const char *name = program->names + offset;
  return hrUnpack(hp, name, static_cast<int64_t>(std::strlen(name)), program->nil);
}

ValueKind kindOf(Word value) {
  if (isSmallInt(value))
    return ValueKind::Int;
  if (tagOf(value) == ImmediateTag)
    return hasMark(value, Mark::Char) ? ValueKind::Char : ValueKind::Data;
  switch (Layout::ofHeader(*objectOf(value)).kind()) {
  case Kind::Constructor:
    return ValueKind::Data;
  case Kind::Int:
    return ValueKind::Int;
  case Kind::Double:
    return ValueKind::Double;
  case Kind::Reference:
    return ValueKind::Reference;
  case Kind::Array:
    return ValueKind::Array;
  case Kind::Large:
    return ValueKind::Large;
  case Kind::Bytes:
    return ValueKind::Bytes;
  default:
    return ValueKind::Function;
  }
}

} // namespace

int64_t hrKindOf(Word value) { return static_cast<int64_t>(kindOf(value)); }
int64_t hrConTag(Word value) { return constructorOf(value).tag; }
int64_t hrConArity(Word value) { return constructorOf(value).arity; }
int64_t hrConPrecedence(Word value) { return constructorOf(value).precedence; }
int64_t hrTypeId(Word value) { return constructorOf(value).typeId; }
int64_t hrTypeShape(Word value) { return constructorOf(value).typeShape; }
int64_t hrTypeSize(Word value) { return constructorOf(value).typeSize; }

Word hrConSibling(Word value, int64_t tag) {
  const ConstructorInfo &own = constructorOf(value);
  const Word sibling = constructorId(value) - own.tag + tag;
  if (static_cast<Word>(tag) >= own.typeSize || program->constructors[sibling].arity != 0)
    raise(Cause::Error, "bad argument: the enumeration has no such neighbour of `%s`",
          program->names + own.name);
  return immediate(Mark::Constructor, sibling);
}

Allocated hrConField(Word *hp, Word value, int64_t index) {
  const FieldInfo &field = fieldOf(value, index);
  const Word bits = objectOf(value)[field.index];
  switch (static_cast<FieldRep>(field.rep)) {
  case FieldRep::Int:
    return boxInt(hp, static_cast<int64_t>(bits));
  case FieldRep::Double:
    return box(hp, DoubleLayout, bits);
  case FieldRep::Value:
    break;
  }
  return {hp, bits};
}

Allocated hrConName(Word *hp, Word value) { return unpackName(hp, constructorOf(value).name); }

Allocated hrConFieldName(Word *hp, Word value, int64_t index) {
  return unpackName(hp, fieldOf(value, index).name);
}

} // namespace hrc::runtime
