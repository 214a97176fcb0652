// Random constraints over a few short words, where every assignment can be tried.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <functional>
#include <random>
#include <set>

#include "core/algebra/smt/term_reader.h"
#include "core/smtlib/length_set.h"
#include "core/smtlib/matcher.h"
#include "core/smtlib/script/interpreter.h"
#include "tests/support/rounds.h"

namespace upto::smt {
namespace {

const std::array<std::string, 7> short_words = {"", "a", "b", "aa", "ab", "ba", "bb"};

// No string term is longer.
constexpr std::size_t longest_word = 6;

struct Values {
  std::array<std::string, 3> strings;
  int integer;
  bool truth;
};

template <typename Result>
struct Sample {
  std::string text;
  std::function<Result(const Values&)> value;
};

using Words = std::set<std::string>;

struct Regex {
  std::string text;
  Words words;  // those over a and b, up to `longest_word`
};

Words concatenation(const Words& left, const Words& right) {
  Words words;
  for (const std::string& first : left) {
    for (const std::string& second : right) {
      if (first.size() + second.size() <= longest_word) {
        words.insert(first + second);
      }
    }
  }
  return words;
}

Words repetition(const Words& body, std::size_t least, std::size_t most) {
  Words words;
  Words power{""};
  for (std::size_t count = 0; count <= most; ++count) {
    if (count >= least) {
      words.insert(power.begin(), power.end());
    }
    power = concatenation(power, body);
  }
  return words;
}

const Words all_words = repetition({"a", "b"}, 0, longest_word);

std::string call(std::string_view name, std::initializer_list<std::string> arguments) {
  std::string text = '(' + std::string(name);
  for (const std::string& argument : arguments) {
    text += ' ' + argument;
  }
  return text + ')';
}

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  Sample<bool> formula(int depth) {
    if (depth == 0) {
      return atom();
    }
    const Sample<bool> left = formula(depth - 1);
    const Sample<bool> right = formula(below(depth));
    const unsigned kind = below(5);
    // Each connective's truth table, as four bits.
    const unsigned table = std::array{0b1000U, 0b1110U, 0b1011U, 0b0110U, 0b1001U}[kind];
    return {call(std::array{"and", "or", "=>", "xor", "="}[kind], {left.text, right.text}),
            [=](const Values& at) {
              return (table >> ((left.value(at) ? 2 : 0) + (right.value(at) ? 1 : 0)) & 1) != 0;
            }};
  }

  Regex regex(int depth) {
    if (depth == 0) {
      const std::string& word = short_words[below(short_words.size())];
      const std::array<Regex, 3> special = {
          {{"re.all", all_words}, {"re.allchar", {"a", "b"}}, {"(re.range \"b\" \"z\")", {"b"}}}};
      return below(3) == 0 ? special[below(3)] : Regex{"(str.to_re \"" + word + "\")", {word}};
    }
    Regex left = regex(depth - 1);
    Regex right = regex(below(depth));
    const auto is_right = [&](const std::string& word) { return right.words.contains(word); };
    const unsigned least = below(3);
    const unsigned most = below(4);
    switch (below(7)) {
      case 0:
        return {call("re.*", {left.text}), repetition(left.words, 0, longest_word)};
      case 1:
        return {call(call("_ re.loop", {std::to_string(least), std::to_string(most)}), {left.text}),
                repetition(left.words, least, most)};
      case 2:
        left.words.merge(right.words);
        return {call("re.union", {left.text, right.text}), left.words};
      case 3:
        std::erase_if(left.words, std::not_fn(is_right));
        return {call("re.inter", {left.text, right.text}), left.words};
      case 4:
        left.words = all_words;
        std::erase_if(left.words, is_right);
        return {call("re.comp", {right.text}), left.words};
      default:
        return {call("re.++", {left.text, right.text}), concatenation(left.words, right.words)};
    }
  }

 private:
  unsigned below(unsigned bound) { return random_() % bound; }

  Sample<std::string> literal() {
    const std::string& word = short_words[below(short_words.size())];
    return {'"' + word + '"', [=](const Values&) { return word; }};
  }

  Sample<std::string> variable() {
    const unsigned index = below(3);
    return {std::string(1, "xyz"[index]), [=](const Values& at) { return at.strings[index]; }};
  }

