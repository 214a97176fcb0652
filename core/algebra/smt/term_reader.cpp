#include "core/algebra/smt/term_reader.h"

#include <array>
#include <charconv>

#include "core/algebra/smt/literals.h"
#include "core/algebra/smt/operators.h"
#include "core/algebra/smt/z3_terms.h"

namespace upto::smt {
namespace {

// A quoted symbol is never a reserved word.
bool starts_with_word(const SExpr& list, std::string_view word) {
  return !list.items.empty() && list.items[0].text == word;
}

bool is_pair_list(const SExpr& list) {
  return list.is_list() && std::ranges::all_of(list.items, [](const SExpr& pair) {
           return pair.items.size() == 2 && pair.items[0].is_symbol();
         });
}

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::uint32_t count_of(std::string_view digits) {
  std::uint32_t count = 0;
  if (std::from_chars(digits.begin(), digits.end(), count).ec != std::errc{} ||
      count == unbounded_loop) {
    throw Error(ErrorKind::limit, "a bound may be at most " + std::to_string(unbounded_loop - 1));
  }
  return count;
}

}  // namespace

Term TermReader::read(const SExpr& term, Sort wanted) {
  return require_sort(term, read(term), wanted);
}

Term TermReader::require_sort(const SExpr& at, Term term, Sort wanted) {
  term = coerce(term, wanted, terms_);
  if (terms_.sort(term) != wanted) {
    source_.fail(at, "expected a term of sort " + terms_.sorts().text(wanted) +
                         ", but this has the sort " + terms_.sorts().text(terms_.sort(term)));
  }
  return term;
}

Term TermReader::read(const SExpr& term) {
  budget_.poll(4);
  if (!term.is_list()) {
    return read_atom(term);
  }
  if (term.items.empty()) {
    source_.fail(term, "expected a term, but these brackets are empty");
  }
  const std::string_view head = term.items[0].text;
  if (head == "let") {
    return read_let(term);
  }
  if (head == "forall" || head == "exists") {
    return read_quantifier(term);
  }
  if (head == "!") {
    return read_annotated(term);
  }
  if (head == "_" || head == "as") {
    return apply(term, {});
  }
  if (head == "match" || head == "lambda") {
    source_.fail(term, std::string(head) + " is not supported", ErrorKind::unsupported);
  }
  const std::size_t base = arguments_.size();
  for (const SExpr& item : term.items.subspan(1)) {
    const Term argument = read(item);
    arguments_.push_back(argument);
  }
  const Term result = apply(term.items[0], std::span(arguments_).subspan(base));
  arguments_.resize(base);
  return result;
}

Term TermReader::read_atom(const SExpr& atom) {
  if (atom.kind == SExpr::Kind::string) {
    return read_string(atom);
  }
  if (atom.kind == SExpr::Kind::keyword) {
    source_.fail(atom, "expected a term, but this is a keyword");
  }
  if (atom.is_symbol()) {
    return apply_named(atom, {});
  }
  return placed(atom, [&] { return read_number(atom.text, terms_); });
}

Term TermReader::read_string(const SExpr& literal) {
  budget_.poll(literal.text.size() / 16);
  const std::u32string characters = placed(literal, [&] {
    return read_string_literal(literal.text.substr(1, literal.text.size() - 2));
  });
  if (!allows_all_of_unicode_ &&
      std::ranges::any_of(characters, [](char32_t code) { return code > last_character; })) {
    source_.fail(literal, "this string has a character beyond U+2FFFF, the last of SMT-LIB");
  }
  return terms_.string(characters);
}

Term TermReader::read_let(const SExpr& term) {
  if (term.items.size() != 3 || !is_pair_list(term.items[1])) {
    source_.fail(term, "expected (let ((NAME TERM) ...) TERM)");
  }
  const std::span<const SExpr> bindings = term.items[1].items;
  std::vector<Term> values;
  for (const SExpr& binding : bindings) {
    values.push_back(read(binding.items[1]));
  }
  for (std::size_t index = 0; index < bindings.size(); ++index) {
    bound_[bindings[index].items[0].name()].push_back(values[index]);
  }
  const Term body = read(term.items[2]);
  unbind(term.items[1]);
  return body;
}

std::vector<Term> TermReader::bind_variables(const SExpr& list) {
  if (!is_pair_list(list)) {
    source_.fail(list, "expected a list of the form ((NAME SORT) ...)");
  }
  std::vector<Term> variables;
  for (const SExpr& pair : list.items) {
    variables.push_back(terms_.bound_variable(read_sort(pair.items[1])));
    bound_[pair.items[0].name()].push_back(variables.back());
  }
  open_variables_ += variables.size();
  return variables;
}

void TermReader::unbind(const SExpr& list) {
  for (const SExpr& pair : list.items) {
    const auto binding = bound_.find(pair.items[0].name());
    binding->second.pop_back();
    if (binding->second.empty()) {
      bound_.erase(binding);
    }
  }
}

Term TermReader::read_quantifier(const SExpr& term) {
  if (term.items.size() != 3 || term.items[1].items.empty()) {
    source_.fail(term, "expected (" + std::string(term.items[0].text) + " ((NAME SORT) ...) TERM)");
  }
  const bool is_universal = starts_with_word(term, "forall");
  std::vector<Term> parts = bind_variables(term.items[1]);
  const Term body = read(term.items[2], bool_sort);
  unbind(term.items[1]);
  open_variables_ -= parts.size();
  parts.push_back(is_universal ? body : terms_.negate(body));
  const Term universal = terms_.make(Op::for_all, bool_sort, parts);
  return is_universal ? universal : terms_.negate(universal);
}

// Attributes other than :named are hints, which change no meaning.
Term TermReader::read_annotated(const SExpr& term) {
  if (term.items.size() < 3 || term.items[2].kind != SExpr::Kind::keyword) {
    source_.fail(term, "expected (! TERM :ATTRIBUTE ...)");
  }
  const Term inner = read(term.items[1]);
  for (std::size_t index = 2; index < term.items.size(); ++index) {
    if (term.items[index].text != ":named") {
      continue;
    }
    if (index + 1 == term.items.size() || !term.items[index + 1].is_symbol()) {
      source_.fail(term.items[index], "expected a name after :named");
    }
    if (open_variables_ > 0 && !terms_[inner].is_ground) {
      source_.fail(term, "a term under a quantifier or with parameters cannot be named");
    }
    labels_.push_back({&term.items[index + 1], inner});
  }
  return inner;
}

Term TermReader::apply(const SExpr& head, std::span<Term> arguments) {
  if (starts_with_word(head, "_")) {
    return apply_indexed(head, arguments);
  }
  if (starts_with_word(head, "as")) {
    return apply_qualified(head, arguments);
  }
  read_name(head, "the name of a function");
  return apply_named(head, arguments);
}

Term TermReader::apply_named(const SExpr& name, std::span<Term> arguments) {
  const std::string_view text = name.name();
  if (arguments.empty()) {
    if (const auto bound = bound_.find(text); bound != bound_.end()) {
      return bound->second.back();
    }
  }
  const auto defined = scope_.functions.find(text);
  const bool is_defined = defined != scope_.functions.end();
  const Operator* entry = find_operator(text);
  // A constant may share its name with an operator.
  if (is_defined && (entry == nullptr || defined->second.parameters.size() == arguments.size())) {
    return apply_defined(name, defined->second, arguments);
  }
  if (entry != nullptr) {
    if (entry->op == Op::index_of && arguments.size() == 2) {
      std::array from_start = {arguments[0], arguments[1], terms_.number(0)};
      return apply_named(name, from_start);
    }
    return placed(name, [&] { return apply_operator(*entry, arguments, terms_); });
  }
  if (arguments.empty() && (text == "true" || text == "false")) {
    return Terms::truth(text == "true");
  }
  // As in Z3, -5 is a number unless it is declared.
  if (arguments.empty() && name.text.starts_with('-') && is_digits(text.substr(1))) {
    return terms_.make(Op::subtract, int_sort, {read_number(text.substr(1), terms_)});
  }
  if (text == "re.loop" && !arguments.empty()) {
    std::vector<std::uint32_t> bounds;
    for (const Term bound : arguments.subspan(1)) {
      if (terms_.op(bound) != Op::number || terms_.sort(bound) != int_sort) {
        source_.fail(name, "the bounds of re.loop must be numerals");
      }
      bounds.push_back(placed(name, [&] { return count_of(terms_.text(bound)); }));
    }
    return apply_loop(name, arguments.first(1), bounds);
  }
  return apply_foreign(name, {}, arguments);
}

Term TermReader::apply_defined(const SExpr& name, const Definition<Term>& function,
                               std::span<Term> arguments) {
  const std::vector<Term>& parameters = function.parameters;
  if (parameters.size() != arguments.size()) {
    source_.fail(name, describe_symbol(name.name()) + " takes " +
                           std::to_string(parameters.size()) + " arguments, not " +
                           std::to_string(arguments.size()));
  }
  if (parameters.empty()) {
    return function.body;
  }
  std::unordered_map<Term, Term> replacements;
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    const Sort wanted = terms_.sort(parameters[index]);
    const Term argument = coerce(arguments[index], wanted, terms_);
    if (terms_.sort(argument) != wanted) {
      source_.fail(name,
                   describe_misfit(describe_symbol(name.name()), index, argument, wanted, terms_));
    }
    replacements[parameters[index]] = argument;
  }
  return terms_.substitute(function.body, replacements, budget_);
}

