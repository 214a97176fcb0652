// Membership, compared with libpcre2 on random patterns.
#define PCRE2_CODE_UNIT_WIDTH 8

#include <doctest/doctest.h>
#include <pcre2.h>

#include <algorithm>
#include <random>

#include "core/automata/builder.h"
#include "core/automata/membership.h"
#include "core/base/utf8.h"
#include "core/engines/decide.h"
#include "core/syntax/regex.h"
#include "tests/support/rounds.h"

namespace upto {
namespace {

using Match = RegexOptions::Match;
using Texts = std::vector<std::string>;

class Pcre2 {
 public:
  // Its optimisations are off, since some of them change what matches.
  Pcre2(const std::string& pattern, Match match) {
    const std::uint32_t anchors = match == Match::full ? PCRE2_ANCHORED | PCRE2_ENDANCHORED : 0;
    int error = 0;
    PCRE2_SIZE offset = 0;
    code_ = pcre2_compile(reinterpret_cast<PCRE2_SPTR>(pattern.data()), pattern.size(),
                          PCRE2_UTF | PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE |
                              PCRE2_NO_DOTSTAR_ANCHOR | anchors,
                          &error, &offset, nullptr);
  }
  Pcre2(const Pcre2&) = delete;
  Pcre2& operator=(const Pcre2&) = delete;
  ~Pcre2() {
    pcre2_match_data_free(data_);
    pcre2_code_free(code_);
  }

  bool compiles() const { return code_ != nullptr; }

  // Nothing if it gives up.
  std::optional<bool> matches(const std::string& text) const {
    const int status = pcre2_match(code_, reinterpret_cast<PCRE2_SPTR>(text.data()), text.size(), 0,
                                   0, data_, nullptr);
    return status >= PCRE2_ERROR_NOMATCH ? std::optional(status >= 0) : std::nullopt;
  }

 private:
  pcre2_code* code_ = nullptr;
  pcre2_match_data* data_ = pcre2_match_data_create(1, nullptr);
};

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  std::string pattern() { return pick({"", "", "", "(?m)", "(?s)", "(?i)", "(?U)"}) + choice(3); }

  // Pieces of syntax in any order, for the corners of the grammar.
  std::string soup() {
    static const Texts pieces = {
        "a",   "b",    "A",    "1",       " ",         "-",         "\n",         "é",
        "[",   "[",    "[^",   "]",       "]",         "(",         ")",          ")",
        "(?:", "(?i)", "(?x)", "(?xx)",   "(?-i:",     "(?^)",      "(?#a)",      "(?<n>",
        "(?|", "(?=",  "(?<!", "(?>",     "(*F)",      "(*pla:",    "|",          "*",
        "+",   "?",    "{",    "}",       "{2}",       "{1,}",      "{,2}",       "{0}",
        ",",   ".",    "^",    "$",       "#",         ":",         "\\",         "\\Q",
        "\\E", "\\b",  "\\d",  "\\W",     "\\h",       "\\V",       "\\N",        "\\R",
        "\\K", "\\G",  "\\x",  "\\x61",   "\\x{E9}",   "\\0",       "\\141",      "\\12",
        "\\8", "\\cJ", "\\pL", "\\PL",    "\\p{Lu}",   "\\p{^Ll}",  "\\o{55}",    "\\-",
        "\\]", "[:",   ":]",   "[[:<:]]", "[:alpha:]", "[:upper:]", "[:^lower:]", "a-b"};
    std::string text = below(12) == 0 ? "(*UCP)" : "";
    for (std::size_t count = 1 + below(7); count > 0; --count) {
      text += pick(pieces);
    }
    return text;
  }

 private:
  std::size_t below(std::size_t bound) { return random_() % bound; }
  std::string pick(const Texts& texts) { return texts[below(texts.size())]; }

  std::string choice(int depth) {
    std::string text = sequence(depth);
    while (below(4) == 0) {
      text += "|" + sequence(depth);
    }
    return text;
  }

