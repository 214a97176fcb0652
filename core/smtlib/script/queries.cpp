#include "core/smtlib/script/queries.h"

#include <cmath>
#include <numeric>

#include "core/base/minimal_subset.h"
#include "core/smtlib/script/limits.h"

namespace upto::smt {
namespace {

using Candidate = Check::Assumption;

// Leaving an assertion out can make the rest far harder, so a core is shrunk only for so long.
constexpr double least_shrinking_ms = 2000;
constexpr double shrinking_checks = 50;

std::string bracketed(const std::vector<std::string>& items, std::string_view separator) {
  std::string text = "(";
  for (const std::string& item : items) {
    text.append(&item == items.data() ? "" : separator).append(item);
  }
  return text + ')';
}

// An evaluator in the last model, with all that it needs.
class Valuation {
 public:
  explicit Valuation(const Command& command)
      : languages_(command.state.terms, command.budget, stats_),
        evaluator_(command.state.check->result->model, command.state.terms, languages_) {}

  Evaluator* operator->() { return &evaluator_; }

 private:
  Stats stats_;
  Languages languages_;
  Evaluator evaluator_;
};

std::string print_definition(const AssertionStack::Named<Term>& function, const Terms& terms,
                             Valuation& valuation) {
  const auto& [parameters, body] = function.definition;
  std::vector<std::string> signature;
  for (const Term parameter : parameters) {
    signature.push_back("(x!" + std::to_string(signature.size()) + ' ' +
                        terms.sorts().text(terms.sort(parameter)) + ')');
  }
  return "(define-fun " + quote_symbol(function.name) + ' ' + bracketed(signature, " ") + ' ' +
         terms.sorts().text(terms.sort(body)) + ' ' +
         (parameters.empty() ? valuation->print(body) : valuation->print_function(body)) + ')';
}

// The names of those `candidates` that, with `background`, are needed for a contradiction.
std::string print_core(const Command& command, std::vector<Term> background,
                       const std::vector<Candidate>& candidates, bool may_hand_over) {
  const double allowed_ms =
      std::max(least_shrinking_ms, shrinking_checks * command.state.check->stats.ms);
  Budget budget(limits_within(command.budget, std::llround(allowed_ms)),
                command.budget.cancellation());
  const std::size_t background_size = background.size();
  std::vector<std::size_t> core(candidates.size());
  std::iota(core.begin(), core.end(), 0);
  try {
    shrink_to_minimal(core, [&](std::span<const std::size_t> some) {
      background.resize(background_size);
      for (const std::size_t index : some) {
        background.push_back(candidates[index].term);
      }
      Stats stats;
      return command.state.solver.check(background, may_hand_over, budget, stats).status ==
             Status::unsat;
    });
  } catch (const Stopped&) {
    // What is left is a core, if not a minimal one.
  }
  std::ranges::sort(core);
  std::vector<std::string> names;
  for (const std::size_t index : core) {
    names.push_back(candidates[index].text);
  }
  return bracketed(names, " ");
}

std::string print_statistics(const Stats& stats) {
  std::vector<std::string> lines{
      ":engine " + quote_string(stats.engine),
      std::string(":handed-over ") + (stats.engine == hand_over_engine ? "true" : "false"),
      ":time " + std::to_string(stats.ms / 1000), ":explored " + std::to_string(stats.explored),
      ":solver-calls " + std::to_string(stats.solver_calls)};
  for (auto [name, total] : stats.counters) {
    std::ranges::replace(name, '_', '-');
    lines.push_back(':' + name + ' ' + std::to_string(total));
  }
  return bracketed(lines, "\n ");
}

std::string_view keyword_of(const Command& command) {
  if (command[0].kind != SExpr::Kind::keyword) {
    command.source.fail(command[0], "expected a keyword");
  }
  return command[0].text;
}

}  // namespace

std::string get_model(const Command& command) {
  const State& state = command.state;
  Valuation valuation(command);
  std::string text = "(\n";
  for (std::size_t index = 0; index < state.stack.entries().size(); ++index) {
    command.budget.poll();
    const AssertionStack::Entry& entry = state.stack.entries()[index];
    if (!entry.declares || !state.stack.is_visible(index)) {
      continue;
    }
    const Model& model = state.check->result->model;
    if (index >= state.stack.retired_count() || model.context != nullptr ||
        model.values.contains(entry.functions.front().definition.body)) {
      text += "  " + print_definition(entry.functions.front(), state.terms, valuation) + '\n';
    }
  }
  return text + ')';
}

std::string get_value(const Command& command) {
  if (command[0].items.empty()) {
    command.source.fail(command[0], "expected a list of terms");
  }
  TermReader reader = command.reader();
  Valuation valuation(command);
  std::vector<std::string> pairs;
  for (const SExpr& term : command[0].items) {
    const std::string value = valuation->print(reader.read(term));
    pairs.push_back('(' + print_sexpr(term, command.budget) + ' ' + value + ')');
  }
  return bracketed(pairs, "\n ");
}

std::string get_assignment(const Command& command) {
  Valuation valuation(command);
  std::vector<std::string> pairs;
  for (const AssertionStack::Entry& entry : command.state.stack.entries()) {
    for (const auto& [name, definition] : entry.functions) {
      if (entry.assertion.valid() && command.state.terms.sort(definition.body) == bool_sort) {
        pairs.push_back('(' + quote_symbol(name) + ' ' + valuation->print(definition.body) + ')');
      }
    }
  }
  return bracketed(pairs, "\n ");
}

std::string evaluate(const Command& command) {
  return Valuation(command)->print(command.reader().read(command[0]));
}

std::string get_unsat_core(const Command& command, bool may_hand_over) {
  if (!command.state.options.produces_unsat_cores) {
    command.fail("unsat cores are off: use (set-option :produce-unsat-cores true)");
  }
  std::vector<Term> background;
  std::vector<Candidate> candidates;
  for (const AssertionStack::Entry& entry : command.state.stack.entries()) {
    const auto label =
        std::ranges::find(entry.functions, entry.assertion,
                          [](const auto& function) { return function.definition.body; });
    if (label != entry.functions.end()) {
      candidates.push_back({quote_symbol(label->name), entry.assertion});
    } else if (entry.assertion.valid()) {
      background.push_back(entry.assertion);
    }
  }
  // Z3 lists assumptions too.
  const std::vector<Candidate>& assumptions = command.state.check->assumptions;
  candidates.insert(candidates.end(), assumptions.begin(), assumptions.end());
  return print_core(command, std::move(background), candidates, may_hand_over);
}

std::string get_unsat_assumptions(const Command& command, bool may_hand_over) {
  return print_core(command, command.state.stack.assertions(), command.state.check->assumptions,
                    may_hand_over);
}

std::string get_assertions(const Command& command) {
  std::vector<std::string> terms;
  for (const AssertionStack::Entry& entry : command.state.stack.entries()) {
    if (entry.assertion.valid()) {
      SExprReader source(entry.command, command.budget);
      terms.push_back(print_sexpr(source.only("an assertion").items[1], command.budget));
    }
  }
  return bracketed(terms, "\n ");
}

std::string get_info(const Command& command, std::string_view version) {
  const std::string_view keyword = keyword_of(command);
  const std::optional<Check>& check = command.state.check;
  const std::map<std::string_view, std::string> facts = {
      {":name", quote_string("upto")},
      {":version", quote_string(version)},
      {":authors", quote_string("the upto project")},
      {":error-behavior", "continued-execution"},
      {":assertion-stack-levels", std::to_string(command.state.stack.depth())},
      {":reason-unknown", check && check->result && !check->result->reason.empty()
                              ? check->result->reason
                              : quote_string("")}};
  if (keyword == ":all-statistics") {
    return print_statistics(check ? check->stats : Stats());
  }
  const auto fact = facts.find(keyword);
  return fact == facts.end() ? "unsupported"
                             : '(' + std::string(keyword) + ' ' + fact->second + ')';
}

std::string get_option(const Command& command) {
  return command.state.options.get(keyword_of(command)).value_or("unsupported");
}

}  // namespace upto::smt
