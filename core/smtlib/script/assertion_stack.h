#pragma once

#include <deque>

#include "core/algebra/smt/term_reader.h"

namespace upto::smt {

// The declarations and assertions that are in force, with the commands that made them.
class AssertionStack {
 public:
  template <typename Item>
  struct Named {
    std::string name;
    Definition<Item> definition;
  };

  // What one command added.
  struct Entry {
    std::string command;
    std::vector<Named<Term>> functions;
    std::vector<Named<Sort>> sorts;
    bool declares = false;  // its first function is left to the model
    Term assertion;
  };

  const Scope& scope() const { return scope_; }
  // Whether the name may not be given a meaning, since it has one.
  bool has_function(std::string_view name) const { return is_taken(function_owners_, name); }
  bool has_sort(std::string_view name) const { return is_taken(sort_owners_, name); }

  const std::deque<Entry>& entries() const { return entries_; }
  // How many of the first entries are older than the last `reset-assertions`. The standard would
  // forget their names, and Z3 would keep them, so they may be used and may be declared again.
  std::size_t retired_count() const { return retired_count_; }
  // Whether the entry's first function still has its name.
  bool is_visible(std::size_t entry) const;
  const std::vector<Term>& assertions() const { return assertions_; }
  std::uint64_t depth() const { return depth_; }

  void add(Entry entry);
  void push(std::uint64_t count);
  // There must be that many levels. Global declarations outlast both.
  void pop(std::uint64_t count, bool is_global);
  void reset_assertions(bool is_global);

  // Commands that rebuild it, and about how long they are.
  std::string script() const;
  std::size_t script_bytes() const { return script_bytes_; }

 private:
  using Owners = std::map<std::string, std::size_t, std::less<>>;

  // What becomes of the names in entries that are removed.
  enum class Survival { none, global, retired };

  // So many levels begin at one entry.
  struct Levels {
    std::size_t first_entry;
    std::uint64_t count;
  };

  bool is_taken(const Owners& owners, std::string_view name) const;
  void remove_from(std::size_t first, Survival names);

  Scope scope_;
  Owners function_owners_;
  Owners sort_owners_;
  std::deque<Entry> entries_;
  std::vector<Term> assertions_;
  std::vector<Levels> levels_;
  std::uint64_t depth_ = 0;
  std::size_t retired_count_ = 0;
  std::size_t script_bytes_ = 0;
};

}  // namespace upto::smt
