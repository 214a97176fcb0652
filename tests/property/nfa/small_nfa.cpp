#include "tests/property/nfa/small_nfa.h"

#include <algorithm>
#include <bit>
#include <set>

#include "core/automata/builder.h"
#include "core/automata/nfa_conversion.h"
#include "core/syntax/automaton_files.h"
#include "core/syntax/automaton_text.h"

namespace upto::test {
namespace {

unsigned first_of(Mask states) {
  return static_cast<unsigned>(std::countr_zero(states));
}

std::string names_of(Mask states) {
  std::string names;
  for (; states != 0; states &= states - 1) {
    names += " q" + std::to_string(first_of(states));
  }
  return names;
}

std::string symbol_of(unsigned letter) {
  return {static_cast<char>('a' + letter)};
}

std::string label_of(unsigned letter, Spelling spelling) {
  if (spelling == Spelling::bits) {
    return std::string(has(letter, 0) ? "(x & " : "(!x & ") + (has(letter, 1) ? "y)" : "!y)");
  }
  return spelling == Spelling::intervals ? "[" + symbol_of(letter) + "]" : symbol_of(letter);
}

template <typename Visit>
void for_each_move(const SmallNfa& nfa, Visit&& visit) {
  for (unsigned source = 0; source < nfa.size(); ++source) {
    for (unsigned letter = 0; letter < letter_count; ++letter) {
      for (Mask rest = nfa.targets[source][letter]; rest != 0; rest &= rest - 1) {
        visit("q" + std::to_string(source), letter, "q" + std::to_string(first_of(rest)));
      }
    }
  }
}

bool needs_solver(Spelling spelling) {
  return spelling == Spelling::integers || spelling == Spelling::bit_vectors;
}

std::string term_of(unsigned letter, Spelling spelling) {
  return (spelling == Spelling::integers ? "" : "#x0") + std::to_string(letter);
}

// Each letter has two guards, which only a solver knows to be the same.
LanguagePointer over_terms(const SmallNfa& nfa, Spelling spelling, Budget& budget) {
  const bool over_integers = spelling == Spelling::integers;
  const std::array<std::string, 2> remainders = {
      over_integers ? "(mod c 4)" : "(bvurem c #x04)",
      over_integers ? "(mod (+ c 8) 4)" : "(bvand c #x03)"};
  AutomatonText text{{Alphabet::Kind::smt, {"c"}, {over_integers ? "Int" : "(_ BitVec 8)"}},
                     "(or false" + names_of(nfa.initial) + ")"};
  for (Mask rest = nfa.accepting; rest != 0; rest &= rest - 1) {
    text.final_states.push_back("q" + std::to_string(first_of(rest)));
  }
  for (unsigned state = 0; state < nfa.size(); ++state) {
    text.transitions.push_back({"q" + std::to_string(state), Value::of("true"), "false"});
  }
  for_each_move(nfa, [&](const std::string& source, unsigned letter, const std::string& target) {
    const std::string guard =
        "(= " + remainders[text.transitions.size() % 2] + " " + term_of(letter, spelling) + ")";
    text.transitions.push_back({source, Value::of(guard), target});
  });
  return parse_automaton(std::move(text), budget);
}

Value word_of_all_letters(Spelling spelling) {
  if (spelling == Spelling::intervals) {
    return Value::of("abcd");
  }
  const Value x = Value::of("x");
  const Value y = Value::of("y");
  if (spelling == Spelling::bits) {
    return Value::list({Value::list({}), Value::list({x}), Value::list({y}), Value::list({x, y})});
  }
  std::vector<Value> letters;
  for (unsigned letter = 0; letter < letter_count; ++letter) {
    letters.push_back(needs_solver(spelling)
                          ? Value::record({"c"}, {Value::of(term_of(letter, spelling))})
                          : Value::of(symbol_of(letter)));
  }
  return Value::list(letters);
}

bool answers_each_move(const SmallNfa& nfa, const std::vector<Mask>& above, unsigned lower,
                       unsigned upper) {
  for (unsigned letter = 0; letter < letter_count; ++letter) {
    for (Mask rest = nfa.targets[lower][letter]; rest != 0; rest &= rest - 1) {
      if ((above[first_of(rest)] & nfa.targets[upper][letter]) == 0) {
        return false;
      }
    }
  }
  return has(nfa.accepting, upper) || !has(nfa.accepting, lower);
}

}  // namespace

Mask SmallNfa::step(Mask states, unsigned letter) const {
  Mask next = 0;
  for (; states != 0; states &= states - 1) {
    next |= targets[first_of(states)][letter];
  }
  return next;
}

SmallNfa random_nfa(std::mt19937& random, unsigned most_states) {
  const unsigned size = 1 + random() % most_states;
  const unsigned letters = 1 + random() % letter_count;
  SmallNfa nfa;
  nfa.targets.resize(size);
  nfa.initial = only(random() % size);
  nfa.initial |= only(random() % size);
  const Mask noise = random();
  nfa.accepting = (random() % 4 == 0 ? ~Mask{0} : noise | only(size - 1)) & (only(size) - 1);
  for (unsigned moves = size + random() % (2 * size * letters); moves > 0; --moves) {
    const unsigned source = random() % size;
    const unsigned letter = random() % letters;
    nfa.targets[source][letter] |= only(random() % size);
  }
  return nfa;
}

SmallNfa inflated(const SmallNfa& nfa, unsigned copies, unsigned changes, std::mt19937& random) {
  const auto some_copies = [&](Mask states) {
    Mask chosen = 0;
    for (; states != 0; states &= states - 1) {
      chosen |= only(first_of(states) * copies + random() % copies);
      chosen |= only(first_of(states) * copies + random() % copies);
    }
    return chosen;
  };
  SmallNfa large;
  large.initial = some_copies(nfa.initial);
  large.targets.resize(std::size_t{nfa.size()} * copies);
  for (unsigned state = 0; state < large.size(); ++state) {
    large.accepting |= has(nfa.accepting, state / copies) ? only(state) : 0;
    std::ranges::transform(nfa.targets[state / copies], large.targets[state].begin(), some_copies);
  }
  for (; changes > 0; --changes) {
    const unsigned source = random() % large.size();
    Mask& targets = large.targets[source][random() % 2];
    targets = random() % 2 == 0 ? targets & (targets - 1) : targets | only(random() % large.size());
  }
  return large;
}

std::string text_of(const SmallNfa& nfa, Spelling spelling) {
  std::string text;
  if (spelling == Spelling::timbuk) {
    text = "Ops a:1 b:1 c:1 d:1 x:0\nAutomaton A\nStates" + names_of(only(nfa.size()) - 1) +
           "\nFinal States" + names_of(nfa.accepting) + "\nTransitions\n";
    for (Mask rest = nfa.initial; rest != 0; rest &= rest - 1) {
      text += "x ->" + names_of(only(first_of(rest))) + "\n";
    }
  } else {
    text = spelling == Spelling::symbols ? "@NFA-explicit\n%Alphabet-enum a b c d"
           : spelling == Spelling::bits  ? "@NFA-bits\n%Alphabet-enum x y"
                                         : "@NFA-intervals";
    text += "\n%Initial" + names_of(nfa.initial) + "\n%Final" + names_of(nfa.accepting) + "\n";
  }
  for_each_move(nfa, [&](const std::string& source, unsigned letter, const std::string& target) {
    const std::string label = label_of(letter, spelling);
    text += spelling == Spelling::timbuk ? label + "(" + source + ") ->" : source + " " + label;
    text += " " + target + "\n";
  });
  return text;
}

LanguagePointer language_from(const SmallNfa& nfa, Spelling spelling) {
  Budget budget;
  if (needs_solver(spelling)) {
    return over_terms(nfa, spelling, budget);
  }
  return (spelling == Spelling::timbuk ? parse_timbuk : parse_mata)(text_of(nfa, spelling), budget);
}

SmallNfa small_nfa_of(const Language& language, Spelling spelling) {
  Budget budget;
  Builder builder(language.declaration(), budget);
  const Nfa nfa = to_nfa(builder.automaton(), builder.build(language));
  if (nfa.size() > 64) {
    throw Error(ErrorKind::limit, "the automaton is too large for the reference");
  }
  const Word letters = builder.algebra().read_word(word_of_all_letters(spelling));
  SmallNfa small;
  small.targets.resize(nfa.size());
  for (const std::uint32_t state : nfa.initial) {
    small.initial |= only(state);
  }
  for (unsigned state = 0; state < nfa.size(); ++state) {
    small.accepting |= nfa.accepting[state] != 0 ? only(state) : 0;
    for (const Nfa::Move move : nfa.moves_from(state)) {
      for (unsigned letter = 0; letter < letter_count; ++letter) {
        const bool is_taken = builder.algebra().contains(move.guard(), letters[letter]);
        small.targets[state][letter] |= is_taken ? only(move.target) : 0;
      }
    }
  }
  return small;
}

std::optional<std::size_t> shortest_excess(const SmallNfa& lower, const SmallNfa& upper) {
  std::vector<std::pair<Mask, Mask>> layer = {{lower.initial, upper.initial}};
  std::set<std::pair<Mask, Mask>> seen;
  for (std::size_t length = 0; !layer.empty(); ++length) {
    for (const auto& [left, right] : std::exchange(layer, {})) {
      if ((left & lower.accepting) != 0 && (right & upper.accepting) == 0) {
        return length;
      }
      for (unsigned letter = 0; letter < letter_count && left != 0; ++letter) {
        const std::pair next(lower.step(left, letter), upper.step(right, letter));
        if (seen.insert(next).second) {
          layer.push_back(next);
        }
      }
    }
  }
  return std::nullopt;
}

bool have_one_language(const SmallNfa& left, const SmallNfa& right) {
  return !shortest_excess(left, right) && !shortest_excess(right, left);
}

std::vector<Mask> largest_simulation(const SmallNfa& nfa, bool both_ways) {
  std::vector<Mask> above(nfa.size(), only(nfa.size()) - 1);
  for (bool changed = true; changed;) {
    changed = false;
    for (unsigned lower = 0; lower < nfa.size(); ++lower) {
      for (Mask rest = above[lower] & ~only(lower); rest != 0; rest &= rest - 1) {
        const unsigned upper = first_of(rest);
        if (!answers_each_move(nfa, above, lower, upper)) {
          above[lower] &= ~only(upper);
          above[upper] &= both_ways ? ~only(lower) : ~Mask{0};
          changed = true;
        }
      }
    }
  }
  return above;
}

// Two sets of states have one language when they meet the same sets of the mirrored automaton.
std::size_t minimal_dfa_size(const SmallNfa& nfa) {
  const auto closure = [](Mask start, auto&& step) {
    std::vector<Mask> sets = {start};
    for (std::size_t next = 0; next < sets.size(); ++next) {
      for (unsigned letter = 0; letter < letter_count; ++letter) {
        const Mask successor = step(sets[next], letter);
        if (std::ranges::find(sets, successor) == sets.end()) {
          sets.push_back(successor);
        }
      }
    }
    return sets;
  };
  const std::vector<Mask> suffixes = closure(nfa.accepting, [&](Mask states, unsigned letter) {
    Mask sources = 0;
    for (unsigned state = 0; state < nfa.size(); ++state) {
      sources |= (nfa.targets[state][letter] & states) != 0 ? only(state) : 0;
    }
    return sources;
  });
  std::set<std::string> languages;
  for (const Mask prefix : closure(
           nfa.initial, [&](Mask states, unsigned letter) { return nfa.step(states, letter); })) {
    std::string accepted;
    for (const Mask suffix : suffixes) {
      accepted += (prefix & suffix) != 0 ? '1' : '0';
    }
    languages.insert(accepted);
  }
  languages.erase(std::string(suffixes.size(), '0'));
  return languages.size();
}

}  // namespace upto::test
