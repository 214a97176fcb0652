#include "core/sample/letters.h"

#include "core/algebra/guarded_string_algebra.h"
#include "core/algebra/smt/smt_algebra.h"
#include "core/algebra/unicode_algebra.h"
#include "core/nested/words_algebra.h"
#include "core/sample/sampler.h"

namespace upto {
namespace {

class RangeLetters final : public LetterSupply {
 public:
  explicit RangeLetters(RangeAlgebra& algebra)
      : algebra_(algebra), is_text_(dynamic_cast<UnicodeAlgebra*>(&algebra) != nullptr) {}

  std::optional<Letter> letter(Guard guard, std::size_t index) override {
    for (const Range range : ranges_in_order(guard)) {
      if (index < size_of(range)) {
        return Letter{static_cast<std::uint32_t>(range.first + index)};
      }
      index -= size_of(range);
    }
    return std::nullopt;
  }

  Letter random_letter(Guard guard, Random& random) override {
    const std::span<const Range> ranges = ranges_in_order(guard);
    std::size_t count = size_of(ranges[0]);
    for (const Range range : ranges.subspan(1)) {
      count += is_readable({range.first}) ? size_of(range) : 0;
    }
    // In text, the smaller of two draws favours letters and digits over signs.
    const std::size_t first = draw_below(random, count);
    return letter(guard, is_text_ ? std::min(first, draw_below(random, count)) : first).value();
  }

  bool is_readable(Letter letter) const override {
    return !is_text_ || (letter.id >= ' ' && letter.id <= '~');
  }

 private:
  static std::size_t size_of(Range range) { return range.last - range.first + 1; }

  std::span<const Range> ranges_in_order(Guard guard) {
    return orders_.memoised(guard.id, [&] {
      const std::span<const Range> all = algebra_.ranges(guard);
      algebra_.budget().poll(all.size());
      RangeSet rest(std::vector<Range>(all.begin(), all.end()));
      std::vector<Range> order;
      for (const Range preferred : algebra_.preferences()) {
        const RangeSet part = rest & RangeSet::between(preferred.first, preferred.last);
        order.insert(order.end(), part.ranges().begin(), part.ranges().end());
        rest = rest - part;
      }
      order.insert(order.end(), rest.ranges().begin(), rest.ranges().end());
      return ranges_.copy(order);
    });
  }

  RangeAlgebra& algebra_;
  bool is_text_;
  Arena<Range> ranges_;
  FlatMap<std::span<const Range>> orders_;
};

// Takes witness after witness out of a guard.
class WitnessLetters : public LetterSupply {
 public:
  explicit WitnessLetters(Algebra& algebra) : algebra_(algebra) {}

  std::optional<Letter> letter(Guard guard, std::size_t index) override {
    Listing& listing = listings_.try_emplace(guard, Listing{guard}).first->second;
    while (listing.letters.size() <= index) {
      algebra_.budget().poll();
      const std::optional<Letter> next = algebra_.witness(listing.rest);
      if (!next) {
        return std::nullopt;
      }
      listing.rest = algebra_.subtract(listing.rest, only(*next));
      listing.letters.push_back(*next);
    }
    return listing.letters[index];
  }

  Letter random_letter(Guard guard, Random& random) override {
    // A new letter may cost a call of a solver, so a draw adds one at most, to a small pool.
    constexpr std::size_t pool = 16;
    const Word& known = listings_.try_emplace(guard, Listing{guard}).first->second.letters;
    const std::size_t index = draw_below(random, std::min(known.size() + 1, pool));
    const std::optional<Letter> drawn = letter(guard, index);
    return drawn ? *drawn : known.front();
  }

 private:
  struct Listing {
    Guard rest;
    Word letters;
  };

  virtual Guard only(Letter letter) = 0;

  Algebra& algebra_;
  std::unordered_map<Guard, Listing> listings_;
};

class SmtLetters final : public WitnessLetters {
 public:
  explicit SmtLetters(smt::SmtAlgebra& algebra) : WitnessLetters(algebra), algebra_(algebra) {}

