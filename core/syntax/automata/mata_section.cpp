#include "core/syntax/automata/mata_section.h"

#include <algorithm>

#include "core/algebra/diagram_algebra.h"
#include "core/algebra/range_algebra.h"
#include "core/automata/builder.h"
#include "core/syntax/automaton_files.h"

namespace upto {
namespace {

constexpr std::size_t most_mata_warnings = 10;

MataSection::Letters letters_named(std::string_view name, const MataLexer& lexer,
                                   const MataToken& header) {
  if (name.empty() || name == "-explicit") {
    return MataSection::Letters::symbols;
  }
  if (name == "-bits") {
    return MataSection::Letters::bits;
  }
  if (name != "-intervals") {
    lexer.expected("an alphabet of type -explicit, -bits or -intervals", header);
  }
  return MataSection::Letters::intervals;
}

}  // namespace

bool MataSection::take_other_than_transition(MataLine& line) {
  if (line[0].is_end()) {
    return true;
  }
  const char first = lexer_.text()[line[0].offset];
  if (first == '@') {
    lexer_.fail(ErrorKind::unsupported, "the file holds more than one automaton", line[0].offset);
  }
  if (first == '%') {
    take_key(line);
  }
  return first == '%';
}

void MataSection::take_key(MataLine& line) {
  const std::string_view key = line[0].text;
  if (key == "%Initial") {
    initial_lines_.push_back(std::move(line));
  } else if (key == "%Final") {
    final_lines_.push_back(std::move(line));
  } else if (key == "%Epsilon") {
    take_epsilons(line);
  } else if (key.starts_with("%Tracks") || key.starts_with("%Levels")) {
    lexer_.fail(ErrorKind::unsupported, "transducers are not supported", line[0].offset);
  } else if (key == "%Alias") {
    lexer_.fail(ErrorKind::unsupported, "%Alias is not supported", line[0].offset);
  } else if (!take_naming(key, line) && key != "%Name" && key != "%Attribute" &&
             stored_.declaration.warnings.size() < most_mata_warnings) {
    stored_.declaration.warnings.push_back(
        "line " + std::to_string(place_of(lexer_.text(), line[0].offset).line) + ": the key " +
        quoted_for_message(key) + " is unknown, and was ignored");
  }
}

void MataSection::take_epsilons(const MataLine& line) {
  for (const MataToken& token : std::span(line).subspan(1, line.size() - 2)) {
    if (token.is_name() && takes_epsilons()) {
      epsilons_.intern(token.text);
    } else if (!token.is_sign('|') && !token.is_sign('(') && !token.is_sign(')')) {
      lexer_.fail(ErrorKind::unsupported,
                  "%Epsilon is supported only as a list of symbols in @NFA-explicit", token.offset);
    }
  }
}

bool MataSection::take_naming(std::string_view key, const MataLine& line) {
  const std::string_view thing = key.substr(0, key.find('-'));
  const std::string_view scheme = key.substr(thing.size());
  const bool is_alphabet = thing == "%Alphabet";
  if (!is_alphabet && thing != "%States" && thing != "%Nodes") {
    return false;
  }
  MataNaming& naming = is_alphabet          ? symbol_naming_
                       : thing == "%States" ? state_naming_
                                            : node_naming_;
  if (scheme.empty() || scheme == "-enum") {
    naming.scheme = MataNaming::Scheme::enumerated;
    for (const MataToken& token : std::span(line).subspan(1, line.size() - 2)) {
      const bool is_letter = is_alphabet && (token.kind == MataToken::Kind::character_class ||
                                             token.kind == MataToken::Kind::sign);
      if (!token.is_name() && !is_letter) {
        lexer_.expected("a name", token);
      }
      naming.listed.intern(token.text);
      if (is_alphabet && letters_ == Letters::intervals) {
        listed_characters_.push_back(token);
      }
    }
    return true;
  }
  const bool is_range =
      is_alphabet && (scheme == "-utf" || scheme == "-utf-8" || scheme == "-bits" ||
                      scheme == "-chars" || scheme == "-numbers");
  if (!is_range && scheme != "-auto" && scheme != "-marked") {
    lexer_.expected("a key that ends in -enum, -auto or -marked", line[0]);
  }
  if (!line[1].is_end()) {
    lexer_.expected("the end of the line", line[1]);
  }
  naming.scheme = scheme == "-marked" ? MataNaming::Scheme::marked : MataNaming::Scheme::automatic;
  numbers_ = numbers_ || scheme == "-numbers";
  return true;
}

Gate MataSection::read_whole_formula(const MataToken* token, const MataToken* end) {
  const Gate gate = read_formula(token);
  if (token != end) {
    lexer_.expected("'&' or '|'", *token);
  }
  return gate;
}

Gate MataSection::read_formula(const MataToken*& token, Circuit::Kind level) {
  const bool any = level == Circuit::Kind::disjunction;
  const auto read_part = [&] {
    return any ? read_formula(token, Circuit::Kind::conjunction) : read_factor(token);
  };
  const Gate first = read_part();
  if (!token->is_sign(any ? '|' : '&')) {
    return first;
  }
  std::vector<Gate> parts = {first};
  while (token->is_sign(any ? '|' : '&')) {
    ++token;
    parts.push_back(read_part());
  }
  return stored_.circuit.add(level, parts);
}

Gate MataSection::read_factor(const MataToken*& token) {
  lexer_.budget().poll();
  const MataToken& first = *token;
  if (first.is_sign('!')) {
    const Gate negated =
        nesting_.descend(lexer_.text(), first.offset, [&] { return read_factor(++token); });
    if (stored_.circuit.has_states(negated)) {
      lexer_.fail(ErrorKind::unsupported, "a state cannot be negated here", first.offset);
    }
    return stored_.circuit.add(Circuit::Kind::negation, std::span(&negated, 1));
  }
  if (first.is_sign('(')) {
    const Gate inner =
        nesting_.descend(lexer_.text(), first.offset, [&] { return read_formula(++token); });
    if (!token->is_sign(')')) {
      lexer_.expected("')'", *token);
    }
    ++token;
    return inner;
  }
  if (first.is_end() || first.kind == MataToken::Kind::sign) {
    lexer_.expected("a name, '!' or '('", first);
  }
  ++token;
  const std::optional<bool> value =
      constant_in(first, letters_ != Letters::symbols && !symbol_naming_.lists(first.text));
  return value ? stored_.circuit.constant(*value) : read_operand(first);
}

// Older files write the constants without a backslash.
std::optional<bool> MataSection::constant_in(const MataToken& token, bool bare_words) const {
  if (token.kind == MataToken::Kind::truth || token.kind == MataToken::Kind::falsity) {
    return token.kind == MataToken::Kind::truth;
  }
  if (bare_words && token.is_name() && !token.quoted &&
      (token.text == "true" || token.text == "false") &&
      stored_.states.find(token.text) == NameTable::absent) {
    return token.text == "true";
  }
  return std::nullopt;
}

std::uint32_t MataSection::read_state(const MataToken& token) {
  if (!token.is_name()) {
    lexer_.expected("a state", token);
  }
  if (state_naming_.scheme == MataNaming::Scheme::enumerated && !state_naming_.lists(token.text)) {
    lexer_.expected("a state that %States-enum lists", token);
  }
  return stored_.states.intern(token.text);
}

Gate MataSection::read_letters(const MataToken& token) {
  if (letters_ == Letters::intervals) {
    classes_.push_back(lexer_.characters_of(token, numbers_));
    return stored_.circuit.atom(static_cast<std::uint32_t>(classes_.size() - 1));
  }
  if (symbol_naming_.scheme == MataNaming::Scheme::enumerated &&
      !symbol_naming_.lists(token.text)) {
    lexer_.expected("a symbol that %Alphabet-enum lists", token);
  }
  if (epsilons_.find(token.text) != NameTable::absent) {
    lexer_.fail(ErrorKind::unsupported, "an epsilon cannot stand in a formula", token.offset);
  }
  const std::uint32_t number = symbols_.intern(token.text);
  symbol_gates_.resize(symbols_.size());
  if (!symbol_gates_[number].valid()) {
    symbol_gates_[number] = stored_.circuit.atom(number);
  }
  return symbol_gates_[number];
}

void MataSection::declare() {
  if (initial_lines_.empty() || final_lines_.empty()) {
    stored_.declaration.warnings.push_back(std::string("the automaton has no ") +
                                           (initial_lines_.empty() ? "%Initial" : "%Final") +
                                           " line");
  }
  if (letters_ == Letters::intervals) {
    restrict_classes();
    stored_.declaration.alphabet.kind = Alphabet::Kind::unicode;
    stored_.read_atom = [classes = std::move(classes_)](Builder& builder, std::uint32_t number) {
      return builder.algebra_as<RangeAlgebra>().atom(classes[number]);
    };
    return;
  }
  for (std::uint32_t number = 0; number < symbol_naming_.listed.size(); ++number) {
    if (epsilons_.find(symbol_naming_.listed[number]) == NameTable::absent) {
      symbols_.intern(symbol_naming_.listed[number]);
    }
  }
  if (letters_ == Letters::symbols) {
    use_symbols_as_atoms(stored_, symbols_.all());
    return;
  }
  stored_.declaration.alphabet = {Alphabet::Kind::props, symbols_.all()};
  stored_.read_atom = [names = std::move(symbols_)](Builder& builder, std::uint32_t number) {
    auto& algebra = builder.algebra_as<DiagramAlgebra>();
    return guard_of(algebra.diagrams().literal(algebra.variable(names[number])));
  };
}

// Where the alphabet is enumerated, a class holds only its members.
void MataSection::restrict_classes() {
  if (symbol_naming_.scheme != MataNaming::Scheme::enumerated) {
    return;
  }
  std::vector<Range> ranges;
  for (const MataToken& token : listed_characters_) {
    const RangeSet characters = lexer_.characters_of(token, numbers_);
    ranges.insert(ranges.end(), characters.ranges().begin(), characters.ranges().end());
  }
  const RangeSet listed(std::move(ranges));
  for (RangeSet& characters : classes_) {
    lexer_.budget().poll(1 + listed.ranges().size());
    characters = characters & listed;
  }
}

LanguagePointer parse_mata(std::string_view text, Budget& budget) {
  std::string storage;
  MataLexer lexer(clean_file_text(text, storage), budget);
  MataLine line = lexer.line_at(0);
  while (line[0].is_end() && line[0].end < lexer.text().size()) {
    line = lexer.line_at(line[0].end);
  }
  const MataToken& header = line[0];
  if (!header.is_name() || !header.text.starts_with('@')) {
    lexer.expected("a header such as @NFA-explicit", header);
  }
  const std::string_view type = header.text.substr(0, header.text.find('-'));
  if (type != "@NFA" && type != "@DFA" && type != "@AFA") {
    lexer.fail(ErrorKind::unsupported,
               quoted_for_message(type) +
                   " is no word automaton: only @NFA, @DFA and @AFA sections are supported",
               header.offset);
  }
  const auto letters = letters_named(header.text.substr(type.size()), lexer, header);
  if (!line[1].is_end()) {
    lexer.expected("the end of the line", line[1]);
  }
  if (letters == MataSection::Letters::intervals) {
    lexer.allow_classes();
  }
  return (type == "@AFA" ? read_mata_afa : read_mata_nfa)(lexer, letters, line[1].end);
}

}  // namespace upto