Term TermReader::apply_indexed(const SExpr& head, std::span<Term> arguments) {
  if (head.items.size() < 3 || !head.items[1].is_symbol()) {
    source_.fail(head, "expected (_ NAME INDEX ...)");
  }
  const std::string_view name = head.items[1].name();
  const std::span<const SExpr> indices = head.items.subspan(2);
  if (name == "re.loop" || (name == "re.^" && indices.size() == 1)) {
    std::vector<std::uint32_t> bounds;
    for (const SExpr& index : indices) {
      bounds.push_back(read_count(index));
    }
    if (name == "re.^") {
      bounds.push_back(bounds.front());
    }
    return apply_loop(head, arguments, bounds);
  }
  if (indices.size() == 1 && arguments.empty()) {
    if (name == "char") {
      return read_character(head);
    }
    if (name.starts_with("bv") && is_digits(name.substr(2))) {
      return make_bit_vector(name.substr(2), read_width(indices[0], 1, widest_bit_vector), terms_);
    }
  }
  if (name == "divisible" && indices.size() == 1 && arguments.size() == 1) {
    const Term divisor = terms_.number(read_width(indices[0], 1, unbounded_loop));
    const Term dividend = require_sort(head, arguments[0], int_sort);
    return terms_.equal(terms_.make(Op::modulo, int_sort, {dividend, divisor}), terms_.number(0));
  }
  return apply_foreign(head.items[1], indices, arguments);
}

