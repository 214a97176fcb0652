#include "core/automata/operations.h"
#include "core/syntax/kat.h"
#include "core/syntax/kat/construction.h"

namespace upto {
namespace kat {
namespace {

Declaration declaration_of(const Tree& tree, const std::vector<std::string>& tests) {
  NameTable distinct;
  for (const std::string& test : tests) {
    distinct.intern(test);
  }
  return {.alphabet = {.kind = Alphabet::Kind::guarded_strings,
                       .names = distinct.all(),
                       .actions = tree.actions.all()},
          .rules = &guarded_string_rules(),
          .warnings = tree.warnings};
}

class ProgramLanguage final : public Language {
 public:
  ProgramLanguage(Tree tree, const std::vector<std::string>& tests, KatConstruction construction)
      : Language(declaration_of(tree, tests)),
        tree_(std::move(tree)),
        construction_(construction) {}

  Formula build(Builder& builder) const override { return source(builder).build(tree_, false); }
  Formula build_reversed(Builder& builder) const override {
    return source(builder).build(tree_, true);
  }

 private:
  Construction& source(Builder& builder) const {
    if (construction_ == KatConstruction::antimirov) {
      return antimirov(builder);
    }
    return construction_ == KatConstruction::brzozowski ? brzozowski(builder) : ilie_yu(builder);
  }

  Tree tree_;
  KatConstruction construction_;
};

// U;r;U, where U is the star of the sum of all the question's actions.
class RuledOut final : public Language {
 public:
  explicit RuledOut(LanguagePointer piece)
      : Language(piece->declaration()), piece_(std::move(piece)) {}

  Formula build(Builder& builder) const override {
    return runs_containing(builder, builder.build(*piece_));
  }

 private:
  LanguagePointer piece_;
};

Diagram letters_of(Program program, const Programs& programs, GuardedStringAlgebra& algebra) {
  algebra.budget().poll();
  Diagrams& diagrams = algebra.diagrams();
  const Programs::Node node = programs.node(program);
  if (node.kind == Programs::Kind::test) {
    return diagrams.conjoin(algebra.closing(), node.ends);
  }
  if (node.kind == Programs::Kind::action) {
    return algebra.doing(node.action());
  }
  if (node.kind == Programs::Kind::sum) {
    std::vector<Diagram> parts;
    for (const Program summand : programs.summands(program)) {
      parts.push_back(letters_of(summand, programs, algebra));
    }
    return diagrams.disjoin(std::move(parts));
  }
  if (node.kind == Programs::Kind::star || programs.node(node.head).kind != Programs::Kind::test) {
    throw Error(ErrorKind::syntax, "a guard is one step: nothing may follow its action");
  }
  return diagrams.conjoin(programs.ends(node.head), letters_of(node.tail, programs, algebra));
}

}  // namespace
}  // namespace kat

LanguagePointer parse_kat(std::string_view text, const std::vector<std::string>& tests,
                          KatConstruction construction, Budget& budget) {
  return std::make_shared<kat::ProgramLanguage>(kat::parse_tree(text, tests, budget), tests,
                                                construction);
}

LanguagePointer parse_kat_hypotheses(const std::vector<std::string>& hypotheses,
                                     const Alphabet& alphabet, Budget& budget) {
  std::vector<LanguagePointer> terms;
  for (const std::string& hypothesis : hypotheses) {
    terms.push_back(under_pointer("/" + std::to_string(terms.size()), [&] {
      return parse_kat(hypothesis, alphabet.names, KatConstruction::antimirov, budget);
    }));
  }
  return std::make_shared<kat::RuledOut>(union_of(std::move(terms)));
}

void declare_kat_guard(std::string_view guard, Alphabet& alphabet, Budget& budget) {
  alphabet.join({.kind = Alphabet::Kind::guarded_strings,
                 .actions = kat::parse_tree(guard, alphabet.names, budget).actions.all()});
}

Guard read_kat_guard(std::string_view guard, Builder& builder) {
  auto& algebra = builder.algebra_as<GuardedStringAlgebra>();
  kat::Programs programs(algebra);
  const kat::Tree tree = kat::parse_tree(guard, builder.alphabet().names, builder.budget());
  return guard_of(kat::letters_of(programs.translate(tree, false), programs, algebra));
}

}  // namespace upto
