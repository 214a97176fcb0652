#include "core/engines/symbolic/zip_search.h"

namespace upto {

ZipSearch::ZipSearch(MooreMachine& machine, ZipMemory memory, std::uint32_t left,
                     std::uint32_t right)
    : machine_(machine), diagrams_(machine.diagrams()), memory_(memory) {
  const Diagram left_leaf = diagrams_.leaf(left);
  zip(left_leaf, diagrams_.leaf(right));
}

Progress ZipSearch::step() {
  if (tested_ == pairs_.size()) {
    return Progress::holds;
  }
  const Pair pair = pairs_[tested_++];
  if (const std::uint32_t output = machine_.output(pair.left);
      output != machine_.output(pair.right)) {
    return Progress::fails;
  }
  const Diagram left_moves = machine_.moves(pair.left);
  zip(left_moves, machine_.moves(pair.right));
  return Progress::running;
}

void ZipSearch::zip(Diagram left, Diagram right) {
  diagrams_.budget().poll();
  const bool is_new = memory_ == ZipMemory::forest
                          ? link(left, right)
                          : left != right && met_.try_insert(pair_key(left.id, right.id), true);
  if (!is_new) {
    return;
  }
  const Variable top = std::min(diagrams_.variable(left), diagrams_.variable(right));
  if (top == Diagrams::leaf_level) {
    pairs_.push_back({diagrams_.value(left), diagrams_.value(right), tested_ - 1,
                      letters_.copy(branches_taken_)});
    return;
  }
  zip(diagrams_.branch(left, top, false), diagrams_.branch(right, top, false));
  branches_taken_.push_back(top);
  zip(diagrams_.branch(left, top, true), diagrams_.branch(right, top, true));
  branches_taken_.pop_back();
}

// Replaces both by their representatives, and joins those if they differ. The one with the earlier
// variable points to the other, so that a representative never breaks the order of a diagram.
bool ZipSearch::link(Diagram& left, Diagram& right) {
  if (std::max(left, right).id >= parents_.size()) {
    parents_.resize(diagrams_.size());
  }
  left = representative(left);
  right = representative(right);
  if (left == right) {
    return false;
  }
  const Variable left_top = diagrams_.variable(left);
  const Variable right_top = diagrams_.variable(right);
  if (left_top < right_top || (left_top == right_top && left > right)) {
    parents_[left.id] = right;
  } else {
    parents_[right.id] = left;
  }
  return true;
}

Diagram ZipSearch::representative(Diagram node) {
  while (parents_[node.id].valid()) {
    Diagram& parent = parents_[node.id];
    if (parents_[parent.id].valid()) {
      parent = parents_[parent.id];
    }
    node = parent;
  }
  return node;
}

std::vector<std::span<const Variable>> ZipSearch::path() const {
  std::vector<std::span<const Variable>> letters;
  for (std::uint32_t at = tested_ - 1; at != 0; at = pairs_[at].parent) {
    letters.push_back(pairs_[at].letter);
  }
  std::ranges::reverse(letters);
  return letters;
}

}  // namespace upto
