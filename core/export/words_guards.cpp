// Guards over words, in the protocol's notation and back.
#include "core/export/listing.h"
#include "core/export/pattern.h"
#include "core/nested/words_algebra.h"
#include "core/syntax/automaton_text.h"
#include "core/syntax/guards.h"
#include "core/syntax/regex.h"

namespace upto {
namespace {

const Value& member(const Value& record, std::string_view key) {
  return record.items.at(std::ranges::find(record.keys, key) - record.keys.begin());
}

}  // namespace

Value WordsAlgebra::print_guard(Guard guard) {
  budget().poll();
  return printed_.memoised(guard.id, [&] {
    if (const std::optional<std::string> regex = short_regex_of(inner_, language_of(guard))) {
      return Value::record({"regex"}, {Value::of(*regex)});
    }
    return automaton_value(inner_, Listing(inner_, language_of(guard)));
  });
}

Guard read_words_guard(const LanguagePointer& guard, Builder& builder) {
  return builder.algebra_as<WordsAlgebra>().atom(guard);
}

Guard read_words_guard(const Value& guard, Builder& builder) {
  auto& algebra = builder.algebra_as<WordsAlgebra>();
  if (guard.keys.size() != 1) {
    throw Error(ErrorKind::syntax, "expected a language, as every guard over words is");
  }
  const Value& content = guard.items[0];
  if (guard.keys[0] == "regex") {
    return algebra.atom(parse_regex(content.text, {}, builder.budget()));
  }
  AutomatonText text{algebra.inner().alphabet(), member(content, "initial").text};
  for (const Value& state : member(content, "final").items) {
    text.final_states.push_back(state.text);
  }
  for (const Value& move : member(content, "transitions").items) {
    text.transitions.push_back(
        {member(move, "from").text, member(move, "guard"), member(move, "to").text});
  }
  return algebra.atom(parse_automaton(std::move(text), builder.budget()));
}

}  // namespace upto
