// Rewritings of a tree that keep its meaning.
#pragma once

#include <optional>

#include "core/base/budget.h"
#include "core/syntax/regex/tree.h"

namespace upto::regex {

// (?>body), written with lookaheads. Nothing if the body repeats what may be empty, or would
// have to be unrolled too far.
std::optional<NodeId> make_atomic(Tree& tree, NodeId body, Budget& budget);

// Turns each \b and \B among the `parts` of a sequence into one lookaround, or none, where its
// neighbours settle the other.
void simplify_boundaries(Tree& tree, std::span<NodeId> parts, Budget& budget);

// What may stand between a match and one edge of the text.
enum class Margin { nothing, anything };

// A node that matches just the whole texts that consist of a match of `pattern` and its margins.
NodeId add_margins(Tree& tree, NodeId pattern, Margin left, Margin right, Budget& budget);

}  // namespace upto::regex
