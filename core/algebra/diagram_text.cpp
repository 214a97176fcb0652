// Listing a diagram's paths is exponential even for (a | b) & (c | d) & …. So cut it instead: a
// cut through the nodes d₁…dₙ gives f = ⋁ (the paths to dᵢ) ∧ dᵢ. A cut through one node and a
// leaf is a plain conjunction or disjunction, and one through a node and its negation an
// equivalence. Failing those, a narrow cut near the middle halves the depth.
#include "core/algebra/diagram_text.h"

#include <set>
#include <utility>

namespace upto {
namespace {

// Sweeps a cut down a diagram, a node at a time.
class Cut {
 public:
  Cut(Diagrams& diagrams, Diagram root) : diagrams_(diagrams), root_(root) { add(root); }

  // Replaces the topmost node by its children. False once only leaves are left.
  bool advance() {
    diagrams_.budget().poll();
    const Diagram top = frontier_.begin()->second;
    frontier_.erase(frontier_.begin());
    add(diagrams_.low(top));
    add(diagrams_.high(top));
    return !diagrams_.is_leaf(first());
  }

  std::size_t width() const { return frontier_.size(); }
  Diagram first() const { return frontier_.begin()->second; }
  Diagram last() const { return frontier_.rbegin()->second; }

  std::vector<Diagram> nodes() const {
    std::vector<Diagram> all;
    for (const auto& [level, node] : frontier_) {
      all.push_back(node);
    }
    return all;
  }

  // The condition under which the cut is met at `target`.
  Diagram paths_to(Diagram target) {
    Diagrams::Memo memo;
    return diagrams_.apply(root_, root_, memo, [&](Diagram at, Diagram) {
      if (at == target) {
        return true_diagram;
      }
      return frontier_.contains({diagrams_.variable(at), at}) ? false_diagram : Diagram{};
    });
  }

 private:
  void add(Diagram node) { frontier_.emplace(diagrams_.variable(node), node); }

  Diagrams& diagrams_;
  Diagram root_;
  std::set<std::pair<Variable, Diagram>> frontier_;
};

class FormulaPrinter {
 public:
  // Loosest first.
  enum class Operator { equivalence, disjunction, conjunction, none };

  FormulaPrinter(Diagrams& diagrams, const Notation& notation,
                 const std::function<std::string(Variable)>& text_of)
      : diagrams_(diagrams), notation_(notation), text_of_(text_of) {}

  // Writes `diagram` as an operand of `outer`.
  void write(Diagram diagram, Operator outer) {
    diagrams_.budget().poll();
    if (diagrams_.is_leaf(diagram)) {
      text_ += diagram == true_diagram ? notation_.truth : notation_.falsity;
      return;
    }
    // The second operand is taken in this loop, so that a long chain needs no deep recursion.
    std::size_t open_brackets = 0;
    while (diagram.valid() && !is_literal(diagram)) {
      const Split split = split_in_two(diagram);
      const Operator joint = split.joint == Operator::none ? Operator::disjunction : split.joint;
      if (joint < outer) {
        text_ += '(';
        ++open_brackets;
      }
      if (split.joint == Operator::none) {
        write_cases(diagram);
      } else {
        write(split.head, joint);
        text_ += symbol_of(joint);
      }
      diagram = split.tail;
      outer = joint;
    }
    if (diagram.valid()) {
      text_ += diagrams_.high(diagram) == true_diagram ? "" : "!";
      text_ += text_of_(diagrams_.variable(diagram));
    }
    text_.append(open_brackets, ')');
  }

  std::string take() { return std::move(text_); }

 private:
  struct Split {
    Operator joint = Operator::none;
    Diagram head;
    Diagram tail;
  };

  static std::string_view symbol_of(Operator joint) {
    return joint == Operator::conjunction   ? " & "
           : joint == Operator::disjunction ? " | "
                                            : " <-> ";
  }

