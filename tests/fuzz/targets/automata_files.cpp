// Seeds: tests/unit/nfa/*.cpp docs/examples/*.mata docs/examples/*.timbuk
#include "core/engines/decide.h"
#include "core/engines/reduce.h"
#include "core/syntax/automaton_files.h"
#include "tests/fuzz/fuzzing.h"

namespace upto {

// Whatever is read must keep its language when it is reduced, written and read again.
void fuzz(std::string_view input) {
  for (const auto parse : {parse_mata, parse_timbuk}) {
    attempt([&](Budget& budget) {
      const LanguagePointer language = parse(input, budget);
      const std::string text =
          write_mata(*reduce(*language, "auto", true, budget).language, budget);
      LanguagePointer copy;
      try {
        copy = parse_mata(text, budget);
      } catch (const Error& error) {
        require(error.kind() == ErrorKind::limit, "a written file cannot be read");
        throw;
      }
      require(decide({Question::Kind::equal, language, copy}, budget).verdict != Verdict::fails,
              "the language has changed");
    });
  }
}

}  // namespace upto
