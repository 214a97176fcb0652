#include "core/algebra/unicode_algebra.h"
#include "core/export/export.h"
#include "core/export/pattern.h"
#include "core/export/tidier.h"
#include "core/syntax/regex.h"

namespace upto {
namespace {

using Kind = Expressions::Kind;

constexpr PatternLimits guard_limits = {200, 1'000'000};
constexpr std::size_t longest_regex = 1'000'000;

std::string quantifier(std::uint32_t least, std::uint32_t most) {
  if (most == Expressions::unbounded) {
    return least == 0 ? "*" : least == 1 ? "+" : "{" + std::to_string(least) + ",}";
  }
  if (least == most) {
    return "{" + std::to_string(least) + "}";
  }
  return most == 1 ? "?" : "{" + std::to_string(least) + "," + std::to_string(most) + "}";
}

class RegexPrinter {
 public:
  explicit RegexPrinter(Builder& builder) : builder_(builder), terms_(builder.expressions()) {}

  std::string print(Term term) {
    builder_.budget().poll();
    const Expressions::Node node = terms_.node(term);
    switch (node.kind) {
      case Kind::letter:
        return print_letter(node.guard());
      case Kind::repeat:
        return print_atom(node.head) + quantifier(node.least, node.most);
      case Kind::sequence:
        return print_sequence(parts_of(builder_, term));
      case Kind::choice:
        return term == no_word ? print_character_set({}) : print_choice(term);
      default:
        return "()";
    }
  }

 private:
  std::string print_letter(Guard guard) {
    const std::string set = print_character_set(builder_.algebra_as<RangeAlgebra>().ranges(guard));
    return set == R"([^\x0A])" ? "." : set == R"(\x0A)" ? R"(\n)" : set;
  }

  std::string print_atom(Term term) {
    return terms_.node(term).kind == Kind::letter ? print(term) : "(" + print(term) + ")";
  }

  std::string print_sequence(const std::vector<Term>& parts) {
    std::string text;
    for (std::size_t first = 0, end = 0; first < parts.size(); first = end) {
      while (end < parts.size() && parts[end] == parts[first]) {
        ++end;
      }
      const auto count = static_cast<std::uint32_t>(end - first);
      const Kind kind = terms_.node(parts[first]).kind;
      const std::string part =
          kind == Kind::repeat ? print(parts[first]) : print_atom(parts[first]);
      if (kind != Kind::repeat && count > 1 && count * part.size() > 4) {
        text += part + quantifier(count, count);
        continue;
      }
      for (std::uint32_t copy = 0; copy < count; ++copy) {
        text += part;
      }
    }
    return checked(std::move(text));
  }

  std::string print_choice(Term term) {
    std::vector<std::string> alternatives;
    for (const Term alternative : terms_.alternatives(term)) {
      alternatives.push_back(alternative == empty_word ? "" : print(alternative));
    }
    std::ranges::sort(alternatives);
    std::string text;
    for (const std::string& alternative : alternatives) {
      text += alternative + "|";
    }
    text.pop_back();
    return checked(std::move(text));
  }

  std::string checked(std::string text) {
    builder_.budget().poll(text.size() / 64);
    if (text.size() > longest_regex) {
      reject_large_pattern();
    }
    return text;
  }

  Builder& builder_;
  Expressions& terms_;
};

// Counters and nesting have limits in PCRE2, which our own reader shares.
bool is_readable(const std::string& regex, Budget& budget) {
  try {
    parse_regex(regex, {}, budget);
    return true;
  } catch (const Error&) {
    return false;
  }
}

std::optional<std::string> regex_of(Builder& builder, Formula configuration, PatternLimits limits) {
  const std::optional<Term> term = pattern_of(builder, configuration, limits);
  if (!term) {
    return std::nullopt;
  }
  std::string regex = RegexPrinter(builder).print(*term);
  return is_readable(regex, builder.budget()) ? std::optional(std::move(regex)) : std::nullopt;
}

bool is_unicode(const Alphabet& alphabet) {
  return alphabet.kind == Alphabet::Kind::unicode || alphabet.kind == Alphabet::Kind::unspecified;
}

}  // namespace

std::string hexadecimal(char32_t number) {
  std::string digits;
  do {
    digits.insert(digits.begin(), "0123456789ABCDEF"[number & 15]);
    number >>= 4;
  } while (number != 0);
  return digits;
}

void require_unicode(const Language& language, std::string_view format) {
  const Alphabet& alphabet = language.declaration().alphabet;
  if (!is_unicode(alphabet)) {
    throw Error(ErrorKind::unsupported,
                "the format " + std::string(format) + " cannot hold a language over " +
                    std::string(name_of(alphabet.kind)) + "; json and dot take every alphabet");
  }
}

void reject_large_pattern() {
  throw Error(ErrorKind::limit,
              "no regular expression of a useful size was found for this "
              "language; the formats json and mata stay small");
}

std::optional<std::string> short_regex_of(Builder& builder, Formula configuration) {
  return is_unicode(builder.alphabet()) ? regex_of(builder, configuration, guard_limits)
                                        : std::nullopt;
}

std::string write_regex(const Language& language, Budget& budget) {
  require_unicode(language, "regex");
  Builder builder(language.declaration(), budget);
  std::optional<std::string> regex = regex_of(builder, builder.build(language), export_limits);
  if (!regex) {
    reject_large_pattern();
  }
  return std::move(*regex);
}

}  // namespace upto