  // A variable or a literal, perhaps chosen by a condition.
  Sample<std::string> plain_string() {
    if (below(6) != 0) {
      return below(8) == 0 ? literal() : variable();
    }
    const Sample<bool> condition = atom();
    const Sample<std::string> then = variable();
    const Sample<std::string> otherwise = literal();
    return {call("ite", {condition.text, then.text, otherwise.text}),
            [=](const Values& at) { return (condition.value(at) ? then : otherwise).value(at); }};
  }

  Sample<std::string> framed_string() {
    const Sample<std::string> inner = plain_string();
    const Sample<std::string> before = literal();
    const Sample<std::string> after = literal();
    if (below(2) == 0) {
      return inner;
    }
    return {call("str.++", {before.text, inner.text, after.text}),
            [=](const Values& at) { return before.value(at) + inner.value(at) + after.value(at); }};
  }

  Sample<std::string> subject() {
    const Sample<std::string> whole = framed_string();
    if (below(6) != 0) {
      return whole;
    }
    const std::size_t start = below(3);
    const std::size_t count = 1 + below(2);
    return {call("str.substr", {whole.text, std::to_string(start), std::to_string(count)}),
            [=](const Values& at) {
              const std::string text = whole.value(at);
              return text.substr(std::min(start, text.size()), count);
            }};
  }

  Sample<int> integer() {
    const Sample<std::string> measured = framed_string();
    const Sample<int> length{call("str.len", {measured.text}), [=](const Values& at) {
                               return static_cast<int>(measured.value(at).size());
                             }};
    const int number = static_cast<int>(below(5));
    switch (below(6)) {
      case 0:
        return {std::to_string(number), [=](const Values&) { return number; }};
      case 1:
        return {"k", [](const Values& at) { return at.integer; }};
      case 2:
        return {call("-", {call("*", {std::to_string(number), length.text}), "k"}),
                [=](const Values& at) { return number * length.value(at) - at.integer; }};
      case 3:
        return {call("mod", {length.text, "2"}),
                [=](const Values& at) { return length.value(at) % 2; }};
      default:
        return length;
    }
  }

  Sample<bool> relation() {
    Sample<std::string> left = subject();
    Sample<std::string> right = literal();
    if (below(2) == 0) {
      std::swap(left, right);
    }
    const unsigned kind = below(6);
    const std::array names = {"=",     "str.prefixof", "str.suffixof", "str.contains",
                              "str.<", "str.<="};
    return {call(names[kind], {left.text, right.text}), [=](const Values& at) {
              const std::string first = left.value(at);
              const std::string second = right.value(at);
              return std::array{first == second,         second.starts_with(first),
                                second.ends_with(first), first.find(second) != std::string::npos,
                                first < second,          first <= second}[kind];
            }};
  }

  Sample<bool> atom() {
    const unsigned kind = below(9);
    const bool is_equation = below(2) == 0;
    if (kind < 3) {
      const Sample<std::string> word = subject();
      const Regex language = regex(3);
      return {call("str.in_re", {word.text, language.text}),
              [=](const Values& at) { return language.words.contains(word.value(at)); }};
    }
    if (kind < 5) {
      const Sample<std::string> left = plain_string();
      const Sample<std::string> right = plain_string();
      return {call(is_equation ? "=" : "distinct", {left.text, right.text}),
              [=](const Values& at) { return (left.value(at) == right.value(at)) == is_equation; }};
    }
    if (kind < 7) {
      const Sample<int> left = integer();
      const Sample<int> right = integer();
      return {call(is_equation ? "=" : "<", {left.text, right.text}), [=](const Values& at) {
                return is_equation ? left.value(at) == right.value(at)
                                   : left.value(at) < right.value(at);
              }};
    }
    return below(5) == 0 ? Sample<bool>{"p", [](const Values& at) { return at.truth; }}
                         : relation();
  }

