#include "core/algebra/smt/operators.h"

#include <array>

namespace upto::smt {
namespace {

using Form = Operator::Form;

// The first entry of each Op has its standard name.
constexpr auto operators = std::to_array<Operator>({
    {"not", Op::negation, "B:B"},
    {"and", Op::conjunction, "B*:B", Form::associative},
    {"or", Op::disjunction, "B*:B", Form::associative},
    {"=>", Op::disjunction, "BBB*:B", Form::implication},
    {"implies", Op::disjunction, "BBB*:B", Form::implication},
    {"=", Op::equal, "AAA*:B", Form::chain},
    {"iff", Op::equal, "BB:B", Form::chain},
    {"xor", Op::equal, "BB*:B", Form::exclusive_or},
    {"distinct", Op::distinct, "AA*:B"},
    {"ite", Op::if_then_else, "BAA:A"},

    {"+", Op::add, "NN*:N", Form::associative},
    {"-", Op::subtract, "NN*:N"},
    {"*", Op::multiply, "NN*:N", Form::associative},
    {"/", Op::divide, "RRR*:R", Form::left_nested},
    {"div", Op::quotient, "III*:I", Form::left_nested},
    {"mod", Op::modulo, "II:I"},
    {"abs", Op::absolute, "N:N"},
    {"<", Op::less, "NNN*:B", Form::chain},
    {"<=", Op::at_most, "NNN*:B", Form::chain},
    {">", Op::less, "NNN*:B", Form::reversed_chain},
    {">=", Op::at_most, "NNN*:B", Form::reversed_chain},
    {"to_real", Op::to_real, "I:R"},

    {"str.++", Op::concatenate, "SS*:S", Form::associative},
    {"str.len", Op::length, "S:I"},
    {"str.<", Op::precedes, "SSS*:B", Form::chain},
    {"str.<=", Op::precedes_or_equal, "SSS*:B", Form::chain},
    {"str.at", Op::character_at, "SI:S"},
    {"str.substr", Op::substring, "SII:S"},
    {"str.prefixof", Op::is_prefix, "SS:B"},
    {"str.suffixof", Op::is_suffix, "SS:B"},
    {"str.contains", Op::contains, "SS:B"},
    {"str.indexof", Op::index_of, "SSI:I"},
    {"str.replace", Op::replace, "SSS:S"},
    {"str.replace_all", Op::replace_all, "SSS:S"},
    {"str.replace_re", Op::replace_match, "SLS:S"},
    {"str.replace_re_all", Op::replace_matches, "SLS:S"},
    {"str.is_digit", Op::is_digit, "S:B"},
    {"str.to_code", Op::to_code, "S:I"},
    {"str.from_code", Op::from_code, "I:S"},
    {"str.to_int", Op::to_int, "S:I"},
    {"str.to.int", Op::to_int, "S:I"},
    {"str.to-int", Op::to_int, "S:I"},
    {"str.from_int", Op::from_int, "I:S"},
    {"str.from-int", Op::from_int, "I:S"},
    {"int.to.str", Op::from_int, "I:S"},
    {"str.in_re", Op::member, "SL:B"},
    {"str.in.re", Op::member, "SL:B"},
    {"str.in-re", Op::member, "SL:B"},

    {"str.to_re", Op::re_word, "S:L"},
    {"str.to.re", Op::re_word, "S:L"},
    {"str.to-re", Op::re_word, "S:L"},
    {"re.none", Op::re_none, ":L"},
    {"re.nostr", Op::re_none, ":L"},
    {"re.empty", Op::re_none, ":L"},
    {"re.all", Op::re_all, ":L"},
    {"re.allchar", Op::re_any_character, ":L"},
    {"re.range", Op::re_range, "SS:L"},
    {"re.++", Op::re_sequence, "LL*:L", Form::associative},
    {"re.union", Op::re_union, "LL*:L", Form::associative},
    {"re.inter", Op::re_intersection, "LL*:L", Form::associative},
    {"re.diff", Op::re_intersection, "LLL*:L", Form::difference},
    {"re.comp", Op::re_complement, "L:L"},
    {"re.complement", Op::re_complement, "L:L"},
    {"re.*", Op::re_loop, "L:L", Form::star},
    {"re.+", Op::re_loop, "L:L", Form::plus},
    {"re.opt", Op::re_loop, "L:L", Form::option},
});

// Each has a space on either side.
constexpr std::string_view foreign_operators =
    " to_int is_int rem ^ select store at-most at-least pble pbge pbeq"
    " concat extract repeat zero_extend sign_extend rotate_left rotate_right ext_rotate_left"
    " ext_rotate_right bvnot bvand bvor bvxor bvnand bvnor bvxnor bvcomp bvneg bvadd bvsub bvmul"
    " bvudiv bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr bvult bvule bvugt bvuge bvslt bvsle"
    " bvsgt bvsge bvredor bvredand bvumul_noovfl bvsmul_noovfl bvsmul_noudfl bv2nat bv2int int2bv"
    " nat2bv RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway roundTowardPositive"
    " roundTowardNegative roundTowardZero +oo -oo +zero -zero NaN fp fp.abs fp.neg fp.add fp.sub"
    " fp.mul fp.div fp.fma fp.sqrt fp.rem fp.roundToIntegral fp.min fp.max fp.leq fp.lt fp.geq"
    " fp.gt fp.eq fp.isNormal fp.isSubnormal fp.isZero fp.isInfinite fp.isNaN fp.isNegative"
    " fp.isPositive to_fp to_fp_unsigned fp.to_ubv fp.to_sbv fp.to_real fp.to_ieee_bv seq.unit"
    " seq.++ seq.len seq.extract seq.indexof seq.last_indexof seq.at seq.nth seq.contains"
    " seq.prefixof seq.suffixof seq.replace ";

// The letters of a signature, with their sorts settled for one list of arguments.
class Signature {
 public:
  Signature(const Operator& entry, TermList arguments, const Terms& terms)
      : letters_(entry.signature.substr(0, entry.signature.size() - 2)),
        repeats_(letters_.ends_with('*')),
        result_(entry.signature.back()) {
    letters_.remove_suffix(repeats_ ? 1 : 0);
    const std::size_t fewest = letters_.size() - (repeats_ ? 1 : 0);
    if (arguments.size() < fewest || (!repeats_ && arguments.size() > fewest)) {
      throw Error(ErrorKind::syntax, std::string(entry.name) + " takes " +
                                         (repeats_ ? "at least " : "") + std::to_string(fewest) +
                                         (fewest == 1 ? " argument" : " arguments") + ", not " +
                                         std::to_string(arguments.size()));
    }
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      const Sort given = terms.sort(arguments[index]);
      if (letter(index) == 'A' || letter(index) == 'N') {
        const bool widens = shared_ == int_sort && given == real_sort;
        shared_ = !shared_.valid() || widens ? given : shared_;
      }
    }
  }

