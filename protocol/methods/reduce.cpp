#include "core/engines/reduce.h"

#include <array>

#include "protocol/languages.h"
#include "protocol/methods/define.h"

namespace upto {
namespace {

constexpr std::array<std::string_view, 6> reduction_methods = {"auto",     "simple",     "greedy",
                                                               "counting", "simulation", "minimal"};

Outcome reduce_language(const Call& call) {
  const std::string_view method =
      reduction_methods.at(call.params.choice("method", reduction_methods));
  const bool defines = call.params.find("name").has_value();
  const std::string name = defines ? read_name_to_define(call) : "";
  LanguageReader reader(call.session, call.budget);
  const LanguagePointer language = reader.read(call.params, "language");
  Reduction reduction = reader.locating_faults(
      call.params, {"language"}, [&] { return reduce(*language, method, defines, call.budget); });

  JsonWriter writer;
  writer.begin_object().key("states").natural(reduction.states);
  writer.key("transitions").natural(reduction.transitions);
  write_warnings(writer, language->declaration().warnings);
  write_stats(writer, reduction.stats);
  Outcome outcome{.json = writer.end_object().take()};
  if (defines) {
    outcome.change = Change{Change::Kind::define, name, reader.uses()};
    call.session.languages.insert_or_assign(name, std::move(reduction.language));
  }
  return outcome;
}

}  // namespace

std::vector<MethodSpec> reduce_methods() {
  return {{{"reduce", Method::Effect::may_change, false},
           "Finds a smaller automaton for a language.",
           {{"language", "Language", "The language.", Parameter::Need::required},
            {"method", "ReductionMethod", "How states are merged; by default, auto."},
            {"name", "Name", "Defines the result under this name."}},
           "Reduction",
           reduce_language}};
}

}  // namespace upto