  std::string sequence(int depth) {
    std::string text;
    for (std::size_t count = below(4) + (depth == 3 ? 1 : 0); count > 0; --count) {
      text += below(4) == 0 ? assertion(depth) : repeated(depth);
    }
    return text;
  }

  std::string letter() {
    static const Texts letters = {"a",    "a",    "b",   " ",   "\\n", ".",
                                  "[ab]", "[^a]", "\\w", "\\s", "B"};
    return pick(letters);
  }

  std::string repeated(int depth) {
    static const Texts counts = {"*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"};
    std::string text = letter();
    if (depth > 0 && below(3) == 0) {
      text = pick({"(", "(?:", "(?:", "(?>", "(?m:"});
      text += choice(depth - 1) + ")";
    }
    if (below(3) == 0) {
      text += pick(counts);
      text += pick({"", "", "", "?", "+"});
    }
    return text;
  }

  std::string assertion(int depth) {
    if (depth == 0 || below(2) == 0) {
      return pick({"^", "$", "\\b", "\\b", "\\B", "\\A", "\\z", "\\Z"});
    }
    if (below(2) == 0) {
      const std::string opening = pick({"(?=", "(?!"});
      return opening + choice(depth - 1) + ")";
    }
    std::string text = pick({"(?<=", "(?<!"});
    for (std::size_t count = 1 + below(3); count > 0; --count) {
      text += below(3) == 0 ? assertion(depth - 1) : letter();
      text += count > 1 && below(4) == 0 ? "|" : "";
    }
    return text + ")";
  }

