#pragma once

#include <string>
#include <string_view>

#include "core/algebra/diagrams.h"

namespace upto::smt {

// A Boolean diagram as an SMT-LIB term, in which `atoms` stand for its variables. Its length is
// linear in the diagram's size.
std::string print_diagram(const Diagrams& diagrams, Diagram root,
                          std::span<const std::string_view> atoms);

}  // namespace upto::smt
