#include "clients/cli/operands.h"

#include <algorithm>
#include <array>
#include <system_error>

#include "clients/cli/terminal.h"
#include "core/base/text_file.h"
#include "core/syntax/kat.h"
#include "protocol/json/fields.h"

namespace upto::cli {
namespace {

using NamedForm = std::pair<std::string_view, std::string_view>;

constexpr std::array<NamedForm, 11> form_by_extension = {{
    {".mata", "mata"},
    {".timbuk", "timbuk"},
    {".tmb", "timbuk"},
    {".json", "json"},
    {".ltlf", "ltlf"},
    {".ltl", "ltlf"},
    {".kat", "kat"},
    {".re", "regex"},
    {".regex", "regex"},
    {".smt", "smt"},
    {".smt2", "smt"},
}};

constexpr std::array<NamedForm, 4> form_by_flag = {
    {{"--ltlf", "ltlf"}, {"--kat", "kat"}, {"--smt", "smt"}, {"--defined", "name"}}};

// The options that mean something for one form only.
constexpr std::array<NamedForm, 8> form_by_option = {{
    {"--flags", "regex"},
    {"--ignore-case", "regex"},
    {"--match", "regex"},
    {"--dialect", "regex"},
    {"--syntax", "ltlf"},
    {"--var", "ltlf"},
    {"--tests", "kat"},
    {"--construction", "kat"},
}};

constexpr std::string_view blanks = " \t\n";

std::string default_form(const Arguments& arguments) {
  const NamedForm* chosen = nullptr;
  for (const NamedForm& flag : form_by_flag) {
    if (!arguments.has(flag.first)) {
      continue;
    }
    if (chosen != nullptr) {
      throw Error(ErrorKind::syntax, std::string(chosen->first) + " and " +
                                         std::string(flag.first) + " exclude each other");
    }
    chosen = &flag;
  }
  return std::string(chosen != nullptr ? chosen->second : "regex");
}

std::string_view after_blanks(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(blanks), text.size()));
}

std::string_view form_by_content(std::string_view text) {
  text = after_blanks(text);
  if (text.starts_with('{') && after_blanks(text.substr(1)).starts_with('"')) {
    return "json";
  }
  while (text.starts_with('#')) {
    text = after_blanks(text.substr(std::min(text.find('\n'), text.size())));
  }
  const bool has_lines = !after_blanks(text.substr(std::min(text.find('\n'), text.size()))).empty();
  if (has_lines && text.starts_with('@') && text[1] >= 'A' && text[1] <= 'Z') {
    return "mata";
  }
  return has_lines && text.starts_with("Ops") ? "timbuk" : "";
}

std::string_view form_of_file(const Operand& file) {
  std::string path = file.source.name;
  std::ranges::transform(path, path.begin(), [](unsigned char byte) { return std::tolower(byte); });
  for (const auto& [extension, form] : form_by_extension) {
    if (path.ends_with(extension)) {
      return form;
    }
  }
  return form_by_content(file.text);
}

bool ignores_blanks(std::string_view pattern, const Arguments& arguments) {
  const std::string_view inline_flags =
      pattern.starts_with("(?") ? pattern.substr(0, pattern.find_first_not_of("imsx", 2)) : "";
  return inline_flags.find('x') != std::string_view::npos ||
         arguments.text("--flags").value_or("").find('x') != std::string::npos;
}

// A line break that is meant is written \n, so a second line is most likely a second pattern.
// Blank lines are dropped, but spaces beside the pattern are part of it, as they are to grep.
void trim_pattern_file(Operand& file, const Arguments& arguments) {
  std::string& text = file.text;
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string::npos) {
    throw located({ErrorKind::syntax, "the file holds no pattern; the empty one is written (?:)"},
                  text, file.source);
  }
  const std::size_t start = text.rfind('\n', first) + 1;
  text.erase(std::min(text.find('\n', text.find_last_not_of(blanks)), text.size()));
  const bool is_free_form = ignores_blanks(std::string_view(text).substr(start), arguments);
  if (const std::size_t end = text.find('\n', start); end != std::string::npos && !is_free_form) {
    throw located(
        {ErrorKind::syntax, "a regex file holds one pattern on one line, unless the flag x is set",
         place_of(text, text.find_first_not_of(blanks, end))},
        text, file.source);
  }
  if (!is_free_form && (first != start || blanks.find(text.back()) != std::string_view::npos)) {
    print_diagnostic("upto: warning: " + visible(file.source.name) +
                     ": the space at an end of the pattern is part of it\n");
  }
  file.source.skipped_lines = place_of(text, start).line - 1;
  text.erase(0, start);
}

