#include "core/algebra/smt/literals.h"

#include <gmpxx.h>

#include <array>
#include <charconv>

#include "core/algebra/smt/operators.h"
#include "core/base/utf8.h"

namespace upto::smt {
namespace {

// Reads the escape that `text` starts with, and returns its length, or 0 if there is none.
std::size_t read_escape(std::string_view text, char32_t& character) {
  if (!text.starts_with("\\u")) {
    return 0;
  }
  const bool is_braced = text.substr(2).starts_with('{');
  std::string_view digits = text.substr(is_braced ? 3 : 2, is_braced ? 6 : 4);
  const std::size_t count = is_braced ? digits.find('}') : 4;
  if (count == 0 || count > digits.size()) {
    return 0;
  }
  digits = digits.substr(0, count);
  std::uint32_t code = 0;
  const char* end = std::from_chars(digits.begin(), digits.end(), code, 16).ptr;
  if (end != digits.end() || code > last_character) {
    return 0;
  }
  character = code;
  return count + (is_braced ? 4 : 2);
}

std::string loop_name(const Node& loop) {
  return "(_ re.loop " + std::to_string(loop.first) + ' ' + std::to_string(loop.second) + ')';
}

void append_term(std::string& text, Term term, const Terms& terms, Budget& budget);

// The standard has no loop with a lower bound alone.
void append_unbounded_loop(std::string& text, const Node& loop, const Terms& terms,
                           Budget& budget) {
  if (loop.first > 1) {
    text += "((_ re.^ " + std::to_string(loop.first) + ") ";
  }
  text += loop.first == 0 ? "(re.* " : "(re.+ ";
  append_term(text, loop[0], terms, budget);
  text += loop.first > 1 ? "))" : ")";
}

void append_term(std::string& text, Term term, const Terms& terms, Budget& budget) {
  budget.poll();
  const Node node = terms[term];
  if (node.op == Op::truth) {
    text += term == true_term ? "true" : "false";
  } else if (node.op == Op::number) {
    const std::string& digits = terms.text(term);
    text += digits.starts_with('-') ? "(- " + digits.substr(1) + ')' : digits;
  } else if (node.op == Op::string) {
    budget.poll(terms.characters(term).size() / 16);
    text += '"' + escape_string(terms.characters(term)) + '"';
  } else if (node.arguments.empty()) {
    text += operator_name(node.op);
  } else if (node.op == Op::re_loop && node.second == unbounded_loop) {
    append_unbounded_loop(text, node, terms, budget);
  } else {
    text += '(';
    text += node.op == Op::re_loop ? loop_name(node) : operator_name(node.op);
    for (const Term argument : node.arguments) {
      text += ' ';
      append_term(text, argument, terms, budget);
    }
    text += ')';
  }
}

}  // namespace

std::u32string read_string_literal(std::string_view content) {
  std::u32string characters;
  for (std::size_t offset = 0; offset < content.size();) {
    char32_t character = static_cast<unsigned char>(content[offset]);
    if (character >= 0x80) {
      character = read_utf8(content, offset);
    } else if (character == '\\') {
      offset += std::max<std::size_t>(read_escape(content.substr(offset), character), 1);
    } else {
      offset += character == '"' ? 2 : 1;
    }
    characters += character;
  }
  return characters;
}

std::string escape_string(std::u32string_view characters) {
  std::string text;
  text.reserve(characters.size());
  for (const char32_t character : characters) {
    if (character >= ' ' && character <= '~' && character != '\\' && character != '"') {
      text += static_cast<char>(character);
      continue;
    }
    std::array<char, 8> digits{};
    char* end = std::to_chars(digits.begin(), digits.end(), std::uint32_t{character}, 16).ptr;
    text.append("\\u{").append(digits.data(), end) += '}';
  }
  return text;
}

Term read_number(std::string_view text, Terms& terms) {
  if (text[0] == '#') {
    const bool is_hexadecimal = text[1] == 'x';
    const std::size_t width = (text.size() - 2) * (is_hexadecimal ? 4 : 1);
    if (width > widest_bit_vector) {
      throw Error(ErrorKind::limit,
                  "a bit vector has at most " + std::to_string(widest_bit_vector) + " bits");
    }
    const mpz_class value(std::string(text.substr(2)), is_hexadecimal ? 16 : 2);
    return terms.number(value.get_str(), terms.sorts().bit_vector(width));
  }
  while (text.size() > 1 && text[0] == '0' && text[1] != '.') {
    text.remove_prefix(1);
  }
  return terms.number(text, text.find('.') == std::string_view::npos ? int_sort : real_sort);
}

Term make_bit_vector(std::string_view digits, std::uint32_t width, Terms& terms) {
  mpz_class value(std::string(digits), 10);
  mpz_fdiv_r_2exp(value.get_mpz_t(), value.get_mpz_t(), width);
  return terms.number(value.get_str(), terms.sorts().bit_vector(width));
}

std::string print_term(Term term, const Terms& terms, Budget& budget) {
  std::string text;
  append_term(text, term, terms, budget);
  return text;
}

}  // namespace upto::smt
