// Timbuk's tree automata, as far as they are word automata: a rule `x -> q` with a constant makes
// q initial, and `a(p) -> q` is a move from p to q.
#include <algorithm>

#include "core/syntax/automata/file_text.h"
#include "core/syntax/automaton_files.h"

namespace upto {
namespace {

constexpr std::array timbuk_name_bytes = name_bytes_without("(),:-\\");

class TimbukReader {
 public:
  TimbukReader(std::string_view text, Budget& budget) : text_(text), budget_(budget) {}

  LanguagePointer read() {
    skip_space();
    read_operators();
    read_states();
    while (at_ < text_.size()) {
      read_rule();
    }
    return finish();
  }

 private:
  void read_operators() {
    expect_keyword("Ops");
    while (!accept_keyword("Automaton")) {
      const std::size_t start = at_;
      const std::string_view name = read_name("a symbol with its arity, or 'Automaton'");
      expect(":", "':' and the symbol's arity");
      const std::string_view arity = read_number("the symbol's arity");
      if (arity == "0") {
        constants_.intern(name);
      } else if (arity == "1") {
        symbols_.intern(name);
      } else {
        reject_tree(start, name);
      }
    }
    read_name("the automaton's name");
  }

  void read_states() {
    expect_keyword("States");
    while (!accept_keyword("Final")) {
      reject_keyword("Transitions", "'Final States'");
      read_listed_state("a state, or 'Final States'");
    }
    expect_keyword("States");
    while (!accept_keyword("Transitions")) {
      final_states_.push_back(read_listed_state("a state, or 'Transitions'"));
    }
  }

  std::uint32_t read_listed_state(std::string_view expected) {
    const std::uint32_t state = stored_.states.intern(read_name(expected));
    if (accept(":")) {
      read_number("the state's arity");
    }
    accept(",");
    return state;
  }

  void read_rule() {
    const std::size_t start = at_;
    const std::string_view head = read_name("a rule such as 'a(p) -> q'");
    if (!accept("(") || accept(")")) {
      read_rule_without_operand(start, head);
      return;
    }
    const std::uint32_t source = stored_.states.intern(read_name("a state"));
    if (!accept(")")) {
      if (accept(",") || accept("(")) {
        reject_tree(start, head);
      }
      fail("')'");
    }
    const std::uint32_t known = symbols_.size();
    const std::uint32_t symbol = symbols_.intern(head);
    if (symbol == known && constants_.find(head) != NameTable::absent) {
      reject_arity(start, head, "no operand");
    }
    edges_.push_back({source, {symbol, read_target()}});
  }

  void read_rule_without_operand(std::size_t start, std::string_view head) {
    if (head == "Automaton" && !text_.substr(at_).starts_with("->")) {
      throw Error(ErrorKind::unsupported, "the file holds more than one automaton",
                  place_of(text_, start));
    }
    const bool is_constant = constants_.find(head) != NameTable::absent;
    const std::uint32_t source = stored_.states.find(head);
    if (!is_constant && source != NameTable::absent) {
      silent_.push_back({source, {0, read_target()}});
      return;
    }
    if (!is_constant && symbols_.find(head) != NameTable::absent) {
      reject_arity(start, head, "one operand");
    }
    start_symbols_.intern(head);
    stored_.table.initial.push_back(read_target());
  }

  std::uint32_t read_target() {
    expect("->", "'->'");
    return stored_.states.intern(read_name("the target state"));
  }

  LanguagePointer finish() {
    Nfa& table = stored_.table;
    table.accepting.assign(stored_.states.size(), 0);
    for (const std::uint32_t state : final_states_) {
      table.accepting[state] = 1;
    }
    table.set_moves(edges_, budget_);
    if (!silent_.empty()) {
      table = without_silent_moves(table, silent_, budget_);
    }
    for (std::uint32_t symbol = 0; symbol < symbols_.size(); ++symbol) {
      stored_.labels.push_back(stored_.circuit.atom(symbol));
    }
    use_symbols_as_atoms(stored_, symbols_.all());
    if (start_symbols_.size() > 1) {
      stored_.declaration.warnings.push_back("the constants " +
                                             quoted_for_message(start_symbols_[0]) + " and " +
                                             quoted_for_message(start_symbols_[1]) +
                                             " both mark initial states, and are not told apart");
    }
    return language_of(std::move(stored_));
  }

