#include "core/algebra/smt/simplifier.h"
#include "core/algebra/smt/term_reader.h"
#include "core/syntax/smt/regex_builder.h"
#include "core/syntax/smt_regex.h"

namespace upto {
namespace smt {
namespace {

class SmtRegex final : public Language {
 public:
  SmtRegex(std::string_view text, Budget& budget)
      : Language({.alphabet = {.kind = Alphabet::Kind::unicode}}) {
    SExprReader source(text, budget);
    const SExpr written = source.only("a term of sort RegLan");
    const Scope no_names;
    TermReader reader(terms_, no_names, source, budget);
    reader.allow_all_of_unicode();
    regex_ = Simplifier(terms_, budget).simplify(reader.read(written, regex_sort));
    if (!terms_[regex_].is_value) {
      source.fail(written, "only the operators of strings and integers are folded in a language",
                  ErrorKind::unsupported);
    }
  }

  Formula build(Builder& builder) const override {
    return RegexBuilder(terms_, builder).language_of(regex_);
  }

  Formula build_reversed(Builder& builder) const override {
    return RegexBuilder(terms_, builder, RegexBuilder::Direction::backwards).language_of(regex_);
  }

 private:
  Terms terms_;
  Term regex_;
};

}  // namespace
}  // namespace smt

LanguagePointer parse_smt_regex(std::string_view term, Budget& budget) {
  return std::make_shared<smt::SmtRegex>(term, budget);
}

}  // namespace upto
