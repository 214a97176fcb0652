#include "core/smtlib/script/options.h"

#include <array>
#include <charconv>

namespace upto::smt {
namespace {

struct Flag {
  std::string_view keyword;
  bool Options::*member;
};

constexpr std::size_t standard_flag_count = 4;
constexpr auto flags = std::to_array<Flag>({
    {":print-success", &Options::prints_success},
    {":produce-models", &Options::produces_models},
    {":produce-unsat-cores", &Options::produces_unsat_cores},
    {":global-declarations", &Options::has_global_declarations},
    {":global-decls", &Options::has_global_declarations},
    {":model", &Options::produces_models},
    {":unsat_core", &Options::produces_unsat_cores},
});

// Always on, since they cost nothing until they are used.
constexpr auto granted = std::to_array<std::string_view>(
    {":produce-assertions", ":produce-assignments", ":produce-unsat-assumptions",
     ":interactive-mode", ":incremental"});

// They steer another solver's search, or are the server's business, and change no answer.
constexpr auto hints = std::to_array<std::string_view>(
    {":token", ":random-seed", ":seed", ":verbosity", ":produce-proofs", ":auto-config",
     ":auto_config", ":rlimit", ":reproducible-resource-limit", ":model_validate", ":check-models",
     ":check-unsat-cores", ":type_check", ":well_sorted_check", ":smtlib2_compliant", ":unicode",
     ":encoding", ":fmf-bound", ":finite-model-find"});

bool is_hint(std::string_view keyword) {
  return std::ranges::count(hints, keyword) > 0 || keyword.find('.') != std::string_view::npos ||
         keyword.starts_with(":strings-") || keyword.starts_with(":re-");
}

bool is_timeout(std::string_view keyword) {
  return keyword == ":timeout" || keyword == ":tlimit-per";
}

bool read_truth(const SExpr& value, const SExprReader& source) {
  if (!value.is_symbol("true") && !value.is_symbol("false")) {
    source.fail(value, "expected true or false");
  }
  return value.is_symbol("true");
}

std::uint64_t read_milliseconds(const SExpr& value, const SExprReader& source) {
  if (value.kind != SExpr::Kind::numeral) {
    source.fail(value, "expected a number of milliseconds");
  }
  std::uint32_t milliseconds = 0;  // stays so where it overflows, which is as good as no limit
  std::from_chars(value.text.begin(), value.text.end(), milliseconds);
  return milliseconds;
}

}  // namespace

Options::Effect Options::set(const SExpr& keyword, const SExpr& value, const SExprReader& source) {
  const std::string_view name = keyword.text;
  if (const auto* flag = std::ranges::find(flags, name, &Flag::keyword); flag != flags.end()) {
    this->*flag->member = read_truth(value, source);
    return Effect::stored;
  }
  if (is_timeout(name)) {
    timeout_ms = read_milliseconds(value, source);
    return Effect::stored;
  }
  if (name == ":regular-output-channel" || name == ":diagnostic-output-channel") {
    const bool is_diagnostic = name == ":diagnostic-output-channel";
    if (value.text != "\"stdout\"" && !(is_diagnostic && value.text == "\"stderr\"")) {
      source.fail(value, "output cannot be redirected: upto writes no files",
                  ErrorKind::unsupported);
    }
    return Effect::ignored;
  }
  if (std::ranges::count(granted, name) > 0) {
    read_truth(value, source);
    return Effect::ignored;
  }
  return is_hint(name) ? Effect::ignored : Effect::unsupported;
}

std::optional<std::string> Options::get(std::string_view keyword) const {
  if (const auto* flag = std::ranges::find(flags, keyword, &Flag::keyword); flag != flags.end()) {
    return this->*flag->member ? "true" : "false";
  }
  if (is_timeout(keyword)) {
    return std::to_string(timeout_ms);
  }
  if (std::ranges::count(granted, keyword) > 0) {
    return "true";
  }
  if (keyword == ":produce-proofs") {
    return "false";
  }
  if (keyword == ":regular-output-channel" || keyword == ":diagnostic-output-channel") {
    return keyword == ":regular-output-channel" ? "\"stdout\"" : "\"stderr\"";
  }
  if (keyword == ":random-seed" || keyword == ":verbosity") {
    return "0";
  }
  return std::nullopt;
}

std::string Options::script() const {
  std::string text;
  const auto write = [&](std::string_view keyword) {
    if (get(keyword) != Options().get(keyword) || keyword == ":print-success") {
      text += "(set-option " + std::string(keyword) + ' ' + *get(keyword) + ')';
    }
  };
  for (const Flag& flag : std::span(flags).first(standard_flag_count)) {
    write(flag.keyword);
  }
  write(":timeout");
  return text;
}

}  // namespace upto::smt
