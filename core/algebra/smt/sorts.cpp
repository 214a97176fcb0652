#include "core/algebra/smt/sorts.h"

#include <algorithm>
#include <array>

#include "core/base/error.h"

namespace upto::smt {
namespace {

// It also bounds every recursion over a sort.
constexpr std::size_t longest_sort_text = 4096;

}  // namespace

Sorts::Sorts() {
  for (const char* name : {"Bool", "Int", "Real", "String", "RegLan"}) {
    add({Kind::basic, name});
  }
}

Sort Sorts::add(Entry entry) {
  entries_.push_back(std::move(entry));
  return {static_cast<std::uint32_t>(entries_.size() - 1)};
}

Sort Sorts::make(Kind kind, std::vector<std::uint32_t> indices, std::vector<Sort> arguments) {
  constexpr std::array heads = {"", "_ BitVec", "_ FloatingPoint", "RoundingMode", "Array", "Seq"};
  std::string printed = heads.at(static_cast<std::size_t>(kind));
  for (const std::uint32_t index : indices) {
    printed += ' ' + std::to_string(index);
  }
  // Two declared sorts may have one name, so the text is no key.
  std::string structure = printed;
  for (const Sort argument : arguments) {
    printed += ' ' + text(argument);
    structure += ' ' + std::to_string(argument.id);
  }
  if (const auto known = by_structure_.find(structure); known != by_structure_.end()) {
    return known->second;
  }
  if (printed.size() > longest_sort_text) {
    throw Error(ErrorKind::limit,
                "a sort takes more than " + std::to_string(longest_sort_text) + " bytes to write");
  }
  if (kind != Kind::rounding_mode) {
    printed = '(' + printed + ')';
  }
  const Sort sort = add({kind, std::move(printed), std::move(indices), std::move(arguments)});
  by_structure_.emplace(std::move(structure), sort);
  return sort;
}

Sort Sorts::declare(std::string text) {
  return add({Kind::declared, std::move(text)});
}

Sort Sorts::substitute(Sort sort, const std::vector<Sort>& from, const std::vector<Sort>& to) {
  if (const auto found = std::ranges::find(from, sort); found != from.end()) {
    return to[found - from.begin()];
  }
  const Entry& entry = entries_[sort.id];
  if (entry.arguments.empty()) {
    return sort;
  }
  std::vector<Sort> arguments = entry.arguments;
  for (Sort& argument : arguments) {
    argument = substitute(argument, from, to);
  }
  return make(entry.kind, entry.indices, std::move(arguments));
}

}  // namespace upto::smt
