// Declared, but not built yet.
#include "core/algebra/algebras.h"
#include "core/engines/auto/plans.h"
#include "core/engines/engines.h"
#include "core/engines/reduce.h"
#include "core/syntax/automaton_files.h"
#include "core/syntax/guards.h"

namespace upto {

LanguagePointer parse_mata(std::string_view, Budget&) {
  throw Error(ErrorKind::unsupported, "parse_mata is not built yet");
}

LanguagePointer parse_timbuk(std::string_view, Budget&) {
  throw Error(ErrorKind::unsupported, "parse_timbuk is not built yet");
}

std::unique_ptr<Engine> make_antichain_simulation(const Problem&) {
  throw Error(ErrorKind::unsupported, "make_antichain_simulation is not built yet");
}

Reduction reduce(const Language&, std::string_view, bool, Budget&) {
  throw Error(ErrorKind::unsupported, "reduce is not built yet");
}

Plan plan_for_nfas(const Problem&) {
  return {};
}

std::unique_ptr<Engine> make_antichain(const Problem& problem) {
  return make_lazy_antichain(problem);
}

std::unique_ptr<Engine> make_congruence(const Problem& problem) {
  return make_lazy_congruence(problem);
}

}  // namespace upto
