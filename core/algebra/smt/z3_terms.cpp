#include "core/algebra/smt/z3_terms.h"

#include <array>

#include "core/algebra/smt/literals.h"
#include "core/algebra/smt/operators.h"
#include "core/base/sexpr.h"

namespace upto::smt {
namespace {

constexpr std::size_t most_kept_patterns = 4096;

unsigned count_of(const std::vector<Z3_ast>& arguments) {
  return static_cast<unsigned>(arguments.size());
}

}  // namespace

Z3_sort Z3Terms::translate(Sort sort) {
  if (const auto known = sorts_.find(sort); known != sorts_.end()) {
    return known->second.first;
  }
  Z3_sort made = make_sort(sort);
  check_z3_error(z3());
  sorts_.emplace(sort, std::pair(made, own(Z3_sort_to_ast(z3(), made))));
  return made;
}

Z3_sort Z3Terms::make_sort(Sort sort) {
  const Sorts::Entry& entry = terms_.sorts()[sort];
  std::vector<Z3_sort> arguments;
  for (const Sort argument : entry.arguments) {
    arguments.push_back(translate(argument));
  }
  switch (entry.kind) {
    case Sorts::Kind::bit_vector:
      return Z3_mk_bv_sort(z3(), entry.indices[0]);
    case Sorts::Kind::floating_point:
      return Z3_mk_fpa_sort(z3(), entry.indices[0], entry.indices[1]);
    case Sorts::Kind::rounding_mode:
      return Z3_mk_fpa_rounding_mode_sort(z3());
    case Sorts::Kind::array:
      return Z3_mk_array_sort_n(z3(), arguments.size() - 1, arguments.data(), arguments.back());
    case Sorts::Kind::sequence:
      return Z3_mk_seq_sort(z3(), arguments[0]);
    case Sorts::Kind::declared:
      return Z3_mk_uninterpreted_sort(z3(), Z3_mk_int_symbol(z3(), static_cast<int>(sort.id)));
    case Sorts::Kind::basic:
      break;
  }
  if (sort == regex_sort) {
    return Z3_mk_re_sort(z3(), translate(string_sort));
  }
  constexpr std::array makers = {Z3_mk_bool_sort, Z3_mk_int_sort, Z3_mk_real_sort,
                                 Z3_mk_string_sort};
  return makers.at(sort.id)(z3());
}

// Operators make no sorts but these, and those that occur in their arguments' sorts.
Sort Z3Terms::sort_from(Z3_sort sort) {
  for (const Sort basic : {bool_sort, int_sort, real_sort}) {
    translate(basic);
  }
  for (const auto& [ours, theirs] : sorts_) {
    if (theirs.first == sort) {
      return ours;
    }
  }
  Sorts& sorts = terms_.sorts();
  const Z3_sort_kind kind = Z3_get_sort_kind(z3(), sort);
  if (kind == Z3_BV_SORT && Z3_get_bv_sort_size(z3(), sort) <= widest_bit_vector) {
    return sorts.bit_vector(Z3_get_bv_sort_size(z3(), sort));
  }
  if (kind == Z3_FLOATING_POINT_SORT) {
    return sorts.make(Sorts::Kind::floating_point,
                      {Z3_fpa_get_ebits(z3(), sort), Z3_fpa_get_sbits(z3(), sort)});
  }
  if (kind == Z3_ROUNDING_MODE_SORT) {
    return sorts.make(Sorts::Kind::rounding_mode, {});
  }
  if (kind == Z3_SEQ_SORT && !Z3_is_string_sort(z3(), sort)) {
    return sorts.make(Sorts::Kind::sequence, {}, {sort_from(Z3_get_seq_sort_basis(z3(), sort))});
  }
  throw Error(ErrorKind::unsupported,
              std::string("the sort ") + Z3_sort_to_string(z3(), sort) + " is not supported");
}

Z3_ast Z3Terms::translate(Term term) {
  if (const auto known = translations_.find(term); known != translations_.end()) {
    return known->second.get();
  }
  const Node node = terms_[term];
  budget_.poll(20 + node.arguments.size());
  std::vector<Z3_ast> arguments;
  for (const Term argument : node.arguments) {
    arguments.push_back(translate(argument));
  }
  Z3Ast made = node.op <= Op::variable ? make_leaf(term) : make_application(term, arguments);
  return translations_.emplace(term, std::move(made)).first->second.get();
}

Z3Ast Z3Terms::make_leaf(Term term) {
  const Node node = terms_[term];
  Z3_sort sort = translate(node.sort);
  switch (node.op) {
    case Op::truth:
      return own(term == true_term ? Z3_mk_true(z3()) : Z3_mk_false(z3()));
    case Op::number:
      return own(Z3_mk_numeral(z3(), terms_.text(term).c_str(), sort));
    case Op::string:
      return own(Z3_mk_string(z3(), escape_string(terms_.characters(term)).c_str()));
    default:
      return own(Z3_mk_const(z3(), Z3_mk_int_symbol(z3(), static_cast<int>(node.first)), sort));
  }
}

Z3Ast Z3Terms::make_application(Term term, const std::vector<Z3_ast>& arguments) {
  const Node node = terms_[term];
  switch (node.op) {
    case Op::apply:
      return make_uninterpreted(node, arguments);
    case Op::foreign:
      return instantiate(terms_.text(term), node.arguments, arguments);
    case Op::for_all: {
      std::vector<Z3_app> bound;
      for (std::size_t index = 0; index + 1 < arguments.size(); ++index) {
        bound.push_back(Z3_to_app(z3(), arguments[index]));
      }
      return own(
          Z3_mk_forall_const(z3(), 1, bound.size(), bound.data(), 0, nullptr, arguments.back()));
    }
    case Op::constant_array:
      return own(
          Z3_mk_const_array(z3(), translate(terms_.sorts()[node.sort].arguments[0]), arguments[0]));
    case Op::empty_sequence:
      return own(Z3_mk_seq_empty(z3(), translate(node.sort)));
    case Op::negation:
      return own(Z3_mk_not(z3(), arguments[0]));
    case Op::conjunction:
      return own(Z3_mk_and(z3(), count_of(arguments), arguments.data()));
    case Op::disjunction:
      return own(Z3_mk_or(z3(), count_of(arguments), arguments.data()));
    case Op::equal:
      return own(Z3_mk_eq(z3(), arguments[0], arguments[1]));
    case Op::distinct:
      return own(Z3_mk_distinct(z3(), count_of(arguments), arguments.data()));
    case Op::if_then_else:
      return own(Z3_mk_ite(z3(), arguments[0], arguments[1], arguments[2]));
    default:
      return node.op <= Op::to_real ? make_arithmetic(node, arguments)
                                    : make_regular(node, arguments);
  }
}

Z3Ast Z3Terms::make_uninterpreted(const Node& node, const std::vector<Z3_ast>& arguments) {
  std::vector<Z3_sort> domain;
  for (const Term argument : node.arguments) {
    domain.push_back(translate(terms_.sort(argument)));
  }
  Z3_sort range = translate(node.sort);
  Z3_func_decl function =
      Z3_mk_func_decl(z3(), Z3_mk_int_symbol(z3(), static_cast<int>(node.first)),
                      count_of(arguments), domain.data(), range);
  const Z3Ast kept = own(Z3_func_decl_to_ast(z3(), function));
  return own(Z3_mk_app(z3(), function, count_of(arguments), arguments.data()));
}

Z3Ast Z3Terms::make_arithmetic(const Node& node, const std::vector<Z3_ast>& arguments) {
  switch (node.op) {
    case Op::add:
      return own(Z3_mk_add(z3(), count_of(arguments), arguments.data()));
    case Op::subtract:
      return own(arguments.size() == 1 ? Z3_mk_unary_minus(z3(), arguments[0])
                                       : Z3_mk_sub(z3(), count_of(arguments), arguments.data()));
    case Op::multiply:
      return own(Z3_mk_mul(z3(), count_of(arguments), arguments.data()));
    case Op::absolute: {
      const Z3Ast negative = own(Z3_mk_unary_minus(z3(), arguments[0]));
      const Z3Ast is_negative = own(Z3_mk_lt(z3(), arguments[0], negative.get()));
      return own(Z3_mk_ite(z3(), is_negative.get(), negative.get(), arguments[0]));
    }
    case Op::less:
      return own(Z3_mk_lt(z3(), arguments[0], arguments[1]));
    case Op::at_most:
      return own(Z3_mk_le(z3(), arguments[0], arguments[1]));
    case Op::to_real:
      return own(Z3_mk_int2real(z3(), arguments[0]));
    default:
      return make_division(node, arguments[0], arguments[1]);
  }
}

Z3Ast Z3Terms::make_division(const Node& node, Z3_ast dividend, Z3_ast divisor) {
  const bool is_modulo = node.op == Op::modulo;
  Z3Ast result = own((is_modulo ? Z3_mk_mod : Z3_mk_div)(z3(), dividend, divisor));
  if (division_ == Division::open) {
    return result;
  }
  Z3_ast zero = translate(terms_.number("0", node.sort));
  const Z3Ast is_by_zero = own(Z3_mk_eq(z3(), divisor, zero));
  return own(Z3_mk_ite(z3(), is_by_zero.get(), is_modulo ? dividend : zero, result.get()));
}

Z3Ast Z3Terms::make_regular(const Node& node, const std::vector<Z3_ast>& arguments) {
  const auto is_no_character = [&](Term bound) {
    return terms_.op(bound) == Op::string && terms_.characters(bound).size() != 1;
  };
  switch (node.op) {
    case Op::concatenate:
      return own(Z3_mk_seq_concat(z3(), count_of(arguments), arguments.data()));
    case Op::re_sequence:
      return own(Z3_mk_re_concat(z3(), count_of(arguments), arguments.data()));
    case Op::re_union:
      return own(Z3_mk_re_union(z3(), count_of(arguments), arguments.data()));
    case Op::re_intersection:
      return own(Z3_mk_re_intersect(z3(), count_of(arguments), arguments.data()));
    case Op::re_loop:
      if (node.second == unbounded_loop && node.first < 2) {
        return own((node.first == 0 ? Z3_mk_re_star : Z3_mk_re_plus)(z3(), arguments[0]));
      }
      if (std::max(node.first, node.second == unbounded_loop ? 0 : node.second) > INT32_MAX) {
        throw Stopped(StopReason::solver);
      }
      return own(Z3_mk_re_loop(z3(), arguments[0], node.first,
                               node.second == unbounded_loop ? 0 : node.second));
    case Op::re_range:
      if (std::ranges::any_of(node.arguments, is_no_character)) {
        return instantiate("re.none", {}, {});
      }
      break;
    default:
      break;
  }
  return instantiate(operator_name(node.op), node.arguments, arguments);
}

Z3Ast Z3Terms::instantiate(std::string_view name, TermList terms,
                           const std::vector<Z3_ast>& arguments) {
  const Pattern pattern = pattern_of(name, terms);
  std::vector<Z3_ast> placeholders;
  for (const Z3Ast& placeholder : pattern.placeholders) {
    placeholders.push_back(placeholder.get());
  }
  return own(Z3_substitute(z3(), pattern.application.get(), count_of(arguments),
                           placeholders.data(), arguments.data()));
}

Sort Z3Terms::sort_of(std::string_view name, TermList arguments) {
  const Pattern pattern = pattern_of(name, arguments);
  return sort_from(Z3_get_sort(z3(), pattern.application.get()));
}

Z3Terms::Pattern Z3Terms::pattern_of(std::string_view name, TermList arguments) {
  Pattern pattern;
  std::string key(name);
  for (const Term argument : arguments) {
    budget_.poll(20);
    const std::string label = 'a' + std::to_string(pattern.placeholders.size());
    Z3_sort sort = translate(terms_.sort(argument));
    pattern.placeholders.push_back(
        own(Z3_mk_const(z3(), Z3_mk_string_symbol(z3(), label.c_str()), sort)));
    // The kept pattern holds the sort, so no other can take its number.
    key += ' ' + std::to_string(Z3_get_sort_id(z3(), sort));
  }
  auto& kept = context_->kept_terms();
  if (const auto known = kept.find(key); known != kept.end()) {
    pattern.application = known->second;
    return pattern;
  }
  pattern.application = parse_pattern(name, arguments, pattern.placeholders);
  if (kept.size() >= most_kept_patterns) {
    kept.clear();
  }
  kept.emplace(std::move(key), pattern.application);
  return pattern;
}

Z3Ast Z3Terms::parse_pattern(std::string_view name, TermList arguments,
                             const std::vector<Z3Ast>& placeholders) {
  budget_.poll(4000);
  std::string application(name);
  std::string sorts;
  std::vector<Z3_symbol> labels;
  std::vector<Z3_func_decl> constants;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    application += " a" + std::to_string(index);
    sorts += (index == 0 ? "" : " ") + terms_.sorts().text(terms_.sort(arguments[index]));
    constants.push_back(Z3_get_app_decl(z3(), Z3_to_app(z3(), placeholders[index].get())));
    labels.push_back(Z3_get_decl_name(z3(), constants.back()));
  }
  if (!arguments.empty()) {
    application = '(' + application + ')';
  }
  const std::string script = "(assert (= " + application + ' ' + application + "))";
  Z3_ast_vector parsed = Z3_parse_smtlib2_string(z3(), script.c_str(), 0, nullptr, nullptr,
                                                 labels.size(), labels.data(), constants.data());
  if (Z3_get_error_code(z3()) != Z3_OK) {
    throw Error(ErrorKind::syntax,
                std::string(name) + " does not apply to arguments of the sorts (" + sorts + ')');
  }
  const Z3Reference<Z3_ast_vector, Z3_ast_vector_inc_ref, Z3_ast_vector_dec_ref> assertions(z3(),
                                                                                            parsed);
  const Z3Ast equation = own(Z3_ast_vector_get(z3(), assertions.get(), 0));
  return own(Z3_get_app_arg(z3(), Z3_to_app(z3(), equation.get()), 0));
}

