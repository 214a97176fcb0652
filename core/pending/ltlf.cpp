// Declared, but not built yet.
#include "core/syntax/ltlf.h"
#include "core/engines/auto/plans.h"
#include "core/engines/conflict.h"
#include "core/engines/engines.h"

namespace upto {

LanguagePointer parse_ltlf(std::string_view, LtlfSyntax, const Alphabet&, Budget&) {
  throw Error(ErrorKind::unsupported, "parse_ltlf is not built yet");
}

std::unique_ptr<Engine> make_congruence_bdd(const Problem&) {
  throw Error(ErrorKind::unsupported, "make_congruence_bdd is not built yet");
}

std::unique_ptr<Engine> make_reverse(const Problem&) {
  throw Error(ErrorKind::unsupported, "make_reverse is not built yet");
}

std::unique_ptr<Engine> make_pdr(const Problem&) {
  throw Error(ErrorKind::unsupported, "make_pdr is not built yet");
}

Conflict find_conflict(const LanguagePointer&, const std::string&, Budget&) {
  throw Error(ErrorKind::unsupported, "find_conflict is not built yet");
}

Plan plan_for_traces(const Problem&) {
  return {};
}

}  // namespace upto
