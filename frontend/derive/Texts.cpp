// Derives `Show` and `Read` from one description of how each constructor is written.
#include "frontend/derive/Methods.h"
#include "frontend/source/Unicode.h"
#include "llvm/ADT/STLExtras.h"

namespace hrc::derive {

using namespace ast;
using enum WiredTerm;

namespace {

constexpr int ApplicationLevel = 10;

/// The text of a constructor, in which the fields come in their order.
struct Notation {
  struct Part {
    Name token; // empty for a field
    bool hasSpaceAfter = false;
  };
  llvm::SmallVector<Part> parts;
  int level = ApplicationLevel; // it needs parentheses in any higher context
  int fieldLevel = ApplicationLevel + 1;
  bool isRecord = false;

  void add(std::initializer_list<Name> tokens) {
    for (Name token : tokens)
      parts.push_back({token});
  }
  void addField() { parts.emplace_back(); }
  void addSpace() { parts.back().hasSpaceAfter = true; }
  void addPrefixName(Name name) {
    unicode::isOperatorName(name) ? add({"(", name, ")"}) : add({name});
  }
};

Notation infixNotation(const Constructor &constructor) {
  Notation notation;
  notation.level = constructor.style.fixity.level;
  notation.fieldLevel = notation.level + 1;
  notation.addField();
  notation.addSpace();
  unicode::isOperatorName(constructor.name) ? notation.add({constructor.name})
                                            : notation.add({"`", constructor.name, "`"});
  notation.addSpace();
  notation.addField();
  return notation;
}

Notation recordNotation(const Constructor &constructor) {
  Notation notation;
  notation.fieldLevel = 0;
  notation.isRecord = true;
  notation.addPrefixName(constructor.name);
  notation.addSpace();
  for (auto [index, name] : llvm::enumerate(constructor.style.fieldNames)) {
    notation.add({index == 0 ? "{" : ","});
    if (index > 0)
      notation.addSpace();
    notation.addPrefixName(name);
    notation.addSpace();
    notation.add({"="});
    notation.addSpace();
    notation.addField();
  }
  notation.add({"}"});
  return notation;
}

Notation notationOf(const Alternative &alternative) {
  const Constructor &constructor = *alternative.constructor;
  size_t count = alternative.fields.size();
  if (constructor.style.isInfix && count == 2)
    return infixNotation(constructor);
  if (count > 0 && constructor.style.fieldNames.size() == count)
    return recordNotation(constructor);
  Notation notation;
  notation.addPrefixName(constructor.name);
  for (size_t index = 0; index < count; ++index) {
    notation.addSpace();
    notation.addField();
  }
  return notation;
}

/// The whole notation in front of `rest`. The text between two fields is one string.
const Expr *shown(const AstBuilder &build, const Notation &notation,
                  llvm::ArrayRef<const Local *> fields, const Expr *rest) {
  std::string text;
  auto flush = [&] {
    if (!text.empty())
      rest = build.call(ShowString, {build.string(std::exchange(text, "")), rest});
  };
  for (const Notation::Part &part : llvm::reverse(notation.parts)) {
    text.insert(0, part.token.str() + (part.hasSpaceAfter ? " " : ""));
    if (!part.token.empty())
      continue;
    flush();
    rest = build.call(ShowsPrec,
                      {build.integer(notation.fieldLevel), build.use(fields.consume_back()), rest});
  }
  flush();
  return rest;
}

/// A reader and its level, as `readConstructors` takes them.
const Expr *readerOf(const AstBuilder &build, const Alternative &alternative) {
  Notation notation = notationOf(alternative);
  const Expr *reader = build.call(ReadPure, build.use(alternative.constructor));
  for (const Notation::Part &part : notation.parts)
    reader = part.token.empty()
                 ? build.call(ReadField, {build.integer(notation.fieldLevel), reader})
                 : build.call(ReadToken, {build.string(part.token), reader});
  // A record is shown in parentheses as an argument, but is read without them too.
  int level = alternative.fields.empty() ? std::numeric_limits<int>::max()
                                         : notation.level + (notation.isRecord ? 1 : 0);
  return build.tuple({build.integer(level), reader});
}

} // namespace

void deriveShow(Derivation &d) {
  const AstBuilder &build = d.build;
  const Local *level = build.newLocal("level#"), *value = build.newLocal("x#");
  const Local *rest = build.newLocal("rest#");
  const Expr *body = matchEach(d, value, [&](const Alternative &alternative, const Opened &opened) {
    Notation notation = notationOf(alternative);
    if (opened.fields.empty())
      return shown(build, notation, {}, build.use(rest));
    const Expr *inner = lambda(build, [&](auto *after) {
      return shown(build, notation, opened.fields, build.use(after));
    });
    const Expr *isNested = build.call(LessInt, {build.integer(notation.level), build.use(level)});
    return build.call(ShowParen, {isNested, inner, build.use(rest)});
  });
  d.define(ShowsPrec, build.lambda({build.bindPattern(level), build.bindPattern(value),
                                    build.bindPattern(rest)},
                                   body));
}

void deriveRead(Derivation &d) {
  // GHC tries the constructors without fields first.
  Exprs readers;
  for (bool hasFields : {false, true})
    for (const Alternative &alternative : d.alternatives)
      if (alternative.fields.empty() != hasFields)
        readers.push_back(readerOf(d.build, alternative));
  d.define(ReadsPrec, lambda(d.build, [&](const Local *level) {
             return d.build.call(ReadConstructors, {d.build.list(readers), d.build.use(level)});
           }));
}

} // namespace hrc::derive
