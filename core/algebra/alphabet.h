#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace upto {

// What the letters of a question are, as its operands declare it.
struct Alphabet {
  enum class Kind {
    unspecified,      // no operand has said yet; it joins with every other kind
    unicode,          // scalar values
    symbols,          // `names`
    props,            // the sets of `names`
    smt,              // values of the variables `names`, whose sorts are `sorts`
    guarded_strings,  // KAT: the tests are `names`, and the actions are `actions`
    words,            // the words over `inner[0]`
  };

  // Widens this alphabet to hold `other` too, or throws `alphabet_mismatch`.
  void join(const Alphabet& other);

  Kind kind = Kind::unspecified;
  std::vector<std::string> names;  // distinct, in the order of their first mention
  std::vector<std::string> sorts;
  std::vector<std::string> actions;
  std::vector<Alphabet> inner;
};

std::string_view name_of(Alphabet::Kind kind);

}  // namespace upto
