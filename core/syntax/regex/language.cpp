// A parsed pattern as a Language.
#include <algorithm>

#include "core/algebra/range_algebra.h"
#include "core/automata/builder.h"
#include "core/syntax/regex.h"
#include "core/syntax/regex/dialects.h"
#include "core/syntax/regex/rewriting.h"

namespace upto {
namespace regex {
namespace {

static_assert(unbounded == Expressions::unbounded);

// Makes the term of a node or, if `mirrored`, of its mirror image.
class TermMaker {
 public:
  TermMaker(const Tree& tree, bool mirrored, Builder& builder)
      : tree_(tree),
        mirrored_(mirrored),
        algebra_(builder.algebra_as<RangeAlgebra>()),
        expressions_(builder.expressions()),
        terms_(tree.size()) {
    terms_[empty_text.id] = empty_word;
    terms_[no_text.id] = no_word;
    terms_[any_text.id] = any_word;
  }

  Term term_of(NodeId id) {
    algebra_.budget().poll();
    if (!terms_[id.id].valid()) {
      terms_[id.id] = make(id);
    }
    return terms_[id.id];
  }

 private:
  Term make(NodeId id) {
    const Node& node = tree_[id];
    const bool forwards = (node.side == Side::right) != mirrored_;
    switch (node.kind) {
      case Node::Kind::characters:
        return expressions_.letter(algebra_.atom(tree_.ranges(id)));
      case Node::Kind::sequence:
      case Node::Kind::choice:
        return make_list(id);
      case Node::Kind::repeat:
        return expressions_.repeat(term_of(tree_.child(id)), node.least, node.most);
      case Node::Kind::look: {
        const Term body = term_of(tree_.child(id));
        return forwards ? expressions_.look_ahead(body, node.negated)
                        : expressions_.look_behind(body, node.negated);
      }
      case Node::Kind::edge:
        return forwards ? expressions_.at_end() : expressions_.at_start();
      case Node::Kind::boundary:
        break;
    }
    return term_of(tree_.child(id));
  }

  Term make_list(NodeId id) {
    const std::size_t base = pending_.size();
    const bool is_sequence = tree_[id].kind == Node::Kind::sequence;
    push_children(id);
    const std::span<Term> parts = std::span(pending_).subspan(base);
    if (is_sequence && mirrored_) {
      std::ranges::reverse(parts);
    }
    const Term term = is_sequence ? expressions_.sequence(parts) : expressions_.choice(parts);
    pending_.resize(base);
    return term;
  }

  // Nested lists of one kind are flattened here, which spares the terms between.
  void push_children(NodeId id) {
    algebra_.budget().poll();
    for (std::size_t index = 0; index < tree_[id].count; ++index) {
      const NodeId child = tree_.child(id, index);
      if (tree_[child].kind == tree_[id].kind) {
        push_children(child);
      } else {
        pending_.push_back(term_of(child));
      }
    }
  }

  const Tree& tree_;
  bool mirrored_;
  RangeAlgebra& algebra_;
  Expressions& expressions_;
  std::vector<Term> terms_;
  std::vector<Term> pending_;
};

class RegexLanguage final : public Language {
 public:
  explicit RegexLanguage(Pattern pattern)
      : Language({.alphabet = {.kind = Alphabet::Kind::unicode},
                  .warnings = std::move(pattern.warnings)}),
        tree_(std::move(pattern.tree)),
        root_(pattern.root) {}

  Formula build(Builder& builder) const override {
    return builder.configuration_of(TermMaker(tree_, false, builder).term_of(root_));
  }

  Formula build_reversed(Builder& builder) const override {
    return builder.configuration_of(TermMaker(tree_, true, builder).term_of(root_));
  }

 private:
  Tree tree_;
  NodeId root_;
};

struct DialectEntry {
  std::string_view name;
  std::string_view flags;
  std::string_view rival_flags;  // two that exclude each other
  Pattern (*parse)(std::string_view text, std::string_view flags, Budget& budget);
};

DialectEntry entry_of(RegexOptions::Dialect dialect) {
  switch (dialect) {
    case RegexOptions::Dialect::python:
      return {"python", python_flags, "au", parse_python};
    case RegexOptions::Dialect::ecma:
      return {"ecma", ecma_flags, "uv", parse_ecma};
    case RegexOptions::Dialect::posix:
      return {"posix", posix_flags, "", parse_posix};
    case RegexOptions::Dialect::pcre:
      break;
  }
  return {"pcre", pcre_flags, "", parse_pcre};
}

void check_flags(std::string_view flags, const DialectEntry& dialect) {
  if (const auto at = flags.find_first_not_of(dialect.flags); at != std::string_view::npos) {
    const bool printable = flags[at] > ' ' && flags[at] <= '~';
    throw Error(ErrorKind::syntax,
                "unknown flag" + (printable ? std::string(" ") + flags[at] : "") + " for " +
                    std::string(dialect.name) + ": expected letters of \"" +
                    std::string(dialect.flags) + "\"",
                {1, at + 1});
  }
  const std::string_view rivals = dialect.rival_flags;
  if (!rivals.empty() && has_flag(flags, rivals[0]) && has_flag(flags, rivals[1])) {
    throw Error(ErrorKind::syntax,
                std::string("the flags ") + rivals[0] + " and " + rivals[1] + " exclude each other",
                {1, std::max(flags.find(rivals[0]), flags.find(rivals[1])) + 1});
  }
}

void collect_characters(const Tree& tree, NodeId id, std::vector<Range>& ranges, Budget& budget) {
  budget.poll(tree[id].count);
  if (tree[id].kind == Node::Kind::characters) {
    ranges.insert(ranges.end(), tree.ranges(id).begin(), tree.ranges(id).end());
  } else if (tree[id].kind == Node::Kind::choice) {
    for (std::size_t index = 0; index < tree[id].count; ++index) {
      collect_characters(tree, tree.child(id, index), ranges, budget);
    }
  } else {
    throw Error(ErrorKind::syntax, "expected a regex for exactly one character, such as [a-z]",
                {1, 1});
  }
}

}  // namespace
}  // namespace regex

LanguagePointer parse_regex(std::string_view text, const RegexOptions& options, Budget& budget) {
  using regex::Margin;
  const regex::DialectEntry dialect = regex::entry_of(options.dialect);
  under_pointer("/flags", [&] { regex::check_flags(options.flags, dialect); });
  return under_pointer("/regex", [&] {
    regex::Pattern pattern = dialect.parse(text, options.flags, budget);
    const bool search = options.match == RegexOptions::Match::search;
    const Margin right = search ? Margin::anything : Margin::nothing;
    const Margin left = regex::has_flag(options.flags, 'y') ? Margin::nothing : right;
    pattern.root = regex::add_margins(pattern.tree, pattern.root, left, right, budget);
    return std::make_shared<const regex::RegexLanguage>(std::move(pattern));
  });
}

RangeSet parse_character_set(std::string_view text, Budget& budget) {
  const regex::Pattern pattern = regex::parse_pcre(text, "", budget);
  std::vector<Range> ranges;
  regex::collect_characters(pattern.tree, pattern.root, ranges, budget);
  return RangeSet(std::move(ranges)) & RangeSet::scalar_values();
}

}  // namespace upto
