// Decision diagrams against truth tables, the props algebra, and the search over Moore machines.
#include <doctest/doctest.h>

#include <bit>
#include <random>
#include <set>

#include "core/algebra/props_algebra.h"
#include "core/engines/symbolic/zip_search.h"
#include "core/syntax/guards.h"

using namespace upto;

namespace {

// A function of six variables: bit n is its value where the variables spell n.
using Table = std::uint64_t;
constexpr Variable variables = 6;
constexpr unsigned rows = 1U << variables;

std::vector<Variable> true_in(unsigned row) {
  std::vector<Variable> found;
  for (Variable variable = 0; variable < variables; ++variable) {
    if ((row >> variable & 1) != 0) {
      found.push_back(variable);
    }
  }
  return found;
}

template <typename Leaf>
Diagram tabulate(Diagrams& diagrams, Leaf&& leaf, Variable variable = 0, unsigned row = 0) {
  if (variable == variables) {
    return diagrams.leaf(leaf(row));
  }
  const Diagram low = tabulate(diagrams, leaf, variable + 1, row);
  return diagrams.node(variable, low, tabulate(diagrams, leaf, variable + 1, row | 1U << variable));
}

Diagram from_table(Diagrams& diagrams, Table table) {
  return tabulate(diagrams, [&](unsigned row) { return table >> row & 1; });
}

Table random_table(std::mt19937_64& random) {
  const Table first = random();
  const Table second = random();
  const Table third = random();
  return first % 3 == 0 ? second : first % 3 == 1 ? first & second & third : first | second | third;
}

struct Props {
  Props() {
    for (const std::string& name : names) {
      algebra.variable(name);
    }
  }

  Guard read(std::string_view text) { return read_props_guard(text, algebra); }
  std::string reprinted(std::string_view text) { return algebra.print_guard(read(text)).text; }

  std::vector<std::string> names = {"a", "b", "c", "d", "true", "x \"y\""};
  Budget budget;
  PropsAlgebra algebra{names, budget};
};

// Counts the true variables of its letters, modulo `period`, and outputs the count modulo 3.
// The states from `period` on are a second counter, modulo `other_period`.
class Counters final : public MooreMachine {
 public:
  Counters(std::uint32_t period, std::uint32_t other_period)
      : period_(period), other_period_(other_period) {}

  Diagrams& diagrams() override { return diagrams_; }
  std::uint32_t output(std::uint32_t state) override { return (state - base(state)) % 3; }
  Diagram moves(std::uint32_t state) override {
    return tabulate(diagrams_, [&](unsigned row) {
      const std::uint32_t count = state - base(state) + std::popcount(row & 3);
      return base(state) + count % (state < period_ ? period_ : other_period_);
    });
  }

 private:
  std::uint32_t base(std::uint32_t state) const { return state < period_ ? 0 : period_; }

  std::uint32_t period_;
  std::uint32_t other_period_;
  Budget budget_;
  Diagrams diagrams_{budget_};
};

Progress finish(ZipSearch& search) {
  Progress progress = Progress::running;
  while (progress == Progress::running) {
    progress = search.step();
  }
  return progress;
}

}  // namespace

TEST_CASE("operations on diagrams agree with truth tables") {
  Budget budget;
  Diagrams diagrams(budget);
  std::mt19937_64 random(1);
  for (int round = 0; round < 300; ++round) {
    const Table first = random_table(random);
    const Table second = random_table(random);
    const Diagram left = from_table(diagrams, first);
    const Diagram right = from_table(diagrams, second);
    CHECK(diagrams.conjoin(left, right) == from_table(diagrams, first & second));
    CHECK(diagrams.disjoin({left, right, left}) == from_table(diagrams, first | second));
    CHECK(diagrams.subtract(left, right) == from_table(diagrams, first & ~second));
    CHECK(diagrams.equate(left, right) == from_table(diagrams, ~(first ^ second)));

    const auto variable = static_cast<Variable>(round % variables);
    const unsigned bit = 1U << variable;
    const Table both = first & second;
    CHECK(
        diagrams.exists_both(diagrams.literal(variable), left, right) ==
        tabulate(diagrams, [&](unsigned row) { return (both >> row | both >> (row ^ bit)) & 1; }));
    CHECK(diagrams.restrict(left, diagrams.cube({{variable, true}})) ==
          tabulate(diagrams, [&](unsigned row) { return first >> (row | bit) & 1; }));
    Diagrams::Memo memo;
    const auto replacement = [&](Variable at) {
      return at == variable ? right : diagrams.literal(at);
    };
    CHECK(diagrams.compose(left, memo, replacement) == tabulate(diagrams, [&](unsigned row) {
            return first >> ((second >> row & 1) != 0 ? row | bit : row & ~bit) & 1;
          }));
  }
}