  std::mt19937 random_;
};

std::vector<Values> all_assignments() {
  std::vector<Values> all;
  for (std::size_t code = 0; code < 7 * 7 * 7 * 2 * 2; ++code) {
    all.push_back({{short_words[code % 7], short_words[code / 7 % 7], short_words[code / 49 % 7]},
                   static_cast<int>(code / 343 % 2),
                   code / 686 == 1});
  }
  return all;
}

std::string print(const Values& values) {
  return "sat\n((x \"" + values.strings[0] + "\")\n (y \"" + values.strings[1] + "\")\n (z \"" +
         values.strings[2] + "\")\n (k " + std::to_string(values.integer) + ")\n (p " +
         (values.truth ? "true" : "false") + "))\n";
}

TEST_CASE("answers and models agree with brute force, assertion by assertion") {
  std::string start = "(declare-const k Int)(declare-const p Bool)(assert (<= 0 k 1))";
  for (const std::string name : {"x", "y", "z"}) {
    start += call("declare-const", {name, "String"}) + "(assert (str.in_re " + name +
             " ((_ re.loop 0 2) (re.range \"a\" \"b\"))))";
  }
  for (unsigned seed = 0; seed < scaled(120); ++seed) {
    Generator generator(seed);
    Budget budget;
    Interpreter interpreter;
    std::string script = start;
    interpreter.run(start, {1, 1}, {}, budget);
    std::vector<Values> models = all_assignments();
    for (int step = 0; step < 8 && !models.empty(); ++step) {
      const Sample<bool> next = generator.formula(static_cast<int>(seed + step) % 3);
      std::erase_if(models, std::not_fn(next.value));
      const std::string commands = call("assert", {next.text}) + "(check-sat)" +
                                   (models.empty() ? "" : "(get-value (x y z k p))");
      script += '\n' + commands;
      const std::string output =
          interpreter.run(commands, {1, 1}, {.may_hand_over = false}, budget).output;
      INFO(script, "\n", output);
      const auto is_printed = [&](const Values& model) { return print(model) == output; };
      REQUIRE((models.empty() ? output == "unsat\n" : std::ranges::any_of(models, is_printed)));
    }
  }
}

TEST_CASE("direct matching, layers and counting agree with the words of an expression") {
  for (unsigned seed = 0; seed < scaled(200); ++seed) {
    const Regex regex = Generator(seed).regex(3);
    INFO(regex.text);
    Budget budget;
    Terms terms;
    Stats stats;
    SExprReader source(regex.text, budget);
    const Term term = TermReader(terms, {}, source, budget).read(source.only("a regex"));
    const auto matches = [&](const std::string& word) {
      return match_directly(term, std::u32string(word.begin(), word.end()), terms, budget).value();
    };
    Words matched;
    std::ranges::copy_if(all_words, std::inserter(matched, matched.end()), matches);
    CHECK(matched == regex.words);
    Languages languages(terms, budget, stats);
    LengthSet layers(languages, languages.language_of(term));
    auto counted = CountedExpression::of(languages.language_of(term), languages);
    const std::uint64_t length = seed % 11;
    const std::optional<std::u32string> expected = layers.find_word(length);
    const auto word = counted ? counted->find_word(length) : expected;
    REQUIRE(word.has_value() == expected.has_value());
    CHECK((!word || (word->size() == length && languages.accepts(term, *word))));
  }
}

TEST_CASE("the lengths of sums of cycles agree with a table") {
  std::mt19937 random(1);
  for (unsigned round = 0; round < scaled(30); ++round) {
    const std::array<std::size_t, 3> sizes = {1 + random() % 20, 2 + random() % 30, random() % 9};
    const auto block = [&](std::size_t index) {
      return "(str.to_re \"" + std::string(sizes[index], "abc"[index]) + "\")";
    };
    std::vector<bool> is_possible(700);
    for (std::size_t length = sizes[2]; length < is_possible.size(); ++length) {
      is_possible[length] = length == sizes[2] ||
                            (length >= sizes[0] && is_possible[length - sizes[0]]) ||
                            (length >= sizes[1] && is_possible[length - sizes[1]]);
    }
    const std::size_t least = random() % 600;
    const std::size_t remainder = random() % 6;
    bool expected = false;
    for (std::size_t length = least; length <= least + 20; ++length) {
      expected = expected || (is_possible[length] && length % 6 == remainder);
    }
    const std::string script =
        "(declare-const x String)(declare-const k Int)(assert (str.in_re x " +
        call("re.++", {call("re.*", {block(0)}), block(2), call("re.*", {block(1)})}) +
        "))(assert (= (str.len x) (+ (* 6 k) " + std::to_string(remainder) + ")))(assert " +
        call("<=", {std::to_string(least), "(str.len x)", std::to_string(least + 20)}) +
        ")(check-sat)";
    Budget budget;
    INFO(script);
    CHECK(Interpreter().run(script, {1, 1}, {.may_hand_over = false}, budget).output ==
          (expected ? "sat\n" : "unsat\n"));
  }
}

}  // namespace
}  // namespace upto::smt
