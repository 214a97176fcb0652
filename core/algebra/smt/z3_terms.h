// Our terms as Z3's, and its values as text.
//
// Terms are built through the API. Where that lacks an operator, or we do not know its sorts,
// Z3's parser is shown one application of it to placeholders, which then serves as a pattern.
// That text is made of our own table's names and of numbers, and holds nothing of a client's.
#pragma once

#include <optional>

#include "core/algebra/smt/terms.h"
#include "core/algebra/z3_context.h"

namespace upto::smt {

class Z3Terms {
 public:
  // The standard leaves x / 0 open. Where it is `total`, that is 0, and x mod 0 is x.
  enum class Division { open, total };

  Z3Terms(Terms& terms, Budget& budget, std::shared_ptr<Z3Context> context = Z3Context::shared(),
          Division division = Division::open)
      : terms_(terms), budget_(budget), context_(std::move(context)), division_(division) {}

  const std::shared_ptr<Z3Context>& context() const { return context_; }

  // It lives as long as this object.
  Z3_ast translate(Term term);

  // The sort of a foreign operator's application. Throws a `syntax` Error if it has none.
  Sort sort_of(std::string_view name, TermList arguments);

  Z3Model empty_model() const;
  // What the model leaves open gets a default.
  Z3Ast evaluate(const Z3Model& model, Term term);
  // The meaning of an uninterpreted function, in terms of x!0, x!1 and so on.
  Z3Ast interpret(const Z3Model& model, Term application);
  // A Boolean, an integer or a string as a term of ours, and nothing for any other.
  std::optional<Term> literal_of(const Z3Ast& value);
  // On one line.
  std::string print(const Z3Ast& value);

 private:
  // An application of an operator, and its arguments.
  struct Pattern {
    Z3Ast application;
    std::vector<Z3Ast> placeholders;
  };

  Z3_context z3() const { return context_->get(); }
  Z3Ast own(Z3_ast ast) const { return context_->own(ast); }

  Z3_sort translate(Sort sort);
  Z3_sort make_sort(Sort sort);
  Sort sort_from(Z3_sort sort);

  Z3Ast make_leaf(Term term);
  Z3Ast make_application(Term term, const std::vector<Z3_ast>& arguments);
  Z3Ast make_arithmetic(const Node& node, const std::vector<Z3_ast>& arguments);
  Z3Ast make_division(const Node& node, Z3_ast dividend, Z3_ast divisor);
  Z3Ast make_regular(const Node& node, const std::vector<Z3_ast>& arguments);
  Z3Ast make_uninterpreted(const Node& node, const std::vector<Z3_ast>& arguments);
  Z3Ast instantiate(std::string_view name, TermList terms, const std::vector<Z3_ast>& arguments);
  Pattern pattern_of(std::string_view name, TermList arguments);
  Z3Ast parse_pattern(std::string_view name, TermList arguments,
                      const std::vector<Z3Ast>& placeholders);
  std::u32string characters_of(const Z3Ast& string);

  Terms& terms_;
  Budget& budget_;
  std::shared_ptr<Z3Context> context_;
  Division division_;
  std::unordered_map<Term, Z3Ast> translations_;
  std::unordered_map<Sort, std::pair<Z3_sort, Z3Ast>> sorts_;
};

}  // namespace upto::smt
