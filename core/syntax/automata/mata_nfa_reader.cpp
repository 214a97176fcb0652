// @NFA sections. A file repeats a few labels many thousand times, so each spelling of a label is
// read as a formula once, and an ordinary line is three lookups.
#include <algorithm>

#include "core/syntax/automata/mata_section.h"

namespace upto {
namespace {

class MataNfaReader : public MataSection {
 public:
  MataNfaReader(MataLexer& lexer, Letters letters, StoredNfa& nfa)
      : MataSection(lexer, letters, nfa), text_(lexer.text()), nfa_(nfa) {}

  void read(std::size_t offset) {
    while (offset < text_.size()) {
      lexer_.budget().poll(2);
      const std::size_t end = std::min(text_.find('\n', offset), text_.size());
      if (take_ordinary_line(text_.data() + offset, text_.data() + end)) {
        offset = end + 1;
        continue;
      }
      MataLine line = lexer_.line_at(offset);
      offset = line.back().end;
      if (!take_other_than_transition(line)) {
        take_transition(line);
      }
    }
    check_listed_states();
    read_labels();
    fill_table();
    declare();
  }

 private:
  static bool is_plain(char byte) { return mata_name_bytes[static_cast<unsigned char>(byte)]; }

  // Takes a line that has a known label between two bare names.
  bool take_ordinary_line(const char* first, const char* last) {
    const auto trim = [](const char*& from, const char*& to) {
      from = std::find_if_not(from, to, is_blank_byte);
      while (to != from && is_blank_byte(to[-1])) {
        --to;
      }
    };
    trim(first, last);
    const char* source_end = first;
    while (source_end != last && is_plain(*source_end)) {
      ++source_end;
    }
    const char* target = last;
    while (target != source_end && is_plain(target[-1])) {
      --target;
    }
    if (source_end == first || target == last || *first == '%' || *first == '@' || *first == '#' ||
        *target == '#' || !is_blank_byte(*source_end) || !is_blank_byte(target[-1])) {
      return false;
    }
    const char* label_start = source_end + 1;
    const char* label_end = std::max(label_start, target - 1);
    trim(label_start, label_end);
    const std::uint32_t label = spellings_.find({label_start, label_end});
    if (label == NameTable::absent) {
      return false;
    }
    const std::uint32_t source = state_at({first, source_end}, first - text_.data());
    edges_.push_back({source, {label, state_at({target, last}, target - text_.data())}});
    return true;
  }

  void take_transition(const MataLine& line) {
    if (!line[0].is_name()) {
      lexer_.expected("a state or a %key", line[0]);
    }
    if (line.size() < 4) {
      lexer_.expected("a transition: a state, a label and a state", line.back());
    }
    const MataToken& target = line[line.size() - 2];
    // Converters from AFAs write `q \false \true` for a state without moves.
    if (line.size() == 4 && line[1].kind == MataToken::Kind::falsity &&
        target.kind == MataToken::Kind::truth) {
      state_at(line[0].text, line[0].offset);
      return;
    }
    if (!target.is_name()) {
      lexer_.expected("the target state",
                      target.kind == MataToken::Kind::sign ? line.back() : target);
    }
    const std::size_t label_end = line[line.size() - 3].end;
    const std::uint32_t label =
        spellings_.intern(text_.substr(line[1].offset, label_end - line[1].offset));
    if (label == first_uses_.size()) {
      first_uses_.push_back(line[0].offset);
    }
    const std::uint32_t source = state_at(line[0].text, line[0].offset);
    edges_.push_back({source, {label, state_at(target.text, target.offset)}});
  }

  std::uint32_t state_at(std::string_view name, std::size_t offset) {
    const std::uint32_t state = nfa_.states.intern(name);
    if (state == first_mentions_.size()) {
      first_mentions_.push_back(offset);
    }
    return state;
  }

  void check_listed_states() {
    if (state_naming_.scheme != MataNaming::Scheme::enumerated) {
      return;
    }
    for (std::uint32_t state = 0; state < nfa_.states.size(); ++state) {
      lexer_.budget().poll();
      if (!state_naming_.lists(nfa_.states[state])) {
        read_state(lexer_.line_at(first_mentions_[state])[0]);
      }
    }
    for (std::uint32_t number = 0; number < state_naming_.listed.size(); ++number) {
      nfa_.states.intern(state_naming_.listed[number]);
    }
  }

  void read_labels() {
    for (const std::size_t offset : first_uses_) {
      MataLine line = lexer_.line_at(offset);
      line.pop_back();
      line.back() = {.offset = line.back().offset, .end = line.back().offset};
      const bool is_single = line.size() == 3;
      is_silent_.push_back(is_single && epsilons_.find(line[1].text) != NameTable::absent);
      if (is_silent_.back()) {
        nfa_.labels.push_back(nfa_.circuit.constant(false));
      } else if (is_single && line[1].kind == MataToken::Kind::sign && letters_ != Letters::bits) {
        nfa_.labels.push_back(read_letters(line[1]));
      } else {
        nfa_.labels.push_back(read_whole_formula(&line[1], &line.back()));
      }
    }
  }

  void fill_table() {
    const MataStateSet initial = read_state_set(initial_lines_);
    const MataStateSet accepting = read_state_set(final_lines_);
    Nfa& table = nfa_.table;
    table.accepting = accepting.members(nfa_.states.size());
    const std::vector<std::uint8_t> is_initial = initial.members(table.size());
    for (std::uint32_t state = 0; state < table.size(); ++state) {
      if (is_initial[state] != 0) {
        table.initial.push_back(state);
      }
    }
    if (epsilons_.size() == 0) {
      table.set_moves(edges_, lexer_.budget());
      return;
    }
    const auto silent = std::partition(edges_.begin(), edges_.end(), [&](const Nfa::Edge& edge) {
      return !is_silent_[edge.move.label];
    });
    table.set_moves({edges_.begin(), silent}, lexer_.budget());
    table = without_silent_moves(table, {silent, edges_.end()}, lexer_.budget());
  }

  Gate read_operand(const MataToken& token) override { return read_letters(token); }
  bool takes_epsilons() const override { return letters_ == Letters::symbols; }

  std::string_view text_;
  StoredNfa& nfa_;
  NameTable spellings_;
  std::vector<std::size_t> first_uses_;      // of each spelling: the offset of its line
  std::vector<std::size_t> first_mentions_;  // of each state
  std::vector<bool> is_silent_;
  std::vector<Nfa::Edge> edges_;
};

}  // namespace

LanguagePointer read_mata_nfa(MataLexer& lexer, MataSection::Letters letters, std::size_t offset) {
  if (letters == MataSection::Letters::symbols) {
    lexer.allow_hash_symbols();
  }
  StoredNfa nfa;
  MataNfaReader(lexer, letters, nfa).read(offset);
  return language_of(std::move(nfa));
}

}  // namespace upto
