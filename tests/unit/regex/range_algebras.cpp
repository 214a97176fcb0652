// The algebras whose guards are ranges, compared with sets of bits.
#include <doctest/doctest.h>

#include <random>
#include <set>

#include "core/algebra/symbol_algebra.h"
#include "core/algebra/unicode_algebra.h"
#include "core/syntax/regex.h"

namespace upto {
namespace {

using Bits = std::uint32_t;
constexpr char32_t width = 20;
constexpr Bits all_bits = (1U << width) - 1;

Bits sparse_bits(std::mt19937& random) {
  const Bits half = random();
  return half & random();
}

RangeSet set_of(Bits bits) {
  std::vector<Range> ranges;
  for (char32_t member = width; member-- > 0;) {
    if ((bits >> member & 1) != 0) {
      ranges.push_back({member, member});
    }
  }
  return RangeSet(ranges);
}

std::vector<std::string> numerals() {
  std::vector<std::string> names;
  for (char32_t number = 0; number < width; ++number) {
    names.push_back(std::to_string(number));
  }
  return names;
}

TEST_CASE("range sets are normalised") {
  CHECK(RangeSet({{5, 9}, {1, 2}, {3, 4}, {7, 8}, {20, 10}}) == RangeSet::between(1, 9));
  const RangeSet top = RangeSet::between(10, 0xFFFFFFFF);
  CHECK((top | RangeSet::of(0xFFFFFFFF)) == top);
  CHECK((top - top).empty());
}

TEST_CASE("operations on guards are those on sets, and equal sets have equal handles") {
  std::mt19937 random(1);
  Budget budget;
  SymbolAlgebra algebra(numerals(), budget);
  for (int round = 0; round < 500; ++round) {
    const Bits left = round == 0 ? all_bits : random() & all_bits;
    const Bits right = round % 50 == 1 ? 0 : sparse_bits(random) & all_bits;
    const Guard first = algebra.atom(set_of(left));
    const Guard second = algebra.atom(set_of(right));
    CHECK(algebra.conjoin(first, second) == algebra.atom(set_of(left & right)));
    CHECK(algebra.disjoin(first, second) == algebra.atom(set_of(left | right)));
    CHECK(algebra.negate(first) == algebra.atom(set_of(~left)));
    CHECK(set_of(left) - set_of(right) == set_of(left & ~right));
    const Letter letter{static_cast<std::uint32_t>(random() % width)};
    CHECK(algebra.contains(first, letter) == ((left >> letter.id & 1) != 0));
    const std::optional<Letter> witness = algebra.witness(second);
    CHECK((witness ? (right >> witness->id & 1) != 0 : right == 0));
  }
}

TEST_CASE("letter classes are one letter for each way in which the atoms can hold") {
  std::mt19937 random(2);
  for (int round = 0; round < 200; ++round) {
    Budget budget;
    SymbolAlgebra algebra(numerals(), budget);
    std::vector<Bits> signatures(width);
    for (int atom = 0; atom < round % 6; ++atom) {
      const Bits bits = sparse_bits(random);
      algebra.atom(set_of(bits));
      for (char32_t letter = 0; letter < width; ++letter) {
        signatures[letter] = signatures[letter] << 1 | (bits >> letter & 1);
      }
    }
    const std::multiset<Bits> expected = [&] {
      const std::set<Bits> distinct(signatures.begin(), signatures.end());
      return std::multiset<Bits>(distinct.begin(), distinct.end());
    }();
    const std::vector<Letter> letters = algebra.letter_classes(expected.size()).value();
    std::multiset<Bits> found;
    for (const Letter letter : letters) {
      found.insert(signatures[letter.id]);
    }
    CHECK(found == expected);
    CHECK(!algebra.letter_classes(expected.size() - 1));
  }
}

TEST_CASE("symbols are read and printed by name") {
  Budget budget;
  SymbolAlgebra algebra({"open", "read", "close"}, budget);
  const Value word = Value::list({Value::of("close"), Value::of("open")});
  CHECK(algebra.print_word(algebra.read_word(word)) == word);
  CHECK(algebra.print_guard(algebra.negate(algebra.read_guard(word))) ==
        Value::list({Value::of("read")}));
  CHECK_THROWS_WITH(algebra.read_word(Value::list({Value::of("write")})),
                    "'write' is not a symbol of the alphabet");
  CHECK_THROWS_AS(algebra.read_word(Value::of("open")), Error);
  CHECK(!SymbolAlgebra({}, budget).satisfiable(any_letter));
}

TEST_CASE("unicode witnesses are readable, and never surrogates") {
  Budget budget;
  UnicodeAlgebra algebra(budget);
  const auto witness = [&](const char* pattern) {
    return algebra.witness(algebra.atom(parse_character_set(pattern, budget))).value().id;
  };
  CHECK(witness("[\\s\\S]") == 'a');
  CHECK(witness("[^a-z]") == '0');
  CHECK(witness("\\s") == ' ');
  CHECK(witness("[^\\x00-\\x7F]") == U'À');
  CHECK(witness("[^\\x00-\\x{D7FF}]") == 0xE000);
  CHECK(algebra.atom(RangeSet::between(0xD800, 0xDFFF)) == no_letter);
}

TEST_CASE("printed unicode guards read back as the same set") {
  constexpr char32_t edges[] = {0,   '\n', ' ',  '&',  '-',    '.',    '[',     '\\',    ']',
                                '^', 'a',  0x7F, 0xA0, 0xD7FF, 0xE000, 0x1F600, 0x10FFFF};
  std::mt19937 random(3);
  const auto edge = [&] { return edges[random() % std::size(edges)]; };
  Budget budget;
  for (int round = 0; round < 2000; ++round) {
    std::vector<Range> ranges;
    for (int count = round % 5; count > 0; --count) {
      const char32_t first = edge();
      ranges.push_back({first, random() % 2 == 0 ? first : edge()});
    }
    const RangeSet set = RangeSet(ranges) & RangeSet::scalar_values();
    CHECK(parse_character_set(print_character_set(set.ranges()), budget) == set);
  }
}

}  // namespace
}  // namespace upto