  bool is_literal(Diagram inner) const {
    return diagrams_.is_leaf(diagrams_.low(inner)) && diagrams_.is_leaf(diagrams_.high(inner));
  }

  Split split_in_two(Diagram diagram) {
    Cut cut(diagrams_, diagram);
    while (cut.advance()) {
      if (cut.width() != 2) {
        continue;
      }
      if (cut.last() == false_diagram) {
        return {Operator::conjunction, cut.paths_to(cut.first()), cut.first()};
      }
      if (cut.last() == true_diagram) {
        return {Operator::disjunction, cut.paths_to(true_diagram), cut.first()};
      }
      if (notation_.has_equivalence && diagrams_.negate(cut.first()) == cut.last()) {
        const bool first_is_plain = diagrams_.evaluate(cut.first(), {}) == false_diagram;
        const Diagram tail = first_is_plain ? cut.first() : cut.last();
        return {Operator::equivalence, cut.paths_to(tail), tail};
      }
    }
    return {};
  }

  // How far to advance: one step in a small diagram, else to the narrowest cut of the middle third.
  std::size_t steps_to_best_cut(Diagram diagram) {
    constexpr std::size_t small = 8;
    std::vector<std::size_t> widths;
    for (Cut cut(diagrams_, diagram); cut.advance();) {
      widths.push_back(cut.width());
    }
    if (widths.size() <= small) {
      return 1;
    }
    const std::size_t middle = widths.size() / 2;
    std::size_t best = middle;
    for (std::size_t distance = 1; distance <= widths.size() / 6; ++distance) {
      for (const std::size_t at : {middle - distance, middle + distance}) {
        best = widths[at] < widths[best] ? at : best;
      }
    }
    return best + 1;
  }

  void write_cases(Diagram diagram) {
    Cut cut(diagrams_, diagram);
    for (std::size_t steps = steps_to_best_cut(diagram); steps > 0; --steps) {
      cut.advance();
    }
    std::string_view separator;
    for (const Diagram tail : cut.nodes()) {
      if (tail == false_diagram) {
        continue;
      }
      text_ += std::exchange(separator, " | ");
      // A tail that implies the whole needs no condition.
      if (diagrams_.implies(tail, diagram)) {
        write(tail, Operator::disjunction);
      } else if (tail == true_diagram) {
        write(cut.paths_to(tail), Operator::disjunction);
      } else {
        write(cut.paths_to(tail), Operator::conjunction);
        text_ += symbol_of(Operator::conjunction);
        write(tail, Operator::conjunction);
      }
    }
  }

  Diagrams& diagrams_;
  const Notation& notation_;
  const std::function<std::string(Variable)>& text_of_;
  std::string text_;
};

bool spells_in_any_case(std::string_view word, std::string_view lower_case) {
  return std::ranges::equal(word, lower_case, [](char seen, char wanted) {
    return seen == wanted || seen == wanted - 'a' + 'A';
  });
}

}  // namespace

bool is_name_byte(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         (byte >= '0' && byte <= '9') || byte == '_' || byte == '.';
}

std::optional<bool> constant_named(std::string_view word) {
  if (word == "1" || spells_in_any_case(word, "true")) {
    return true;
  }
  if (word == "0" || spells_in_any_case(word, "false")) {
    return false;
  }
  return std::nullopt;
}

std::string quoted_if_needed(std::string_view name) {
  if (!name.empty() && std::ranges::all_of(name, is_name_byte) && !constant_named(name)) {
    return std::string(name);
  }
  std::string quoted = "\"";
  for (const char byte : name) {
    if (byte == '"' || byte == '\\') {
      quoted += '\\';
    }
    quoted += byte;
  }
  return quoted + '"';
}

std::string print_diagram(Diagrams& diagrams, Diagram diagram, const Notation& notation,
                          const std::function<std::string(Variable)>& text_of) {
  FormulaPrinter printer(diagrams, notation, text_of);
  printer.write(diagram, FormulaPrinter::Operator::equivalence);
  return printer.take();
}

}  // namespace upto
