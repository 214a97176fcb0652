#include "core/algebra/alphabet.h"

#include <array>
#include <map>
#include <unordered_set>

#include "core/base/error.h"

namespace upto {
namespace {

using Names = std::vector<std::string>;

void add_new(Names& names, const Names& others) {
  if (names == others) {
    return;
  }
  std::unordered_set<std::string> known(names.begin(), names.end());
  for (const std::string& name : others) {
    if (known.insert(name).second) {
      names.push_back(name);
    }
  }
}

std::map<std::string, std::string> sorts_by_name(const Alphabet& alphabet) {
  std::map<std::string, std::string> sorts;
  for (std::size_t index = 0; index < alphabet.names.size(); ++index) {
    sorts[alphabet.names[index]] = alphabet.sorts[index];
  }
  return sorts;
}

void require_tests_apart_from_actions(const Alphabet& alphabet) {
  const std::unordered_set<std::string> tests(alphabet.names.begin(), alphabet.names.end());
  for (const std::string& action : alphabet.actions) {
    if (tests.contains(action)) {
      throw Error(ErrorKind::alphabet_mismatch,
                  "'" + action + "' is a test in one operand and an action in another");
    }
  }
}

}  // namespace

std::string_view name_of(Alphabet::Kind kind) {
  constexpr std::array names = {"unspecified", "unicode",         "symbols", "props",
                                "smt",         "guarded strings", "words"};
  return names.at(static_cast<std::size_t>(kind));
}

void Alphabet::join(const Alphabet& other) {
  if (other.kind == Kind::unspecified) {
    return;
  }
  if (kind == Kind::unspecified) {
    *this = other;
    return;
  }
  if (kind != other.kind) {
    throw Error(ErrorKind::alphabet_mismatch, "one operand is over " + std::string(name_of(kind)) +
                                                  " and another over " +
                                                  std::string(name_of(other.kind)));
  }
  if (kind == Kind::smt && sorts_by_name(*this) != sorts_by_name(other)) {
    throw Error(ErrorKind::alphabet_mismatch,
                "the operands' smt alphabets differ in their variables or sorts");
  }
  if (kind == Kind::words) {
    inner.front().join(other.inner.front());
  }
  add_new(names, other.names);
  add_new(actions, other.actions);
  if (kind == Kind::guarded_strings) {
    require_tests_apart_from_actions(*this);
  }
}

}  // namespace upto
