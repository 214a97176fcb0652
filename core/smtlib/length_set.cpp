#include "core/smtlib/length_set.h"

#include "core/automata/moves.h"
#include "core/engines/engines.h"

namespace upto::smt {
namespace {

constexpr std::uint64_t first_turn = 200'000;
// An engine has to count the letters out, so it is of use for short words only.
constexpr std::uint64_t longest_searched = 100'000;

// Says that `value` is one of `members`, which rise, a progression at a time.
Term is_among(Term value, std::span<const std::uint64_t> members, Terms& terms, Budget& budget) {
  std::vector<Term> cases;
  for (std::size_t first = 0, end = 0; first < members.size(); first = end) {
    budget.poll(8);
    const std::uint64_t step = first + 1 < members.size() ? members[first + 1] - members[first] : 1;
    for (end = first + 1; end < members.size() && members[end] - members[end - 1] == step;) {
      ++end;
    }
    // A remainder is harder for Z3 than a few numbers.
    if (step > 1 && end - first < 4) {
      end = first + 1;
    }
    std::vector parts{terms.at_most(terms.number(members[first]), value),
                      terms.at_most(value, terms.number(members[end - 1]))};
    if (step > 1 && end - first > 1) {
      parts.push_back(terms.equal(terms.make(Op::modulo, int_sort, {value, terms.number(step)}),
                                  terms.number(members[first] % step)));
    }
    cases.push_back(terms.conjoin(parts));
  }
  return terms.disjoin(cases);
}

// The lengths may repeat sooner and more often than the layers do.
struct Cycle {
  std::size_t start;
  std::size_t period;
};

Cycle tightest_cycle(const std::vector<bool>& accepted, std::size_t period, Budget& budget) {
  Cycle cycle{accepted.size() - period, 1};
  const auto from = accepted.begin() + static_cast<std::ptrdiff_t>(cycle.start);
  for (;; ++cycle.period) {
    budget.poll(period % cycle.period == 0 ? period / 8 : 1);
    const auto later = from + static_cast<std::ptrdiff_t>(cycle.period);
    if (period % cycle.period == 0 && std::equal(later, accepted.end(), from)) {
      break;
    }
  }
  while (cycle.start > 0 && accepted[cycle.start - 1] == accepted[cycle.start - 1 + cycle.period]) {
    --cycle.start;
  }
  return cycle;
}

}  // namespace

LengthSet::LengthSet(Languages& languages, Formula language)
    : languages_(languages),
      budget_(languages.budget()),
      language_(language),
      bounds_(languages.automaton()) {}

std::uint32_t LengthSet::layer_of(std::uint64_t length) const {
  if (length < accepted_.size()) {
    return length;
  }
  const std::uint64_t start = accepted_.size() - period_;
  return start + (length - start) % period_;
}

std::optional<std::u32string> LengthSet::find_word(std::uint64_t length) {
  // The word is copied into a term, and once more to be checked.
  budget_.reserve(3 * length * sizeof(char32_t));
  if (!counted_) {
    explore(length, first_turn);
  }
  if (!knows(length) && !counted_) {
    if (std::optional<CountedExpression> counted = CountedExpression::of(language_, languages_)) {
      counted_.emplace(std::move(*counted));
    }
  }
  if (!knows(length) && counted_) {
    return counted_->find_word(length);
  }
  std::u32string word;
  const Progress progress = take_turns(length, word);
  if (progress == Progress::fails) {
    return word;
  }
  if (progress == Progress::holds) {
    refuted_.push_back(length);
  } else if (accepted_[layer_of(length)]) {
    return walk_back(length);
  } else {
    // Looking further ahead now saves asking about each next length in turn.
    explore(4 * length + 256, first_turn + 8 * length);
  }
  return std::nullopt;
}

// The layers are breadth-first, and can be huge where a word is easy to find. So they take turns
// with the engines, until they reach `length` or an engine's answer is returned.
Progress LengthSet::take_turns(std::uint64_t length, std::u32string& word) {
  std::unique_ptr<Engine> engine;
  Progress progress = Progress::running;
  for (std::uint64_t turn = first_turn; progress == Progress::running; turn += turn / 2) {
    explore(length, turn);
    if (knows(length)) {
      break;
    }
    if (length > longest_searched) {
      continue;
    }
    if (engine == nullptr) {
      const Formula exact =
          languages_.formulas().conjoin(language_, languages_.with_length(length, length));
      engine = make_auto({languages_.automaton(), languages_.stepper(), Problem::Relation::subset,
                          exact, false_formula});
    }
    for (const std::uint64_t end = budget_.work() + turn;
         progress == Progress::running && budget_.work() < end;) {
      budget_.poll();
      progress = engine->step();
    }
  }
  if (engine != nullptr) {
    engine->report(languages_.stats());
  }
  if (progress == Progress::fails) {
    word = characters_of(engine->counterexample());
  }
  return progress;
}

bool LengthSet::settles_quickly(std::uint64_t length) {
  explore(length, first_turn);
  return knows(length);
}

void LengthSet::explore_all() {
  explore(UINT64_MAX, UINT64_MAX - budget_.work());
}

bool LengthSet::is_known_empty() const {
  return period_ > 0 && std::ranges::find(accepted_, true) == accepted_.end();
}

void LengthSet::explore(std::uint64_t length, std::uint64_t work) {
  const std::uint64_t end = budget_.work() + work;
  if (accepted_.empty()) {
    add_layer(states_of(language_));
  }
  while (!knows(length) && budget_.work() < end) {
    std::vector<StateNumber> next;
    for (const StateNumber state : layers_[layers_.size() - 1]) {
      if (!vertices_[state].is_expanded) {
        if (budget_.work() >= end) {
          return;
        }
        expand(state);
      }
      const std::vector<StateNumber>& successors = vertices_[state].successors;
      budget_.poll(1 + successors.size() / 4);
      next.insert(next.end(), successors.begin(), successors.end());
    }
    add_layer(std::move(next));
  }
}

void LengthSet::add_layer(std::vector<StateNumber> states) {
  budget_.poll();
  std::ranges::sort(states);
  states.erase(std::unique(states.begin(), states.end()), states.end());
  const std::uint32_t layer = layers_.intern(states);
  if (layer < accepted_.size()) {
    period_ = accepted_.size() - layer;
    return;
  }
  accepted_.push_back(std::ranges::any_of(states, [&](StateNumber state) {
    return languages_.formulas().accepts(vertices_[state].cube);
  }));
}

std::vector<LengthSet::StateNumber> LengthSet::states_of(Formula configuration) {
  std::vector<StateNumber> states;
  for (const Formula cube : cubes_of(languages_.automaton(), configuration)) {
    if (!bounds_.rule_out(cube)) {
      states.push_back(numbers_.memoised(cube.id, [&] {
        vertices_.push_back({cube});
        return static_cast<StateNumber>(vertices_.size() - 1);
      }));
    }
  }
  return states;
}

void LengthSet::expand(StateNumber state) {
  ++languages_.stats().explored;
  Stepper& stepper = languages_.stepper();
  const Formula cube = vertices_[state].cube;
  std::vector<Formula> targets{false_formula};
  std::vector<StateNumber> successors;
  for (const Choice choice : stepper.choices(std::span(&cube, 1))) {
    budget_.poll();
    const Formula target = stepper.step(cube, choice);
    if (std::ranges::find(targets, target) != targets.end()) {
      continue;
    }
    targets.push_back(target);
    for (const StateNumber next : states_of(target)) {
      std::vector<Edge>& incoming = vertices_[next].incoming;
      if (incoming.empty() || incoming.back().from != state) {
        incoming.push_back({state, stepper.letter(choice).id});
        successors.push_back(next);
      }
    }
  }
  vertices_[state].successors = std::move(successors);
  vertices_[state].is_expanded = true;
}

std::u32string LengthSet::walk_back(std::uint64_t length) {
  std::u32string word(length, 0);
  StateNumber state = *std::ranges::find_if(layers_[layer_of(length)], [&](StateNumber last) {
    return languages_.formulas().accepts(vertices_[last].cube);
  });
  for (std::uint64_t position = length; position-- > 0;) {
    const std::span<const StateNumber> layer = layers_[layer_of(position)];
    for (const Edge& edge : vertices_[state].incoming) {
      budget_.poll();
      if (std::ranges::binary_search(layer, edge.from)) {
        word[position] = edge.character;
        state = edge.from;
        break;
      }
    }
  }
  return word;
}

Term LengthSet::describe(Term length) {
  if (counted_ && period_ == 0) {
    return counted_->describe(length);
  }
  Terms& terms = languages_.terms();
  const Cycle cycle =
      period_ > 0 ? tightest_cycle(accepted_, period_, budget_) : Cycle{accepted_.size(), 0};
  std::vector<std::uint64_t> early;
  std::vector<std::uint64_t> remainders;
  for (std::size_t index = 0; index < cycle.start + cycle.period; ++index) {
    budget_.poll();
    if (accepted_[index] && index < cycle.start) {
      early.push_back(index);
    } else if (accepted_[index]) {
      remainders.push_back(index % cycle.period);
    }
  }
  std::ranges::sort(remainders);
  std::vector late{terms.at_most(terms.number(cycle.start), length)};
  if (remainders.size() < cycle.period) {
    const Term remainder = terms.make(Op::modulo, int_sort, {length, terms.number(cycle.period)});
    late.push_back(is_among(remainder, remainders, terms, budget_));
  }
  for (const std::uint64_t refuted : refuted_) {
    late.push_back(terms.negate(terms.equal(length, terms.number(refuted))));
  }
  return terms.disjoin({is_among(length, early, terms, budget_), terms.conjoin(late)});
}

}  // namespace upto::smt
