// The engines that users can name.
#pragma once

#include <span>
#include <string_view>

#include "core/engines/engine.h"

namespace upto {

struct EngineEntry {
  std::string_view name;
  EngineFactory make;
  // Whether it honours Problem::shortest. If not, a second search shortens its counterexample.
  bool finds_shortest;
};

std::span<const EngineEntry> all_engines();

// Throws a `syntax` Error that lists the names.
const EngineEntry& engine_named(std::string_view name);

std::unique_ptr<Engine> make_auto(const Problem& problem);
std::unique_ptr<Engine> make_congruence(const Problem& problem);
std::unique_ptr<Engine> make_congruence_bdd(const Problem& problem);
std::unique_ptr<Engine> make_antichain(const Problem& problem);
std::unique_ptr<Engine> make_antichain_simulation(const Problem& problem);
std::unique_ptr<Engine> make_pairs(const Problem& problem);
std::unique_ptr<Engine> make_union_find(const Problem& problem);
std::unique_ptr<Engine> make_reverse(const Problem& problem);
std::unique_ptr<Engine> make_determinize(const Problem& problem);
std::unique_ptr<Engine> make_pdr(const Problem& problem);

// The general forms of `congruence` and `antichain`, which expand any s-AFA lazily.
std::unique_ptr<Engine> make_lazy_congruence(const Problem& problem);
std::unique_ptr<Engine> make_lazy_antichain(const Problem& problem);

}  // namespace upto
