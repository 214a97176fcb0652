// The six questions.
#include <array>

#include "core/automata/operations.h"
#include "core/engines/conflict.h"
#include "core/engines/decide.h"
#include "core/engines/engines.h"
#include "core/syntax/kat.h"
#include "protocol/languages.h"
#include "protocol/methods/method.h"
#include "protocol/notation.h"

namespace upto {
namespace {

using Kind = Question::Kind;

bool has_one_operand(Kind kind) {
  return kind == Kind::empty || kind == Kind::universal;
}

std::string decode_engine(Json json) {
  std::string name = json.string();
  std::vector<std::string_view> names;
  for (const EngineEntry& engine : all_engines()) {
    names.push_back(engine.name);
  }
  if (std::ranges::find(names, name) == names.end()) {
    throw Error(ErrorKind::syntax, describe_unknown("engine", name, names));
  }
  return name;
}

Question read_question(Kind kind, const Fields& params, LanguageReader& reader) {
  Question question{.kind = kind};
  question.engine = params.optional("engine", decode_engine, question.engine);
  question.shortest = params.flag("shortest");
  question.reproducible = params.flag("reproducible");
  question.certificate = params.flag("certificate");
  question.left = reader.read(params, has_one_operand(kind) ? "language" : "left");
  if (!has_one_operand(kind)) {
    question.right = reader.read(params, "right");
  }
  return question;
}

// The words that the hypotheses rule out, or null if there are none.
LanguagePointer read_excluded(const Call& call, const Question& question) {
  const std::vector<std::string> hypotheses = call.params.optional("assume", decode_strings);
  if (hypotheses.empty()) {
    return nullptr;
  }
  Alphabet alphabet = question.left->declaration().alphabet;
  if (question.right) {
    alphabet.join(question.right->declaration().alphabet);
  }
  return under_step("assume", [&] {
    if (alphabet.kind != Alphabet::Kind::guarded_strings) {
      throw Error(ErrorKind::alphabet_mismatch, "hypotheses are KAT terms, and need KAT operands");
    }
    return parse_kat_hypotheses(hypotheses, alphabet, call.budget);
  });
}

// The question that has the same counterexamples, except for the `excluded` words.
Question excluding(Question question, const LanguagePointer& excluded) {
  switch (question.kind) {
    case Kind::equal:
      question.left = union_of({question.left, excluded});
      question.right = union_of({question.right, excluded});
      break;
    case Kind::subset:
      question.right = union_of({question.right, excluded});
      break;
    case Kind::disjoint:
      question.left = difference_of(question.left, excluded);
      break;
    case Kind::empty:
      question.kind = Kind::subset;
      question.right = excluded;
      break;
    case Kind::universal:
      question.left = union_of({question.left, excluded});
      break;
  }
  return question;
}

// The parts that a core is chosen from, whose intersection is empty when the question holds.
// A union is universal exactly when the complements of its parts conflict.
std::vector<Conjunct> core_candidates(const Call& call, const Question& question,
                                      LanguageReader& reader) {
  const bool is_cover = question.kind == Kind::universal;
  const Json language = *call.params.find("language");
  const std::optional<Json> list =
      language.kind() == JsonKind::object ? language.find(is_cover ? "or" : "and") : std::nullopt;
  if (!list) {
    return is_cover ? std::vector<Conjunct>() : question.left->conjuncts();
  }
  std::vector<Conjunct> parts;
  for (const Json item : list->items()) {
    const LanguagePointer part = reader.read(item);
    parts.push_back({item.kind() == JsonKind::string ? item.string() : "",
                     is_cover ? complement_of(part) : part});
  }
  return parts;
}

Conflict find_core(const std::vector<Conjunct>& candidates, const LanguagePointer& excluded,
                   const std::string& engine, Budget& budget) {
  std::vector<LanguagePointer> parts;
  for (const Conjunct& part : candidates) {
    parts.push_back(excluded ? difference_of(part.language, excluded) : part.language);
  }
  Conflict conflict = parts.size() == 1
                          ? Conflict{.members = {{0, ""}}}
                          : find_conflict(intersection_of(std::move(parts)), engine, budget);
  for (Conflict::Member& member : conflict.members) {
    member.text = candidates.at(member.index).text;
  }
  return conflict;
}

// Spending the budget here must not cost the verdict, which stands.
std::optional<Conflict> explain(const Call& call, const Question& question,
                                const LanguagePointer& excluded, LanguageReader& reader,
                                std::vector<std::string>& warnings) {
  try {
    const std::vector<Conjunct> candidates = core_candidates(call, question, reader);
    if (!candidates.empty()) {
      return find_core(candidates, excluded, question.engine, call.budget);
    }
    warnings.emplace_back(question.kind == Kind::empty
                              ? "there is no core, since the language is no conjunction"
                              : "there is no core, since the language is not written as an 'or'");
  } catch (const Stopped& stopped) {
    warnings.push_back(std::string("the search for a core was stopped: ") + stopped.what());
  }
  return std::nullopt;
}

void write_core(JsonWriter& writer, const Conflict& core) {
  writer.key("core").begin_object().key("members").begin_array();
  for (const Conflict::Member& member : core.members) {
    writer.begin_object().key("index").natural(member.index);
    if (!member.text.empty()) {
      writer.key("text").string(member.text);
    }
    writer.end_object();
  }
  writer.end_array().key("minimal").boolean(core.minimal).end_object();
}

void write_counterexample(JsonWriter& writer, const Counterexample& counterexample) {
  constexpr std::array sides = {"left", "right", "both", "neither"};
  writer.key("counterexample").begin_object();
  writer.key("word").value(counterexample.word).key("guards").value(counterexample.guards);
  writer.key("in").string(sides.at(static_cast<std::size_t>(counterexample.in))).end_object();
}

Outcome outcome_of(const Answer& answer, const std::optional<Conflict>& core = std::nullopt) {
  constexpr std::array verdicts = {"holds", "fails", "unknown"};
  const char* verdict = verdicts.at(static_cast<std::size_t>(answer.verdict));
  JsonWriter writer;
  writer.begin_object().key("verdict").string(verdict);
  if (answer.reason) {
    writer.key("reason").string(name_of(*answer.reason));
  }
  if (answer.counterexample) {
    write_counterexample(writer, *answer.counterexample);
  }
  if (core) {
    write_core(writer, *core);
  }
  if (!answer.certificate.empty()) {
    writer.key("certificate").string(answer.certificate);
  }
  write_warnings(writer, answer.warnings);
  write_stats(writer, answer.stats);
  return {.json = writer.end_object().take(), .verdict = verdict, .engine = answer.stats.engine};
}

Outcome check_relation(Kind kind, const Call& call) {
  LanguageReader reader(call.session, call.budget);
  const bool wants_core = call.params.flag("core");
  const Question question = read_question(kind, call.params, reader);
  const LanguagePointer excluded = read_excluded(call, question);
  Answer answer = reader.locating_faults(call.params, {"left", "right", "language"}, [&] {
    return decide(excluded ? excluding(question, excluded) : question, call.budget);
  });
  std::optional<Conflict> core;
  if (wants_core && answer.verdict == Verdict::holds) {
    core = explain(call, question, excluded, reader, answer.warnings);
    answer.stats.ms = call.budget.elapsed_ms();
  }
  return outcome_of(answer, core);
}

Outcome check_member(const Call& call) {
  LanguageReader reader(call.session, call.budget);
  const LanguagePointer language = reader.read(call.params, "language");
  const Value word =
      call.params.required("word", [&](Json json) { return decode_value(json, call.budget); });
  return outcome_of(reader.locating_faults(
      call.params, {"language"}, [&] { return decide_membership(*language, word, call.budget); }));
}

constexpr Parameter language_parameter = {"language", "Language", "The language.",
                                          Parameter::Need::required};

template <Kind kind>
MethodSpec relation_method(std::string_view name, std::string_view summary) {
  std::vector<Parameter> parameters = {
      {"left", "Language", "The first operand.", Parameter::Need::required},
      {"right", "Language", "The second operand.", Parameter::Need::required}};
  if (has_one_operand(kind)) {
    parameters = {language_parameter,
                  {"core", "Flag", "If it holds, name a minimal set of parts that make it so."}};
  }
  parameters.insert(
      parameters.end(),
      {{"engine", "Engine", "The decision procedure; by default, auto."},
       {"shortest", "Flag", "Give a shortest counterexample."},
       {"reproducible", "Flag", "Use one core, so that the counterexample never varies."},
       {"certificate", "Flag", "If it holds, give a proof as an SMT-LIB script."},
       {"assume", "Strings", "KAT terms that are taken to be 0."}});
  return {{name, Method::Effect::reads, true},
          summary,
          std::move(parameters),
          "Verdict",
          [](const Call& call) { return check_relation(kind, call); }};
}

}  // namespace

std::vector<MethodSpec> check_methods() {
  return {
      relation_method<Kind::equal>("check.equal", "Do two languages have the same words?"),
      relation_method<Kind::subset>("check.subset", "Is every word of left also in right?"),
      relation_method<Kind::disjoint>("check.disjoint", "Is no word in both languages?"),
      relation_method<Kind::empty>("check.empty", "Has the language no word?"),
      relation_method<Kind::universal>("check.universal", "Has the language every word?"),
      {{"check.member", Method::Effect::reads, true},
       "Is the word in the language?",
       {language_parameter, {"word", "Word", "The word.", Parameter::Need::required}},
       "Verdict",
       check_member},
  };
}

}  // namespace upto
