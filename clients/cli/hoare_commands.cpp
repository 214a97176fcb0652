// The triple {b} p {c} holds exactly when b;p;!c has no run.
#include "clients/cli/operands.h"
#include "clients/cli/question_commands.h"
#include "clients/cli/verdicts.h"

namespace upto::cli {
namespace {

int ask_triple(const Arguments& arguments) {
  const Operand precondition = read_argument(arguments.operands.at(0), "precondition");
  const Operand program = read_argument(arguments.operands.at(1), "program");
  const Operand postcondition = read_argument(arguments.operands.at(2), "postcondition");

  // This also parses each part alone, so none can reach out of the brackets put around it.
  std::vector<std::string> tests = declared_tests(arguments);
  collect_tests(precondition, true, tests);
  collect_tests(program, false, tests);
  collect_tests(postcondition, true, tests);
  for (const std::string& hypothesis : arguments.texts("--assume")) {
    collect_tests({"kat", hypothesis, {"--assume"}}, false, tests);
  }
  const Operand violations{
      "kat",
      "(" + precondition.text + "\n);(" + program.text + "\n);!(" + postcondition.text + "\n)",
      {"the triple as one term"}};

  Request request("check.empty", arguments);
  Operands(arguments, {violations}, std::move(tests)).add_language(request, "language", 0);
  for (const Option& option : search_options()) {
    request.forward(option);
  }
  return request.ask([](Json result) {
    return describe_verdict(result, {VerdictStyle::Subject::triple, true});
  });
}

}  // namespace

std::vector<Command> hoare_commands() {
  return {{"hoare",
           "Does every run of PROGRAM from PRE that ends, end in POST?",
           {{"PRE", "A condition over tests, or @FILE"},
            {"PROGRAM", "A while program or a KAT term, or @FILE"},
            {"POST", "A condition over tests, or @FILE"}},
           joined({search_options(), request_options(), kat_options()}),
           "  upto hoare 1 'while b do p' '!b'\n"
           "  upto hoare i 'while b do p' 'i;!b' --assume 'i;b;p;!i'",
           ask_triple}};
}

}  // namespace upto::cli
