// From s-expressions to checked sorts and terms.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/algebra/smt/terms.h"
#include "core/base/sexpr.h"

namespace upto::smt {

// What a name stands for. A declared function is defined as its own application.
template <typename Item>
struct Definition {
  std::vector<Item> parameters;
  Item body;
};

struct Scope {
  std::map<std::string, Definition<Term>, std::less<>> functions;
  std::map<std::string, Definition<Sort>, std::less<>> sorts;
};

// For one command or one text. Its errors name their place, and it is not used after one.
class TermReader {
 public:
  // A term that was given a `:named` attribute.
  struct Label {
    const SExpr* name;
    Term term;
  };

  TermReader(Terms& terms, const Scope& scope, const SExprReader& source, Budget& budget)
      : terms_(terms), scope_(scope), source_(source), budget_(budget) {}

  Sort read_sort(const SExpr& sort);
  Term read(const SExpr& term);
  Term read(const SExpr& term, Sort wanted);
  // The text of a symbol, which `what` describes if it is none.
  std::string_view read_name(const SExpr& name, std::string_view what) const;
  std::uint32_t read_count(const SExpr& numeral) const;

  // These names hide others from now on. The first takes a list such as ((x Int) (y Int)).
  std::vector<Term> bind_variables(const SExpr& list);
  std::vector<Sort> bind_sorts(const SExpr& list);

  // Scripts end at the standard's last character; a language over `unicode` does not.
  void allow_all_of_unicode() { allows_all_of_unicode_ = true; }
  const std::vector<Label>& labels() const { return labels_; }

 private:
  Sort read_named_sort(const SExpr& sort, const SExpr& name, std::vector<Sort> arguments);
  Sort read_indexed_sort(const SExpr& sort);
  std::uint32_t read_width(const SExpr& numeral, std::uint32_t least, std::uint32_t most) const;

  Term read_atom(const SExpr& atom);
  Term read_string(const SExpr& literal);
  Term read_let(const SExpr& term);
  Term read_quantifier(const SExpr& term);
  Term read_annotated(const SExpr& term);
  void unbind(const SExpr& list);

  Term apply(const SExpr& head, std::span<Term> arguments);
  Term apply_named(const SExpr& name, std::span<Term> arguments);
  Term apply_defined(const SExpr& name, const Definition<Term>& function,
                     std::span<Term> arguments);
  Term apply_indexed(const SExpr& head, std::span<Term> arguments);
  Term apply_qualified(const SExpr& head, std::span<Term> arguments);
  Term apply_loop(const SExpr& at, TermList arguments, std::span<const std::uint32_t> bounds);
  Term apply_foreign(const SExpr& name, std::span<const SExpr> indices, TermList arguments);
  Term read_character(const SExpr& head);
  Term require_sort(const SExpr& at, Term term, Sort wanted);

  // Runs `action`, and gives the place of `at` to any Error that it throws.
  template <typename Action>
  auto placed(const SExpr& at, Action&& action) const {
    try {
      return action();
    } catch (const Error& error) {
      source_.fail(at, error.what(), error.kind());
    }
  }

  Terms& terms_;
  const Scope& scope_;
  const SExprReader& source_;
  Budget& budget_;
  std::unordered_map<std::string_view, std::vector<Term>> bound_;
  std::unordered_map<std::string_view, Sort> bound_sorts_;
  std::size_t open_variables_ = 0;
  std::vector<Term> arguments_;  // of all the applications that are being read
  std::vector<Label> labels_;
  bool allows_all_of_unicode_ = false;
};

// A symbol for an error message: cut short if it is long.
std::string describe_symbol(std::string_view name);

}  // namespace upto::smt
