#include "core/algebra/smt/folding.h"

#include <gmpxx.h>

#include <charconv>
#include <cstring>

#include "core/algebra/smt/literals.h"

namespace upto::smt {
namespace {

using Text = std::u32string_view;

// One operation on such numbers is quick, so limits hold although it cannot be interrupted.
constexpr std::size_t most_digits = 1'000'000;

void require_few_digits(std::size_t digits, Budget& budget) {
  budget.poll(1 + digits / 4);
  if (digits > most_digits) {
    throw Error(ErrorKind::limit,
                "an integer has more than " + std::to_string(most_digits) + " digits");
  }
}

mpz_class modulo(const mpz_class& dividend, const mpz_class& divisor) {
  mpz_class rest;
  mpz_mod(rest.get_mpz_t(), dividend.get_mpz_t(), divisor.get_mpz_t());
  return rest;
}

mpz_class accumulate(Op op, const std::vector<mpz_class>& values, Budget& budget) {
  mpz_class total = values[0];
  for (const mpz_class& value : std::span(values).subspan(1)) {
    if (op == Op::multiply) {
      total *= value;
    } else {
      total += op == Op::add ? value : -value;
    }
    require_few_digits(mpz_sizeinbase(total.get_mpz_t(), 10), budget);
  }
  return op == Op::subtract && values.size() == 1 ? -total : total;
}

// In linear time, unlike `find`, whose time is the product of the lengths at worst.
std::size_t find_piece(Text text, Text piece, std::size_t from, Budget& budget) {
  const auto* const bytes = reinterpret_cast<const char*>(text.data());
  constexpr std::size_t width = sizeof(char32_t);
  if (piece.empty()) {
    return from;
  }
  while (from + piece.size() <= text.size()) {
    budget.poll(1 + piece.size() / 16);
    const void* found = memmem(bytes + width * from, width * (text.size() - from), piece.data(),
                               width * piece.size());
    if (found == nullptr) {
      break;
    }
    const std::size_t offset = static_cast<const char*>(found) - bytes;
    if (offset % width == 0) {
      return offset / width;
    }
    from = offset / width + 1;
  }
  return Text::npos;
}

Text substring(Text text, std::int64_t start, std::int64_t count) {
  const bool is_inside = start >= 0 && start < std::ssize(text) && count > 0;
  return is_inside ? text.substr(start, count) : Text();
}

std::int64_t index_of(Text text, Text piece, std::int64_t from, Budget& budget) {
  if (from < 0 || from > std::ssize(text)) {
    return -1;
  }
  const std::size_t found = find_piece(text, piece, from, budget);
  return found == Text::npos ? -1 : static_cast<std::int64_t>(found);
}

struct Match {
  std::size_t start;
  std::size_t end;
};

// `find(from)` gives the next match, which is not empty if `replaces_all`.
template <typename Find>
std::u32string replace(Text text, Text replacement, bool replaces_all, Budget& budget,
                       Find&& find) {
  std::u32string result;
  std::size_t from = 0;
  while (const std::optional<Match> match = find(from)) {
    budget.poll(1 + replacement.size() / 16);
    result.append(text.substr(from, match->start - from)).append(replacement);
    from = match->end;
    if (!replaces_all) {
      break;
    }
  }
  return result.append(text.substr(from));
}

std::u32string replace_piece(Text text, Text piece, Text replacement, bool replaces_all,
                             Budget& budget) {
  return replace(text, replacement, replaces_all, budget, [&](std::size_t from) {
    const std::size_t at = find_piece(text, piece, from, budget);
    const bool is_found = at != Text::npos && !(replaces_all && piece.empty());
    return is_found ? std::optional(Match{at, at + piece.size()}) : std::nullopt;
  });
}

bool is_digits(Text text) {
  return !text.empty() && text.find_first_not_of(U"0123456789") == Text::npos;
}

Term integer_in(Text text, Terms& terms) {
  return is_digits(text) ? read_number(std::string(text.begin(), text.end()), terms)
                         : terms.number("-1");
}

Term digits_of(const std::string& digits, Terms& terms) {
  return terms.string(digits.starts_with('-') ? U"" : std::u32string(digits.begin(), digits.end()));
}

}  // namespace

std::int64_t clamped_value(Term integer, const Terms& terms) {
  const std::string& digits = terms.text(integer);
  std::int64_t value = digits.starts_with('-') ? -huge_number : huge_number;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return std::clamp(value, -huge_number, huge_number);
}

std::optional<Term> fold_integers(Op op, TermList arguments, Terms& terms, Budget& budget) {
  if (op < Op::add || op > Op::at_most || terms.sort(arguments[0]) != int_sort) {
    return std::nullopt;
  }
  std::vector<mpz_class> values;
  for (const Term argument : arguments) {
    require_few_digits(terms.text(argument).size(), budget);
    values.emplace_back(terms.text(argument), 10);
  }
  if (op == Op::less || op == Op::at_most) {
    return Terms::truth(op == Op::less ? values[0] < values[1] : values[0] <= values[1]);
  }
  mpz_class result;
  if (op == Op::quotient || op == Op::modulo) {
    if (values[1] == 0) {
      return std::nullopt;
    }
    const mpz_class rest = modulo(values[0], values[1]);
    result = op == Op::modulo ? rest : (values[0] - rest) / values[1];
  } else {
    result = op == Op::absolute ? abs(values[0]) : accumulate(op, values, budget);
  }
  return terms.number(result.get_str());
}

std::optional<Term> fold_strings(Op op, TermList arguments, Terms& terms, Budget& budget) {
  const auto text = [&](std::size_t index) {
    budget.poll(terms.characters(arguments[index]).size() / 16);
    return terms.characters(arguments[index]);
  };
  const auto number = [&](std::size_t index) { return clamped_value(arguments[index], terms); };
  switch (op) {
    case Op::length:
      return terms.number(terms.characters(arguments[0]).size());
    case Op::precedes:
      return Terms::truth(text(0) < text(1));
    case Op::precedes_or_equal:
      return Terms::truth(text(0) <= text(1));
    case Op::character_at:
      return terms.string(substring(text(0), number(1), 1));
    case Op::substring:
      return terms.string(substring(text(0), number(1), number(2)));
    case Op::is_prefix:
      return Terms::truth(text(1).starts_with(text(0)));
    case Op::is_suffix:
      return Terms::truth(text(1).ends_with(text(0)));
    case Op::contains:
      return Terms::truth(find_piece(text(0), text(1), 0, budget) != Text::npos);
    case Op::index_of:
      return terms.number(std::to_string(index_of(text(0), text(1), number(2), budget)));
    case Op::replace:
    case Op::replace_all:
      return terms.string(replace_piece(text(0), text(1), text(2), op == Op::replace_all, budget));
    case Op::is_digit:
      return Terms::truth(text(0).size() == 1 && is_digits(text(0)));
    case Op::to_code:
      return text(0).size() == 1 ? terms.number(text(0)[0]) : terms.number("-1");
    case Op::from_code:
      return terms.string(number(0) < 0 || number(0) > last_character
                              ? U""
                              : std::u32string(1, static_cast<char32_t>(number(0))));
    case Op::to_int:
      return integer_in(text(0), terms);
    case Op::from_int:
      return digits_of(terms.text(arguments[0]), terms);
    default:
      return std::nullopt;
  }
}

std::optional<Term> fold_matches(Op op, TermList arguments, Terms& terms, Budget& budget,
                                 RegexOracle& oracle) {
  if (op != Op::member && op != Op::replace_match && op != Op::replace_matches) {
    return std::nullopt;
  }
  const Text text = terms.characters(arguments[0]);
  if (op == Op::member) {
    return Terms::truth(oracle.accepts(arguments[1], text));
  }
  const bool replaces_all = op == Op::replace_matches;
  const Term at_start = terms.make(Op::re_sequence, regex_sort,
                                   {arguments[1], terms.make(Op::re_all, regex_sort, {})});
  // The leftmost match, and of those the shortest.
  const auto find = [&](std::size_t start) -> std::optional<Match> {
    for (; start <= text.size(); ++start) {
      const bool may_start = oracle.accepts(at_start, text.substr(start));
      for (std::size_t end = start + (replaces_all ? 1 : 0); may_start && end <= text.size();
           ++end) {
        if (oracle.accepts(arguments[1], text.substr(start, end - start))) {
          return Match{start, end};
        }
      }
    }
    return std::nullopt;
  };
  return terms.string(replace(text, terms.characters(arguments[2]), replaces_all, budget, find));
}

}  // namespace upto::smt
