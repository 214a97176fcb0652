// The simplifier and the derivatives, against a matcher that tries every split of the word.
#include "core/automata/expressions.h"

#include <doctest/doctest.h>

#include <random>
#include <set>

#include "core/algebra/range_algebra.h"
#include "core/automata/builder.h"
#include "core/automata/lengths.h"
#include "core/automata/membership.h"
#include "core/engines/search.h"
#include "tests/support/random_automata.h"
#include "tests/support/rounds.h"

using namespace upto;

namespace {

struct Pattern {
  enum class Kind { letter, anything, sequence, choice, repeat, ahead, behind, start, end };

  Kind kind = Kind::letter;
  char letter = 'a';  // or '.', for any
  std::uint32_t least = 0;
  std::uint32_t most = 0;
  bool negated = false;
  std::vector<Pattern> parts;
};

using Kind = Pattern::Kind;
using Places = std::set<std::size_t>;

Pattern random_pattern(std::mt19937& random, int depth) {
  const std::vector leaves{Kind::letter, Kind::letter, Kind::letter,   Kind::letter, Kind::letter,
                           Kind::letter, Kind::start,  Kind::anything, Kind::end};
  const std::vector inner{Kind::sequence, Kind::sequence, Kind::sequence, Kind::choice,
                          Kind::repeat,   Kind::repeat,   Kind::ahead,    Kind::behind};
  if (depth == 0 || random() % 6 == 0) {
    return {.kind = leaves[random() % leaves.size()], .letter = "aab."[random() % 4]};
  }
  Pattern pattern{.kind = inner[random() % inner.size()], .negated = random() % 2 == 0};
  pattern.least = random() % 3;
  pattern.most = random() % 3 == 0 ? Expressions::unbounded : pattern.least + random() % 3;
  const bool is_binary = pattern.kind == Kind::sequence || pattern.kind == Kind::choice;
  for (int count = is_binary ? 2 : 1; count > 0; --count) {
    pattern.parts.push_back(random_pattern(random, depth - 1));
  }
  return pattern;
}

Places ends_of(const Pattern& pattern, const std::string& word, std::size_t start);

Places ends_from(const Pattern& pattern, const std::string& word, const Places& starts) {
  Places ends;
  for (const std::size_t start : starts) {
    ends.merge(ends_of(pattern, word, start));
  }
  return ends;
}

Places ends_of_repeat(const Pattern& pattern, const std::string& word, std::size_t start) {
  Places ends;
  Places reached{start};
  const std::size_t most = std::min<std::size_t>(pattern.most, pattern.least + word.size());
  for (std::size_t rounds = 0; rounds <= most; ++rounds) {
    if (rounds >= pattern.least) {
      ends.insert(reached.begin(), reached.end());
    }
    reached = ends_from(pattern.parts[0], word, reached);
  }
  return ends;
}

Places ends_of(const Pattern& pattern, const std::string& word, std::size_t start) {
  const auto here_if = [&](bool condition) { return condition ? Places{start} : Places{}; };
  Places places;
  switch (pattern.kind) {
    case Kind::letter:
      if (start < word.size() && (pattern.letter == '.' || pattern.letter == word[start])) {
        places.insert(start + 1);
      }
      return places;
    case Kind::anything:
      for (std::size_t end = start; end <= word.size(); ++end) {
        places.insert(end);
      }
      return places;
    case Kind::sequence:
      return ends_from(pattern.parts[1], word, ends_of(pattern.parts[0], word, start));
    case Kind::choice:
      places = ends_of(pattern.parts[0], word, start);
      places.merge(ends_of(pattern.parts[1], word, start));
      return places;
    case Kind::repeat:
      return ends_of_repeat(pattern, word, start);
    case Kind::ahead:
      return here_if(ends_of(pattern.parts[0], word, start).empty() == pattern.negated);
    case Kind::behind:
      for (std::size_t earlier = 0; earlier <= start; ++earlier) {
        places.insert(earlier);
      }
      return here_if(ends_from(pattern.parts[0], word, places).contains(start) != pattern.negated);
    default:
      return here_if(start == (pattern.kind == Kind::start ? 0 : word.size()));
  }
}

Term term_of(const Pattern& pattern, Builder& builder) {
  Expressions& expressions = builder.expressions();
  std::vector<Term> parts;
  for (const Pattern& part : pattern.parts) {
    parts.push_back(term_of(part, builder));
  }
  const auto letter = static_cast<char32_t>(pattern.letter);
  switch (pattern.kind) {
    case Kind::letter:
      return expressions.letter(letter == '.' ? any_letter
                                              : builder.algebra_as<RangeAlgebra>().atom(letter));
    case Kind::anything:
      return any_word;
    case Kind::sequence:
      return expressions.sequence(parts);
    case Kind::choice:
      return expressions.choice(parts);
    case Kind::repeat:
      return expressions.repeat(parts[0], pattern.least, pattern.most);
    case Kind::ahead:
      return expressions.look_ahead(parts[0], pattern.negated);
    case Kind::behind:
      return expressions.look_behind(parts[0], pattern.negated);
    default:
      return pattern.kind == Kind::start ? expressions.at_start() : expressions.at_end();
  }
}

const Declaration unicode{.alphabet = {.kind = Alphabet::Kind::unicode}};

bool matches(const Pattern& pattern, const std::string& word) {
  return ends_of(pattern, word, 0).contains(word.size());
}

}  // namespace

TEST_CASE("terms match what their patterns do, with lookarounds of any width and nesting") {
  const std::vector<std::string> words = testing::words_up_to(4, "ab");
  for (unsigned seed = 0; seed < scaled(1500); ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Pattern pattern = random_pattern(random, 2 + static_cast<int>(seed % 4));
    Budget budget;
    Builder builder(unicode, budget);
    const Formula configuration = builder.configuration_of(term_of(pattern, builder));
    const Lengths lengths = LengthBounds(builder.automaton()).of(configuration);
    for (const std::string& word : words) {
      CAPTURE(word);
      const Word letters = builder.algebra().read_word(Value::of(word));
      const bool expected = matches(pattern, word);
      REQUIRE(accepts(builder.automaton(), configuration, letters) == expected);
      CHECK((!expected || (lengths.shortest <= word.size() && word.size() <= lengths.longest)));
    }
  }
}

TEST_CASE("engines agree on inclusions between terms, and miss no short counterexample") {
  const std::vector<std::string> words = testing::words_up_to(4, "ab");
  for (unsigned seed = 0; seed < scaled(600); ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Pattern left = random_pattern(random, 3);
    const Pattern right = random_pattern(random, 4);
    Budget budget;
    Builder builder(unicode, budget);
    Stepper stepper(builder.automaton());
    const Problem problem{builder.automaton(), stepper, Problem::Relation::subset,
                          builder.configuration_of(term_of(left, builder)),
                          builder.configuration_of(term_of(right, builder))};
    Stats stats;
    const bool fails = search(problem, "determinize", stats).has_value();
    for (const char* engine : {"auto", "antichain", "congruence"}) {
      CHECK(search(problem, engine, stats).has_value() == fails);
    }
    for (const std::string& word : words) {
      CHECK((fails || !matches(left, word) || matches(right, word)));
    }
  }
}
