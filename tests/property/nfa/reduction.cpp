#include <doctest/doctest.h>

#include <algorithm>
#include <set>

#include "core/algebra/symbol_algebra.h"
#include "core/automata/operations.h"
#include "core/engines/nfa/simulation.h"
#include "core/engines/reduce.h"
#include "core/engines/reduce/bisimulation.h"
#include "core/syntax/automaton_files.h"
#include "tests/property/nfa/small_nfa.h"
#include "tests/support/rounds.h"

namespace upto::test {
namespace {

constexpr std::array methods = {"simple", "greedy", "counting", "simulation", "minimal", "auto"};

// Turns small NFAs into symbolic ones, whose guards are sets of letters that may overlap.
class FourLetters {
 public:
  FourLetters() {
    for (unsigned letter = 0; letter < letter_count; ++letter) {
      const Guard atom = algebra.atom(letter);
      for (Mask smaller = 0; smaller < only(letter); ++smaller) {
        guards_.push_back(algebra.disjoin(guards_[smaller], atom));
      }
    }
  }

  Nfa symbolic(const SmallNfa& small) const {
    Nfa nfa;
    for (unsigned source = 0; source < small.size(); ++source) {
      for (unsigned target = 0; target < small.size(); ++target) {
        Mask letters = 0;
        for (unsigned letter = 0; letter < letter_count; ++letter) {
          letters |= (small.targets[source][letter] >> target & 1) << letter;
        }
        if (letters != 0) {
          nfa.moves.push_back({guards_[letters].id, target});
        }
      }
      nfa.accepting.push_back(has(small.accepting, source) ? 1 : 0);
      nfa.close_row();
    }
    return nfa;
  }

  Budget budget;
  SymbolAlgebra algebra{{"a", "b", "c", "d"}, budget};