// JSON that is known to be sound, and fits on one line of the wire.
std::string one_line_json(const Operand& operand) {
  try {
    const JsonDocument document(operand.text, {.kept_depth = 0});
    std::string json(document.root().raw());
    std::ranges::replace(json, '\n', ' ');
    return json;
  } catch (const Error& error) {
    throw located(error, operand.text, operand.source);
  }
}

void write_variables(JsonWriter& writer, const std::vector<std::string>& declarations) {
  writer.key("alphabet").begin_object().key("smt").begin_object();
  for (const std::string& declaration : declarations) {
    require_utf8(declaration, {"--var"});
    const std::size_t colon = declaration.find(':');
    if (colon == std::string::npos) {
      throw Error(ErrorKind::syntax,
                  "--var takes NAME:SORT, such as x:Int, not " + visible(quote_name(declaration)));
    }
    writer.key(declaration.substr(0, colon)).string(declaration.substr(colon + 1));
  }
  writer.end_object().end_object();
}

void add_test(std::vector<std::string>& tests, std::string name) {
  if (!name.empty() && std::ranges::find(tests, name) == tests.end()) {
    tests.push_back(std::move(name));
  }
}

}  // namespace

std::vector<Option> kat_options() {
  using enum Option::Takes;
  return {
      {"--tests", texts, "A,B", "The tests (default: names in conditions or under !)", "KAT"},
      {"--construction", text, "NAME", "antimirov (default), brzozowski or ilie-yu", "KAT"},
  };
}

std::vector<Option> operand_options() {
  using enum Option::Takes;
  return joined(
      {{
           {"--flags", text, "imsx", "Flags of the patterns", "Regexes"},
           {"--ignore-case", nothing, "", "The flag i", "Regexes", "-i"},
           {"--match", text, "HOW", "full (default), or search as grep does", "Regexes"},
           {"--dialect", text, "NAME", "pcre (default), python, ecma or posix", "Regexes"},
           {"--smt", nothing, "", "Operands are SMT-LIB terms of sort RegLan", "Regexes"},
           {"--ltlf", nothing, "", "Operands are LTLf formulas", "LTLf"},
           {"--syntax", text, "NAME", "plain (default), spin or spot", "LTLf"},
           {"--var", texts, "NAME:SORT", "A variable for atoms such as {(> x 0)}", "LTLf"},
           {"--kat", nothing, "", "Operands are KAT terms or while programs", "KAT"},
           {"--defined", nothing, "", "Operands are names that the session defines", "Server"},
       },
       kat_options()});
}

Operand read_argument(const std::string& argument, std::string name) {
  if (!argument.starts_with('@') || argument.starts_with("@@") || argument == "@") {
    Operand operand{"", argument.substr(argument.starts_with("@@") ? 1 : 0), {std::move(name)}};
    require_utf8(operand.text, operand.source);
    return operand;
  }
  const std::string path = argument.substr(1);
  const Source source{path == "-" ? "standard input" : path, true};
  static bool has_read_input = false;
  if (path == "-" && std::exchange(has_read_input, true)) {
    throw Error(ErrorKind::syntax, "only one operand can come from standard input");
  }
  try {
    return {"", read_text_file(path), source};
  } catch (const Error& error) {
    throw located(error, "", source);
  } catch (const std::system_error& error) {
    throw Error(ErrorKind::syntax,
                visible(error.what()) + "\n@FILE names a file; for a leading @ itself, write @@.");
  }
}

void collect_tests(const Operand& term, bool is_condition, std::vector<std::string>& tests) {
  try {
    Budget budget;
    for (std::string& name : kat_tests_in(term.text, is_condition, budget)) {
      add_test(tests, std::move(name));
    }
  } catch (const Error& error) {
    throw located(error, term.text, term.source);
  }
}