Z3Model Z3Terms::empty_model() const {
  return {z3(), Z3_mk_model(z3())};
}

Z3Ast Z3Terms::evaluate(const Z3Model& model, Term term) {
  Z3_ast translated = translate(term);
  budget_.poll(100);
  Z3Context::Watch watch(*context_, budget_);
  Z3_ast value = nullptr;
  const bool is_evaluated = Z3_model_eval(z3(), model.get(), translated, true, &value);
  watch.finish();
  if (!is_evaluated || Z3_get_error_code(z3()) != Z3_OK) {
    throw Stopped(StopReason::solver);
  }
  return own(value);
}

Z3Ast Z3Terms::interpret(const Z3Model& model, Term application) {
  Z3_func_decl function = Z3_get_app_decl(z3(), Z3_to_app(z3(), translate(application)));
  if (!Z3_model_has_interp(z3(), model.get(), function)) {
    return evaluate(model, application);
  }
  std::vector<Z3Ast> parameters;
  std::vector<Z3_ast> raw;
  for (const Term argument : terms_[application].arguments) {
    const std::string name = "x!" + std::to_string(parameters.size());
    Z3_sort sort = translate(terms_.sort(argument));
    parameters.push_back(own(Z3_mk_const(z3(), Z3_mk_string_symbol(z3(), name.c_str()), sort)));
    raw.push_back(parameters.back().get());
  }
  const Z3Reference<Z3_func_interp, Z3_func_interp_inc_ref, Z3_func_interp_dec_ref> table(
      z3(), Z3_model_get_func_interp(z3(), model.get(), function));
  Z3_ast otherwise = Z3_func_interp_get_else(z3(), table.get());
  Z3Ast body = otherwise == nullptr
                   ? evaluate(model, application)
                   : own(Z3_substitute_vars(z3(), own(otherwise).get(), count_of(raw), raw.data()));
  for (unsigned row = Z3_func_interp_get_num_entries(z3(), table.get()); row-- > 0;) {
    budget_.poll(20);
    const Z3Reference<Z3_func_entry, Z3_func_entry_inc_ref, Z3_func_entry_dec_ref> entry(
        z3(), Z3_func_interp_get_entry(z3(), table.get(), row));
    Z3Ast fits;
    for (unsigned column = 0; column < raw.size(); ++column) {
      const Z3Ast same =
          own(Z3_mk_eq(z3(), raw[column], Z3_func_entry_get_arg(z3(), entry.get(), column)));
      const std::array both = {fits.get(), same.get()};
      fits = column == 0 ? same : own(Z3_mk_and(z3(), 2, both.data()));
    }
    body = own(Z3_mk_ite(z3(), fits.get(), Z3_func_entry_get_value(z3(), entry.get()), body.get()));
  }
  return body;
}

