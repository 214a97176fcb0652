#include "tests/support/temporal_formulas.h"

namespace upto::testing {
namespace {

using Kind = TemporalFormula::Kind;

int precedence_of(Kind kind) {
  switch (kind) {
    case Kind::equivalence:
      return 1;
    case Kind::implication:
      return 2;
    case Kind::disjunction:
      return 3;
    case Kind::conjunction:
      return 4;
    default:
      return kind >= Kind::until ? 5 : 6;
  }
}

std::string spelling_of(Kind kind, LtlfSyntax syntax) {
  // For plain, spin and spot.
  static const char* const spellings[][3] = {
      {"", "", ""},      {"true", "True", "TRUE"}, {"false", "False", "FALSE"},
      {"!", "!", "~"},   {"X ", "X", "X[!]"},      {"wX ", "N ", "X"},
      {"F ", "<>", "F"}, {"G ", "[]", "G"},        {"U", "U", "U"},
      {"W", "W", "W"},   {"R", "V", "R"},          {"&", "&&", "&"},
      {"|", "||", "|"},  {"->", "->", "=>"},       {"<->", "<->", "<=>"}};
  return spellings[static_cast<int>(kind)][static_cast<int>(syntax)];
}

// The first position, from `start` on, at which `formula` has this value, or the trace's length.
std::size_t first_with(bool value, const TemporalFormula& formula, const Trace& trace,
                       std::size_t start) {
  while (start < trace.size() && formula.holds(trace, start) != value) {
    ++start;
  }
  return start;
}

}  // namespace

TemporalFormula TemporalFormula::random(std::mt19937& random, unsigned size, unsigned atoms) {
  if (size == 0) {
    const Kind constant = random() % 2 == 0 ? Kind::truth : Kind::falsity;
    const Kind kind = random() % 16 == 0 ? constant : Kind::atom;
    return {kind, {}, static_cast<unsigned>(random() % atoms)};
  }
  constexpr int first = static_cast<int>(Kind::negation);
  constexpr int last = static_cast<int>(Kind::equivalence);
  TemporalFormula formula{static_cast<Kind>(first + random() % (last - first + 1))};
  const unsigned first_size = formula.kind < Kind::until ? size - 1 : random() % size;
  formula.operands.push_back(TemporalFormula::random(random, first_size, atoms));
  if (formula.kind >= Kind::until) {
    formula.operands.push_back(TemporalFormula::random(random, size - 1 - first_size, atoms));
  }
  return formula;
}

bool TemporalFormula::holds(const Trace& trace, std::size_t position) const {
  const std::size_t end = trace.size();
  const auto now = [&](int operand) { return operands[operand].holds(trace, position); };
  const auto first = [&](bool value, int operand) {
    return first_with(value, operands[operand], trace, position);
  };
  switch (kind) {
    case Kind::atom:
      return (trace[position] >> atom & 1) != 0;
    case Kind::truth:
    case Kind::falsity:
      return kind == Kind::truth;
    case Kind::negation:
      return !now(0);
    case Kind::next:
    case Kind::weak_next:
      return position + 1 < end ? operands[0].holds(trace, position + 1) : kind == Kind::weak_next;
    case Kind::eventually:
      return first(true, 0) < end;
    case Kind::always:
      return first(false, 0) == end;
    case Kind::until:
      return first(true, 1) < end && first(true, 1) <= first(false, 0);
    case Kind::weak_until:
      return first(true, 1) <= first(false, 0);
    case Kind::release:
      return first(false, 1) == end || first(true, 0) < first(false, 1);
    case Kind::conjunction:
      return now(0) && now(1);
    case Kind::disjunction:
      return now(0) || now(1);
    case Kind::implication:
      return !now(0) || now(1);
    default:
      return now(0) == now(1);
  }
}

std::string TemporalFormula::text(const std::vector<std::string>& atoms, LtlfSyntax syntax) const {
  const auto operand = [&](std::size_t index, int loosest) {
    const std::string inner = operands[index].text(atoms, syntax);
    return precedence_of(operands[index].kind) < loosest ? "(" + inner + ")" : inner;
  };
  const int precedence = precedence_of(kind);
  if (operands.empty()) {
    return kind == Kind::atom ? atoms[atom] : spelling_of(kind, syntax);
  }
  if (operands.size() == 1) {
    return spelling_of(kind, syntax) + operand(0, precedence);
  }
  return operand(0, precedence + 1) + " " + spelling_of(kind, syntax) + " " +
         operand(1, precedence);
}

std::vector<Trace> all_traces(const std::vector<unsigned>& steps, std::size_t longest) {
  std::vector<Trace> traces = {{}};
  for (std::size_t at = 0; at < traces.size() && traces[at].size() < longest; ++at) {
    for (const unsigned step : steps) {
      Trace longer = traces[at];
      longer.push_back(step);
      traces.push_back(std::move(longer));
    }
  }
  traces.erase(traces.begin());
  return traces;
}

}  // namespace upto::testing
