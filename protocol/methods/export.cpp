#include "core/export/export.h"

#include <array>

#include "core/syntax/automaton_files.h"
#include "protocol/languages.h"
#include "protocol/methods/method.h"

namespace upto {
namespace {

// A line for each transition, so that the file can be read, edited and compared.
std::string write_json(const Language& language, Budget& budget) {
  const Value whole = write_automaton(language, budget);
  const Value& automaton = whole.items.front();
  std::string text = R"({"automaton": {)";
  for (std::size_t index = 0; index + 1 < automaton.keys.size(); ++index) {
    text += "\n  " + json_string(automaton.keys[index]) + ": " +
            JsonWriter().value(automaton.items[index]).take() + ",";
  }
  text += "\n  \"transitions\": [";
  const char* separator = "\n    ";
  for (const Value& transition : automaton.items.back().items) {
    budget.poll();
    text += std::exchange(separator, ",\n    ") + JsonWriter().value(transition).take();
  }
  return text + "]}}\n";
}

constexpr std::array<std::string_view, 6> format_names = {"json",   "dot", "mata",
                                                          "timbuk", "smt", "regex"};
constexpr std::array writers = {write_json,   write_dot,       write_mata,
                                write_timbuk, write_smt_regex, write_regex};

Outcome export_language(const Call& call) {
  const auto write = writers.at(call.params.choice("format", format_names));
  LanguageReader reader(call.session, call.budget);
  const LanguagePointer language = reader.read(call.params, "language");
  const std::string text = reader.locating_faults(call.params, {"language"},
                                                  [&] { return write(*language, call.budget); });
  JsonWriter writer;
  writer.begin_object().key("text").string(text);
  write_warnings(writer, language->declaration().warnings);
  return {.json = writer.end_object().take()};
}

}  // namespace

std::vector<MethodSpec> export_methods() {
  return {{{"export", Method::Effect::reads, false},
           "Writes a language as an automaton, a picture or a regular expression.",
           {{"language", "Language", "The language.", Parameter::Need::required},
            {"format", "ExportFormat", "The format; by default, json."}},
           "Export",
           export_language}};
}

}  // namespace upto
