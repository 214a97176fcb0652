#include "core/algebra/symbol_algebra.h"

namespace upto {
namespace {

RangeSet numbers_below(std::size_t count) {
  return count == 0 ? RangeSet() : RangeSet::between(0, static_cast<char32_t>(count - 1));
}

}  // namespace

SymbolAlgebra::SymbolAlgebra(std::vector<std::string> names, Budget& budget)
    : RangeAlgebra(numbers_below(names.size()), {}, budget), names_(std::move(names)) {
  for (std::uint32_t number = 0; number < names_.size(); ++number) {
    budget.poll();
    letters_.emplace(names_[number], Letter{number});
  }
}

Letter SymbolAlgebra::letter(std::string_view name) const {
  const auto found = letters_.find(name);
  if (found == letters_.end()) {
    throw Error(ErrorKind::syntax, "'" + std::string(name) + "' is not a symbol of the alphabet");
  }
  return found->second;
}

Guard SymbolAlgebra::read_guard(const Value& names) {
  std::vector<Range> members;
  for (const Letter member : read_word(names)) {
    members.push_back({member.id, member.id});
  }
  return atom(RangeSet(std::move(members)));
}

Word SymbolAlgebra::read_word(const Value& word) {
  if (word.kind != Value::Kind::list) {
    throw Error(ErrorKind::syntax, "expected a list of symbols");
  }
  Word letters;
  for (const Value& item : word.items) {
    budget().poll();
    under_pointer("/" + std::to_string(letters.size()), [&] {
      if (item.kind != Value::Kind::text) {
        throw Error(ErrorKind::syntax, "expected the name of a symbol");
      }
      letters.push_back(letter(item.text));
    });
  }
  return letters;
}

Value SymbolAlgebra::print_word(std::span<const Letter> word) {
  std::vector<Value> items;
  for (const Letter member : word) {
    items.push_back(Value::of(name(member)));
  }
  return Value::list(std::move(items));
}

Value SymbolAlgebra::print_guard(Guard guard) {
  Word members;
  for (const Range range : ranges(guard)) {
    for (char32_t number = range.first; number <= range.last; ++number) {
      budget().poll();
      members.push_back(Letter{number});
    }
  }
  return print_word(members);
}

}  // namespace upto
