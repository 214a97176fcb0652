#pragma once

#include <optional>

#include "core/automata/builder.h"

namespace upto::smt {

// A shortest word of `language`, if one can be read off the expression of its most demanding
// conjunct. That takes no search, and does not unroll that conjunct's counters into states.
std::optional<Word> guess_word(Formula language, Builder& builder, std::uint64_t most_letters);

}  // namespace upto::smt
