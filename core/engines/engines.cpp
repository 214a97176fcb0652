#include "core/engines/engines.h"

#include <array>
#include <string>

namespace upto {

std::span<const EngineEntry> all_engines() {
  static constexpr std::array entries = {
      EngineEntry{"auto", make_auto, true},
      EngineEntry{"congruence", make_congruence, true},
      EngineEntry{"congruence-bdd", make_congruence_bdd, true},
      EngineEntry{"antichain", make_antichain, true},
      EngineEntry{"antichain-simulation", make_antichain_simulation, true},
      EngineEntry{"pairs", make_pairs, true},
      EngineEntry{"union-find", make_union_find, false},
      EngineEntry{"reverse", make_reverse, true},
      EngineEntry{"determinize", make_determinize, true},
      EngineEntry{"pdr", make_pdr, true},
  };
  return entries;
}

const EngineEntry& engine_named(std::string_view name) {
  std::string names;
  for (const EngineEntry& entry : all_engines()) {
    if (entry.name == name) {
      return entry;
    }
    names += (names.empty() ? "" : ", ") + std::string(entry.name);
  }
  throw Error(ErrorKind::syntax, "unknown engine: expected one of " + names);
}

}  // namespace upto
