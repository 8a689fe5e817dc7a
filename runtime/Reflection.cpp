// What a value says about itself, for `show`, `compare` and `succ` at a type variable.
#include "runtime/Abi.h"
#include "runtime/Process.h"

#include <bit>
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

Allocated box(Word *hp, Layout layout, Word bits) {
  hp[0] = layout.bits;
  hp[1] = bits;
  return {hp + 2, addressOf(hp) + FirstObjectTag};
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
  default:
    return ValueKind::Function;
  }
}

template <typename T> int64_t order(T left, T right) {
  if (left == right)
    return 0;
  if (left < right)
    return -1;
  return left > right ? 1 : Undecided;
}

int64_t intOf(Word value) {
  return isSmallInt(value) ? smallIntValue(value) : static_cast<int64_t>(objectOf(value)[1]);
}

/// Compares two values as derived instances do, evaluating the same fields in the same order.
/// Pairs of fields that wait their turn lie on the root stack, where a collection finds them.
class Comparison {
public:
  Comparison(Word *hp, Word *sp) : hp(hp), base(sp), sp(sp) {}

  Allocated run(Word left, Word right) {
    // The caller holds both values whole, so long lazy ones are left to code that does not.
    constexpr int MostSteps = 4096;
    for (int steps = 0; steps < MostSteps; ++steps) {
      left = evaluate(left, right);
      right = evaluate(right, left);
      const int64_t result = compareHeads(left, right);
      if (result != 0 || sp == base)
        return {hp, static_cast<Word>(result)};
      right = *--sp;
      left = *--sp;
    }
    return {hp, Undecided};
  }

private:
  Word *hp, *base, *sp;

  Word evaluate(Word value, Word &other) {
    if (tagOf(value) != ThunkTag)
      return value;
    if (tagOf(*objectOf(value)) != ThunkTag)
      return *objectOf(value);
    *sp = other;
    const Allocated forced = hrForce(hp, sp + 1, value);
    other = *sp;
    hp = forced.hp;
    return forced.value;
  }

  void push(Word left, Word right) {
    *sp++ = left;
    *sp++ = right;
  }

  /// Compares the outermost parts; where they are equal, pushes the fields.
  int64_t compareHeads(Word left, Word right) {
    if (tagOf(left) == ImmediateTag && tagOf(right) == ImmediateTag)
      return order(static_cast<int64_t>(left), static_cast<int64_t>(right));
    if (tagOf(left) != ImmediateTag && tagOf(right) != ImmediateTag &&
        *objectOf(left) == program->consHeader && *objectOf(right) == program->consHeader) {
      push(objectOf(left)[2], objectOf(right)[2]);
      push(objectOf(left)[1], objectOf(right)[1]);
      return 0;
    }
    const ValueKind kind = kindOf(left);
    if (kind != kindOf(right))
      return Undecided;
    if (kind == ValueKind::Int)
      return order(intOf(left), intOf(right));
    if (kind == ValueKind::Double)
      return order(std::bit_cast<double>(objectOf(left)[1]),
                   std::bit_cast<double>(objectOf(right)[1]));
    return kind == ValueKind::Data ? compareData(left, right) : Undecided;
  }

  int64_t compareData(Word left, Word right) {
    const ConstructorInfo &first = constructorOf(left);
    const ConstructorInfo &second = constructorOf(right);
    if (first.typeId != second.typeId || first.comparesByFields == 0)
      return Undecided;
    if (first.tag != second.tag)
      return order(first.tag, second.tag);
    for (int64_t i = int64_t{first.arity} - 1; i >= 0; --i) {
      const Allocated leftField = hrConField(hp, left, i);
      const Allocated rightField = hrConField(leftField.hp, right, i);
      hp = rightField.hp;
      push(leftField.value, rightField.value);
    }
    return 0;
  }
};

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
    fail("bad argument: the enumeration has no such neighbour of `%s`", program->names + own.name);
  return immediate(Mark::Constructor, sibling);
}

Allocated hrConField(Word *hp, Word value, int64_t index) {
  const FieldInfo &field = fieldOf(value, index);
  const Word bits = objectOf(value)[field.index];
  switch (static_cast<FieldRep>(field.rep)) {
  case FieldRep::Int:
    if (fitsSmallInt(static_cast<int64_t>(bits)))
      return {hp, smallInt(static_cast<int64_t>(bits))};
    return box(hp, IntLayout, bits);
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

Allocated hrCompareQuickly(Word *hp, Word *sp, Word left, Word right) {
  return Comparison(hp, sp).run(left, right);
}

} // namespace hrc::runtime