 private:
  Guard only(Letter letter) override { return algebra_.only(letter); }

  smt::SmtAlgebra& algebra_;
};

class Valuations final : public WitnessLetters {
 public:
  explicit Valuations(DiagramAlgebra& algebra)
      : WitnessLetters(algebra),
        algebra_(algebra),
        programs_(dynamic_cast<GuardedStringAlgebra*>(&algebra)) {
    algebra.use_all_names();
  }

  Letter random_letter(Guard guard, Random& random) override {
    Diagrams& diagrams = algebra_.diagrams();
    std::vector<Variable> true_variables;
    Diagram rest = diagram_of(guard);
    for (Variable variable = 0; variable < algebra_.variable_count(); ++variable) {
      algebra_.budget().poll();
      bool value = draw_below(random, 2) == 1;
      value = diagrams.branch(rest, variable, value) == false_diagram ? !value : value;
      rest = diagrams.branch(rest, variable, value);
      if (value) {
        true_variables.push_back(variable);
      }
    }
    const Letter drawn = algebra_.letter(std::move(true_variables));
    // Spare numbers are other spellings of the last action.
    return programs_ == nullptr ? drawn : algebra_.witness(only(drawn)).value();
  }

 private:
  Guard only(Letter letter) override {
    const std::span<const Variable> true_variables = algebra_.true_variables(letter);
    std::vector<Literal> literals;
    for (Variable variable = programs_ == nullptr ? 0 : programs_->first_test();
         variable < algebra_.variable_count(); ++variable) {
      literals.push_back({variable, std::ranges::binary_search(true_variables, variable)});
    }
    const Diagram action =
        programs_ == nullptr ? true_diagram : programs_->doing(programs_->action_of(letter));
    return algebra_.conjoin(guard_of(action), guard_of(algebra_.diagrams().cube(literals)));
  }

  DiagramAlgebra& algebra_;
  GuardedStringAlgebra* programs_;
};

class InnerWords final : public LetterSupply {
 public:
  explicit InnerWords(WordsAlgebra& algebra)
      : algebra_(algebra), sampler_(algebra.inner().automaton()) {}

  std::optional<Letter> letter(Guard guard, std::size_t index) override {
    Listing& listing = listings_[guard];
    if (index >= listing.asked_for) {
      listing.words = sampler_.shortest_words(algebra_.language_of(guard), 2 * index + 1);
      listing.asked_for = 2 * index + 1;
    }
    return index < listing.words.size() ? std::optional(algebra_.letter(listing.words[index]))
                                        : std::nullopt;
  }

  Letter random_letter(Guard guard, Random& random) override {
    return algebra_.letter(sampler_.random_words(algebra_.language_of(guard), 1, random).at(0));
  }

  bool is_readable(Letter letter) const override {
    return std::ranges::all_of(algebra_.word(letter),
                               [&](Letter inner) { return sampler_.is_readable(inner); });
  }

 private:
  struct Listing {
    std::size_t asked_for = 0;
    std::vector<Word> words;
  };

  WordsAlgebra& algebra_;
  Sampler sampler_;
  std::unordered_map<Guard, Listing> listings_;
};

}  // namespace

std::unique_ptr<LetterSupply> LetterSupply::of(Algebra& algebra) {
  algebra.budget().poll();
  if (auto* ranges = dynamic_cast<RangeAlgebra*>(&algebra)) {
    return std::make_unique<RangeLetters>(*ranges);
  }
  if (auto* valuations = dynamic_cast<DiagramAlgebra*>(&algebra)) {
    return std::make_unique<Valuations>(*valuations);
  }
  if (auto* words = dynamic_cast<WordsAlgebra*>(&algebra)) {
    return std::make_unique<InnerWords>(*words);
  }
  return std::make_unique<SmtLetters>(dynamic_cast<smt::SmtAlgebra&>(algebra));
}

}  // namespace upto
