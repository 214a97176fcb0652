// The six questions.
#include "clients/cli/question_commands.h"

#include "clients/cli/operands.h"
#include "clients/cli/verdicts.h"

namespace upto::cli {
namespace {

constexpr Option core_option = {"--core", Option::Takes::nothing, "",
                                "If it holds, name a minimal set of parts that make it so"};

constexpr Command::Operand left_operand = {"A", "A regex, or @FILE"};
constexpr Command::Operand right_operand = {"B", "Another"};

int ask_relation(const char* method, const Arguments& arguments) {
  Request request(method, arguments);
  const bool has_two = arguments.operands.size() == 2;
  const Operands operands(arguments, has_two
                                         ? std::vector<std::string>{"left operand", "right operand"}
                                         : std::vector<std::string>{"operand"});
  operands.add_language(request, has_two ? "left" : "language", 0);
  if (has_two) {
    operands.add_language(request, "right", 1);
  }
  for (const Option& option : joined({search_options(), {core_option}})) {
    request.forward(option);
  }
  const VerdictStyle style{
      has_two ? VerdictStyle::Subject::two_languages : VerdictStyle::Subject::one_language,
      operands.are_programs()};
  return request.ask([&](Json result) { return describe_verdict(result, style); });
}

int ask_membership(const Arguments& arguments) {
  Request request("check.member", arguments);
  const Operands operands(arguments, {"operand"});
  operands.add_language(request, "language", 0);
  operands.add_word(request, arguments.operands.at(1));
  return request.ask([](Json result) { return describe_verdict(result, {}); });
}

}  // namespace

std::vector<Option> search_options() {
  using enum Option::Takes;
  return {
      {"--shortest", nothing, "", "Give a shortest counterexample"},
      {"--reproducible", nothing, "", "Use one core, so that the counterexample never varies"},
      {"--engine", text, "NAME", "The decision procedure (default: auto)"},
      {"--certificate", text, "FILE", "If it holds, write a proof for an SMT solver (- prints it)"},
      {"--assume", texts, "TERM", "A KAT term that is taken to be 0", "KAT"},
  };
}

std::vector<Command> question_commands() {
  const std::vector<Option> for_two =
      joined({search_options(), request_options(), operand_options()});
  const std::vector<Option> for_one = joined({{core_option}, for_two});
  return {
      {"equal",
       "Do A and B accept the same words?",
       {left_operand, right_operand},
       for_two,
       "  upto equal '(ab)*a' 'a(ba)*'\n"
       "  upto equal --kat 'while b do p' 'if b then {p; while b do p} else skip'",
       [](const Arguments& arguments) { return ask_relation("check.equal", arguments); }},
      {"subset",
       "Does B accept every word that A does?",
       {left_operand, right_operand},
       for_two,
       "  upto subset '\\d{3}-\\d{4}' '[0-9-]+'\n"
       "  upto subset --ltlf 'G(request -> X grant)' 'G(request -> F grant)'\n"
       "  upto subset @system.mata @specification.mata",
       [](const Arguments& arguments) { return ask_relation("check.subset", arguments); }},
      {"disjoint",
       "Do A and B have no word in common?",
       {left_operand, right_operand},
       for_two,
       "  upto disjoint '/users/\\d+' '/users/[a-z]\\w*'",
       [](const Arguments& arguments) { return ask_relation("check.disjoint", arguments); }},
      {"empty",
       "Does A accept no word at all?",
       {left_operand},
       for_one,
       "  upto empty --match search 'foo\\bbar'\n"
       "  upto empty --ltlf --core 'G(a -> F b) & F a & F c & G !b'",
       [](const Arguments& arguments) { return ask_relation("check.empty", arguments); }},
      {"universal",
       "Does A accept every word?",
       {left_operand},
       for_one,
       "  upto universal --match search '(free|cheap|)'\n"
       "  upto universal --ltlf 'G a -> F a'",
       [](const Arguments& arguments) { return ask_relation("check.universal", arguments); }},
      {"member",
       "Does A accept WORD?",
       {left_operand, {"WORD", "Text for a regex, and otherwise a JSON list; or @FILE"}},
       joined({request_options(), operand_options()}),
       "  upto member '-?\\d+' -42\n"
       "  upto member --ltlf 'a U b' '[[\"a\"], [\"b\"]]'",
       ask_membership},
  };
}

}  // namespace upto::cli
