#include "protocol/languages.h"

#include <array>

#include "core/automata/operations.h"
#include "core/engines/decide.h"
#include "core/syntax/automaton_files.h"
#include "core/syntax/automaton_text.h"
#include "core/syntax/kat.h"
#include "core/syntax/ltlf.h"
#include "core/syntax/regex.h"
#include "core/syntax/smt_regex.h"
#include "protocol/notation.h"

namespace upto {
namespace {

// `names` are in the order of the enumeration, whose first value is the default.
template <typename Enumeration>
Enumeration choose(const Fields& fields, std::string_view key,
                   std::initializer_list<std::string_view> names) {
  return static_cast<Enumeration>(fields.choice(key, {names.begin(), names.size()}));
}

LanguagePointer read_regex(Json json, std::string_view key, LanguageReader& reader) {
  const Fields fields(json, {key, "flags", "match", "dialect"});
  const RegexOptions options{
      fields.optional("flags", &Json::string),
      choose<RegexOptions::Match>(fields, "match", {"full", "search"}),
      choose<RegexOptions::Dialect>(fields, "dialect", {"pcre", "python", "ecma", "posix"})};
  return parse_regex(fields.string(key), options, reader.budget());
}

LanguagePointer read_ltlf(Json json, std::string_view key, LanguageReader& reader) {
  const Fields fields(json, {key, "syntax", "alphabet"});
  const auto syntax = choose<LtlfSyntax>(fields, "syntax", {"plain", "spin", "spot"});
  const Alphabet alphabet = fields.optional("alphabet", [](Json value) {
    Alphabet decoded = decode_alphabet(value);
    if (decoded.kind != Alphabet::Kind::props && decoded.kind != Alphabet::Kind::smt) {
      throw Error(ErrorKind::alphabet_mismatch, "LTLf is over a props or an smt alphabet");
    }
    return decoded;
  });
  return fields.required(
      key, [&](Json text) { return parse_ltlf(text.string(), syntax, alphabet, reader.budget()); });
}

LanguagePointer read_kat(Json json, std::string_view key, LanguageReader& reader) {
  const Fields fields(json, {key, "tests", "construction"});
  const std::vector<std::string> tests = fields.optional("tests", decode_names);
  const auto construction =
      choose<KatConstruction>(fields, "construction", {"antimirov", "brzozowski", "ilie-yu"});
  return fields.required(key, [&](Json text) {
    return parse_kat(text.string(), tests, construction, reader.budget());
  });
}

AutomatonText decode_automaton(Json json, LanguageReader& reader) {
  AutomatonText text;
  const auto decode_transition = [&](Json item) {
    const Fields move(item, {"from", "guard", "to"});
    if (text.alphabet.kind == Alphabet::Kind::words) {
      return AutomatonText::Transition{
          move.string("from"), {}, move.string("to"), reader.read(move, "guard")};
    }
    return AutomatonText::Transition{
        move.string("from"),
        move.required("guard", [&](Json guard) { return decode_value(guard, reader.budget()); }),
        move.string("to")};
  };
  const Fields fields(json, {"alphabet", "initial", "final", "transitions"});
  text.alphabet = fields.required("alphabet", decode_alphabet);
  text.initial = fields.string("initial");
  text.final_states = fields.required("final", decode_strings);
  text.transitions = fields.required(
      "transitions", [&](Json list) { return decode_list(list, decode_transition); });
  return text;
}

LanguagePointer read_automaton(Json json, std::string_view key, LanguageReader& reader) {
  return Fields(json, {key}).required(key, [&](Json automaton) {
    return parse_automaton(decode_automaton(automaton, reader), reader.budget());
  });
}

LanguagePointer read_configuration(Json json, std::string_view key, LanguageReader& reader) {
  const Fields fields(json, {key, "of"});
  const LanguagePointer automaton =
      fields.required("of", [&](Json name) { return reader.named(name.string()); });
  return fields.required(key, [&](Json formula) {
    return parse_configuration(formula.string(), automaton, reader.budget());
  });
}

template <LanguagePointer (*parse)(std::string_view, Budget&)>
LanguagePointer read_text(Json json, std::string_view key, LanguageReader& reader) {
  return Fields(json, {key}).required(key, [&](Json text) {
    return parse(text.string(), reader.budget());
  });
}

template <LanguagePointer (*operation)(LanguagePointer)>
LanguagePointer read_unary(Json json, std::string_view key, LanguageReader& reader) {
  return operation(reader.read(Fields(json, {key}), key));
}

template <LanguagePointer (*operation)(std::vector<LanguagePointer>)>
LanguagePointer read_many(Json json, std::string_view key, LanguageReader& reader) {
  return Fields(json, {key}).required(key, [&](Json list) {
    return operation(reader.read_list(list));
  });
}

LanguagePointer first_without_second(std::vector<LanguagePointer> parts) {
  if (parts.size() != 2) {
    throw Error(ErrorKind::syntax, "expected two languages, not " + std::to_string(parts.size()));
  }
  return difference_of(parts[0], parts[1]);
}

struct LanguageForm {
  std::string_view key;
  LanguagePointer (*read)(Json json, std::string_view key, LanguageReader& reader);
  bool is_operation = false;
};

constexpr std::array<LanguageForm, 15> language_forms = {{
    {"regex", read_regex},
    {"smt", read_text<parse_smt_regex>},
    {"ltlf", read_ltlf},
    {"kat", read_kat},
    {"automaton", read_automaton},
    {"config", read_configuration},
    {"mata", read_text<parse_mata>},
    {"timbuk", read_text<parse_timbuk>},
    {"and", read_many<intersection_of>, true},
    {"or", read_many<union_of>, true},
    {"not", read_unary<complement_of>, true},
    {"minus", read_many<first_without_second>, true},
    {"concat", read_many<concatenation_of>, true},
    {"star", read_unary<star_of>, true},
    {"reverse", read_unary<reversal_of>, true},
}};

[[noreturn]] void reject_formless(Json json) {
  std::vector<std::string_view> keys;
  for (const LanguageForm& form : language_forms) {
    keys.push_back(form.key);
  }
  constexpr std::array options = {"flags",    "match", "dialect",      "syntax",
                                  "alphabet", "tests", "construction", "of"};
  for (const Json member : json.members()) {
    const std::string key = member.key().string();
    if (std::ranges::find(options, key) == options.end()) {
      under_step(key, [&] {
        throw Error(ErrorKind::syntax, describe_unknown("form of language", key, keys));
      });
    }
  }
  throw Error(ErrorKind::syntax, R"(expected a form of language, such as {"regex": "a+"})");
}

const LanguageForm& form_of(Json json) {
  const LanguageForm* found = nullptr;
  for (const Json member : json.members()) {
    const auto form = std::ranges::find_if(language_forms, [&](const LanguageForm& known) {
      return member.key().is_string(known.key);
    });
    if (form == language_forms.end()) {
      continue;
    }
    if (found != nullptr && found != form) {
      throw Error(ErrorKind::syntax, "a language has one form, but this has both " +
                                         quote_name(found->key) + " and " + quote_name(form->key));
    }
    found = form;
  }
  if (found == nullptr) {
    reject_formless(json);
  }
  return *found;
}

}  // namespace

LanguagePointer LanguageReader::read(Json json) {
  budget_.poll();
  if (json.kind() == JsonKind::string) {
    return named(json.string());
  }
  if (json.kind() != JsonKind::object) {
    throw Error(ErrorKind::syntax,
                R"(expected a language: a defined name, or an object such as {"regex": "a+"})");
  }
  const LanguageForm& form = form_of(json);
  LanguagePointer language = form.read(json, form.key, *this);
  // Each operation has made its own copy of these.
  const Alphabet& alphabet = language->declaration().alphabet;
  budget_.poll(alphabet.names.size() + alphabet.actions.size());
  if (builds_each_text_ && !form.is_operation) {
    under_step(form.key, [&] { validate(*language, budget_); });
  }
  return language;
}

LanguagePointer LanguageReader::read(const Fields& fields, std::string_view key) {
  return fields.required(key, [&](Json json) { return read(json); });
}

std::vector<LanguagePointer> LanguageReader::read_list(Json json) {
  return decode_list(json, [&](Json item) { return read(item); });
}

LanguagePointer LanguageReader::named(const std::string& name) {
  const auto found = session_.languages.find(name);
  if (found != session_.languages.end()) {
    uses_.insert(name);
    return found->second;
  }
  std::vector<std::string_view> names;
  for (const auto& definition : session_.languages) {
    names.push_back(definition.first);
  }
  std::string message = describe_unknown("name", name, names);
  if (names.empty()) {
    message += R"(; this session defines none, and a pattern is written {"regex": "..."})";
  }
  throw Error(ErrorKind::unknown_name, message);
}

void LanguageReader::throw_if_located(const Error& error, const Fields& fields,
                                      std::initializer_list<std::string_view> keys) const {
  if (error.kind() != ErrorKind::syntax && error.kind() != ErrorKind::unsupported) {
    return;
  }
  LanguageReader builder(session_, budget_);
  builder.builds_each_text_ = true;
  try {
    for (const std::string_view key : keys) {
      if (fields.find(key)) {
        builder.read(fields, key);
      }
    }
  } catch (const Stopped&) {
    return;  // an error without its pointer still says more than `unknown`
  }
}

}  // namespace upto
