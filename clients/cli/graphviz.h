#pragma once

#include <string>
#include <string_view>

namespace upto::cli {

// The picture that Graphviz's `dot` makes of `graph`. `type` is such as "svg" or "png".
std::string draw_with_graphviz(std::string_view graph, std::string_view type);

}  // namespace upto::cli
