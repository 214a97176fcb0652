#include "core/sample/sample.h"

#include "protocol/languages.h"
#include "protocol/methods/method.h"

namespace upto {
namespace {

Outcome sample_language(const Call& call) {
  const std::uint64_t count = call.params.required("count", &Json::natural);
  const std::optional<std::uint64_t> seed =
      call.params.optional("seed", [](Json json) { return std::optional(json.natural()); });
  LanguageReader reader(call.session, call.budget);
  const LanguagePointer language = reader.read(call.params, "language");
  const std::vector<Value> words = reader.locating_faults(
      call.params, {"language"}, [&] { return sample(*language, count, seed, call.budget); });

  JsonWriter writer;
  writer.begin_object().key("words").begin_array();
  for (const Value& word : words) {
    call.budget.poll(1 + word.items.size() + word.text.size() / 16);
    writer.value(word);
  }
  writer.end_array();
  write_warnings(writer, language->declaration().warnings);
  return {.json = writer.end_object().take()};
}

}  // namespace

std::vector<MethodSpec> sample_methods() {
  return {{{"sample", Method::Effect::reads, false},
           "Gives different words of a language: the shortest first, or at random.",
           {{"language", "Language", "The language.", Parameter::Need::required},
            {"count", "Count", "How many; all, if there are fewer.", Parameter::Need::required},
            {"seed", "Count", "Draw them at random; the same seed gives the same words."}},
           "Sample",
           sample_language}};
}

}  // namespace upto
