// What the readers of automata files share.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "core/automata/stored_automata.h"

namespace upto {

// A table of the bytes that may stand in a bare name: all but blanks, controls and `excluded`.
constexpr std::array<bool, 256> name_bytes_without(std::string_view excluded) {
  std::array<bool, 256> table{};
  for (std::size_t byte = '!'; byte < table.size(); ++byte) {
    table[byte] = excluded.find(static_cast<char>(byte)) == std::string_view::npos;
  }
  return table;
}

constexpr bool is_blank_byte(char byte) {
  return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\f' || byte == '\v';
}

// Whether only blanks stand between the backslash at `offset` and the end of its line.
bool continues_line(std::string_view text, std::size_t offset);

// `text` without a byte-order mark, and with lines that end in "\n". It may lie in `storage`.
std::string_view clean_file_text(std::string_view text, std::string& storage);

// A user's word in quotes, cut short if it is long.
std::string quoted_for_message(std::string_view word);

// Declares `symbols`, and makes each atom stand for the one of its number.
void use_symbols_as_atoms(StoredAutomaton& automaton, std::vector<std::string> symbols);

}  // namespace upto
