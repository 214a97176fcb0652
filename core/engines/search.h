#pragma once

#include <optional>
#include <string_view>

#include "core/engines/engine.h"

namespace upto {

struct Sharing;

// Runs the named engine to its end: a counterexample, already replayed, or none if the relation
// holds. `stats` is filled even when this throws. `invariant`, if given, receives the proof.
// `sharing` is for `auto` alone.
std::optional<Word> search(const Problem& problem, std::string_view engine, Stats& stats,
                           Formula* invariant = nullptr, const Sharing* sharing = nullptr);

}  // namespace upto
