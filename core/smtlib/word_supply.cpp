#include "core/smtlib/word_supply.h"

namespace upto::smt {
namespace {

constexpr std::size_t long_word = 64;

}  // namespace

LengthSet& WordSupply::lengths_of(Formula language) {
  return length_sets_.try_emplace(language, languages_, language).first->second;
}

const std::u32string* WordSupply::word(const Domain& domain, std::size_t index) {
  Stock& stock = stocks_[domain];
  while (stock.words.size() <= index && !stock.is_complete) {
    if (std::optional<std::u32string> another = find_another(domain, stock)) {
      stock.words.push_back(std::move(*another));
    } else {
      stock.is_complete = true;
    }
  }
  return index < stock.words.size() ? &stock.words[index] : nullptr;
}

// Excluding a word takes a state for each letter, so of a long one only the start is, at first.
std::optional<std::u32string> WordSupply::find_another(const Domain& domain, const Stock& stock) {
  const auto find_avoiding = [&](std::size_t most_letters) {
    std::vector<Formula> parts{domain.language};
    for (const std::u32string_view known : stock.words) {
      parts.push_back(dual(known.size() > most_letters
                               ? languages_.starting_with(known.substr(0, most_letters))
                               : languages_.only(known)));
    }
    return find(languages_.formulas().conjoin(parts), domain.length);
  };
  std::optional<std::u32string> found = find_avoiding(long_word);
  const auto is_long = [](const std::u32string& known) { return known.size() > long_word; };
  return found || std::ranges::none_of(stock.words, is_long) ? found : find_avoiding(SIZE_MAX);
}

std::optional<std::u32string> WordSupply::find(Formula language,
                                               std::optional<std::uint64_t> length) {
  return length ? lengths_of(language).find_word(*length) : languages_.find_word(language);
}

}  // namespace upto::smt
