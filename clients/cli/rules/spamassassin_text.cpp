#include "clients/cli/rules/spamassassin_text.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "clients/cli/rules/rule_files.h"
#include "core/base/error.h"

namespace upto::cli::spamassassin {
namespace {

// The plugin stops at this depth of tags within tags.
constexpr int most_passes = 6;
constexpr std::size_t longest_expansion = std::size_t{1} << 20;

// Perl's operators over numbers, of which `if` allows few.
class Condition {
 public:
  explicit Condition(std::string_view text) : rest_(text) {}

  bool holds() {
    const double value = disjunction();
    if (!trimmed(rest_).empty()) {
      fail();
    }
    return value != 0;
  }

 private:
  static constexpr int deepest = 100;
  static constexpr double version = 4.000001;
  static constexpr double perl_version = 5.036;

  [[noreturn]] static void fail() { throw Error(ErrorKind::syntax, "cannot read this condition"); }

  bool take(std::string_view token) {
    rest_ = trimmed(rest_);
    const bool found = rest_.starts_with(token);
    rest_.remove_prefix(found ? token.size() : 0);
    return found;
  }

  double disjunction() {
    double value = conjunction();
    while (take("||")) {
      value = (conjunction() != 0 || value != 0) ? 1 : 0;
    }
    return value;
  }

  double conjunction() {
    double value = comparison();
    while (take("&&")) {
      value = (comparison() != 0 && value != 0) ? 1 : 0;
    }
    return value;
  }

  double comparison() {
    const double left = operand();
    for (const std::string_view sign : {"<=", ">=", "==", "!=", "<", ">"}) {
      if (take(sign)) {
        const double right = operand();
        const char relation = left < right ? '<' : (left > right ? '>' : '=');
        return (sign == "!=" ? relation != '=' : sign.find(relation) != npos) ? 1 : 0;
      }
    }
    return left;
  }

  double operand() {
    if (++depth_ > deepest) {
      fail();
    }
    const double value = take("!") ? (operand() == 0 ? 1 : 0) : primary();
    --depth_;
    return value;
  }

  double primary() {
    if (take("(")) {
      const double value = disjunction();
      if (!take(")")) {
        fail();
      }
      return value;
    }
    if (take("plugin") || take("can") || take("has")) {
      if (!take("(") || rest_.find(')') == npos) {
        fail();
      }
      rest_.remove_prefix(rest_.find(')') + 1);
      return 1;
    }
    if (take("version")) {
      return version;
    }
    return take("perl_version") ? perl_version : number();
  }

  double number() {
    const std::string digits(rest_.substr(0, rest_.find_first_not_of("0123456789.")));
    if (digits.empty()) {
      fail();
    }
    rest_.remove_prefix(digits.size());
    return std::strtod(digits.c_str(), nullptr);
  }

  std::string_view rest_;
  int depth_ = 0;
};

// One pass of the plugin over a pattern.
class Expansion {
 public:
  Expansion(const Tags& tags, std::string regex) : tags_(tags), regex_(std::move(regex)) {}

  std::string run() {
    const std::string_view before = take_modifier("pre");
    const std::string_view after = take_modifier("post");
    const std::string_view between = take_modifier("inter");
    std::string result;
    std::string_view rest = regex_;
    for (std::size_t close = 0; (close = rest.find(tags_.end, close)) != npos;) {
      const std::size_t open = close == 0 ? npos : rest.rfind(tags_.start, close - 1);
      const std::size_t first = open + tags_.start.size();
      close += tags_.end.size();
      if (open == npos || first + tags_.end.size() >= close) {
        continue;
      }
      const std::string_view tag = rest.substr(open, close - open);
      const std::string_view meaning =
          definition("tag", rest.substr(first, close - tags_.end.size() - first));
      const bool follows_tag = open == 0 && !result.empty();
      result.append(follows_tag ? between : rest.substr(0, open));
      result.append(before).append(meaning.empty() ? tag : meaning).append(after);
      if (result.size() > longest_expansion) {
        throw Error(ErrorKind::syntax, "its tags expand to more than a megabyte");
      }
      rest.remove_prefix(std::exchange(close, 0));
    }
    return result.append(rest);
  }

 private:
  std::string_view definition(std::string_view kind, std::string_view name) const {
    const auto family = tags_.definitions.find(kind);
    if (family == tags_.definitions.end()) {
      return {};
    }
    const auto found = family->second.find(name);
    return found == family->second.end() ? std::string_view() : found->second;
  }

  // Removes <KIND NAME> from the pattern, and returns what it names.
  std::string_view take_modifier(const std::string& kind) {
    const std::string opening = tags_.start + kind + " ";
    const std::size_t open = regex_.find(opening);
    const std::size_t close = open == npos ? npos : regex_.find(tags_.end, open + opening.size());
    if (close == npos) {
      return {};
    }
    const std::string name = regex_.substr(open + opening.size(), close - open - opening.size());
    regex_.erase(open, close + tags_.end.size() - open);
    return definition(kind, name);
  }

  const Tags& tags_;
  std::string regex_;
};

}  // namespace

std::string_view take_word(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find_first_of(" \t"));
  text = trimmed(text.substr(word.size()));
  return word;
}

std::string uncommented(std::string_view line) {
  std::string text;
  for (const char byte : line) {
    if (byte != '#') {
      text += byte;
    } else if (text.ends_with('\\')) {
      text.back() = byte;
    } else {
      break;
    }
  }
  return std::string(trimmed(text));
}

bool condition_holds(std::string_view condition) {
  return Condition(condition).holds();
}

Pattern read_pattern(std::string_view text) {
  constexpr std::string_view openers = "{(<[";
  constexpr std::string_view closers = "})>]";
  const std::size_t prefix = text.starts_with("qr") ? 2 : (text.starts_with('m') ? 1 : 0);
  const char opener = text.size() > prefix ? text[prefix] : ' ';
  const bool is_mark = std::ispunct(static_cast<unsigned char>(opener)) != 0;
  if (prefix == 0 ? opener != '/' : !is_mark || opener == '_' || opener == '\\') {
    throw Error(ErrorKind::syntax, "expected a pattern, such as /text/i or m{text}");
  }
  text.remove_prefix(prefix + 1);
  const char closer = openers.find(opener) == npos ? opener : closers[openers.find(opener)];
  const std::size_t end = text.find_last_not_of("abcdefghijklmnopqrstuvwxyz");
  if (end == npos || text[end] != closer) {
    throw Error(ErrorKind::syntax, std::string("expected ") + closer +
                                       " and flags to end the pattern; a # in it is written \\#");
  }
  Pattern pattern{std::string(text.substr(0, end)), std::string(text.substr(end + 1))};
  // These change nothing in what matches, since SpamAssassin compiles every pattern with /aa.
  std::erase_if(pattern.flags,
                [](char flag) { return std::string_view("agop").find(flag) != npos; });
  return pattern;
}

void Tags::configure(std::string_view key, std::string_view value) {
  constexpr std::string_view prefix = "replace_";
  if (!key.starts_with(prefix) || value.empty()) {
    return;
  }
  key.remove_prefix(prefix.size());
  if (key == "start" || key == "end") {
    (key == "start" ? start : end) = value;
  } else {
    const std::string name(take_word(value));
    definitions[std::string(key)][name] = value;
  }
}

std::string Tags::expand(std::string regex) const {
  for (int pass = 0; pass < most_passes; ++pass) {
    regex = Expansion(*this, std::move(regex)).run();
  }
  return regex;
}

}  // namespace upto::cli::spamassassin
