// The declarations of classes and instances.
#pragma once

#include "frontend/parse/Parser.h"

namespace hrc::syntax {

const Node *parseClass(Parser &p);
const Node *parseInstance(Parser &p);
const Node *parseStandaloneDeriving(Parser &p);
/// `default (Integer, Double)`.
const Node *parseDefault(Parser &p);

} // namespace hrc::syntax
