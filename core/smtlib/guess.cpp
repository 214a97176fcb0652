#include "core/smtlib/guess.h"

#include "core/automata/membership.h"

namespace upto::smt {
namespace {

using Expression = upto::Term;

// Other conjuncts may well reject the guess, so it must not cost much.
constexpr std::uint64_t longest_doubtful_guess = 100'000;

// Fails on meeting an embedded automaton, whose words need a search.
bool append_shortest(Expression expression, Builder& builder, Word& word) {
  const Expressions& expressions = builder.expressions();
  builder.budget().poll();
  const Expressions::Node node = expressions.node(expression);
  if (node.nullable) {
    return true;
  }
  switch (node.kind) {
    case Expressions::Kind::letter:
      word.push_back(builder.algebra().witness(node.guard()).value());
      return true;
    case Expressions::Kind::sequence:
      return append_shortest(node.head, builder, word) && append_shortest(node.tail, builder, word);
    case Expressions::Kind::choice: {
      const std::span<const Expression> alternatives = expressions.alternatives(expression);
      const auto best = std::ranges::min_element(
          alternatives, {}, [&](Expression each) { return expressions.node(each).shortest; });
      return best != alternatives.end() && append_shortest(*best, builder, word);
    }
    case Expressions::Kind::repeat: {
      const std::size_t start = word.size();
      if (!append_shortest(node.head, builder, word)) {
        return false;
      }
      const std::size_t copied = (word.size() - start) * (node.least - std::size_t{1});
      for (std::size_t index = 0; index < copied; ++index) {
        builder.budget().poll();
        word.push_back(word[start + index]);
      }
      return true;
    }
    default:
      return false;
  }
}

}  // namespace

std::optional<Word> guess_word(Formula language, Builder& builder, std::uint64_t most_letters) {
  Formulas& formulas = builder.formulas();
  std::vector<Formula> conjuncts{language};
  if (formulas.kind(language) == Formulas::Kind::conjunction && language != true_formula) {
    conjuncts.assign(formulas.operands(language).begin(), formulas.operands(language).end());
  }
  const auto shortest = [&](Formula part) {
    return formulas.has_dual_states(part)
               ? -1
               : std::int64_t{builder.expressions().node(builder.term_of(part)).shortest};
  };
  const auto chosen = std::ranges::max_element(conjuncts, {}, shortest);
  const std::int64_t length = shortest(*chosen);
  if (conjuncts.size() > 1) {
    most_letters = std::min(most_letters, longest_doubtful_guess);
  }
  Word word;
  if (length < 0 || static_cast<std::uint64_t>(length) > most_letters ||
      !append_shortest(builder.term_of(*chosen), builder, word)) {
    return std::nullopt;
  }
  conjuncts.erase(chosen);
  const bool fits = accepts(builder.automaton(), formulas.conjoin(conjuncts), word);
  return fits ? std::optional(std::move(word)) : std::nullopt;
}

}  // namespace upto::smt
