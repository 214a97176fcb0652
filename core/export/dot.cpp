// Graphviz's language. A choice of targets is several arrows, and any other connective a small box.
#include <map>

#include "core/automata/nfa_conversion.h"
#include "core/base/utf8.h"
#include "core/export/export.h"
#include "core/export/listing.h"
#include "core/export/pattern.h"
#include "core/nested/words_algebra.h"

namespace upto {
namespace {

constexpr std::size_t longest_label = 120;

constexpr std::string_view preamble = R"(digraph automaton {
  rankdir=LR
  nodesep=0.5
  fontname=Helvetica
  node [shape=circle, fontname=Helvetica, fontsize=12, margin=0.03]
  edge [fontname=Helvetica, fontsize=12, arrowsize=0.7]
)";

constexpr std::string_view connective_style =
    "shape=box, style=\"rounded,filled\", fillcolor=gray90, fontsize=10, width=0.35, height=0.25";

// Graphviz gives a meaning to backslashes and to HTML entities, and SVG cannot hold controls.
std::string label(std::string_view text) {
  std::string quoted = "label=\"";
  std::size_t offset = 0;
  for (std::size_t count = 0; offset < text.size() && count < longest_label; ++count) {
    const char32_t character = read_utf8(text, offset);
    if (character < ' ' || (character >= 0x7F && character < 0xA0) || character >> 1 == 0x7FFF) {
      quoted += "\\\\x{" + hexadecimal(character) + "}";
    } else if (character == '&') {
      quoted += "&amp;";
    } else {
      quoted += character == '"' || character == '\\' ? "\\" : "";
      append_utf8(quoted, character);
    }
  }
  return quoted + (offset < text.size() ? "…\"" : "\"");
}

// One automaton. A guard over words that has no short regex is drawn as another, in a frame.
class Drawing {
 public:
  Drawing(Builder& builder, const Listing& listing, std::string& text, std::size_t& frames)
      : builder_(builder),
        listing_(listing),
        text_(text),
        frames_(frames),
        prefix_(frames == 0 ? "" : "L" + std::to_string(frames) + "_") {}

  void draw() {
    add_line(prefix_ + "start [shape=point, style=invis]");
    for (std::size_t number = 0; number < listing_.states().size(); ++number) {
      const Listing::Entry& state = listing_.states()[number];
      add_line(state_node(number) + " [" + label(state.name) +
               (state.accepts ? ", shape=doublecircle]" : "]"));
    }
    for (const Formula target : disjuncts_of(builder_.formulas(), listing_.initial())) {
      add_line(prefix_ + "start -> " + node_for(target));
    }
    for (std::size_t number = 0; number < listing_.states().size(); ++number) {
      draw_moves(number);
    }
  }

 private:
  void add_line(const std::string& line) {
    builder_.budget().poll(1 + line.size() / 16);
    text_ += "  " + line + "\n";
  }

  std::string state_node(std::size_t number) const {
    return prefix_ + "s" + std::to_string(number);
  }

  void draw_moves(std::size_t number) {
    std::map<Formula, Guard> guards;
    for (const Move& move : listing_.states()[number].moves) {
      for (const Formula target : disjuncts_of(builder_.formulas(), move.target)) {
        Guard& guard = guards.try_emplace(target, no_letter).first->second;
        guard = builder_.algebra().disjoin(guard, move.guard);
      }
    }
    for (const auto& [target, all] : guards) {
      const Guard guard = where_needed(target, all, guards);
      if (builder_.algebra().satisfiable(guard)) {
        const std::string node = node_for(target);
        add_line(state_node(number) + " -> " + node + " [" + label_for(guard) + "]");
      }
    }
  }

  // An arrow to a conjunction adds nothing on letters that also lead to one of its parts alone.
  Guard where_needed(Formula target, Guard guard, const std::map<Formula, Guard>& arrows) {
    for (const Formula part : builder_.formulas().operands(target)) {
      if (const auto easier = arrows.find(part); easier != arrows.end()) {
        guard = builder_.algebra().subtract(guard, easier->second);
      }
    }
    return guard;
  }

  std::string node_for(Formula target) {
    const Formulas& formulas = builder_.formulas();
    if (formulas.is_leaf(target)) {
      return state_node(listing_.number_of(target));
    }
    std::string node = prefix_ + "f" + std::to_string(target.id);
    if (!drawn_.try_insert(target.id, true)) {
      return node;
    }
    const bool all = formulas.kind(target) == Formulas::Kind::conjunction;
    const char* name = target == true_formula ? "true" : all ? "and" : "or";
    add_line(node + " [" + label(name) + ", " + std::string(connective_style) +
             (target == true_formula ? ", peripheries=2]" : "]"));
    for (const Formula operand : formulas.operands(target)) {
      // The blank label keeps it apart from an arrow in the other direction.
      add_line(node + " -> " + node_for(operand) + R"( [style=dashed, label=" "])");
    }
    return node;
  }

  std::string label_for(Guard guard) {
    return labels_.memoised(guard.id, [&] { return label(describe(guard)); });
  }

  std::string describe(Guard guard) {
    if (auto* words = dynamic_cast<WordsAlgebra*>(&builder_.algebra())) {
      return describe_language(words->inner(), words->language_of(guard));
    }
    const Value printed = builder_.algebra().print_guard(guard);
    std::string text = printed.text == " " ? "[ ]" : printed.text;
    for (const Value& symbol : printed.items) {
      text += (&symbol == printed.items.data() ? "" : ", ") + symbol.text;
    }
    return text;
  }

  std::string describe_language(Builder& inner, Formula language) {
    if (const std::optional<std::string> regex = short_regex_of(inner, language)) {
      return "/" + *regex + "/";
    }
    std::string name = "L" + std::to_string(++frames_);
    add_line("subgraph cluster_" + name + " { " + label(name));
    const Listing listing(inner, language);
    Drawing(inner, listing, text_, frames_).draw();
    add_line("}");
    return name;
  }

  Builder& builder_;
  const Listing& listing_;
  std::string& text_;
  std::size_t& frames_;
  std::string prefix_;
  FlatMap<bool> drawn_;
  FlatMap<std::string> labels_;
};

}  // namespace

std::string write_dot(const Language& language, Budget& budget) {
  Builder builder(language.declaration(), budget);
  const Listing listing = Listing::of(builder, language);
  std::string text(preamble);
  std::size_t frames = 0;
  Drawing(builder, listing, text, frames).draw();
  return text + "}\n";
}

}  // namespace upto
