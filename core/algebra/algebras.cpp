#include "core/algebra/algebras.h"

#include "core/algebra/symbol_algebra.h"
#include "core/algebra/unicode_algebra.h"

namespace upto {

std::unique_ptr<Algebra> make_algebra(const Alphabet& alphabet, Budget& budget) {
  switch (alphabet.kind) {
    case Alphabet::Kind::unspecified:
    case Alphabet::Kind::unicode:
      return std::make_unique<UnicodeAlgebra>(budget);
    case Alphabet::Kind::symbols:
      return std::make_unique<SymbolAlgebra>(alphabet.names, budget);
    case Alphabet::Kind::props:
      return make_props_algebra(alphabet, budget);
    case Alphabet::Kind::smt:
      return make_smt_algebra(alphabet, budget);
    case Alphabet::Kind::guarded_strings:
      return make_guarded_string_algebra(alphabet, budget);
    case Alphabet::Kind::words:
      return make_words_algebra(alphabet, budget);
  }
  throw Error(ErrorKind::internal, "an alphabet of no known kind");
}

}  // namespace upto
