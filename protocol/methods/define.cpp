#include "protocol/methods/define.h"

#include "core/engines/decide.h"
#include "protocol/languages.h"

namespace upto {
namespace {

Outcome define_language(const Call& call) {
  const std::string name = read_name_to_define(call);
  LanguageReader reader(call.session, call.budget);
  LanguagePointer language = reader.read(call.params, "language");
  if (!call.replaying) {
    reader.locating_faults(call.params, {"language"}, [&] { validate(*language, call.budget); });
  }
  JsonWriter writer;
  writer.begin_object().key("name").string(name);
  write_warnings(writer, language->declaration().warnings);
  Outcome outcome{.json = writer.end_object().take(),
                  .change = Change{Change::Kind::define, name, reader.uses()}};
  call.session.languages.insert_or_assign(name, std::move(language));
  return outcome;
}

Outcome drop_language(const Call& call) {
  const std::string name = call.params.string("name");
  if (!call.replaying) {
    under_step("name", [&] { LanguageReader(call.session, call.budget).named(name); });
  }
  Outcome outcome{.json = JsonWriter().begin_object().key("name").string(name).end_object().take(),
                  .change = Change{Change::Kind::drop, name}};
  call.session.languages.erase(name);
  return outcome;
}

}  // namespace

std::string read_name_to_define(const Call& call) {
  return call.params.required("name", [&](Json json) {
    std::string name = json.string();
    if (call.replaying) {
      return name;
    }
    if (name.empty()) {
      throw Error(ErrorKind::syntax, "a name cannot be empty");
    }
    if (name.size() > longest_name_bytes) {
      throw Error(ErrorKind::limit,
                  "a name has at most " + std::to_string(longest_name_bytes) + " bytes");
    }
    const auto& languages = call.session.languages;
    if (languages.size() >= most_definitions && !languages.contains(name)) {
      throw Error(ErrorKind::limit, "a session holds at most " + std::to_string(most_definitions) +
                                        " definitions; drop some first");
    }
    return name;
  });
}

std::vector<MethodSpec> define_methods() {
  return {
      {{"define", Method::Effect::may_change, false},
       "Gives a language a name in the session, in place of any that had it.",
       {{"name", "Name", "The name.", Parameter::Need::required},
        {"language", "Language", "The language.", Parameter::Need::required}},
       "Definition",
       define_language},
      {{"drop", Method::Effect::may_change, false},
       "Forgets a name. Languages that were defined from it stay as they are.",
       {{"name", "Name", "The name.", Parameter::Need::required}},
       "Definition",
       drop_language},
  };
}

}  // namespace upto
