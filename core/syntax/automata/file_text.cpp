#include "core/syntax/automata/file_text.h"

#include <algorithm>

#include "core/algebra/symbol_algebra.h"
#include "core/automata/builder.h"

namespace upto {

bool continues_line(std::string_view text, std::size_t offset) {
  const auto next = std::find_if_not(text.begin() + offset + 1, text.end(), is_blank_byte);
  return next == text.end() || *next == '\n';
}

std::string_view clean_file_text(std::string_view text, std::string& storage) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  while (text.starts_with(byte_order_mark)) {
    text.remove_prefix(byte_order_mark.size());
  }
  if (text.find('\n') != std::string_view::npos) {
    return text;
  }
  storage = text;
  std::ranges::replace(storage, '\r', '\n');
  return storage;
}

std::string quoted_for_message(std::string_view word) {
  std::size_t size = std::min<std::size_t>(word.size(), 40);
  while (size > 0 && size < word.size() && (word[size] & 0xC0) == 0x80) {
    --size;
  }
  return "'" + std::string(word.substr(0, size)) + (size < word.size() ? "...'" : "'");
}

void use_symbols_as_atoms(StoredAutomaton& automaton, std::vector<std::string> symbols) {
  automaton.declaration.alphabet = {Alphabet::Kind::symbols, symbols};
  automaton.read_atom = [names = std::move(symbols)](Builder& builder, std::uint32_t number) {
    auto& algebra = builder.algebra_as<SymbolAlgebra>();
    return algebra.atom(algebra.letter(names[number]).id);
  };
}

}  // namespace upto