std::vector<std::string> declared_tests(const Arguments& arguments) {
  std::vector<std::string> tests;
  for (const std::string& list : arguments.texts("--tests")) {
    require_utf8(list, {"--tests"});
    for (std::size_t start = 0; start < list.size();) {
      const std::size_t end = std::min(list.find_first_of(", ", start), list.size());
      add_test(tests, list.substr(start, end - start));
      start = end + 1;
    }
  }
  return tests;
}

Operands::Operands(const Arguments& arguments, std::vector<Operand> terms,
                   std::vector<std::string> tests)
    : arguments_(arguments), operands_(std::move(terms)), tests_(std::move(tests)) {}

Operands::Operands(const Arguments& arguments, const std::vector<std::string>& names)
    : arguments_(arguments), tests_(declared_tests(arguments)) {
  const std::string usual_form = default_form(arguments);
  for (const std::string& name : names) {
    Operand operand = read_argument(arguments.operands.at(operands_.size()), name);
    operand.form = operand.source.is_file ? form_of_file(operand) : "";
    operand.form = operand.form.empty() ? usual_form : operand.form;
    operand.source.is_json = operand.form == "json";
    if (operand.source.is_file && operand.form == "regex") {
      trim_pattern_file(operand, arguments);
    }
    if (operand.form == "kat" && !arguments.has("--tests")) {
      collect_tests(operand, false, tests_);
    }
    operands_.push_back(std::move(operand));
  }
  if (has_form("kat") && !arguments.has("--tests")) {
    for (const std::string& hypothesis : arguments.texts("--assume")) {
      collect_tests({"kat", hypothesis, {"--assume"}}, false, tests_);
    }
  }
  refuse_idle_options();
}

bool Operands::has_form(std::string_view form) const {
  return std::ranges::find(operands_, form, &Operand::form) != operands_.end();
}

bool Operands::are_programs() const {
  return has_form("kat");
}

void Operands::refuse_idle_options() const {
  for (const auto& [option, form] : form_by_option) {
    if (arguments_.has(option) && !has_form(form)) {
      throw Error(ErrorKind::syntax, std::string(option) + " is for " + std::string(form) +
                                         " operands, and there is none");
    }
  }
}

void Operands::write_options(JsonWriter& writer, std::string_view form) const {
  const auto pass_on = [&](std::string_view option) {
    if (const std::optional<std::string> value = arguments_.text(option)) {
      writer.key(option.substr(2)).string(*value);
    }
  };
  if (form == "regex") {
    std::string flags = arguments_.text("--flags").value_or("");
    if (arguments_.has("--ignore-case") && flags.find('i') == std::string::npos) {
      flags += 'i';
    }
    writer.key("flags").string(flags);
    pass_on("--match");
    pass_on("--dialect");
  } else if (form == "ltlf") {
    pass_on("--syntax");
    if (arguments_.has("--var")) {
      write_variables(writer, arguments_.texts("--var"));
    }
  } else if (form == "kat") {
    writer.key("tests").strings(tests_);
    pass_on("--construction");
  }
}

void Operands::add_language(Request& request, std::string_view key, std::size_t index) const {
  const Operand& operand = operands_.at(index);
  JsonWriter& writer = request.parameter(key, operand.source);
  if (operand.form == "json") {
    writer.raw(one_line_json(operand));
  } else if (operand.form == "name") {
    writer.string(operand.text);
  } else {
    writer.begin_object().key(operand.form).string(operand.text);
    write_options(writer, operand.form);
    writer.end_object();
  }
}

void Operands::add_word(Request& request, const std::string& argument) const {
  Operand word = read_argument(argument, "word");
  const std::string_view start = after_blanks(word.text);
  const bool may_be_text = has_form("json") || has_form("name");
  const bool is_text = has_form("regex") || has_form("smt") ||
                       (may_be_text && !start.starts_with('[') && !start.starts_with('"'));
  if (is_text) {
    if (word.source.is_file && word.text.ends_with('\n')) {
      word.text.pop_back();
    }
    request.parameter("word", word.source).string(word.text);
    return;
  }
  if (!may_be_text && !start.starts_with('[')) {
    throw located({ErrorKind::syntax,
                   R"(expected a JSON list: ["a", "b"] for symbols, [["p"], []] for a trace, )"
                   R"(or [["b"], "p", []] for a run)"},
                  word.text, word.source);
  }
  word.source.is_json = true;
  request.parameter("word", word.source).raw(one_line_json(word));
}

}  // namespace upto::cli
