// Reduces a pattern synonym to a data type and two functions:
//
//     pattern Pair :: a -> a -> [a]        data MatchPair# a = Pair a a | NoPair#
//     pattern Pair x y = [x, y]            matchPair# v = case v of [x, y] -> Pair x y; _ ->
//     NoPair#
//                                          buildPair# x y = [x, y]
//
// The constructor carries what the signature provides, so existential types and contexts work too.
#pragma once

#include "frontend/resolve/Values.h"

namespace hrc::resolve {

void declarePatternSynonyms(Resolver &r, Nodes declarations, TopLevel &top);
/// The body of the matcher, of the builder, or of a selector.
const ast::Expr *synonymBody(Resolver &r, const Node &node, const ast::Constructor &constructor,
                             const ast::Value &value, TopLevel &top);

} // namespace hrc::resolve
