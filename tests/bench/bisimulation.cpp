// The three bisimulation algorithms side by side: processor time, splitters and satisfiability
// checks.
#include "core/engines/reduce/bisimulation.h"

#include <cstdio>
#include <ctime>
#include <random>

#include "core/automata/builder.h"
#include "core/automata/nfa_conversion.h"
#include "core/syntax/automaton_files.h"
#include "core/syntax/regex.h"

namespace upto {
namespace {

constexpr std::uint64_t most_milliseconds = 10'000;

// A list of rules, each with a keyword of its own and one of a few tails, some of them alike.
LanguagePointer rule_list(unsigned states, Budget& budget) {
  constexpr std::array tails = {R"(\d{2,4}[a-f]+)", R"([\w.]+@[a-z]+)", R"(\d\d(?:\d\d?)?[a-f]+)",
                                R"((?:\w|\.)+@[a-z][a-z]*)"};
  std::mt19937 random(states);
  std::string pattern = "x";
  for (unsigned rule = 0; rule < states / 5; ++rule) {
    pattern += '|';
    for (int length = 0; length < 8; ++length) {
      pattern += static_cast<char>('a' + random() % 26);
    }
    pattern += tails[rule % tails.size()];
  }
  return parse_regex(pattern, {}, budget);
}

LanguagePointer from_moves(const std::string& moves, unsigned last, Budget& budget) {
  return parse_mata("@NFA\n%Initial q0\n%Final q" + std::to_string(last) + "\n" + moves, budget);
}

std::string move(unsigned source, unsigned letter, unsigned target) {
  return "q" + std::to_string(source) + " a" + std::to_string(letter) + " q" +
         std::to_string(target) + "\n";
}

// Each state has a bisimilar twin.
LanguagePointer sparse_random(unsigned states, Budget& budget) {
  std::mt19937 random(states);
  const unsigned half = states / 2;
  std::string moves;
  for (unsigned state = 0; state < half; ++state) {
    for (const unsigned target : {(state + 1) % half, static_cast<unsigned>(random() % half)}) {
      const unsigned letter = random() % 4;
      const unsigned twist = random() % 2 * half;
      moves += move(state, letter, target + twist);
      moves += move(state + half, letter, target + half - twist);
    }
  }
  return from_moves(moves + "%Final q" + std::to_string(states - 1), half - 1, budget);
}

// Each split takes one state from a large block, which `simple` then reads again.
LanguagePointer sparse_chain(unsigned states, Budget& budget) {
  std::string moves;
  for (unsigned state = 0; state + 1 < states; ++state) {
    moves += move(state, 0, state + 1) + move(state, 1, state / 2);
  }
  return from_moves(moves, states - 1, budget);
}

void measure(const char* family, const Language& language, const char* name,
             Bisimulation algorithm) {
  Budget budget({.time_ms = most_milliseconds});
  Builder builder(language.declaration(), budget);
  const Nfa nfa = to_nfa(builder.automaton(), builder.build(language));
  std::printf("%-14s %8u %-9s", family, nfa.size(), name);
  Stats stats;
  const std::clock_t start = std::clock();
  try {
    const StateMap classes = bisimilar_states(nfa, builder.algebra(), algorithm, stats);
    const auto checks = static_cast<std::size_t>(stats.counter("satisfiability_checks"));
    std::printf(" %10.2f %9zu %8zu %8u\n",
                1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC,
                static_cast<std::size_t>(stats.explored), checks, classes.count);
  } catch (const Stopped& stopped) {
    std::printf(" %10s\n", stopped.what());
  }
}

void measure_family(const char* family, LanguagePointer (*make)(unsigned, Budget&)) {
  for (const unsigned states : {1000, 10'000, 100'000}) {
    Budget budget;
    const LanguagePointer language = make(states, budget);
    measure(family, *language, "simple", Bisimulation::simple);
    measure(family, *language, "greedy", Bisimulation::greedy);
    measure(family, *language, "counting", Bisimulation::counting);
  }
}

}  // namespace
}  // namespace upto

int main() {
  std::printf("%-14s %8s %-9s %10s %9s %8s %8s\n", "family", "states", "algorithm", "ms", "blocks",
              "checks", "result");
  upto::measure_family("regex", upto::rule_list);
  upto::measure_family("sparse-random", upto::sparse_random);
  upto::measure_family("sparse-chain", upto::sparse_chain);
}
