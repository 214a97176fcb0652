#include "core/smtlib/script/assertion_stack.h"

namespace upto::smt {

bool AssertionStack::is_taken(const Owners& owners, std::string_view name) const {
  const auto owner = owners.find(name);
  return owner != owners.end() && owner->second >= retired_count_;
}

bool AssertionStack::is_visible(std::size_t entry) const {
  const auto owner = function_owners_.find(entries_[entry].functions.front().name);
  return owner != function_owners_.end() && owner->second == entry;
}

void AssertionStack::add(Entry entry) {
  for (const auto& [name, definition] : entry.functions) {
    scope_.functions[name] = definition;
    function_owners_[name] = entries_.size();
  }
  for (const auto& [name, definition] : entry.sorts) {
    scope_.sorts[name] = definition;
    sort_owners_[name] = entries_.size();
  }
  if (entry.assertion.valid()) {
    assertions_.push_back(entry.assertion);
  }
  script_bytes_ += entry.command.size();
  entries_.push_back(std::move(entry));
}

void AssertionStack::push(std::uint64_t count) {
  if (count > 0) {
    levels_.push_back({entries_.size(), count});
    depth_ += count;
  }
}

void AssertionStack::pop(std::uint64_t count, bool is_global) {
  std::size_t first = entries_.size();
  depth_ -= count;
  while (count > 0) {
    Levels& top = levels_.back();
    const std::uint64_t taken = std::min(count, top.count);
    first = top.first_entry;
    count -= taken;
    top.count -= taken;
    if (top.count == 0) {
      levels_.pop_back();
    }
  }
  remove_from(first, is_global ? Survival::global : Survival::none);
}

void AssertionStack::remove_from(std::size_t first, Survival names) {
  std::vector<Entry> kept;
  while (entries_.size() > first) {
    Entry entry = std::move(entries_.back());
    entries_.pop_back();
    script_bytes_ -= entry.command.size();
    for (const Named<Term>& function : entry.functions) {
      scope_.functions.erase(function.name);
      function_owners_.erase(function.name);
    }
    for (const Named<Sort>& sort : entry.sorts) {
      scope_.sorts.erase(sort.name);
      sort_owners_.erase(sort.name);
    }
    if (entry.assertion.valid()) {
      assertions_.pop_back();
    }
    if (names != Survival::none && (!entry.functions.empty() || !entry.sorts.empty())) {
      kept.push_back(std::move(entry));
    }
  }
  for (auto entry = kept.rbegin(); entry != kept.rend(); ++entry) {
    // Only the labels of an assertion remain.
    if (std::exchange(entry->assertion, {}).valid() && names == Survival::global) {
      entry->command = "(push 1)" + entry->command + "(pop 1)";
    }
    add(std::move(*entry));
  }
}

void AssertionStack::reset_assertions(bool is_global) {
  pop(depth_, is_global);
  remove_from(retired_count_, is_global ? Survival::global : Survival::retired);
  if (!is_global && entries_.size() > retired_count_) {
    add({.command = "(reset-assertions)"});
    retired_count_ = entries_.size();
  }
}

std::string AssertionStack::script() const {
  std::string text;
  auto level = levels_.begin();
  for (std::size_t index = 0; index <= entries_.size(); ++index) {
    for (; level != levels_.end() && level->first_entry == index; ++level) {
      text += "(push " + std::to_string(level->count) + ')';
    }
    if (index < entries_.size()) {
      text += entries_[index].command;
    }
  }
  return text;
}

}  // namespace upto::smt