TEST_CASE("a sparsest model has as few true variables as any") {
  Budget budget;
  Diagrams diagrams(budget);
  std::mt19937_64 random(2);
  CHECK(!diagrams.sparsest_model(false_diagram));
  for (int round = 0; round < 200; ++round) {
    const Table table = (random_table(random) & ~Table{0xFF}) | Table{1} << (rows - 1);
    std::size_t fewest = variables;
    for (unsigned row = 0; row < rows; ++row) {
      fewest = (table >> row & 1) != 0 ? std::min(fewest, true_in(row).size()) : fewest;
    }
    const Diagram diagram = from_table(diagrams, table);
    const std::vector<Variable> model = diagrams.sparsest_model(diagram).value();
    CHECK(model.size() == fewest);
    CHECK(diagrams.evaluate(diagram, model) == true_diagram);
  }
}

TEST_CASE_FIXTURE(Props, "every printed guard reads back as itself") {
  std::mt19937_64 random(3);
  for (int round = 0; round < 300; ++round) {
    const Diagram diagram = from_table(algebra.diagrams(), random_table(random));
    CHECK(read(algebra.print_formula(diagram)) == guard_of(diagram));
    CHECK(read(algebra.print_formula(diagram, {.has_equivalence = false})) == guard_of(diagram));
  }
}

TEST_CASE_FIXTURE(Props, "guards have their precedence, spellings and tidy forms") {
  CHECK(read("!a & b | c -> d") == read("(((!a) & b) | c) -> d"));
  CHECK(read("a -> b -> c") == read("a -> (b -> c)"));
  CHECK(read("a ^ b") == read("!(a <=> b)"));
  CHECK(read("¬a ∧ b ∨ c") == read("~a && b || c"));
  CHECK(reprinted("a | !a") == "true");
  CHECK(reprinted("a & c | a & d | b & c | b & d") == "(a | b) & (c | d)");
  CHECK(reprinted(R"("true" & !"x \"y\"" & TRUE)") == R"("true" & !"x \"y\"")");
  CHECK_THROWS_WITH(read("a & e"), "'e' is not a proposition of the alphabet");
  CHECK_THROWS_WITH(read("(a b"), "expected an operator or ')', but found 'b'");
}

TEST_CASE_FIXTURE(Props, "letter classes are those that the atoms tell apart") {
  const std::vector<Guard> atoms = {read("a & b"), read("a"), read("c | d")};
  std::set<std::vector<bool>> signatures;
  const std::vector<Letter> letters = algebra.letter_classes(6).value();
  for (const Letter letter : letters) {
    signatures.insert({algebra.contains(atoms[0], letter), algebra.contains(atoms[1], letter),
                       algebra.contains(atoms[2], letter)});
  }
  CHECK(letters.size() == 6);
  CHECK(signatures.size() == 6);
  CHECK(!algebra.letter_classes(5));
}

TEST_CASE("a wide guard is printed without listing its paths") {
  Alphabet alphabet{Alphabet::Kind::props};
  std::string text = "(x0 | y0)";
  for (int index = 1; index < 200; ++index) {
    text += " & (x" + std::to_string(index) + " | y" + std::to_string(index) + ")";
  }
  Budget budget;
  declare_props_guard(text, alphabet, budget);
  PropsAlgebra algebra(alphabet.names, budget);
  CHECK(algebra.print_guard(read_props_guard(text, algebra)).text == text);
}

TEST_CASE("the forest proves Moore machines equal with fewer output tests than pairs need") {
  Counters machine(15, 21);
  ZipSearch pairs(machine, ZipMemory::pairs, 0, 15);
  ZipSearch forest(machine, ZipMemory::forest, 0, 15);
  CHECK(finish(pairs) == Progress::holds);
  CHECK(finish(forest) == Progress::holds);
  CHECK(pairs.output_tests() == 105);      // the least common multiple
  CHECK(forest.output_tests() == 36 - 3);  // the states, less their classes
}

TEST_CASE("the branches taken spell a shortest word on which Moore machines differ") {
  Counters machine(6, 7);
  ZipSearch search(machine, ZipMemory::pairs, 0, 6);
  REQUIRE(finish(search) == Progress::fails);
  std::uint32_t left = 0;
  std::uint32_t right = 6;
  for (const std::span<const Variable> letter : search.path()) {
    left = machine.next(left, letter);
    right = machine.next(right, letter);
  }
  CHECK(search.path().size() == 4);
  CHECK(machine.output(left) != machine.output(right));
}
