// What the NFA and AFA sections of a .mata file share: the header, keys, letters and formulas.
#pragma once

#include <optional>

#include "core/base/nesting.h"
#include "core/syntax/automata/mata_lexer.h"

namespace upto {

// How a section tells its states, symbols or nodes from other names.
struct MataNaming {
  enum class Scheme { marked, enumerated, automatic };

  bool lists(std::string_view name) const { return listed.find(name) != NameTable::absent; }

  Scheme scheme = Scheme::marked;
  NameTable listed;
};

// Some states, or with `complemented`, all the others.
struct MataStateSet {
  std::vector<std::uint8_t> members(std::uint32_t state_count) const;

  StateList states;
  bool complemented = false;
};

class MataSection {
 public:
  enum class Letters { symbols, bits, intervals };

  MataSection(MataLexer& lexer, Letters letters, StoredAutomaton& stored)
      : lexer_(lexer), letters_(letters), stored_(stored) {}
  virtual ~MataSection() = default;

 protected:
  // Deals with a blank line or a key, and says whether `line` was one. Keys may follow the
  // transitions, so nothing that depends on them is read before the end.
  bool take_other_than_transition(MataLine& line);

  // Reads a formula from `token` on, and stops at the first token that cannot continue it.
  Gate read_formula(const MataToken*& token, Circuit::Kind level = Circuit::Kind::disjunction);
  // The formula that ends just before `end`.
  Gate read_whole_formula(const MataToken* token, const MataToken* end);
  // A name or a class in a formula.
  virtual Gate read_operand(const MataToken& token) = 0;
  virtual std::uint32_t read_state(const MataToken& token);
  virtual bool takes_epsilons() const { return false; }
  virtual bool is_alternating() const { return false; }
  Gate read_letters(const MataToken& token);

  // The lines of one key, each a list of states or a formula over them.
  MataStateSet read_state_set(const std::vector<MataLine>& lines);

  // Fills in the declaration and the atoms.
  void declare();

  MataLexer& lexer_;
  const Letters letters_;
  StoredAutomaton& stored_;
  MataNaming state_naming_;
  MataNaming symbol_naming_;
  MataNaming node_naming_;
  std::vector<MataLine> initial_lines_;
  std::vector<MataLine> final_lines_;
  NameTable epsilons_;

 private:
  void take_key(MataLine& line);
  void take_epsilons(const MataLine& line);
  bool take_naming(std::string_view key, const MataLine& line);
  Gate read_factor(const MataToken*& token);
  MataStateSet read_state_union(const MataToken*& token);
  MataStateSet read_state_intersection(const MataToken*& token);
  MataStateSet read_state_factor(const MataToken*& token);
  MataStateSet intersect(std::vector<MataStateSet> parts, std::size_t offset) const;
  MataStateSet unite(std::vector<MataStateSet> parts, std::size_t offset) const;
  void restrict_classes();
  std::optional<bool> constant_in(const MataToken& token, bool bare_words) const;

  NameTable symbols_;
  std::vector<Gate> symbol_gates_;
  std::vector<RangeSet> classes_;
  std::vector<MataToken> listed_characters_;
  bool numbers_ = false;
  Nesting nesting_{"the formula is", 25'000};
};

// Each reads the lines from `offset` on.
LanguagePointer read_mata_nfa(MataLexer& lexer, MataSection::Letters letters, std::size_t offset);
LanguagePointer read_mata_afa(MataLexer& lexer, MataSection::Letters letters, std::size_t offset);

}  // namespace upto
