// A parsed language: immutable, shared, and independent of any question. Sessions hold these.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/automata/formulas.h"

namespace upto {

class Builder;
class Language;
using LanguagePointer = std::shared_ptr<const Language>;

// What counts as a word, and how words are joined. By default, any sequence of letters, end to
// end; a front end overrides what differs.
class WordRules {
 public:
  virtual ~WordRules() = default;
  static const WordRules& plain();

  // The words that a question is about.
  virtual Formula universe(Builder& builder) const;
  // Those among the words of `configuration`.
  virtual Formula restrict(Builder& builder, Formula configuration) const;
  // By default not confined to the universe: a part of a concatenation may lie outside it.
  virtual Formula complement(Builder& builder, Formula configuration) const;
  virtual Formula concatenate(Builder& builder, std::span<const Formula> parts) const;
  virtual Formula star(Builder& builder, Formula body) const;
  virtual Formula reverse(Builder& builder, Formula configuration) const;
};

// What a language tells a question before anything is built.
struct Declaration {
  // Throws `alphabet_mismatch`.
  void join(const Declaration& other);

  Alphabet alphabet;
  const WordRules* rules = &WordRules::plain();  // has static lifetime
  std::vector<std::string> warnings;
  std::size_t depth = 0;  // of the operations inside
};

// One part of a conjunction, under the name by which users know it.
struct Conjunct {
  std::string text;  // empty where only its position names it
  LanguagePointer language;
};

class Language {
 public:
  explicit Language(Declaration declaration) : declaration_(std::move(declaration)) {}
  virtual ~Language() = default;

  const Declaration& declaration() const { return declaration_; }

  // Makes all of its atoms now, and its states now or lazily. The builder's alphabet includes
  // the declared one. Call these through the Builder, which remembers the results.
  virtual Formula build(Builder& builder) const = 0;
  virtual Formula build_reversed(Builder& builder) const;

  // Its top-level conjuncts, or none if it is no conjunction.
  virtual std::vector<Conjunct> conjuncts() const { return {}; }

 private:
  Declaration declaration_;
};

}  // namespace upto
