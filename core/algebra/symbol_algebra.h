#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

#include "core/algebra/range_algebra.h"

namespace upto {

// Letters are names, numbered in the order given.
class SymbolAlgebra : public RangeAlgebra {
 public:
  SymbolAlgebra(std::vector<std::string> names, Budget& budget);

  // Both throw a `syntax` Error on a name that is not in the alphabet.
  Letter letter(std::string_view name) const;
  Guard read_guard(const Value& names);

  const std::string& name(Letter letter) const { return names_[letter.id]; }

  Word read_word(const Value& word) override;
  Value print_word(std::span<const Letter> word) override;
  Value print_guard(Guard guard) override;

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string_view, Letter> letters_;
};

}  // namespace upto