  std::mt19937 random_;
};

Texts all_words(const Texts& letters, std::size_t longest) {
  Texts words = {""};
  for (std::size_t first = 0; longest > 0; --longest) {
    for (const std::size_t end = words.size(); first < end; ++first) {
      for (const std::string& letter : letters) {
        words.push_back(words[first] + letter);
      }
    }
  }
  return words;
}

// Null if it is refused as `unsupported`, which is the only way in which a pattern that PCRE2
// compiles may be refused.
LanguagePointer parse_if_supported(const std::string& pattern, Match match, Budget& budget) {
  try {
    return parse_regex(pattern, {.match = match}, budget);
  } catch (const Error& error) {
    CHECK_MESSAGE(error.kind() == ErrorKind::unsupported, pattern, ": ", std::string(error.what()));
    return nullptr;
  }
}

// Returns whether the two could be compared. The mirror image is built apart, so it is tried too.
bool compare(const std::string& pattern, Match match, const Texts& words) {
  const Pcre2 reference(pattern, match);
  Budget budget;
  const LanguagePointer language =
      reference.compiles() ? parse_if_supported(pattern, match, budget) : nullptr;
  if (!language) {
    return false;
  }
  Builder builder(language->declaration(), budget);
  const Formula forwards = builder.build(*language);
  const Formula backwards = builder.build_reversed(*language);
  for (const std::string& text : words) {
    Word word = builder.algebra().read_word(Value::of(text));
    const bool found = accepts(builder.automaton(), forwards, word);
    std::ranges::reverse(word);
    if (found != reference.matches(text).value_or(found) ||
        found != accepts(builder.automaton(), backwards, word)) {
      FAIL_CHECK(pattern, std::string(match == Match::full ? " in full" : " in a search"), " on '",
                 text, "' gives ", found);
      break;
    }
  }
  return true;
}

TEST_CASE("random patterns with assertions match what they do in PCRE2") {
  const Texts words = all_words({"a", "b", " ", "\n"}, 4);
  const unsigned count = scaled(800);
  unsigned compared = 0;
  for (unsigned seed = 0; seed < count; ++seed) {
    const std::string pattern = Generator(seed).pattern();
    compared += compare(pattern, Match::full, words) ? 1 : 0;
    compare(pattern, Match::search, words);
  }
  CHECK(compared > count * 3 / 4);
}

TEST_CASE("whatever PCRE2 compiles is read alike, or refused as unsupported") {
  const Texts words = all_words({"a", "b", "A", "1", " ", "-", "\n", "]", "é", "É", "\b", "{"}, 2);
  const unsigned count = scaled(6000);
  unsigned compared = 0;
  for (unsigned seed = 0; seed < count; ++seed) {
    const Match match = seed % 2 == 0 ? Match::full : Match::search;
    compared += compare(Generator(seed).soup(), match, words) ? 1 : 0;
  }
  CHECK(compared > count / 5);
}

TEST_CASE("PCRE2 confirms counterexamples, and finds none where inclusion holds") {
  const Texts words = all_words({"a", "b", " ", "\n"}, 4);
  unsigned proofs = 0;
  for (unsigned seed = 0; seed < scaled(300); ++seed) {
    Generator generator(seed);
    const std::string left = generator.pattern();
    const std::string right = generator.pattern();
    const Match match = seed % 2 == 0 ? Match::full : Match::search;
    const Pcre2 left_reference(left, match);
    const Pcre2 right_reference(right, Match::search);
    Budget budget({.time_ms = 2000});
    const Question question{Question::Kind::subset, parse_if_supported(left, match, budget),
                            parse_if_supported(right, Match::search, budget)};
    if (!question.left || !question.right) {
      continue;
    }
    INFO(left, "  in  ", right);
    const auto refutes = [&](const std::string& word) {
      return left_reference.matches(word) == true && right_reference.matches(word) == false;
    };
    const Answer answer = decide(question, budget);
    if (answer.verdict == Verdict::fails) {
      CHECK(refutes(answer.counterexample->word.text));
    } else if (answer.verdict == Verdict::holds) {
      CHECK(std::ranges::none_of(words, refutes));
      ++proofs;
    }
  }
  CHECK(proofs > 50);
}

// Characters that Unicode 15 added or changed are left out: PCRE2 10.42 has Unicode 14.
TEST_CASE("named classes and ignored case agree with PCRE2 across Unicode") {
  const Pcre2 assigned("\\P{Cn}", Match::full);
  Texts characters;
  for (char32_t character = 0; character < 0x1F700; character += character < 0x600 ? 1 : 7) {
    std::string text;
    append_utf8(text, character);
    if (RangeSet::scalar_values().contains(character) && assigned.matches(text) == true) {
      characters.push_back(text);
    }
  }
  characters.insert(characters.end(), {"\u212A", "\u1E9E", "\u2126", "\u180E", "\u2028", "\u3000"});
  for (const char* pattern : {"\\p{Lu}",
                              "\\p{L&}",
                              "\\pN",
                              "\\p{Greek}",
                              "\\p{sc=Han}",
                              "\\p{Xan}",
                              "\\p{Xsp}",
                              "\\p{bc=R}",
                              "\\p{White_Space}",
                              "\\h",
                              "\\v",
                              "\\s",
                              "(*UCP)\\w",
                              "(*UCP)\\s",
                              "(*UCP)[[:graph:]]",
                              "(*UCP)[[:print:]]",
                              "(*UCP)[[:punct:]]",
                              "(?i)[a-z]",
                              "(?i)[^k]",
                              "(?i)[\\x{80}-\\x{3C9}]",
                              "(?i)\\p{Lu}",
                              "(?i)[[:upper:]]",
                              "(?i)\\w"}) {
    Budget budget;
    const RangeSet set = parse_character_set(pattern, budget);
    const Pcre2 reference(pattern, Match::full);
    for (const std::string& text : characters) {
      std::size_t offset = 0;
      const char32_t character = read_utf8(text, offset);
      if (reference.matches(text) != set.contains(character)) {
        FAIL_CHECK(std::string(pattern), " differs at ", static_cast<unsigned>(character));
      }
    }
  }
}

}  // namespace
}  // namespace upto
