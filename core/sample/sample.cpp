#include "core/sample/sample.h"

#include "core/automata/builder.h"
#include "core/automata/membership.h"
#include "core/sample/sampler.h"

namespace upto {

std::vector<Value> sample(const Language& language, std::size_t count,
                          std::optional<std::uint64_t> seed, Budget& budget) {
  if (count > most_sampled_words) {
    Error error(ErrorKind::limit,
                "at most " + std::to_string(most_sampled_words) + " words can be asked for");
    error.prefix_pointer("/count");
    throw Error(error);
  }
  Builder builder(language.declaration(), budget);
  const Formula configuration = builder.rules().restrict(builder, builder.build(language));
  Sampler sampler(builder.automaton());
  Random random(seed.value_or(0));
  std::vector<Value> words;
  for (const Word& word : seed ? sampler.random_words(configuration, count, random)
                               : sampler.shortest_words(configuration, count)) {
    if (!accepts(builder.automaton(), configuration, word)) {
      throw Error(ErrorKind::internal, "a sampled word does not replay");
    }
    words.push_back(builder.algebra().print_word(word));
  }
  return words;
}

}  // namespace upto
