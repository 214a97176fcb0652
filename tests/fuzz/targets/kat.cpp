// Seeds: tests/unit/kat/*.cpp tests/e2e/test_kat.py
#include "core/syntax/kat.h"
#include "core/engines/decide.h"
#include "core/syntax/guards.h"
#include "tests/fuzz/fuzzing.h"

namespace upto {

// The input as a program, on which the constructions must agree, and as a guard over propositions.
void fuzz(std::string_view input) {
  for (const KatConstruction other : {KatConstruction::brzozowski, KatConstruction::ilie_yu}) {
    attempt([&](Budget& budget) {
      const std::vector<std::string> tests = kat_tests_in(input, false, budget);
      const LanguagePointer program = parse_kat(input, tests, KatConstruction::antimirov, budget);
      const Question same{.left = program, .right = parse_kat(input, tests, other, budget)};
      require(decide(same, budget).verdict != Verdict::fails, "the constructions agree");
      decide({Question::Kind::empty, program}, budget);
    });
  }
  attempt([&](Budget& budget) {
    Alphabet alphabet{Alphabet::Kind::props};
    declare_props_guard(input, alphabet, budget);
    Builder builder({alphabet}, budget);
    const Guard guard = read_props_guard(input, builder);
    const std::string printed = builder.algebra().print_guard(guard).text;
    require(read_props_guard(printed, builder) == guard, "a printed guard reads back");
  });
}

}  // namespace upto
