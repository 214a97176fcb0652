#pragma once

#include "clients/cli/command.h"

namespace upto::cli {

// The options that every relation's method takes under the same name.
std::vector<Option> search_options();

}  // namespace upto::cli
