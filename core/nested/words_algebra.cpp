#include "core/nested/words_algebra.h"

#include "core/algebra/algebras.h"
#include "core/automata/guarded_strings.h"
#include "core/automata/membership.h"
#include "core/engines/search.h"

namespace upto {
namespace {

constexpr std::uint64_t work_for_a_class = 5'000;

// So numbered that `false` and `true` are the constant guards.
Guard guard_for(Formula configuration) {
  return {dual(configuration).id};
}
Formula formula_for(Guard guard) {
  return dual(Formula{guard.id});
}

}  // namespace

WordsAlgebra::WordsAlgebra(const Alphabet& inner, Budget& budget)
    : Algebra(budget),
      inner_({inner, &rules_for(inner)}, budget),
      inner_algebra_(inner_.algebra()) {}

Guard WordsAlgebra::atom(LanguagePointer language) {
  languages_.push_back(std::move(language));
  const Language& kept = *languages_.back();
  // Its letter classes would be out of date.
  stepper_.reset();
  const Guard guard = guard_for(kept.declaration().rules->restrict(inner_, inner_.build(kept)));
  if (is_atom_.try_insert(guard.id, true)) {
    atoms_.push_back(guard);
  }
  return guard;
}

Formula WordsAlgebra::language_of(Guard guard) {
  return inner_.rules().restrict(inner_, formula_for(guard));
}

Guard WordsAlgebra::conjoin(Guard left, Guard right) {
  return guard_for(inner_.formulas().conjoin(formula_for(left), formula_for(right)));
}

Guard WordsAlgebra::disjoin(Guard left, Guard right) {
  return guard_for(inner_.formulas().disjoin(formula_for(left), formula_for(right)));
}

Guard WordsAlgebra::negate(Guard guard) {
  return guard_for(dual(formula_for(guard)));
}

std::optional<Letter> WordsAlgebra::witness(Guard guard) {
  if (guard == no_letter) {
    return std::nullopt;
  }
  budget().poll();
  return witnesses_.memoised(guard.id, [&]() -> std::optional<Letter> {
    if (!stepper_) {
      stepper_.emplace(inner_.automaton());
    }
    const Problem problem{inner_.automaton(), *stepper_,     Problem::Relation::subset,
                          language_of(guard), false_formula, true};
    const std::optional<Word> found = search(problem, "auto", searches_);
    return found ? std::optional(letter(*found)) : std::nullopt;
  });
}

bool WordsAlgebra::contains(Guard guard, Letter letter) {
  budget().poll();
  return memberships_.memoised(pair_key(guard.id, letter.id), [&] {
    return accepts(inner_.automaton(), formula_for(guard), word(letter));
  });
}

std::optional<std::vector<Letter>> WordsAlgebra::letter_classes(std::size_t most) {
  const std::uint64_t start = budget().work();
  std::vector<LetterClass> classes = {{any_letter, witness(any_letter).value()}};
  for (const Guard atom : atoms_) {
    for (std::size_t index = classes.size(); index-- > 0;) {
      const LetterClass old = classes[index];
      const Guard own_side = contains(atom, old.letter) ? atom : negate(atom);
      const Guard others = subtract(old.guard, own_side);
      if (const std::optional<Letter> other = witness(others)) {
        classes[index].guard = conjoin(old.guard, own_side);
        classes.push_back({others, *other});
      }
      if (classes.size() > most || (budget().work() - start) / work_for_a_class > most) {
        return std::nullopt;
      }
    }
  }
  std::vector<Letter> letters;
  letters.reserve(classes.size());
  for (const LetterClass& alike : classes) {
    letters.push_back(alike.letter);
  }
  std::ranges::stable_sort(letters, {}, [&](Letter letter) { return word(letter).size(); });
  return letters;
}

Word WordsAlgebra::read_word(const Value& word) {
  if (word.kind != Value::Kind::list) {
    throw Error(ErrorKind::syntax, "expected a list of words over the inner alphabet");
  }
  Word letters;
  for (const Value& item : word.items) {
    budget().poll();
    under_pointer("/" + std::to_string(letters.size()),
                  [&] { letters.push_back(letter(inner_algebra_.read_word(item))); });
  }
  return letters;
}

Value WordsAlgebra::print_word(std::span<const Letter> letters) {
  std::vector<Value> items;
  for (const Letter letter : letters) {
    budget().poll();
    items.push_back(inner_algebra_.print_word(word(letter)));
  }
  return Value::list(std::move(items));
}

std::uint64_t WordsAlgebra::solver_calls() const {
  return inner_algebra_.solver_calls() + searches_.solver_calls;
}

std::unique_ptr<Algebra> make_words_algebra(const Alphabet& alphabet, Budget& budget) {
  budget.poll(1 + alphabet.names.size());
  return std::make_unique<WordsAlgebra>(alphabet.inner.front(), budget);
}

}  // namespace upto
