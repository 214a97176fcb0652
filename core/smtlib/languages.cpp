#include "core/smtlib/languages.h"

#include "core/algebra/smt/literals.h"
#include "core/algebra/unicode_algebra.h"
#include "core/automata/membership.h"
#include "core/automata/moves.h"
#include "core/engines/search.h"
#include "core/smtlib/guess.h"
#include "core/smtlib/matcher.h"

namespace upto::smt {
namespace {

Word letters_of(std::u32string_view characters) {
  Word word;
  word.reserve(characters.size());
  for (const char32_t character : characters) {
    word.push_back({character});
  }
  return word;
}

// Copies of states that move alike, but accept where the original would accept the suffix.
class BeforeSuffix final : public StateSource {
 public:
  BeforeSuffix(Automaton& automaton, Word suffix)
      : automaton_(automaton), formulas_(automaton.formulas()), suffix_(std::move(suffix)) {}

  Origin origin() const override { return Origin::expression; }
  Formula expand(std::uint32_t key) override { return copy(automaton_.transition(Formula{key})); }

  Formula copy(Formula formula) {
    if (is_constant(formula) || formulas_.kind(formula) == Formulas::Kind::guard) {
      return formula;
    }
    automaton_.budget().poll();
    const Formula plain = formula_at(node_of(formula));
    const Formula copied = copies_.memoised(plain.id, [&] {
      return formulas_.is_leaf(plain)
                 ? automaton_.add_state(*this, plain.id, accepts(automaton_, plain, suffix_))
                 : formulas_.rebuild(plain, [&](Formula part) { return copy(part); });
    });
    return dual_if(is_dual(formula), copied);
  }

 private:
  Automaton& automaton_;
  Formulas& formulas_;
  Word suffix_;
  FlatMap<Formula> copies_;
};

}  // namespace

std::u32string characters_of(const Word& word) {
  std::u32string characters;
  for (const Letter letter : word) {
    characters += static_cast<char32_t>(letter.id);
  }
  return characters;
}

Languages::Languages(Terms& terms, Budget& budget, Stats& stats)
    : terms_(terms),
      builder_({.alphabet = {.kind = Alphabet::Kind::unicode}},
               std::make_unique<UnicodeAlgebra>(budget, RangeSet::between(0, last_character))),
      regexes_(terms, builder_),
      stats_(stats) {}

Stepper& Languages::stepper() {
  if (!stepper_ || stepped_atoms_ != builder_.algebra().atom_count()) {
    stepper_.emplace(automaton());
    stepped_atoms_ = builder_.algebra().atom_count();
  }
  return *stepper_;
}

Formula Languages::starting_with(std::u32string_view prefix) {
  return builder_.configuration_of(
      builder_.expressions().sequence(builder_.term_of(only(prefix)), any_word));
}

Formula Languages::with_length(std::uint32_t least, std::uint32_t most) {
  Expressions& expressions = builder_.expressions();
  return builder_.configuration_of(expressions.repeat(expressions.letter(any_letter), least, most));
}

Formula Languages::between(std::u32string_view prefix, Formula language,
                           std::u32string_view suffix) {
  const std::uint32_t deepest = formulas().depth(language) + 4;
  for (const Letter letter : letters_of(prefix)) {
    budget().poll();
    language = read_letter(automaton(), automaton().transition(language), letter);
    language = limit_depth(automaton(), language, deepest);
  }
  if (suffix.empty()) {
    return language;
  }
  return automaton().add_source<BeforeSuffix>(automaton(), letters_of(suffix)).copy(language);
}

std::optional<Word> Languages::refute(Problem::Relation relation, Formula left, Formula right) {
  return search({automaton(), stepper(), relation, left, right}, "auto", stats_);
}

std::optional<std::u32string> Languages::find_word(Formula language) {
  if (formulas().accepts(language)) {
    return U"";
  }
  if (language == false_formula) {
    return std::nullopt;
  }
  return words_.memoised(language.id, [&]() -> std::optional<std::u32string> {
    std::optional<Word> word = guess_word(language, builder_, longest_string);
    if (!word) {
      word = refute(Problem::Relation::subset, language, false_formula);
    }
    return word ? std::optional(characters_of(*word)) : std::nullopt;
  });
}

bool Languages::accepts(Term regex, std::u32string_view word) {
  if (const std::optional<bool> verdict = match_directly(regex, word, terms_, budget())) {
    return *verdict;
  }
  budget().poll(word.size() / 16);
  return upto::accepts(automaton(), language_of(regex), letters_of(word));
}

bool Languages::are_equal(Term left, Term right) {
  const Formula first = language_of(left);
  const Formula second = language_of(right);
  if (is_constant(first) || is_constant(second)) {
    return is_empty(dual(formulas().equate(first, second)));
  }
  return first == second || !refute(Problem::Relation::equal, first, second);
}

}  // namespace upto::smt