  void skip_space() {
    while (at_ < text_.size()) {
      const char byte = text_[at_];
      if (byte == '\n' || is_blank_byte(byte) || (byte == '\\' && continues_line(text_, at_))) {
        ++at_;
      } else if ((byte != '#' && byte != '%' && byte != '/' && byte != '(') || !skip_comment()) {
        return;
      }
    }
  }

  bool skip_comment() {
    budget_.poll();
    const std::string_view rest = text_.substr(at_);
    if (rest.starts_with("(*") || rest.starts_with("/*")) {
      const std::size_t end = rest.find(rest[0] == '(' ? "*)" : "*/", 2);
      if (end == std::string_view::npos) {
        throw Error(ErrorKind::syntax, "expected the end of this comment", place_of(text_, at_));
      }
      at_ += end + 2;
      return true;
    }
    if (rest[0] == '#' || rest[0] == '%' || rest.starts_with("//")) {
      at_ += std::min(rest.find('\n'), rest.size());
      return true;
    }
    return false;
  }

  std::string_view peek_name() const {
    std::size_t end = at_;
    while (end < text_.size() && (timbuk_name_bytes[static_cast<unsigned char>(text_[end])] ||
                                  (text_[end] == '-' && !text_.substr(end).starts_with("->")) ||
                                  (text_[end] == '\\' && !continues_line(text_, end)))) {
      ++end;
    }
    return {text_.data() + at_, end - at_};
  }

  std::string_view read_name(std::string_view expected) {
    budget_.poll();
    const std::string_view name = peek_name();
    if (name.empty()) {
      fail(expected);
    }
    at_ += name.size();
    skip_space();
    return name;
  }

  std::string_view read_number(std::string_view expected) {
    if (peek_name().find_first_not_of("0123456789") != std::string_view::npos) {
      fail(expected);
    }
    return read_name(expected);
  }

  [[gnu::always_inline]] bool accept(std::string_view token) {
    if (!text_.substr(at_).starts_with(token)) {
      return false;
    }
    at_ += token.size();
    skip_space();
    return true;
  }

  [[gnu::always_inline]] void expect(std::string_view token, std::string_view expected) {
    if (!accept(token)) {
      fail(expected);
    }
  }

  // A word with an arity is a symbol, whatever it spells.
  bool at_keyword(std::string_view keyword) const {
    return peek_name() == keyword && !text_.substr(at_ + keyword.size()).starts_with(':');
  }

  bool accept_keyword(std::string_view keyword) { return at_keyword(keyword) && accept(keyword); }

  void expect_keyword(std::string_view keyword) {
    if (!accept_keyword(keyword)) {
      fail(quoted_for_message(keyword));
    }
  }

  void reject_keyword(std::string_view keyword, std::string_view expected) const {
    if (at_keyword(keyword)) {
      fail(expected);
    }
  }

  [[noreturn]] void fail(std::string_view expected) const {
    const std::string_view name = peek_name();
    const std::string found = at_ == text_.size() ? "the end of the file"
                              : name.empty()      ? quoted_for_message(text_.substr(at_, 1))
                                                  : quoted_for_message(name);
    throw Error(ErrorKind::syntax, "expected " + std::string(expected) + ", but found " + found,
                place_of(text_, at_));
  }

  [[noreturn]] void reject_arity(std::size_t start, std::string_view symbol,
                                 std::string_view expected) const {
    throw Error(ErrorKind::syntax,
                "expected " + std::string(expected) + " for " + quoted_for_message(symbol),
                place_of(text_, start));
  }

  [[noreturn]] void reject_tree(std::size_t start, std::string_view symbol) const {
    throw Error(ErrorKind::unsupported,
                quoted_for_message(symbol) +
                    " takes more than one state, so this is a tree automaton; only word automata "
                    "are supported",
                place_of(text_, start));
  }

  std::string_view text_;
  std::size_t at_ = 0;
  Budget& budget_;
  StoredNfa stored_;
  NameTable symbols_;
  NameTable constants_;
  NameTable start_symbols_;
  StateList final_states_;
  std::vector<Nfa::Edge> edges_;
  std::vector<Nfa::Edge> silent_;
};

}  // namespace

LanguagePointer parse_timbuk(std::string_view text, Budget& budget) {
  std::string storage;
  return TimbukReader(clean_file_text(text, storage), budget).read();
}

}  // namespace upto
