// A word gives each state a truth value: whether the state accepts it. The empty word makes the
// final states true, and the values for a longer word follow from its first letter and the values
// for the rest. So by induction on the word, an invariant of these values holds for every word.
//
// Only the states that the invariant or the claim mention need their transitions stated. Those
// that they lead to stay free, which can only make the script harder to refute; so a certificate
// is no larger than the part of a lazy automaton that the search has seen.
#include <algorithm>

#include "core/engines/certificate.h"
#include "core/engines/certificate/formula_terms.h"
#include "core/engines/certificate/letter_terms.h"

namespace upto {
namespace {

class ScriptWriter {
 public:
  ScriptWriter(const Problem& problem, Formula invariant, const Alphabet& alphabet)
      : problem_(problem),
        automaton_(problem.automaton),
        formulas_(automaton_.formulas()),
        invariant_(invariant),
        invariant_terms_(automaton_, std::span(&invariant_, 1)),
        letters_(LetterTerms::of(automaton_.algebra(), alphabet)) {}

  std::string write() {
    script_ = "; upto certificate, version 1. A solver accepts it by answering unsat.\n";
    script_ += "(set-logic " + std::string(letters_->logic()) + ")\n";
    script_ += "\n; Any one letter.\n";
    letters_->declare(script_);
    write_automaton();
    write_invariant();
    write_conditions();
    return std::move(script_);
  }

 private:
  std::string state_name(std::string_view prefix, Formula state) const {
    return std::string(prefix) + std::to_string(formulas_.state_in(state).id);
  }

  void define(const std::string& name, const std::string& term) {
    automaton_.budget().poll(1 + term.size() / 16);
    script_ += "(define-fun " + name + " () Bool " + term + ")\n";
  }

  void define(const std::string& name, const FormulaTerms& terms, Formula formula) {
    std::string term;
    terms.append_term(formula, term);
    define(name, term);
  }

  std::vector<Formula> stated_states() const {
    const Formula parts[] = {problem_.left, problem_.right, invariant_};
    return FormulaTerms(automaton_, parts).leaves();
  }

  void write_automaton() {
    const std::vector<Formula> states = stated_states();
    std::vector<Formula> roots = {problem_.left, problem_.right};
    for (const Formula state : states) {
      roots.push_back(state);
      roots.push_back(automaton_.transition(state));
    }
    const FormulaTerms terms(automaton_, roots);
    write_leaves(terms);

    script_ +=
        "\n; Whether state n accepts the empty word (final), and the letter and then the "
        "word (next).\n";
    for (const FormulaTerms::NamedPart& part : terms.named_parts()) {
      std::string term;
      terms.append_definition(part.formula, term);
      define(terms.name_of(part.formula), term);
    }
    for (const Formula state : states) {
      define(state_name("final", state), formulas_.accepts(state) ? "true" : "false");
      define(state_name("next", state), terms, automaton_.transition(state));
    }

    script_ += "\n; Whether each side accepts the word, and the claim about them.\n";
    define("left", terms, problem_.left);
    define("right", terms, problem_.right);
    const bool is_equality = problem_.relation == Problem::Relation::equal;
    define("claim", is_equality ? "(= left right)" : "(=> left right)");
  }

  void write_leaves(const FormulaTerms& terms) {
    for (const Formula leaf : terms.leaves()) {
      if (formulas_.kind(leaf) == Formulas::Kind::guard) {
        define(terms.name_of(leaf), letters_->term_of(formulas_.guard_in(leaf), script_));
      }
    }
    script_ += "\n; Any one word: whether state n accepts it.\n";
    for (const Formula leaf : terms.leaves()) {
      if (formulas_.kind(leaf) == Formulas::Kind::state) {
        script_ += "(declare-const " + terms.name_of(leaf) + " Bool)\n";
      }
    }
  }

  void write_invariant() {
    script_ += "\n; What holds of the states, whatever the word.\n(define-fun invariant (";
    std::string_view separator;
    for (const Formula state : invariant_terms_.leaves()) {
      script_ += std::exchange(separator, " ");
      script_ += "(" + state_name("q", state) + " Bool)";
    }
    script_ += ") Bool\n";
    const std::size_t layers = open_bindings();
    script_ += "  ";
    if (is_constant(invariant_) || formulas_.is_leaf(invariant_)) {
      invariant_terms_.append_term(invariant_, script_);
    } else {
      invariant_terms_.append_definition(invariant_, script_, "\n    ");
    }
    script_ += std::string(layers, ')') + ")\n";
  }

  // One `let` for each layer of named parts. Returns how many are open.
  std::size_t open_bindings() {
    const std::vector<FormulaTerms::NamedPart>& parts = invariant_terms_.named_parts();
    std::size_t layers = 0;
    for (std::size_t at = 0; at < parts.size(); ++layers) {
      script_ += "  (let (";
      for (; at < parts.size() && parts[at].layer == layers; ++at) {
        script_ += "\n    (" + invariant_terms_.name_of(parts[at].formula) + " ";
        invariant_terms_.append_definition(parts[at].formula, script_);
        script_ += ')';
      }
      script_ += ")\n";
    }
    return layers;
  }

  std::string invariant_of(std::string_view prefix) const {
    if (invariant_terms_.leaves().empty()) {
      return "invariant";
    }
    std::string term = "(invariant";
    for (const Formula state : invariant_terms_.leaves()) {
      term += " " + state_name(prefix, state);
    }
    return term + ")";
  }

  void write_conditions() {
    script_ += "\n; It holds for the empty word, survives each letter, and implies the claim.\n";
    define("for-empty-word", invariant_of("final"));
    define("for-word", invariant_of("q"));
    define("for-longer-word", invariant_of("next"));
    script_ +=
        "(assert (not (and for-empty-word (=> for-word for-longer-word) "
        "(=> for-word claim))))\n(check-sat)\n";
  }

  const Problem& problem_;
  Automaton& automaton_;
  Formulas& formulas_;
  Formula invariant_;
  FormulaTerms invariant_terms_;
  std::unique_ptr<LetterTerms> letters_;
  std::string script_;
};

}  // namespace

std::string write_certificate(const Problem& problem, Formula invariant, const Alphabet& alphabet) {
  if (problem.automaton.formulas().has_guards(invariant)) {
    throw Error(ErrorKind::internal, "an invariant mentions a guard");
  }
  return ScriptWriter(problem, invariant, alphabet).write();
}

}  // namespace upto