std::optional<Term> Z3Terms::literal_of(const Z3Ast& value) {
  if (const Z3_lbool truth = Z3_get_bool_value(z3(), value.get()); truth != Z3_L_UNDEF) {
    return Terms::truth(truth == Z3_L_TRUE);
  }
  if (Z3_is_string(z3(), value.get())) {
    return terms_.string(characters_of(value));
  }
  if (Z3_get_sort_kind(z3(), Z3_get_sort(z3(), value.get())) == Z3_INT_SORT &&
      Z3_is_numeral_ast(z3(), value.get())) {
    return terms_.number(Z3_get_numeral_string(z3(), value.get()));
  }
  return std::nullopt;
}

std::u32string Z3Terms::characters_of(const Z3Ast& string) {
  const auto read_escaped = [&](const Z3Ast& piece) {
    const std::string quoted = quote_string(Z3_get_string(z3(), piece.get()));
    return read_string_literal(std::string_view(quoted).substr(1, quoted.size() - 2));
  };
  const auto simplify = [&](Z3_ast term) { return own(Z3_simplify(z3(), own(term).get())); };
  std::uint64_t length = 0;
  Z3_get_numeral_uint64(z3(), simplify(Z3_mk_seq_length(z3(), string.get())).get(), &length);
  std::u32string characters = read_escaped(string);
  if (characters.size() == length) {
    return characters;
  }
  // Some versions leave a backslash as it is, even where it then looks like an escape.
  characters.clear();
  for (std::uint64_t index = 0; index < length; ++index) {
    characters +=
        read_escaped(simplify(Z3_mk_seq_at(z3(), string.get(), translate(terms_.number(index)))));
  }
  return characters;
}

std::string Z3Terms::print(const Z3Ast& value) {
  if (const std::optional<Term> literal = literal_of(value)) {
    return print_term(*literal, terms_, budget_);
  }
  const std::string text = Z3_ast_to_string(z3(), value.get());
  SExprReader reader(text, budget_);
  return print_sexpr(reader.only("a value"), budget_);
}

}  // namespace upto::smt
