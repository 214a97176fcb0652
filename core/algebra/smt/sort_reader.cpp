// The part of TermReader that reads sorts, names and counts.
#include <charconv>

#include "core/algebra/smt/term_reader.h"

namespace upto::smt {
namespace {

// An invalid handle if there is no such sort.
Sort built_in_sort(std::string_view name, std::vector<Sort> arguments, Sorts& sorts) {
  if (name == "Array" && arguments.size() >= 2) {
    return sorts.make(Sorts::Kind::array, {}, std::move(arguments));
  }
  if (name == "Seq" && arguments.size() == 1) {
    return sorts.make(Sorts::Kind::sequence, {}, std::move(arguments));
  }
  if (!arguments.empty()) {
    return name == "RegEx" && arguments == std::vector{string_sort} ? regex_sort : Sort{};
  }
  for (const Sort sort : {bool_sort, int_sort, real_sort, string_sort, regex_sort}) {
    if (name == sorts.text(sort)) {
      return sort;
    }
  }
  const std::map<std::string_view, std::vector<std::uint32_t>> formats = {
      {"Float16", {5, 11}}, {"Float32", {8, 24}}, {"Float64", {11, 53}}, {"Float128", {15, 113}}};
  if (const auto format = formats.find(name); format != formats.end()) {
    return sorts.make(Sorts::Kind::floating_point, format->second);
  }
  return name == "RoundingMode" ? sorts.make(Sorts::Kind::rounding_mode, {}) : Sort{};
}

}  // namespace

std::string describe_symbol(std::string_view name) {
  std::size_t kept = std::min<std::size_t>(name.size(), 80);
  while (kept > 0 && kept < name.size() && (name[kept] & 0xC0) == 0x80) {
    --kept;
  }
  return '\'' + std::string(name.substr(0, kept)) + (kept < name.size() ? "...'" : "'");
}

std::string_view TermReader::read_name(const SExpr& name, std::string_view what) const {
  if (!name.is_symbol()) {
    source_.fail(name, "expected " + std::string(what));
  }
  return name.name();
}

std::uint32_t TermReader::read_count(const SExpr& numeral) const {
  return read_width(numeral, 0, unbounded_loop - 1);
}

std::uint32_t TermReader::read_width(const SExpr& numeral, std::uint32_t least,
                                     std::uint32_t most) const {
  if (numeral.kind != SExpr::Kind::numeral) {
    source_.fail(numeral, "expected a numeral");
  }
  std::uint32_t count = 0;
  const std::errc fault = std::from_chars(numeral.text.begin(), numeral.text.end(), count).ec;
  if (fault != std::errc{} || count > most) {
    source_.fail(numeral, "this number may be at most " + std::to_string(most), ErrorKind::limit);
  }
  if (count < least) {
    source_.fail(numeral, "this number must be at least " + std::to_string(least));
  }
  return count;
}

std::vector<Sort> TermReader::bind_sorts(const SExpr& list) {
  if (!list.is_list()) {
    source_.fail(list, "expected a list of sort parameters");
  }
  std::vector<Sort> parameters;
  for (const SExpr& item : list.items) {
    const std::string_view name = read_name(item, "a sort parameter");
    parameters.push_back(bound_sorts_[name] = terms_.sorts().declare(quote_symbol(name)));
  }
  return parameters;
}

Sort TermReader::read_sort(const SExpr& sort) {
  budget_.poll();
  if (sort.has_head("_")) {
    return read_indexed_sort(sort);
  }
  if (sort.items.size() < 2) {
    return read_named_sort(sort, sort, {});
  }
  std::vector<Sort> arguments;
  for (const SExpr& argument : sort.items.subspan(1)) {
    arguments.push_back(read_sort(argument));
  }
  return read_named_sort(sort, sort.items[0], std::move(arguments));
}

Sort TermReader::read_named_sort(const SExpr& sort, const SExpr& name,
                                 std::vector<Sort> arguments) {
  const std::string_view text = read_name(name, "a sort");
  if (const auto bound = bound_sorts_.find(text); bound != bound_sorts_.end() && !sort.is_list()) {
    return bound->second;
  }
  const auto defined = scope_.sorts.find(text);
  const Sort found = placed(sort, [&] {
    if (defined == scope_.sorts.end()) {
      return built_in_sort(text, arguments, terms_.sorts());
    }
    const auto& [parameters, body] = defined->second;
    return parameters.size() == arguments.size()
               ? terms_.sorts().substitute(body, parameters, arguments)
               : Sort{};
  });
  if (!found.valid()) {
    const bool is_miscounted = sort.is_list() || defined != scope_.sorts.end();
    source_.fail(name, "unknown sort " + describe_symbol(text) +
                           (is_miscounted ? " with " + std::to_string(arguments.size()) +
                                                " sorts as its arguments"
                                          : ""));
  }
  return found;
}

Sort TermReader::read_indexed_sort(const SExpr& sort) {
  const std::span<const SExpr> items = sort.items;
  if (items.size() == 3 && items[1].is_symbol("BitVec")) {
    return terms_.sorts().bit_vector(read_width(items[2], 1, widest_bit_vector));
  }
  if (items.size() == 4 && items[1].is_symbol("FloatingPoint")) {
    return terms_.sorts().make(
        Sorts::Kind::floating_point,
        {read_width(items[2], 2, 63), read_width(items[3], 3, widest_bit_vector)});
  }
  source_.fail(sort, "expected (_ BitVec WIDTH) or (_ FloatingPoint EXPONENT SIGNIFICAND)");
}

}  // namespace upto::smt
