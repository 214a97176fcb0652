// What the comparisons with real matchers cannot show: errors, warnings, limits, and the places
// where the dialects part.
#include <doctest/doctest.h>

#include "core/engines/decide.h"
#include "core/syntax/regex.h"

namespace upto {
namespace {

using enum RegexOptions::Dialect;
using enum RegexOptions::Match;
using Dialect = RegexOptions::Dialect;

LanguagePointer parse(const std::string& pattern, const RegexOptions& options = {}) {
  Budget budget;
  return parse_regex(pattern, options, budget);
}

bool matches(const std::string& pattern, const std::string& word, const RegexOptions& options) {
  Budget budget;
  return decide_membership(*parse(pattern, options), Value::of(word), budget).verdict ==
         Verdict::holds;
}

bool are_equal(const LanguagePointer& left, const LanguagePointer& right) {
  Budget budget;
  return decide({Question::Kind::equal, left, right}, budget).verdict == Verdict::holds;
}

Error error_of(const std::string& pattern, const RegexOptions& options = {}) {
  try {
    parse(pattern, options);
  } catch (const Error& error) {
    return error;
  }
  return {ErrorKind::internal, "no error"};
}

bool mentions(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

struct Refusal {
  Dialect dialect;
  std::string pattern;
  std::size_t column;
  std::string cause;
};

void check_refusals(ErrorKind kind, const std::vector<Refusal>& refusals) {
  for (const Refusal& refusal : refusals) {
    const Error error = error_of(refusal.pattern, {.dialect = refusal.dialect});
    INFO(refusal.pattern, ": ", std::string(error.what()));
    CHECK(error.kind() == kind);
    CHECK(error.pointer() == "/regex");
    CHECK(error.place().column == refusal.column);
    CHECK(mentions(error.what(), refusal.cause));
  }
}

TEST_CASE("what is not regular is refused by its name and its column") {
  check_refusals(ErrorKind::unsupported, {{pcre, "(é)b\\1", 5, "back-reference \\1"},
                                          {pcre, "(?<n>a)\\k<n>", 8, "back-reference \\k<n>"},
                                          {pcre, "(a)\\g{-1}", 4, "back-reference"},
                                          {pcre, "a(?R)?", 2, "recursion (?R)"},
                                          {pcre, "(a)(?1)", 4, "recursion"},
                                          {pcre, "(a)\\g<1>", 4, "recursion"},
                                          {pcre, "(a)?(?(1)b|c)", 5, "conditional"},
                                          {pcre, "a(*SKIP)b", 2, "verb (*SKIP)"},
                                          {pcre, "a\\X", 2, "grapheme"},
                                          {pcre, "x(?>(a*)*b)", 2, "atomic"},
                                          {python, "(?P<n>a)(?P=n)", 9, "back-reference"},
                                          {python, "(a)(?(1)b)", 4, "conditional"},
                                          {ecma, "\\1(a)", 1, "back-reference"},
                                          {ecma, "😀+", 1, "flag u"},
                                          {posix, "(a)\\1", 4, "back-reference"}});
}

TEST_CASE("a syntax error names its place, and what was expected") {
  check_refusals(ErrorKind::syntax, {{pcre, "é(a", 2, "expected )"},
                                     {pcre, "a)", 2, "closes no group"},
                                     {pcre, "a[b", 2, "expected ]"},
                                     {pcre, "[z-a]", 2, "backwards"},
                                     {pcre, "a{3,2}", 2, "backwards"},
                                     {pcre, "*a", 1, "something to repeat"},
                                     {pcre, "a**", 3, "something to repeat"},
                                     {pcre, "a\\", 2, "final backslash"},
                                     {pcre, "\\u00E9", 1, "\\x{hhhh}"},
                                     {pcre, "\\x{D800}", 1, "scalar value"},
                                     {pcre, "\\p{Klingon}", 1, "unknown property"},
                                     {pcre, "[:alpha:]", 1, "[[:alpha:]]"},
                                     {pcre, "a\xFF", 2, "UTF-8"},
                                     {python, "a(?i)b", 2, "at its start"},
                                     {python, "\\p{L}", 1, "no meaning"},
                                     {ecma, "a++", 3, "no possessive"},
                                     {posix, "[[:word:]]", 2, "unknown POSIX class"}});
  CHECK(error_of("a\n (b", {.flags = "x"}).place().line == 2);
  CHECK(error_of("a", {.flags = "iq"}).pointer() == "/flags");
  CHECK(error_of("a", {.flags = "uv", .dialect = ecma}).pointer() == "/flags");
}

TEST_CASE("the dialects differ where their matchers do") {
  struct Row {
    std::string pattern;
    std::string word;
    std::string accepted_by;  // the initials of pcre, python (y), ecma and grep
  };
  for (const Row& row : std::vector<Row>{{"^a$", "a\n", "py"},
                                         {"a.b", "a\rb", "pyg"},
                                         {"a.b", "a\nb", "g"},
                                         {"^\\w$", "é", "y"},
                                         {"^\\d$", "d", "g"},
                                         {"\\s", "\u00A0", "ye"},
                                         {"^a{,2}$", "aa", "yg"},
                                         {"^[\\w]$", "\\", "g"},
                                         {"^[[:digit:]]$", "1", "pg"},
                                         {"^a+?$", "", "g"},
                                         {"\\<a", "a", "g"},
                                         {"^a\\v$", "a\n", "p"}}) {
    for (const Dialect dialect : {pcre, python, ecma, posix}) {
      const char initial = "pyeg"[static_cast<int>(dialect)];
      INFO(row.pattern, " in ", initial);
      CHECK(matches(row.pattern, row.word, {"", search, dialect}) ==
            mentions(row.accepted_by, {&initial, 1}));
    }
  }
}

TEST_CASE("flags and constructs that only one dialect has") {
  CHECK(!matches("a$", "a\n", {"D", search}));
  CHECK(matches("\\w", "é", {"u"}));
  CHECK(are_equal(parse("a?[[:<:]]?1"), parse("1")));
  CHECK(matches("[a b]c d", "bcd", {"xx"}));
  CHECK(!matches("[a b]", " ", {"xx"}));
  CHECK(!matches("\\w", "é", {"a", full, python}));
  CHECK(!matches("b", "ab", {"y", search, ecma}));
  CHECK(matches("😀{2}", "😀😀", {"u", full, ecma}));
  const RegexOptions sets = {"v", full, ecma};
  CHECK(are_equal(parse("[[a-z]--[aeiou]]", sets), parse("[b-df-hj-np-tv-z]")));
  CHECK(are_equal(parse("[\\w&&[0-5x]]", sets), parse("[0-5x]")));
  CHECK(error_of("[\\q{ab}]", sets).kind() == ErrorKind::unsupported);
}

TEST_CASE("atomic groups and possessive quantifiers give nothing back") {
  CHECK(are_equal(parse("a++a"), parse("(?!)")));
  CHECK(are_equal(parse("(?>a|ab)c"), parse("ac")));
  CHECK(are_equal(parse("(?>a+?)b"), parse("ab")));
  CHECK(are_equal(parse("\"[^\"]*+\""), parse("\"[^\"]*\"")));
  CHECK(are_equal(parse("a{1,3}+a"), parse("aaaa")));
  CHECK(!matches("\\R\\n", "\r\n", {}));
}

TEST_CASE("what is probably not meant draws a warning") {
  const auto warning = [](const std::string& pattern, Dialect dialect) {
    const std::vector<std::string> all =
        parse(pattern, {.dialect = dialect})->declaration().warnings;
    return all.size() == 1 ? all[0] : "";
  };
  CHECK(mentions(warning("ab{,3}", pcre), "{,3} at column 3"));
  CHECK(mentions(warning("[\\w-.]", pcre), "no range"));
  CHECK(mentions(warning("(?<=a+)b", pcre), "fixed width"));
  CHECK(mentions(warning("[[:alpha:]]", python), "no POSIX classes"));
  CHECK(mentions(warning("\\d+", posix), "just that letter"));
  CHECK(mentions(warning("a*?", posix), "two quantifiers"));
  CHECK(parse("[\\w.-]+(?<=ab|c)")->declaration().warnings.empty());
}

TEST_CASE("counters stay counters, and nesting has a limit") {
  CHECK(matches("(a{1,1000000000}){1,1000000000}b", "aaab", {}));
  CHECK(!matches("(a{1000}){1000}", "aaa", {}));
  CHECK(error_of("a{1000000001}").kind() == ErrorKind::limit);
  CHECK(matches(std::string(10'000, '(') + "a" + std::string(10'000, ')'), "a", {}));
  for (const Dialect dialect : {pcre, python, ecma, posix}) {
    CHECK(error_of(std::string(1'000'000, '('), {.dialect = dialect}).kind() == ErrorKind::limit);
  }
  CHECK(error_of(std::string(1'000'000, '['), {"v", full, ecma}).kind() == ErrorKind::limit);
}

TEST_CASE("counterexamples are in printable ASCII where they can be") {
  const auto example = [](const std::string& pattern) {
    Budget budget;
    const Question question{Question::Kind::empty, parse(pattern, {"i", search})};
    return decide(question, budget).counterexample.value().word.text;
  };
  CHECK(example("\\b(?:no risks?|risk-? *free)\\b") == "no risk");
  CHECK(example("s(?<!\\w)k") == "ſk");
}

TEST_CASE("parsing obeys the budget") {
  const std::atomic<bool> cancelled = true;
  Budget budget({}, &cancelled);
  CHECK_THROWS_AS(parse_regex(std::string(100'000, 'a'), {}, budget), Stopped);
}

TEST_CASE("a guard is a regex for exactly one character") {
  Budget budget;
  CHECK(parse_character_set("[a-c]|x", budget) == RangeSet({{'a', 'c'}, {'x', 'x'}}));
  CHECK(parse_character_set("[\\s\\S]", budget) == RangeSet::scalar_values());
  CHECK(parse_character_set("(?i)k", budget) ==
        RangeSet({{'K', 'K'}, {'k', 'k'}, {0x212A, 0x212A}}));
  for (const char* pattern : {"", "ab", "a*", "\\b"}) {
    CHECK_THROWS_AS(parse_character_set(pattern, budget), Error);
  }
}

}  // namespace
}  // namespace upto