  Sort argument(std::size_t index) const { return sort_of(letter(index)); }
  Sort result() const { return sort_of(result_); }

 private:
  char letter(std::size_t index) const { return letters_[std::min(index, letters_.size() - 1)]; }

  Sort sort_of(char code) const {
    if (code == 'N') {
      return shared_ == real_sort ? real_sort : int_sort;
    }
    return code == 'A' ? shared_
                       : Sort{static_cast<std::uint32_t>(std::string_view("BIRSL").find(code))};
  }

  std::string_view letters_;
  bool repeats_;
  char result_;
  Sort shared_;
};

Term make_chain(const Operator& entry, TermList arguments, Terms& terms) {
  std::vector<Term> links;
  for (std::size_t index = 1; index < arguments.size(); ++index) {
    Term left = arguments[index - 1];
    Term right = arguments[index];
    if (entry.form == Form::reversed_chain) {
      std::swap(left, right);
    }
    links.push_back(terms.make(entry.op, bool_sort, {left, right}));
  }
  return terms.conjoin(links);
}

Term make_nest(const Operator& entry, Sort sort, TermList arguments, Terms& terms) {
  Term nest = arguments[0];
  for (const Term argument : arguments.subspan(1)) {
    nest = terms.make(entry.op, sort, {nest, argument});
    nest = entry.form == Form::exclusive_or ? terms.negate(nest) : nest;
  }
  return nest;
}

Term make_term(const Operator& entry, Sort sort, std::span<Term> arguments, Terms& terms) {
  switch (entry.form) {
    case Form::plain:
      break;
    case Form::associative:
      if (arguments.size() < 2) {
        return arguments.empty() ? Terms::truth(entry.op == Op::conjunction) : arguments[0];
      }
      break;
    case Form::left_nested:
    case Form::exclusive_or:
      return make_nest(entry, sort, arguments, terms);
    case Form::chain:
    case Form::reversed_chain:
      return make_chain(entry, arguments, terms);
    case Form::implication:
      for (Term& premise : arguments.first(arguments.size() - 1)) {
        premise = terms.negate(premise);
      }
      break;
    case Form::difference:
      for (Term& removed : arguments.subspan(1)) {
        removed = terms.make(Op::re_complement, regex_sort, {removed});
      }
      break;
    case Form::star:
      return terms.loop(arguments[0], 0, unbounded_loop);
    case Form::plus:
      return terms.loop(arguments[0], 1, unbounded_loop);
    case Form::option:
      return terms.loop(arguments[0], 0, 1);
  }
  return terms.make(entry.op, sort, arguments);
}

}  // namespace

const Operator* find_operator(std::string_view name) {
  static const auto by_name = [] {
    std::unordered_map<std::string_view, const Operator*> table;
    for (const Operator& entry : operators) {
      table.emplace(entry.name, &entry);
    }
    return table;
  }();
  const auto found = by_name.find(name);
  return found == by_name.end() ? nullptr : found->second;
}

std::string_view operator_name(Op op) {
  return op == Op::re_loop ? "re.loop" : std::ranges::find(operators, op, &Operator::op)->name;
}

std::string describe_misfit(std::string_view function, std::size_t index, Term argument,
                            Sort wanted, const Terms& terms) {
  return "argument " + std::to_string(index + 1) + " of " + std::string(function) +
         " must have the sort " + terms.sorts().text(wanted) + ", not " +
         terms.sorts().text(terms.sort(argument));
}

Term coerce(Term term, Sort sort, Terms& terms) {
  if (sort != real_sort || terms.sort(term) != int_sort) {
    return term;
  }
  return terms.op(term) == Op::number ? terms.number(terms.text(term), real_sort)
                                      : terms.make(Op::to_real, real_sort, {term});
}

Term apply_operator(const Operator& entry, std::span<Term> arguments, Terms& terms) {
  const Signature signature(entry, arguments, terms);
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const Sort wanted = signature.argument(index);
    arguments[index] = coerce(arguments[index], wanted, terms);
    if (terms.sort(arguments[index]) != wanted) {
      throw Error(ErrorKind::syntax,
                  describe_misfit(entry.name, index, arguments[index], wanted, terms));
    }
  }
  return make_term(entry, signature.result(), arguments, terms);
}

std::string_view find_foreign_operator(std::string_view name) {
  if (name.empty() || name.find(' ') != std::string_view::npos) {
    return {};
  }
  const std::size_t at = foreign_operators.find(' ' + std::string(name) + ' ');
  return at == std::string_view::npos ? "" : foreign_operators.substr(at + 1, name.size());
}

}  // namespace upto::smt
