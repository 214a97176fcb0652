#include "core/engines/decide.h"

#include <new>

#include "core/algebra/guarded_string_algebra.h"
#include "core/automata/builder.h"
#include "core/automata/membership.h"
#include "core/automata/run_guards.h"
#include "core/engines/auto/auto.h"
#include "core/engines/auto/second_core.h"
#include "core/engines/certificate.h"
#include "core/engines/engines.h"
#include "core/engines/search.h"

namespace upto {
namespace {

using Kind = Question::Kind;
using Side = Counterexample::Side;

Declaration declaration_of(const Question& question) {
  Declaration declaration = question.left->declaration();
  if (question.right != nullptr) {
    declaration.join(question.right->declaration());
  }
  return declaration;
}

Problem problem_of(const Question& question, Builder& builder, Stepper& stepper) {
  const WordRules& rules = builder.rules();
  const Formula left = builder.build(*question.left);
  const Formula right = question.right == nullptr ? false_formula : builder.build(*question.right);
  Problem problem{builder.automaton(),           stepper, Problem::Relation::subset,
                  rules.restrict(builder, left), right,   question.shortest};
  if (question.kind == Kind::equal) {
    problem.relation = Problem::Relation::equal;
    problem.right = rules.restrict(builder, right);
  } else if (question.kind == Kind::disjoint) {
    problem.left = builder.formulas().conjoin(problem.left, right);
    problem.right = false_formula;
  } else if (question.kind == Kind::universal) {
    problem.left = rules.universe(builder);
    problem.right = left;
  }
  return problem;
}

Side side_of(Kind kind, bool in_left) {
  if (kind == Kind::disjoint) {
    return Side::both;
  }
  if (kind == Kind::universal) {
    return Side::neither;
  }
  return in_left ? Side::left : Side::right;
}

std::vector<Guard> widen_word(Automaton& automaton, Formula configuration, const Word& word) {
  const bool is_run = dynamic_cast<GuardedStringAlgebra*>(&automaton.algebra()) != nullptr;
  return is_run ? widen_run(automaton, configuration, word) : widen(automaton, configuration, word);
}

// Engines pick any letter of a class. Those of the widened guards read better.
Counterexample explain(Kind kind, const Problem& problem, const Word& found) {
  Automaton& automaton = problem.automaton;
  Algebra& algebra = automaton.algebra();
  const bool in_left = kind != Kind::equal || accepts(automaton, problem.left, found);
  const Formula one_side = automaton.formulas().conjoin(dual_if(!in_left, problem.left),
                                                        dual_if(in_left, problem.right));
  const std::vector<Guard> guards = widen_word(automaton, one_side, found);
  Word readable;
  for (std::size_t index = 0; index < guards.size(); ++index) {
    algebra.budget().poll();
    readable.push_back(algebra.witness(guards[index]).value_or(found[index]));
  }
  if (readable != found && !accepts(automaton, one_side, readable)) {
    throw Error(ErrorKind::internal, "a word that fits the counterexample does not replay");
  }
  return {algebra.print_word(readable), algebra.print_guards(guards), side_of(kind, in_left)};
}

// Runs `action` on a new builder. A spent budget leaves the verdict `unknown`.
template <typename Action>
Answer answer_with(const Declaration& declaration, Budget& budget, Action&& action) {
  Answer answer;
  answer.warnings = declaration.warnings;
  std::optional<Builder> builder;
  try {
    builder.emplace(declaration, budget);
    answer.verdict = action(*builder, answer);
  } catch (const Stopped& stopped) {
    answer.reason = stopped.reason();
  } catch (const std::bad_alloc&) {
    answer.reason = StopReason::memory;
  }
  answer.stats.solver_calls += builder ? builder->algebra().solver_calls() : 0;
  answer.stats.ms = budget.elapsed_ms();
  return answer;
}

void add_names(const Value& list, std::vector<std::string>& names) {
  for (const Value& item : list.items) {
    if (item.kind == Value::Kind::text) {
      names.push_back(item.text);
    }
  }
}

// A word may use names that the language never mentions.
Alphabet alphabet_with(Alphabet alphabet, const Value& word) {
  Alphabet mentioned{.kind = alphabet.kind};
  if (alphabet.kind == Alphabet::Kind::symbols) {
    add_names(word, mentioned.names);
  } else if (alphabet.kind == Alphabet::Kind::props) {
    for (const Value& step : word.items) {
      add_names(step, mentioned.names);
    }
  } else if (alphabet.kind == Alphabet::Kind::guarded_strings) {
    add_names(word, mentioned.actions);
    for (const Value& atom : word.items) {
      add_names(atom, mentioned.names);
    }
  } else if (alphabet.kind == Alphabet::Kind::words) {
    for (const Value& inner_word : word.items) {
      alphabet.inner.front() = alphabet_with(std::move(alphabet.inner.front()), inner_word);
    }
    return alphabet;
  } else {
    return alphabet;
  }
  under_pointer("/word", [&] { alphabet.join(mentioned); });
  return alphabet;
}

Answer decide_here(const Question& question, Budget& budget, const Sharing* sharing) {
  const auto settle = [&](Builder& builder, Answer& answer) {
    if (question.certificate) {
      require_certifiable(builder.alphabet());
    }
    Stepper stepper(builder.automaton());
    const Problem problem = problem_of(question, builder, stepper);
    Formula invariant;
    const std::optional<Word> word = search(problem, question.engine, answer.stats,
                                            question.certificate ? &invariant : nullptr, sharing);
    if (word) {
      answer.counterexample = explain(question.kind, problem, *word);
    } else if (question.certificate) {
      answer.certificate = write_certificate(problem, invariant, builder.alphabet());
    }
    return word ? Verdict::fails : Verdict::holds;
  };
  Answer answer = answer_with(declaration_of(question), budget, settle);
  if (answer.stats.engine.empty()) {
    answer.stats.engine = question.engine;
  }
  return answer;
}

}  // namespace

Answer decide_on_two_cores(const Question& question, Budget& budget,
                           const std::function<bool()>& is_free) {
  const Sharing second_half{.is_second = true};
  const auto decide_there = [&](Budget& own) { return decide_here(question, own, &second_half); };
  SecondCore second(budget, decide_there, is_free);
  const Sharing first_half{.has_help = [&] { return second.is_at_work(); }};
  const auto answer_of_second = [&] {
    Answer answer = second.answer();
    answer.stats.count("second_core", 1);
    answer.stats.ms = budget.elapsed_ms();
    return answer;
  };
  try {
    Answer answer = decide_here(question, budget, &first_half);
    // A limit can end a long step, during which the second core has answered.
    return answer.verdict == Verdict::unknown && second.has_answered() ? answer_of_second()
                                                                       : answer;
  } catch (const SecondCore::Overtaken&) {
    return answer_of_second();
  }
}

Answer decide(const Question& question, Budget& budget) {
  under_pointer("/engine", [&] { engine_named(question.engine); });
  return question.engine == "auto" && !question.reproducible
             ? decide_on_two_cores(question, budget, SecondCore::has_idle_core)
             : decide_here(question, budget, nullptr);
}

Answer decide_membership(const Language& language, const Value& word, Budget& budget) {
  Declaration declaration = language.declaration();
  declaration.alphabet = alphabet_with(std::move(declaration.alphabet), word);
  return answer_with(declaration, budget, [&](Builder& builder, Answer& answer) {
    answer.stats.engine = "membership";
    const Formula configuration = builder.rules().restrict(builder, builder.build(language));
    const Word letters = under_pointer("/word", [&] { return builder.algebra().read_word(word); });
    return accepts(builder.automaton(), configuration, letters) ? Verdict::holds : Verdict::fails;
  });
}

void validate(const Language& language, Budget& budget) {
  Builder(language.declaration(), budget).build(language);
}

}  // namespace upto
