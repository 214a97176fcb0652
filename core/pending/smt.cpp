// Declared, but not built yet.
#include "core/algebra/algebras.h"
#include "core/syntax/guards.h"
#include "core/syntax/smt_regex.h"

namespace upto {

std::unique_ptr<Algebra> make_smt_algebra(const Alphabet&, Budget&) {
  throw Error(ErrorKind::unsupported, "make_smt_algebra is not built yet");
}

Guard read_smt_guard(std::string_view, Builder&) {
  throw Error(ErrorKind::unsupported, "read_smt_guard is not built yet");
}

LanguagePointer parse_smt_regex(std::string_view, Budget&) {
  throw Error(ErrorKind::unsupported, "parse_smt_regex is not built yet");
}

}  // namespace upto