 private:
  std::vector<Guard> guards_ = {no_letter};
};

// Numbers the classes of an equivalence in the order of their first members.
StateList classes_of(const std::vector<Mask>& equivalence) {
  StateList classes;
  std::uint32_t count = 0;
  for (const Mask alike : equivalence) {
    const auto first = static_cast<std::size_t>(std::countr_zero(alike));
    classes.push_back(first == classes.size() ? count++ : classes[first]);
  }
  return classes;
}

std::vector<Mask> rows_of(const Simulation& simulation) {
  std::vector<Mask> rows(simulation.size());
  for (unsigned state = 0; state < simulation.size(); ++state) {
    simulation.for_each_above(state, [&](std::uint32_t upper) { rows[state] |= only(upper); });
  }
  return rows;
}

void check_reductions(const SmallNfa& nfa, Spelling spelling) {
  INFO(text_of(nfa, Spelling::symbols), "spelling ", static_cast<int>(spelling));
  const LanguagePointer language = language_from(nfa, spelling);
  const std::vector<Mask> alike = largest_simulation(small_nfa_of(*language, spelling), true);
  const std::size_t class_count = std::set<Mask>(alike.begin(), alike.end()).size();
  for (const std::string method : methods) {
    INFO(method);
    Budget budget;
    const Reduction reduction = reduce(*language, method, true, budget);
    const SmallNfa reduced = small_nfa_of(*reduction.language, spelling);
    REQUIRE(have_one_language(reduced, nfa));
    REQUIRE_EQ(reduced.size(), reduction.states);
    if (method == "minimal") {
      REQUIRE_EQ(reduction.states, minimal_dfa_size(nfa));
    } else if (method == "simulation" || method == "auto") {
      REQUIRE_LE(reduction.states, class_count);
    } else {
      REQUIRE_EQ(reduction.states, class_count);
    }
  }
}

}  // namespace

TEST_CASE("the three bisimulations give the coarsest partition") {
  std::mt19937 random(1);
  FourLetters letters;
  unsigned with_merges = 0;
  for (unsigned round = 0; round < scaled(50'000); ++round) {
    const SmallNfa small =
        round % 8 == 0 ? inflated(random_nfa(random, 4), 3, 1, random) : random_nfa(random, 8);
    const StateList expected = classes_of(largest_simulation(small, true));
    const Nfa nfa = letters.symbolic(small);
    for (const Bisimulation algorithm :
         {Bisimulation::simple, Bisimulation::greedy, Bisimulation::counting}) {
      Stats stats;
      if (bisimilar_states(nfa, letters.algebra, algorithm, stats).image != expected) {
        FAIL("algorithm ", static_cast<int>(algorithm), " on\n", text_of(small, Spelling::symbols));
      }
    }
    with_merges += expected.back() + 1 < small.size() ? 1 : 0;
  }
  CHECK_GT(with_merges, 10'000);
}

TEST_CASE("both ways to compute a simulation give the largest") {
  std::mt19937 random(2);
  FourLetters letters;
  for (unsigned round = 0; round < scaled(2000); ++round) {
    const SmallNfa small =
        round % 20 == 0 ? inflated(random_nfa(random, 9), 7, 3, random) : random_nfa(random, 12);
    INFO(text_of(small, Spelling::symbols));
    const std::vector<Mask> expected = largest_simulation(small, false);
    const Nfa nfa = letters.symbolic(small);
    const std::optional<LetterNfa> table = LetterNfa::of(nfa, letters.algebra);
    REQUIRE(rows_of(Simulation::of(*table, letters.budget)) == expected);
    REQUIRE(rows_of(Simulation::of_symbolic(nfa, letters.algebra)) == expected);
  }
}

TEST_CASE("every reduction keeps the language, and has the size that it promises") {
  std::mt19937 random(3);
  for (unsigned round = 0; round < scaled(600); ++round) {
    const SmallNfa nfa = random_nfa(random, 6);
    check_reductions(round % 3 == 0 ? inflated(nfa, 3, 0, random) : nfa, file_spellings[round % 4]);
  }
}

TEST_CASE("reductions see through the spellings of a solver's guards") {
  std::mt19937 random(11);
  for (unsigned round = 0; round < scaled(10); ++round) {
    const SmallNfa nfa = inflated(random_nfa(random, 3), 2, round % 2, random);
    check_reductions(nfa, round < 3 ? Spelling::bit_vectors : Spelling::integers);
  }
}

TEST_CASE("reducing an alternating automaton keeps the language, and adds no state") {
  std::mt19937 random(4);
  for (unsigned round = 0; round < scaled(300); ++round) {
    const Spelling spelling = file_spellings[round % 4];
    const SmallNfa kept = inflated(random_nfa(random, 3), 2, 0, random);
    const SmallNfa removed = random_nfa(random, 3);
    INFO(text_of(kept, spelling), text_of(removed, spelling));
    const LanguagePointer language =
        difference_of(language_from(kept, spelling), language_from(removed, spelling));
    Budget budget;
    const Reduction reduction = reduce(*language, "auto", true, budget);
    REQUIRE_LE(reduction.states, kept.size() / 2 + removed.size());
    const auto minimal = [&](const Language& large) {
      return small_nfa_of(*reduce(large, "minimal", true, budget).language, spelling);
    };
    REQUIRE(have_one_language(minimal(*reduction.language), minimal(*language)));
  }
}

TEST_CASE("files survive a round trip") {
  std::mt19937 random(5);
  for (unsigned round = 0; round < scaled(600); ++round) {
    const Spelling spelling = file_spellings[round % 4];
    const SmallNfa nfa = random_nfa(random, 7);
    INFO(text_of(nfa, spelling));
    const LanguagePointer language = language_from(nfa, spelling);
    const auto is_kept = [&](const LanguagePointer& copy) {
      return have_one_language(small_nfa_of(*copy, spelling), nfa);
    };
    Budget budget;
    REQUIRE(is_kept(language));
    REQUIRE(is_kept(parse_mata(write_mata(*language, budget), budget)));
    if (spelling == Spelling::symbols || spelling == Spelling::timbuk) {
      REQUIRE(is_kept(parse_timbuk(write_timbuk(*language, budget), budget)));
    }
    const std::string complement = write_mata(*complement_of(language), budget);
    INFO(complement);
    REQUIRE(is_kept(complement_of(parse_mata(complement, budget))));
  }
}

}  // namespace upto::test
