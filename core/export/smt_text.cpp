// SMT-LIB has intersection and complement, so a Boolean combination of regexes stays one.
#include "core/algebra/unicode_algebra.h"
#include "core/export/export.h"
#include "core/export/pattern.h"
#include "core/export/tidier.h"

namespace upto {
namespace {

using Kind = Expressions::Kind;
using Texts = std::vector<std::string>;

constexpr char32_t last_smt_character = 0x2FFFF;
constexpr std::size_t longest_term = 10'000'000;

std::string escaped(char32_t character) {
  if (character > last_smt_character) {
    throw Error(ErrorKind::unsupported,
                "SMT-LIB cannot write U+" + hexadecimal(character) + ", or anything above U+2FFFF");
  }
  if (character < ' ' || character > '~' || character == '\\') {
    return "\\u{" + hexadecimal(character) + "}";
  }
  return character == '"' ? "\"\"" : std::string(1, static_cast<char>(character));
}

std::string literal(const std::string& content) {
  return "(str.to_re \"" + content + "\")";
}

class SmtPrinter {
 public:
  explicit SmtPrinter(Builder& builder)
      : builder_(builder),
        terms_(builder.expressions()),
        algebra_(builder.algebra_as<RangeAlgebra>()) {}

  std::string print(Formula configuration) {
    builder_.budget().poll();
    if (const std::optional<Term> own = own_pattern_of(builder_, configuration)) {
      return print(*own);
    }
    const Formulas& formulas = builder_.formulas();
    if (const std::optional<Term> other = own_pattern_of(builder_, dual(configuration))) {
      return apply("re.comp", print(*other));
    }
    if (!formulas.is_leaf(configuration)) {
      Texts operands;
      for (const Formula operand : formulas.operands(configuration)) {
        operands.push_back(print(operand));
      }
      const bool all = formulas.kind(configuration) == Formulas::Kind::conjunction;
      return join(all ? "re.inter" : "re.union", operands);
    }
    if (is_dual(configuration)) {
      return apply("re.comp", print(dual(configuration)));
    }
    const std::optional<Term> found = pattern_of(builder_, configuration, export_limits);
    if (!found) {
      reject_large_pattern();
    }
    return print(*found);
  }

 private:
  std::string apply(const std::string& function, const std::string& arguments) {
    builder_.budget().poll(1 + arguments.size() / 64);
    if (arguments.size() > longest_term) {
      reject_large_pattern();
    }
    return "(" + function + " " + arguments + ")";
  }

  std::string join(const std::string& function, const Texts& operands) {
    std::string arguments;
    for (const std::string& operand : operands) {
      arguments += (arguments.empty() ? "" : " ") + operand;
    }
    return operands.size() == 1 ? arguments : apply(function, arguments);
  }

  std::string print(Term term) {
    builder_.budget().poll();
    if (term == no_word || term == any_word) {
      return term == no_word ? "re.none" : "re.all";
    }
    const Expressions::Node node = terms_.node(term);
    if (node.kind == Kind::letter) {
      return print_letter(node.guard());
    }
    if (node.kind == Kind::repeat) {
      return print_repeat(print(node.head), node.least, node.most);
    }
    if (node.kind != Kind::choice) {
      return print_sequence(parts_of(builder_, term));
    }
    Texts alternatives;
    for (const Term alternative : terms_.alternatives(term)) {
      alternatives.push_back(print(alternative));
    }
    return join("re.union", alternatives);
  }

  std::string print_letter(Guard guard) {
    if (guard == any_letter) {
      return "re.allchar";
    }
    if (algebra_.ranges(guard).back().last == algebra_.ranges(any_letter).back().last) {
      return apply("re.diff", "re.allchar " + print_letter(algebra_.negate(guard)));
    }
    Texts ranges;
    for (const Range range : algebra_.ranges(guard)) {
      const std::string first = escaped(range.first);
      ranges.push_back(
          range.first == range.last
              ? literal(first)
              : apply("re.range", "\"" + first + "\" \"" + escaped(range.last) + "\""));
    }
    return join("re.union", ranges);
  }

  std::string print_repeat(const std::string& body, std::uint32_t least, std::uint32_t most) {
    if (most != Expressions::unbounded) {
      return apply(most == 1
                       ? "re.opt"
                       : "(_ re.loop " + std::to_string(least) + " " + std::to_string(most) + ")",
                   body);
    }
    if (least <= 1) {
      return apply(least == 0 ? "re.*" : "re.+", body);
    }
    return join("re.++", {print_repeat(body, least, least), apply("re.*", body)});
  }

  std::optional<char32_t> only_character(Term term) const {
    const Expressions::Node& node = terms_.node(term);
    if (node.kind != Kind::letter) {
      return std::nullopt;
    }
    const std::span<const Range> ranges = algebra_.ranges(node.guard());
    return ranges.front().first == ranges.back().last ? std::optional(ranges.front().first)
                                                      : std::nullopt;
  }

  std::string print_sequence(const std::vector<Term>& parts) {
    Texts pieces;
    for (std::size_t at = 0; at < parts.size();) {
      std::string characters;
      for (; at < parts.size() && only_character(parts[at]); ++at) {
        characters += escaped(*only_character(parts[at]));
      }
      pieces.push_back(characters.empty() ? print(parts[at++]) : literal(characters));
    }
    return pieces.empty() ? literal("") : join("re.++", pieces);
  }

  Builder& builder_;
  Expressions& terms_;
  RangeAlgebra& algebra_;
};

}  // namespace

std::string write_smt_regex(const Language& language, Budget& budget) {
  require_unicode(language, "smt");
  Builder builder(language.declaration(), budget);
  return SmtPrinter(builder).print(builder.build(language));
}

}  // namespace upto
