// Declared, but not built yet.
#include "core/syntax/guards.h"
#include "core/syntax/kat.h"
#include "core/algebra/algebras.h"
#include "core/engines/auto/plans.h"
#include "core/engines/engines.h"

namespace upto {

std::unique_ptr<Algebra> make_guarded_string_algebra(const Alphabet&, Budget&) {
  throw Error(ErrorKind::unsupported, "make_guarded_string_algebra is not built yet");
}

LanguagePointer parse_kat(std::string_view, const std::vector<std::string>&, KatConstruction,
                          Budget&) {
  throw Error(ErrorKind::unsupported, "parse_kat is not built yet");
}

LanguagePointer parse_kat_hypotheses(const std::vector<std::string>&, const Alphabet&, Budget&) {
  throw Error(ErrorKind::unsupported, "parse_kat_hypotheses is not built yet");
}

std::vector<std::string> kat_tests_in(std::string_view, bool, Budget&) {
  throw Error(ErrorKind::unsupported, "kat_tests_in is not built yet");
}

std::unique_ptr<Engine> make_pairs(const Problem&) {
  throw Error(ErrorKind::unsupported, "make_pairs is not built yet");
}

std::unique_ptr<Engine> make_union_find(const Problem&) {
  throw Error(ErrorKind::unsupported, "make_union_find is not built yet");
}

Plan plan_for_programs(const Problem&) {
  return {};
}

}  // namespace upto
