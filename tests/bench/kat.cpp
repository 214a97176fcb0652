// The experiment of Pous, "Symbolic Algorithms for Language Equivalence and Kleene Algebra with
// Tests": 100 random pairs with 7 tests, 7 actions and 70 connectives. Adding the star of the sum
// of all actions to both sides makes them equal, so that the whole automaton is explored.
#include <array>
#include <cstdio>
#include <ctime>

#include "core/base/stack.h"
#include "core/engines/decide.h"
#include "core/syntax/kat.h"
#include "tests/support/random_programs.h"

using namespace upto;

namespace {

constexpr int pair_count = 100;
constexpr int connectives = 70;

struct Cost {
  double seconds = 0;
  std::uint64_t output_tests = 0;
};

struct Column {
  const char* name;
  KatConstruction construction;
  Cost published_pairs;
  Cost published_union_find;
};

constexpr std::array<Column, 3> columns = {{
    {"antimirov", KatConstruction::antimirov, {1.5, 7'363}, {1.4, 4'322}},
    {"ilie-yu", KatConstruction::ilie_yu, {7.7, 7'440}, {7.6, 4'498}},
    {"brzozowski", KatConstruction::brzozowski, {154, 20'167}, {112, 10'255}},
}};

// CPU time, parsing included.
Cost measure(KatConstruction construction, const char* engine) {
  testing::RandomPrograms random(2015, 7, 7);
  Cost cost;
  for (int pair = 0; pair < pair_count; ++pair) {
    const std::string left = random.term(connectives).text() + "+" + random.anything().text();
    const std::string right = random.term(connectives).text() + "+" + random.anything().text();
    const std::clock_t start = std::clock();
    Budget budget;
    const Answer answer =
        decide({.left = parse_kat(left, random.test_names(), construction, budget),
                .right = parse_kat(right, random.test_names(), construction, budget),
                .engine = engine},
               budget);
    if (answer.verdict != Verdict::holds) {
      throw Error(ErrorKind::internal, "not proved: " + left + " = " + right);
    }
    cost.seconds += static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    cost.output_tests += answer.stats.counter("output_tests");
  }
  return cost;
}

void print_row(const Column& column, const char* engine, Cost published) {
  const Cost cost = measure(column.construction, engine);
  std::printf("%-12s%-12s%9.3f%14s%11.1f%14s\n", column.name, engine, cost.seconds,
              std::to_string(cost.output_tests).c_str(), published.seconds,
              std::to_string(published.output_tests).c_str());
}

}  // namespace

int main() {
  std::printf("%47s%25s\n", "here", "paper, other hardware");
  std::printf("%33s%14s%11s%14s\n", "seconds", "output tests", "seconds", "output tests");
  run_on_large_stack([] {
    for (const Column& column : columns) {
      print_row(column, "pairs", column.published_pairs);
      print_row(column, "union-find", column.published_union_find);
    }
  });
}