Term TermReader::read_character(const SExpr& head) {
  const SExpr& index = head.items[2];
  const bool is_hexadecimal = index.kind == SExpr::Kind::hexadecimal;
  const std::string_view digits = index.text.substr(is_hexadecimal ? 2 : 0);
  std::uint32_t code = 0;
  const auto [end, fault] =
      std::from_chars(digits.begin(), digits.end(), code, is_hexadecimal ? 16 : 10);
  if (fault != std::errc{} || end != digits.end() || code > last_character) {
    source_.fail(index, "expected a character's code, from #x0 to #x2FFFF");
  }
  return terms_.string(std::u32string(1, code));
}

Term TermReader::apply_loop(const SExpr& at, TermList arguments,
                            std::span<const std::uint32_t> bounds) {
  if (arguments.size() != 1 || terms_.sort(arguments[0]) != regex_sort || bounds.empty() ||
      bounds.size() > 2) {
    source_.fail(at, "a loop takes one term of sort RegLan, and one or two bounds");
  }
  return terms_.loop(arguments[0], bounds[0], bounds.size() == 2 ? bounds[1] : unbounded_loop);
}

Term TermReader::apply_qualified(const SExpr& head, std::span<Term> arguments) {
  if (head.items.size() != 3 || starts_with_word(head.items[1], "as")) {
    source_.fail(head, "expected (as NAME SORT)");
  }
  const SExpr& name = head.items[1];
  const Sort sort = read_sort(head.items[2]);
  const Sorts::Entry& entry = terms_.sorts()[sort];
  if (name.is_symbol("const") && entry.kind == Sorts::Kind::array && entry.arguments.size() == 2 &&
      arguments.size() == 1) {
    return terms_.make(Op::constant_array, sort,
                       {require_sort(head, arguments[0], entry.arguments[1])});
  }
  if (name.is_symbol("seq.empty") && arguments.empty()) {
    return entry.kind == Sorts::Kind::sequence ? terms_.make(Op::empty_sequence, sort, {})
                                               : require_sort(head, terms_.string(U""), sort);
  }
  return require_sort(head, apply(name, arguments), sort);
}

Term TermReader::apply_foreign(const SExpr& name, std::span<const SExpr> indices,
                               TermList arguments) {
  std::string spelling(find_foreign_operator(name.name()));
  if (spelling.empty()) {
    const bool is_constant = arguments.empty() && indices.empty();
    source_.fail(name, (is_constant ? "unknown constant " : "unknown function ") +
                           describe_symbol(name.name()));
  }
  for (const SExpr& index : indices) {
    spelling += ' ' + std::to_string(read_width(index, 0, widest_bit_vector));
  }
  if (!indices.empty()) {
    spelling = "(_ " + spelling + ')';
  }
  const Sort sort =
      placed(name, [&] { return Z3Terms(terms_, budget_).sort_of(spelling, arguments); });
  return terms_.foreign(spelling, sort, arguments);
}

}  // namespace upto::smt
