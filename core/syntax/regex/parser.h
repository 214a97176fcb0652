// The grammar that the dialects share. Each supplies its own atoms, escapes and groups.
#pragma once

#include "core/syntax/regex/dialects.h"
#include "core/syntax/regex/scanner.h"
#include "core/syntax/unicode/unicode.h"

namespace upto::regex {

// Flags, as they stand at some place in a pattern. A group restores them when it closes.
struct Modes {
  // Sets the mode that every dialect means by `flag`, if there is one.
  bool set_common(char32_t flag, bool on);

  bool caseless = false;
  bool multiline = false;
  bool dot_all = false;
  bool extended = false;
  bool extended_classes = false;  // PCRE's xx
  bool ungreedy = false;
  bool no_capture = false;
  bool unicode_classes = false;
  unicode::CaseRule case_rule = unicode::CaseRule::ascii;
};

class Parser : protected Scanner {
 public:
  virtual ~Parser() = default;
  Pattern parse() &&;

 protected:
  static constexpr std::size_t deepest_nesting = 10'000;
  static constexpr std::uint32_t largest_count = 1'000'000'000;

  struct Atom {
    NodeId node;
    bool repeatable = true;
  };

  struct Bounds {
    std::uint32_t least;
    std::uint32_t most;
  };

  // One character of a bracketed class, or a named set, which ignoring case leaves as it is.
  struct Member {
    char32_t character = 0;
    std::optional<RangeSet> set;
  };

  // The members of a bracketed class so far.
  struct Members {
    void add(const Member& member);

    std::vector<Range> written;
    RangeSet named;
  };

  Parser(std::string_view text, std::string_view flags, Budget& budget);

  // Hooks. `start` is always the offset at which the construct began.
  virtual NodeId whole_pattern();
  // Skips comments and the like between tokens.
  virtual void skip_ignored() {}
  virtual bool ends_alternative() const;
  virtual Atom atom() = 0;
  // Reads whatever quantifiers follow an atom.
  virtual NodeId quantified(Atom atom, std::size_t start);
  // Reads {n,m} if it stands here; otherwise leaves the cursor at the brace.
  virtual std::optional<Bounds> counter() = 0;
  // Applies a quantifier whose + has just been read.
  virtual NodeId possessive(NodeId body, Bounds bounds, std::size_t start);
  virtual void skip_ignored_in_class() {}
  virtual Member class_member() = 0;
  // Deals with a "range" of which one end is a named set.
  virtual void range_of_set(std::size_t start);

  NodeId alternatives();
  // The rest of a group after its opening, under `inner` modes.
  NodeId group_body(std::size_t start, Modes inner);
  NodeId group_body(std::size_t start) { return group_body(start, modes_); }
  NodeId lookaround(std::size_t start, Side side, bool negated);
  // After "(?", reads the rest of a lookaround if it is one.
  std::optional<NodeId> try_lookaround(std::size_t start);
  NodeId atomic(NodeId body, std::size_t start);
  void group_name(char closer);
  void enter_nesting(std::size_t start);
  void leave_nesting() { --depth_; }

  std::optional<Bounds> quantifier();
  std::optional<Bounds> braces(bool least_is_optional);
  // Throws if a quantifier stands where an atom should.
  void reject_quantifier();

  // The members of a class, from after its "[" and "^" to after its "]".
  Members class_members(std::size_t start, bool may_be_empty);
  // The same with the "^", as a set.
  RangeSet bracketed_class(std::size_t start);
  RangeSet with_other_cases(std::vector<Range> ranges);

  NodeId literal(char32_t character);
  NodeId node_of(const RangeSet& set);
  NodeId node_of(const Member& member);
  NodeId all_but_newline();
  // Holds where the text has nothing on `side`, or one of `terminators`.
  NodeId line_edge(Side side, const RangeSet& terminators = RangeSet::of('\n'));
  NodeId end_or_final_newline();
  // Holds where a word has its edge on `side`.
  NodeId word_edge(Side side, const RangeSet& word);
  // The character of \f, \n, \r or \t.
  static std::optional<char32_t> control_escape(char32_t letter);

  Tree tree_;
  Modes modes_;
  bool quoting_ = false;  // between \Q and \E, where nothing is syntax
  bool lookbehind_has_any_width_ = false;
  bool hyphen_after_set_joins_ = true;  // whether the a of [\w-a-z] is used up by the first hyphen

 private:
  NodeId sequence();
  bool takes_syntax(char expected) { return !quoting_ && take(expected); }
  void class_item(Members& members);
  bool has_fixed_alternatives(NodeId id) const;

  std::vector<NodeId> pending_;  // the parts of all unfinished sequences and choices
  std::vector<Range> scratch_;
  std::size_t depth_ = 0;
  std::size_t atomic_groups_ = 0;
};

}  // namespace upto::regex
