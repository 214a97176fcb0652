#include "core/automata/operations.h"

#include <algorithm>

#include "core/automata/builder.h"

namespace upto {
namespace {

enum class Operator { all, any, complement, difference, concatenation, star, reversal };

// By halves, since each join looks at all the names so far.
Declaration joined_declarations(std::span<const LanguagePointer> parts) {
  if (parts.size() <= 1) {
    return parts.empty() ? Declaration{} : parts[0]->declaration();
  }
  Declaration joined = joined_declarations(parts.first(parts.size() / 2));
  joined.join(joined_declarations(parts.subspan(parts.size() / 2)));
  return joined;
}

Declaration declaration_over(const std::vector<LanguagePointer>& parts) {
  Declaration joined = joined_declarations(parts);
  if (++joined.depth > most_nested_operations) {
    throw Error(ErrorKind::limit, "operations are nested more than " +
                                      std::to_string(most_nested_operations) + " deep");
  }
  return joined;
}

// Reversal commutes with every operation, and so is pushed down to the front ends.
class Operation final : public Language {
 public:
  Operation(Operator kind, std::vector<LanguagePointer> parts)
      : Language(declaration_over(parts)), kind_(kind), parts_(std::move(parts)) {}

  Formula build(Builder& builder) const override { return build(builder, false); }
  Formula build_reversed(Builder& builder) const override { return build(builder, true); }

  std::vector<Conjunct> conjuncts() const override {
    std::vector<Conjunct> found;
    if (kind_ == Operator::all) {
      for (const LanguagePointer& part : parts_) {
        found.push_back({"", part});
      }
    }
    return found;
  }

 private:
  Formula build(Builder& builder, bool reversed) const {
    const bool mirrors_parts = reversed != (kind_ == Operator::reversal);
    std::vector<Formula> parts;
    for (const LanguagePointer& part : parts_) {
      parts.push_back(mirrors_parts ? builder.build_reversed(*part) : builder.build(*part));
    }
    switch (kind_) {
      case Operator::all:
        return parts.empty() ? builder.rules().complement(builder, false_formula)
                             : builder.formulas().conjoin(parts);
      case Operator::any:
        return builder.formulas().disjoin(parts);
      case Operator::complement:
        return builder.rules().complement(builder, parts[0]);
      case Operator::difference:
        return builder.formulas().conjoin(parts[0], dual(parts[1]));
      case Operator::concatenation:
        if (reversed) {
          std::ranges::reverse(parts);
        }
        return builder.rules().concatenate(builder, parts);
      case Operator::star:
        return builder.rules().star(builder, parts[0]);
      case Operator::reversal:
        break;
    }
    return parts[0];
  }

  Operator kind_;
  std::vector<LanguagePointer> parts_;
};

LanguagePointer operation(Operator kind, std::vector<LanguagePointer> parts) {
  return std::make_shared<const Operation>(kind, std::move(parts));
}

}  // namespace

LanguagePointer intersection_of(std::vector<LanguagePointer> parts) {
  return operation(Operator::all, std::move(parts));
}

LanguagePointer union_of(std::vector<LanguagePointer> parts) {
  return operation(Operator::any, std::move(parts));
}

LanguagePointer complement_of(LanguagePointer language) {
  return operation(Operator::complement, {std::move(language)});
}

LanguagePointer difference_of(LanguagePointer kept, LanguagePointer removed) {
  return operation(Operator::difference, {std::move(kept), std::move(removed)});
}

LanguagePointer concatenation_of(std::vector<LanguagePointer> parts) {
  return operation(Operator::concatenation, std::move(parts));
}

LanguagePointer star_of(LanguagePointer language) {
  return operation(Operator::star, {std::move(language)});
}

LanguagePointer reversal_of(LanguagePointer language) {
  return operation(Operator::reversal, {std::move(language)});
}

}  // namespace upto
