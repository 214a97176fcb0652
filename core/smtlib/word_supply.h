#pragma once

#include <map>
#include <memory>

#include "core/smtlib/length_set.h"

namespace upto::smt {

// The words that a variable may take.
struct Domain {
  auto operator<=>(const Domain&) const = default;

  Formula language;
  std::optional<std::uint64_t> length;
};

// Different words of each domain, found as they are asked for.
class WordSupply {
 public:
  explicit WordSupply(Languages& languages) : languages_(languages) {}

  // Null if the domain has no more than `index` words. The pointer stays valid.
  const std::u32string* word(const Domain& domain, std::size_t index);
  LengthSet& lengths_of(Formula language);

 private:
  struct Stock {
    std::deque<std::u32string> words;
    bool is_complete = false;
  };

  std::optional<std::u32string> find_another(const Domain& domain, const Stock& stock);
  std::optional<std::u32string> find(Formula language, std::optional<std::uint64_t> length);

  Languages& languages_;
  std::map<Domain, Stock> stocks_;
  std::map<Formula, LengthSet> length_sets_;
};

}  // namespace upto::smt
