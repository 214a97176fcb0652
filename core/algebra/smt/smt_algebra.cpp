#include "core/algebra/smt/smt_algebra.h"

#include "core/algebra/algebras.h"
#include "core/algebra/smt/diagram_printer.h"
#include "core/algebra/smt/integer_classes.h"
#include "core/algebra/smt/literals.h"
#include "core/algebra/smt/simplifier.h"

namespace upto {

std::unique_ptr<Algebra> make_smt_algebra(const Alphabet& alphabet, Budget& budget) {
  return std::make_unique<smt::SmtAlgebra>(alphabet, budget);
}

namespace smt {
namespace {

// So that atoms which arrive one by one are not classified over and over.
constexpr std::uint64_t calls_between_integer_tries = 8;

Diagram diagram_of(Guard guard) {
  return {guard.id};
}

Guard guard_of(Diagram diagram) {
  return {diagram.id};
}

// Runs `action`, and says in any Error that it throws which variable it was about.
template <typename Action>
auto about(std::string_view part, std::string_view variable, Action&& action) {
  try {
    return action();
  } catch (const Error& error) {
    throw Error(error.kind(), "in the " + std::string(part) + " of " + describe_symbol(variable) +
                                  ": " + error.what());
  }
}

}  // namespace

SmtAlgebra::SmtAlgebra(const Alphabet& alphabet, Budget& budget)
    : Algebra(budget), names_(alphabet.names), diagrams_(budget) {
  for (std::size_t index = 0; index < names_.size(); ++index) {
    const Sort sort = about("sort", names_[index], [&] {
      SExprReader source(alphabet.sorts[index], budget);
      const Sort read = TermReader(terms_, scope_, source, budget).read_sort(source.only("a sort"));
      if (read == regex_sort) {
        throw Error(ErrorKind::unsupported, "Z3 cannot solve for a language");
      }
      return read;
    });
    variables_.push_back(terms_.fresh_variable(sort));
    scope_.functions[names_[index]] = {{}, variables_.back()};
  }
}

Guard SmtAlgebra::atom(std::string_view text) {
  if (const auto known = read_guards_.find(text); known != read_guards_.end()) {
    return known->second;
  }
  SExprReader source(text, budget());
  SExpr written = source.only("a guard, which is one Boolean term");
  Term term = TermReader(terms_, scope_, source, budget()).read(written, bool_sort);
  bool is_positive = true;
  while (written.has_head("not") && terms_.op(term) == Op::negation) {
    written = written.items[1];
    term = terms_[term][0];
    is_positive = !is_positive;
  }
  Guard guard = (term == true_term) == is_positive ? any_letter : no_letter;
  if (terms_.op(term) != Op::truth) {
    if (!atom_numbers_.contains(term)) {
      atoms_.push_back({term, terms_.fresh_variable(bool_sort), print_sexpr(written, budget())});
      atom_numbers_[term] = atoms_.size() - 1;
    }
    guard = guard_of(diagrams_.literal(atom_numbers_[term], is_positive));
  }
  read_guards_.emplace(text, guard);
  return guard;
}

Guard SmtAlgebra::only(Letter letter) {
  const Value values = print_word(std::span(&letter, 1)).items[0];
  std::string equations;
  for (std::size_t index = 0; index < names_.size(); ++index) {
    equations += " (= " + quote_symbol(names_[index]) + ' ' + values.items[index].text + ')';
  }
  const std::size_t before = atoms_.size();
  try {
    const Guard guard = atom("(and" + equations + ')');
    letter_atoms_ += atoms_.size() - before;
    return guard;
  } catch (const Error&) {
    throw Stopped(StopReason::solver);  // a value that has no literal, such as an irrational one
  }
}

Guard SmtAlgebra::conjoin(Guard left, Guard right) {
  return guard_of(diagrams_.conjoin(diagram_of(left), diagram_of(right)));
}

Guard SmtAlgebra::disjoin(Guard left, Guard right) {
  return guard_of(diagrams_.disjoin(diagram_of(left), diagram_of(right)));
}

Guard SmtAlgebra::negate(Guard guard) {
  return guard_of(diagrams_.negate(diagram_of(guard)));
}

std::optional<Letter> SmtAlgebra::witness(Guard guard) {
  if (guard == no_letter) {
    return std::nullopt;
  }
  const Letter found = witnesses_.memoised(guard.id, [&] {
    if (solver_calls_ >= next_integer_try_) {
      sample_integers();
    }
    for (const Letter sample : samples_) {
      if (contains(guard, sample)) {
        return sample;
      }
    }
    if (has_all_classes()) {
      return Letter{};
    }
    const std::optional<Letter> fresh = find_letter(diagram_of(guard));
    if (fresh && !contains(guard, *fresh)) {
      throw Stopped(StopReason::solver);
    }
    return fresh.value_or(Letter{});
  });
  return found.valid() ? std::optional(found) : std::nullopt;
}

bool SmtAlgebra::contains(Guard guard, Letter letter) {
  Diagram at = diagram_of(guard);
  while (!diagrams_.is_leaf(at)) {
    budget().poll();
    at = holds(diagrams_.variable(at), letter) ? diagrams_.high(at) : diagrams_.low(at);
  }
  return at == true_diagram;
}

void SmtAlgebra::sample_integers() {
  if (variables_.size() != 1 || terms_.sort(variables_[0]) != int_sort ||
      integer_atoms_ == atoms_.size()) {
    return;
  }
  std::vector<Term> conditions;
  for (const Atom& known : atoms_) {
    conditions.push_back(known.term);
  }
  const auto classes = integer_classes(conditions, terms_, budget());
  integer_atoms_ = atoms_.size();
  next_integer_try_ = solver_calls_ + calls_between_integer_tries;
  if (!classes) {
    return;
  }
  samples_.clear();
  for (const auto& [value, truths] : *classes) {
    samples_.push_back(add_letter({.literals = {terms_.number(std::to_string(value))},
                                   .truths = {truths.begin(), truths.end()}}));
  }
  sampled_atoms_ = atoms_.size();
}

// No two samples are of one class: each was made because no other would do.
std::optional<std::vector<Letter>> SmtAlgebra::letter_classes(std::size_t most) {
  sample_integers();
  Diagram rest = true_diagram;
  for (std::size_t taken = 0; !has_all_classes() && samples_.size() <= most;) {
    for (; taken < samples_.size(); ++taken) {
      rest = diagrams_.subtract(rest, class_of(samples_[taken]));
    }
    if (!witness(guard_of(rest))) {
      sampled_atoms_ = atoms_.size();
    }
  }
  return samples_.size() <= most ? std::optional(samples_) : std::nullopt;
}

Diagram SmtAlgebra::class_of(Letter letter) {
  std::vector<Literal> literals;
  for (Variable number = 0; number < atoms_.size(); ++number) {
    literals.push_back({number, holds(number, letter)});
  }
  return diagrams_.cube(std::move(literals));
}

Term SmtAlgebra::term_of(Diagram guard, Term Atom::*meaning) {
  if (diagrams_.is_leaf(guard)) {
    return Terms::truth(guard == true_diagram);
  }
  budget().poll();
  return guard_terms_.memoised(pair_key(guard.id, meaning == &Atom::term ? 1 : 0), [&] {
    const Term then = term_of(diagrams_.high(guard), meaning);
    return terms_.choose(atoms_[diagrams_.variable(guard)].*meaning, then,
                         term_of(diagrams_.low(guard), meaning));
  });
}

Z3Terms& SmtAlgebra::z3() {
  if (!z3_) {
    z3_.emplace(terms_, budget(), Z3Context::shared(), Z3Terms::Division::total);
  }
  return *z3_;
}

// The incremental solver gives up on much that Z3's tactics decide.
std::optional<Letter> SmtAlgebra::find_letter(Diagram guard) {
  std::optional<Z3Model> model;
  if (guard == true_diagram) {
    model = z3().empty_model();
  } else if (!has_given_up_) {
    try {
      model = solve_quickly(guard);
    } catch (const Stopped& stopped) {
      if (stopped.reason() != StopReason::solver) {
        throw;
      }
      has_given_up_ = true;
    }
  }
  if (!model && has_given_up_) {
    model = solve_thoroughly(z3().translate(term_of(guard, &Atom::term)));
  }
  if (!model) {
    return std::nullopt;
  }
  samples_.push_back(add_letter({.model = std::move(*model)}));
  return samples_.back();
}

// Atoms are defined once, so what the solver learns about them serves every later guard.
std::optional<Z3Model> SmtAlgebra::solve_quickly(Diagram guard) {
  if (!solver_) {
    solver_.emplace(Z3Solver::Kind::simple, z3().context());
  }
  for (; defined_atoms_ < atoms_.size(); ++defined_atoms_) {
    const Atom& next = atoms_[defined_atoms_];
    solver_->add(z3().translate(terms_.equal(next.indicator, next.term)));
  }
  const Term question = terms_.fresh_variable(bool_sort);
  const Term condition = term_of(guard, &Atom::indicator);
  solver_->add(z3().translate(terms_.disjoin({terms_.negate(question), condition})));
  Z3_ast assumption = z3().translate(question);
  ++solver_calls_;
  std::optional<Z3Model> model;
  if (solver_->satisfiable(budget(), std::span(&assumption, 1))) {
    model = solver_->model();
  }
  solver_->add(z3().translate(terms_.negate(question)));
  return model;
}

std::optional<Z3Model> SmtAlgebra::solve_thoroughly(Z3_ast condition) {
  Z3Solver solver(Z3Solver::Kind::general, z3().context());
  solver.add(condition);
  ++solver_calls_;
  return solver.satisfiable(budget()) ? std::optional(solver.model()) : std::nullopt;
}

Letter SmtAlgebra::add_letter(KnownLetter letter) {
  letters_.push_back(std::move(letter));
  return {static_cast<std::uint32_t>(letters_.size() - 1)};
}

const Z3Model& SmtAlgebra::model_of(Letter letter) {
  KnownLetter& known = letters_[letter.id];
  if (known.model.get() == nullptr) {
    Z3_context context = z3().context()->get();
    Z3Model model = z3().empty_model();
    for (std::size_t index = 0; index < variables_.size(); ++index) {
      const Z3Ast value = z3().evaluate(model, known.literals[index]);
      Z3_app variable = Z3_to_app(context, z3().translate(variables_[index]));
      Z3_add_const_interp(context, model.get(), Z3_get_app_decl(context, variable), value.get());
    }
    known.model = std::move(model);
  }
  return known.model;
}

bool SmtAlgebra::holds(Variable atom, Letter letter) {
  std::vector<std::optional<bool>>& truths = letters_[letter.id].truths;
  truths.resize(atoms_.size());
  if (!truths[atom]) {
    truths[atom] = evaluate(atoms_[atom].term, letter);
  }
  return *truths[atom];
}

bool SmtAlgebra::evaluate(Term condition, Letter letter) {
  if (const std::vector<Term>& literals = letters_[letter.id].literals; !literals.empty()) {
    Simplifier evaluator(terms_, budget(), nullptr, [&](Term variable) {
      return literals[std::ranges::find(variables_, variable) - variables_.begin()];
    });
    if (const Term truth = evaluator.simplify(condition); terms_.is_literal(truth)) {
      return truth == true_term;
    }
  }
  const Z3Ast value = z3().evaluate(model_of(letter), condition);
  if (const std::optional<Term> truth = z3().literal_of(value)) {
    return truth == true_term;
  }
  // What remains has a quantifier, or an operator that Z3 does not evaluate.
  return solve_thoroughly(value.get()).has_value();
}

Word SmtAlgebra::read_word(const Value& word) {
  if (word.kind != Value::Kind::list) {
    throw Error(ErrorKind::syntax, R"(expected a list of letters, such as [{"c": "1"}])");
  }
  Word letters;
  for (const Value& letter : word.items) {
    letters.push_back(
        under_pointer('/' + std::to_string(letters.size()), [&] { return read_letter(letter); }));
  }
  return letters;
}

Letter SmtAlgebra::read_letter(const Value& letter) {
  if (letter.kind != Value::Kind::record) {
    throw Error(ErrorKind::syntax, "expected an object that gives each variable its value");
  }
  for (const std::string& key : letter.keys) {
    if (!scope_.functions.contains(key)) {
      throw Error(ErrorKind::syntax, "the alphabet has no variable " + describe_symbol(key));
    }
  }
  std::vector<Term> literals;
  for (std::size_t index = 0; index < names_.size(); ++index) {
    const auto key = std::ranges::find(letter.keys, names_[index]);
    if (key == letter.keys.end()) {
      throw Error(ErrorKind::syntax, "expected a value for " + describe_symbol(names_[index]));
    }
    literals.push_back(about("value", names_[index], [&] {
      return read_value(letter.items[key - letter.keys.begin()], terms_.sort(variables_[index]));
    }));
  }
  const auto [place, is_new] = read_letters_.try_emplace(literals);
  if (is_new) {
    place->second = add_letter({.literals = std::move(literals)});
  }
  return place->second;
}

Term SmtAlgebra::read_value(const Value& value, Sort sort) {
  if (value.kind != Value::Kind::text) {
    throw Error(ErrorKind::syntax, "expected an SMT-LIB term");
  }
  const Scope no_names;
  SExprReader source(value.text, budget());
  return TermReader(terms_, no_names, source, budget()).read(source.only("a value"), sort);
}

Value SmtAlgebra::print_word(std::span<const Letter> word) {
  std::unordered_map<Letter, Value> printed;
  std::vector<Value> letters;
  for (const Letter letter : word) {
    budget().poll(4);
    if (!printed.contains(letter)) {
      std::vector<Value> values;
      for (std::size_t variable = 0; variable < variables_.size(); ++variable) {
        values.push_back(Value::of(print_value(letter, variable)));
      }
      printed[letter] = Value::record(names_, std::move(values));
    }
    letters.push_back(printed[letter]);
  }
  return Value::list(std::move(letters));
}

std::string SmtAlgebra::print_value(Letter letter, std::size_t variable) {
  const std::vector<Term>& literals = letters_[letter.id].literals;
  if (!literals.empty() && terms_.is_literal(literals[variable]) &&
      terms_.sort(literals[variable]) == int_sort) {
    return print_term(literals[variable], terms_, budget());
  }
  return z3().print(z3().evaluate(model_of(letter), variables_[variable]));
}

Value SmtAlgebra::print_guard(Guard guard) {
  std::vector<std::string_view> texts;
  for (const Atom& known : atoms_) {
    texts.push_back(known.text);
  }
  return Value::of(print_diagram(diagrams_, diagram_of(guard), texts));
}

}  // namespace smt
}  // namespace upto
