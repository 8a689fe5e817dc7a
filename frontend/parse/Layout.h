// Sequences of items: blocks, brackets and lists with commas.
#pragma once

#include "frontend/parse/Parser.h"

namespace hrc::syntax {

struct BlockStyle {
  bool mayBeEmpty = false;       // so its first item must be indented more than the enclosing block
  bool takesOperators = false;   // no operator can follow it, so one continues its last item
  bool mayStartAtMargin = false; // and then it takes the rest of the file
};

/// Parses items between braces, or by layout.
void parseBlock(Parser &p, BlockStyle style, NodeList &into,
                llvm::function_ref<const Node *()> item);
bool startsItem(const Parser &p);
/// Lets an operand that has to come stand left of its block.
void allowOffsideOperand(Parser &p);
/// Takes an opening bracket, parses the contents, and takes the closing one.
void bracketed(Parser &p, llvm::function_ref<void()> contents);
void commaSeparated(Parser &p, NodeList &into, llvm::function_ref<const Node *()> item);

} // namespace hrc::syntax
