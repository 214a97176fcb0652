#include "clients/cli/verdicts.h"

#include <map>
#include <set>

#include "clients/cli/terminal.h"
#include "core/syntax/guards.h"
#include "protocol/json/fields.h"
#include "protocol/notation.h"

namespace upto::cli {
namespace {

using Lines = std::vector<std::string>;
using Row = std::vector<std::string>;  // its heading, then its cells

constexpr std::size_t label_width = 10;
constexpr std::size_t widest_table = 88;

std::string padded(const std::string& text, std::size_t width) {
  return text + std::string(width - std::min(width, display_width(text)), ' ');
}

std::string labelled(std::string_view label, const Lines& lines) {
  std::string text;
  for (const std::string& line : lines) {
    text += "  " + padded(text.empty() ? std::string(label) + ":" : "", label_width) + line;
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

// Columns that do not fit continue in another table below.
Lines lay_out(const std::vector<Row>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const Row& row : rows) {
    for (std::size_t column = 0; column < widths.size(); ++column) {
      widths[column] = std::max(widths[column], display_width(row[column]) + 2);
    }
  }
  Lines lines;
  for (std::size_t first = 1, end = 1; first < widths.size(); first = end) {
    std::size_t total = widths[0] + widths[end++];
    while (end < widths.size() && total + widths[end] <= widest_table) {
      total += widths[end++];
    }
    if (!lines.empty()) {
      lines.emplace_back();
    }
    for (const Row& row : rows) {
      lines.push_back(padded(row[0], widths[0]));
      for (std::size_t column = first; column < end; ++column) {
        lines.back() += padded(row[column], widths[column]);
      }
    }
  }
  return lines;
}

Row step_numbers(std::size_t count) {
  Row row = {"step"};
  for (std::size_t step = 1; step <= count; ++step) {
    row.push_back(std::to_string(step));
  }
  return row;
}

// Each guard is a regex for one character, so a run of them can take a counter.
std::string pattern_of(const std::vector<Value>& guards) {
  std::string pattern;
  for (std::size_t first = 0, end = 0; first < guards.size(); first = end) {
    while (end < guards.size() && guards[end] == guards[first]) {
      ++end;
    }
    const bool is_unseen = guards[first].text == " " && (first == 0 || end == guards.size());
    const std::string atom = is_unseen ? "[ ]" : visible(guards[first].text);
    const std::size_t count = end - first;
    if (count > 1 && count * atom.size() > 4) {
      pattern += atom + "{" + std::to_string(count) + "}";
      continue;
    }
    for (std::size_t copy = 0; copy < count; ++copy) {
      pattern += atom;
    }
  }
  return pattern;
}

std::string describe_text(const Value& word, const Value& guards) {
  const std::string text = labelled("word", {quoted_word(word.text)});
  return word.text.empty() ? text : text + labelled("pattern", {pattern_of(guards.items)});
}

std::string symbol_list(const std::vector<Value>& symbols, std::string_view separator) {
  std::string text;
  for (const Value& symbol : symbols) {
    const bool is_plain =
        !symbol.text.empty() && symbol.text.find_first_of(" \"{},") == std::string::npos;
    text += text.empty() ? "" : separator;
    text += is_plain ? visible(symbol.text) : quoted_word(symbol.text);
  }
  return text;
}

std::string describe_symbols(const Value& word, const Value& guards) {
  std::string pattern;
  for (const Value& guard : guards.items) {
    const std::string choices = symbol_list(guard.items, ",");
    pattern += pattern.empty() ? "" : " ";
    pattern += guard.items.size() == 1 ? choices : "{" + choices + "}";
  }
  return labelled("word", {symbol_list(word.items, " ")}) + labelled("pattern", {pattern});
}

// A proposition that a step's guard does not mention may have either value there.
std::string describe_trace(const Value& word, const Value& guards, Budget& budget) {
  const std::size_t steps = word.items.size();
  std::map<std::string, Row> rows_by_name;
  for (std::size_t step = 0; step < steps; ++step) {
    std::set<std::string_view> true_names;
    for (const Value& name : word.items[step].items) {
      true_names.insert(name.text);
    }
    Alphabet mentioned{.kind = Alphabet::Kind::props};
    declare_props_guard(guards.items.at(step).text, mentioned, budget);
    for (const std::string& name : mentioned.names) {
      Row& row = rows_by_name.try_emplace(name, steps + 1, "-").first->second;
      row[step + 1] = true_names.contains(name) ? "1" : "0";
    }
  }
  if (rows_by_name.empty()) {
    return labelled("trace",
                    {"any of " + std::to_string(steps) + (steps == 1 ? " step" : " steps")});
  }
  std::vector<Row> rows = {step_numbers(steps)};
  for (auto& [name, row] : rows_by_name) {
    row.front() = visible(name);
    rows.push_back(std::move(row));
  }
  return labelled("trace", lay_out(rows));
}

std::string describe_values(const Value& word, const Value& guards) {
  std::vector<Row> rows = {step_numbers(word.items.size())};
  const std::vector<std::string>& variables = word.items.front().keys;
  for (std::size_t variable = 0; variable < variables.size(); ++variable) {
    rows.push_back({visible(variables[variable])});
    for (const Value& step : word.items) {
      rows.back().push_back(visible(step.items.at(variable).text));
    }
  }
  Lines conditions;
  for (const Value& guard : guards.items) {
    conditions.push_back("step " + std::to_string(conditions.size() + 1) + ": " +
                         visible(guard.text));
  }
  return labelled("trace", lay_out(rows)) + labelled("pattern", conditions);
}

std::string describe_run(const Value& guards) {
  Lines lines;
  for (const Value& guard : guards.items) {
    lines.push_back((lines.size() % 2 == 0 ? "when " : "do   ") + visible(guard.text));
  }
  return labelled("run", lines);
}

// Over words, each guard is a language.
std::string describe_nested(Json word, Json guards) {
  Lines languages;
  for (const Json guard : guards.items()) {
    const std::optional<Json> regex = guard.find("regex");
    languages.push_back("letter " + std::to_string(languages.size() + 1) + ": " +
                        visible(regex ? regex->string() : guard.raw()));
  }
  return labelled("word", {visible(word.raw())}) + labelled("pattern", languages);
}

std::string describe_word(Json counterexample, bool is_run) {
  for (const Json guard : counterexample.at("guards").items()) {
    if (guard.kind() == JsonKind::object) {
      return describe_nested(counterexample.at("word"), counterexample.at("guards"));
    }
  }
  Budget budget;
  const Value word = decode_value(counterexample.at("word"), budget);
  const Value guards = decode_value(counterexample.at("guards"), budget);
  if (word.kind == Value::Kind::text) {
    return describe_text(word, guards);
  }
  if (word.items.empty()) {
    return labelled("word", {"(the empty word)"});
  }
  if (word.items.front().kind == Value::Kind::text) {
    return describe_symbols(word, guards);
  }
  if (word.items.front().kind == Value::Kind::record) {
    return describe_values(word, guards);
  }
  const bool has_action = word.items.size() > 1 && word.items[1].kind == Value::Kind::text;
  return is_run || has_action ? describe_run(guards) : describe_trace(word, guards, budget);
}

std::string describe_side(const std::string& side, VerdictStyle::Subject subject) {
  if (subject == VerdictStyle::Subject::triple) {
    return "  This run starts in the precondition, and ends outside the postcondition.\n";
  }
  if (subject == VerdictStyle::Subject::one_language) {
    return side == "neither" ? "  The operand does not accept it.\n"
                             : "  The operand accepts it.\n";
  }
  if (side == "both") {
    return "  Both operands accept it.\n";
  }
  return side == "left" ? "  The left operand accepts it, and the right does not.\n"
                        : "  The right operand accepts it, and the left does not.\n";
}

std::string describe_core(Json core) {
  Lines lines = decode_list(core.at("members"), [](Json member) {
    const std::optional<Json> text = member.find("text");
    return "part " + std::to_string(member.at("index").natural() + 1) +
           (text ? ": " + visible(text->string()) : "");
  });
  if (!core.at("minimal").boolean()) {
    lines.emplace_back("(a limit was reached, so fewer may be enough)");
  }
  return labelled("core", lines);
}

}  // namespace

std::string describe_verdict(Json result, const VerdictStyle& style) {
  std::string text = visible(result.at("verdict").string()) + "\n";
  if (const std::optional<Json> reason = result.find("reason")) {
    text += labelled("reason", {visible(reason->string())});
  }
  if (const std::optional<Json> counterexample = result.find("counterexample")) {
    text += describe_word(*counterexample, style.is_run);
    text += describe_side(counterexample->at("in").string(), style.subject);
  }
  if (const std::optional<Json> core = result.find("core")) {
    text += describe_core(*core);
  }
  return text;
}

}  // namespace upto::cli
