#include "core/algebra/smt/diagram_printer.h"

#include <unordered_map>

namespace upto::smt {
namespace {

class DiagramPrinter {
 public:
  DiagramPrinter(const Diagrams& diagrams, std::span<const std::string_view> atoms)
      : diagrams_(diagrams), atoms_(atoms) {}

  // A node with several parents is bound by a `let`, unless it is a mere literal.
  std::string print(Diagram root) {
    const std::vector<Diagram> nodes = diagrams_.nodes_of(root);
    std::unordered_map<Diagram, std::size_t> parents;
    for (const Diagram node : nodes) {
      if (!diagrams_.is_leaf(node)) {
        ++parents[diagrams_.low(node)];
        ++parents[diagrams_.high(node)];
      }
    }
    for (const Diagram node : nodes) {
      if (parents[node] > 1 && !diagrams_.is_leaf(node) && !is_literal(node)) {
        std::string name = fresh_name();
        text_ += "(let ((" + name + ' ';
        append(node);
        text_ += ")) ";
        names_[node] = std::move(name);
      }
    }
    append(root);
    return text_ + std::string(names_.size(), ')');
  }

 private:
  bool is_literal(Diagram node) const {
    return diagrams_.is_leaf(diagrams_.low(node)) && diagrams_.is_leaf(diagrams_.high(node));
  }

  std::string fresh_name() {
    const auto is_taken = [&](std::string_view atom) {
      return atom.find(prefix_) != std::string_view::npos;
    };
    while (names_.empty() && std::ranges::any_of(atoms_, is_taken)) {
      prefix_ += '!';
    }
    return prefix_ + std::to_string(names_.size() + 1);
  }

  void append_literal(Diagram node, bool is_positive) {
    text_ += is_positive ? "" : "(not ";
    text_ += atoms_[diagrams_.variable(node)];
    text_ += is_positive ? "" : ")";
  }

  bool has_child(Diagram node, Diagram child) const {
    return diagrams_.low(node) == child || diagrams_.high(node) == child;
  }

  void append(Diagram node) {
    diagrams_.budget().poll();
    if (const auto name = names_.find(node); name != names_.end()) {
      text_ += name->second;
    } else if (diagrams_.is_leaf(node)) {
      text_ += node == true_diagram ? "true" : "false";
    } else if (is_literal(node)) {
      append_literal(node, diagrams_.high(node) == true_diagram);
    } else if (has_child(node, false_diagram) || has_child(node, true_diagram)) {
      append_chain(node, has_child(node, false_diagram) ? false_diagram : true_diagram);
    } else {
      text_ += "(ite ";
      append_literal(node, true);
      text_ += ' ';
      append(diagrams_.high(node));
      text_ += ' ';
      append(diagrams_.low(node));
      text_ += ')';
    }
  }

  // The nodes that each lead straight to `decisive` make one conjunction or disjunction.
  void append_chain(Diagram node, Diagram decisive) {
    text_ += decisive == false_diagram ? "(and " : "(or ";
    while (!names_.contains(node) && !is_literal(node) && has_child(node, decisive)) {
      const bool decides_when_true = diagrams_.high(node) == decisive;
      append_literal(node, decides_when_true == (decisive == true_diagram));
      text_ += ' ';
      node = decides_when_true ? diagrams_.low(node) : diagrams_.high(node);
    }
    append(node);
    text_ += ')';
  }

  const Diagrams& diagrams_;
  std::span<const std::string_view> atoms_;
  std::unordered_map<Diagram, std::string> names_;
  std::string prefix_ = "g!";
  std::string text_;
};

}  // namespace

std::string print_diagram(const Diagrams& diagrams, Diagram root,
                          std::span<const std::string_view> atoms) {
  return DiagramPrinter(diagrams, atoms).print(root);
}

}  // namespace upto::smt
