#pragma once

#include <optional>
#include <string>

#include "core/algebra/smt/folding.h"
#include "core/engines/engine.h"
#include "core/syntax/smt/regex_builder.h"

namespace upto::smt {

// A longer string gets no model, and the answer is `unknown`.
inline constexpr std::uint64_t longest_string = std::uint64_t{1} << 26;

std::u32string characters_of(const Word& word);

// The one s-AFA of a check, over the standard's characters, and the searches in it.
class Languages final : public RegexOracle {
 public:
  // Searches add to `stats`.
  Languages(Terms& terms, Budget& budget, Stats& stats);

  Terms& terms() { return terms_; }
  Builder& builder() { return builder_; }
  Automaton& automaton() { return builder_.automaton(); }
  Formulas& formulas() { return builder_.formulas(); }
  Budget& budget() { return builder_.budget(); }
  Stats& stats() { return stats_; }
  // Making a language may replace it, unless it is a combination of earlier ones.
  Stepper& stepper();

  Formula language_of(Term regex) { return regexes_.language_of(regex); }
  Formula only(std::u32string_view word) { return regexes_.language_of(word); }
  Formula starting_with(std::u32string_view prefix);
  Formula with_length(std::uint32_t least, std::uint32_t most);
  // The words that are in `language` once they stand between `prefix` and `suffix`.
  Formula between(std::u32string_view prefix, Formula language, std::u32string_view suffix);

  std::optional<std::u32string> find_word(Formula language);
  bool is_empty(Formula language) { return !find_word(language); }

  bool accepts(Term regex, std::u32string_view word) override;
  bool are_equal(Term left, Term right) override;

 private:
  std::optional<Word> refute(Problem::Relation relation, Formula left, Formula right);

  Terms& terms_;
  Builder builder_;
  RegexBuilder regexes_;
  Stats& stats_;
  std::optional<Stepper> stepper_;
  std::size_t stepped_atoms_ = 0;
  FlatMap<std::optional<std::u32string>> words_;
};

}  // namespace upto::smt
