// The core's entry point: languages in, a verdict out.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/automata/language.h"
#include "core/base/stats.h"

namespace upto {

struct Question {
  enum class Kind { equal, subset, disjoint, empty, universal };

  Kind kind = Kind::equal;
  LanguagePointer left;
  LanguagePointer right;  // null for `empty` and `universal`
  std::string engine = "auto";
  bool shortest = false;
  bool certificate = false;
  bool reproducible = false;  // never use a second core, whose answer may differ from run to run
};

enum class Verdict { holds, fails, unknown };

struct Counterexample {
  // Who accepts it. The one operand of `empty` is `left`; `universal` gives `neither`.
  enum class Side { left, right, both, neither };

  Value word;
  Value guards;
  Side in = Side::left;
};

struct Answer {
  Verdict verdict = Verdict::unknown;
  std::optional<StopReason> reason;
  std::optional<Counterexample> counterexample;
  Stats stats;
  std::vector<std::string> warnings;
  std::string certificate;  // of a `holds`, if it was asked for
};

// These throw Error. A spent budget is no error, but the verdict `unknown`.
Answer decide(const Question& question, Budget& budget);
Answer decide_membership(const Language& language, const Value& word, Budget& budget);

// Builds `language` once, to find the errors that parsing cannot. Also throws Stopped.
void validate(const Language& language, Budget& budget);

}  // namespace upto
