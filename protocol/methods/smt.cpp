#include "protocol/methods/method.h"
#include "protocol/smt_method.h"

namespace upto {
namespace {

Outcome run_script(const Call& call) {
  SmtRequest request{.script = call.params.string("script")};
  request.fallback = call.params.optional("fallback", &Json::boolean, true);
  request.replaying = call.replaying;
  request.origin = {call.params.optional("line", &Json::natural, std::uint64_t{1}),
                    call.params.optional("column", &Json::natural, std::uint64_t{1})};
  const SmtResult result = run_smt(call.session, request, call.budget);
  JsonWriter writer;
  writer.begin_object().key("output").string(result.output);
  if (result.exited) {
    writer.key("exited").boolean(true);
  }
  if (result.reason) {
    writer.key("reason").string(name_of(*result.reason));
  }
  write_stats(writer, result.stats);
  Outcome outcome{
      .json = writer.end_object().take(), .verdict = result.verdict, .engine = result.stats.engine};
  if (!result.replay_script.empty()) {
    outcome.change = Change{.kind = Change::Kind::smt,
                            .params = R"({"script":)" + json_string(result.replay_script) + "}"};
  }
  return outcome;
}

}  // namespace

std::vector<MethodSpec> smt_methods() {
  return {{{"smt.run", Method::Effect::may_change, true},
           "Runs SMT-LIB commands. The solver's state lasts for the session.",
           {{"script", "String", "The commands.", Parameter::Need::required},
            {"fallback", "Flag", "Whether Z3 may take what upto cannot; by default it may."},
            {"line", "Count", "The line on which the script starts, for error messages."},
            {"column", "Count", "The column in which it starts."}},
           "SmtOutput",
           run_script}};
}

}  // namespace upto
