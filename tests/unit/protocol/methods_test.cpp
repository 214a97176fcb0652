#include <doctest/doctest.h>

#include "core/automata/operations.h"
#include "core/base/stack.h"
#include "protocol/json/fields.h"
#include "protocol/service.h"

namespace upto {
namespace {

// Requests are written with ' for ", which keeps them readable.
std::string json_of(std::string text) {
  std::ranges::replace(text, '\'', '"');
  return text;
}

std::string repeated(std::string_view text, std::size_t count) {
  std::string result;
  for (; count > 0; --count) {
    result += text;
  }
  return result;
}

struct Caller {
  Outcome call(std::string_view method, const std::string& params, Limits limits = {}) {
    Outcome outcome;
    run_on_large_stack([&] {
      Budget budget(limits);
      outcome = perform(session, method, json_of(params), budget);
    });
    return outcome;
  }

  // The verdict, or "KIND POINTER".
  std::string brief(std::string_view method, const std::string& params) {
    const Outcome outcome = call(method, params);
    if (!outcome.error) {
      return outcome.verdict;
    }
    const JsonDocument document(outcome.json);
    const std::optional<Json> pointer = document.root().at("data").find("pointer");
    return std::string(name_of(*outcome.error)) + (pointer ? " " + pointer->string() : "");
  }

  std::string empty(const std::string& language) {
    return brief("check.empty", "{'language':" + language + "}");
  }

  // A member of the result, as JSON.
  std::string part(std::string_view method, const std::string& params, std::string_view key) {
    const Outcome outcome = call(method, params);
    return std::string(JsonDocument(outcome.json).root().at(key).raw());
  }

  Session session;
};

std::string automaton_with(const std::string& alphabet, const std::string& guard,
                           const std::string& target = "q") {
  return "{'automaton':{'alphabet':" + alphabet + ",'initial':'p','final':['q'],'transitions':[" +
         "{'from':'p','guard':" + guard + ",'to':'" + target + "'}]}}";
}

}  // namespace

TEST_CASE_FIXTURE(Caller, "each question names the side of its counterexample") {
  const auto example = [&](std::string_view method, const std::string& params) {
    return part(method, params, "counterexample");
  };
  CHECK(example("check.equal", "{'left':{'regex':'a'},'right':{'regex':'a|[0-9]'}}") ==
        json_of("{'word':'0','guards':['[0-9]'],'in':'right'}"));
  CHECK(example("check.subset", "{'left':{'regex':'a|b'},'right':{'regex':'a'}}") ==
        json_of("{'word':'b','guards':['b'],'in':'left'}"));
  CHECK(example("check.disjoint", "{'left':{'regex':'a|b'},'right':{'regex':'a'}}") ==
        json_of("{'word':'a','guards':['a'],'in':'both'}"));
  CHECK(example("check.universal", "{'language':{'regex':'.+','flags':'s'}}") ==
        json_of("{'word':'','guards':[],'in':'neither'}"));
  CHECK(brief("check.member", "{'language':{'regex':'b','match':'search'},'word':'abc'}") ==
        "holds");
  CHECK(brief("check.member", "{'language':{'regex':'b'},'word':'abc'}") == "fails");
}

TEST_CASE_FIXTURE(Caller, "operations") {
  call("define", "{'name':'a','language':{'regex':'a'}}");
  call("define", "{'name':'b','language':{'regex':'b'}}");
  const auto is = [&](const std::string& language, const std::string& pattern) {
    return brief("check.equal", "{'left':" + language + ",'right':{'regex':'" + pattern + "'}}");
  };
  CHECK(is("{'star':{'or':['a','b']}}", "[ab]*") == "holds");
  CHECK(is("{'reverse':{'concat':['a','b','b']}}", "bba") == "holds");
  CHECK(is("{'minus':[{'star':'a'},'a']}", "|aa+") == "holds");
  CHECK(is("{'and':[{'not':'a'},{'regex':'[ab]'}]}", "b") == "holds");
  CHECK(is("{'and':[]}", "(?s).*") == "holds");
  CHECK(is("{'or':[]}", "(?!)") == "holds");
  CHECK(is("{'concat':[]}", "") == "holds");
}

TEST_CASE_FIXTURE(Caller, "nothing is ignored, and every fault has its pointer") {
  CHECK(brief("check.empty", "{}") == "syntax /language");
  CHECK(brief("check.empty", "{'langauge':{'regex':'a'}}") == "syntax /langauge");
  CHECK(brief("check.empty", "{'language':{'regex':'a'},'language':'b'}") == "syntax /language");
  CHECK(brief("check.empty", "{'language':{'regex':'a'},'engine':'best'}") == "syntax /engine");
  CHECK(brief("check.empty", "{'language':{'regex':'a'},'shortest':1}") == "syntax /shortest");
  CHECK(brief("check.empty", "{'language':{'regex':'a'},'engine':null}") == "fails");
  CHECK(brief("check.equal", "{'left':{'regex':'a'},'right':{'regex':'a'},'core':true}") ==
        "syntax /core");
  CHECK(brief("check.member", "{'language':{'regex':'a'},'word':['a']}") == "syntax /word");
  CHECK(brief("check.member", "{'language':{'ltlf':'a'},'word':'a'}") == "syntax /word");
  CHECK(brief("check.equal", "{'left':{'regex':'a'},'right':{'ltlf':'a'}}") == "alphabet_mismatch");
  CHECK(empty("'a+'") == "unknown_name /language");
  CHECK(empty("{}") == "syntax /language");
  CHECK(empty("{'regexp':'a'}") == "syntax /language/regexp");
  CHECK(empty("{'regex':'a','ltlf':'a'}") == "syntax /language");
  CHECK(empty("{'regex':'a','flag':'i'}") == "syntax /language/flag");
  CHECK(empty("{'regex':'a','flags':'q'}") == "syntax /language/flags");
  CHECK(empty("{'regex':'a','match':'all'}") == "syntax /language/match");
  CHECK(empty("{'or':[{'regex':'a'},{'not':{'regex':'('}}]}") == "syntax /language/or/1/not/regex");
  CHECK(empty("{'minus':[{'regex':'a'}]}") == "syntax /language/minus");
  CHECK(empty("{'regex':'(a)\\\\1'}") == "unsupported /language/regex");
}

TEST_CASE_FIXTURE(Caller, "faults in an automaton lead to the transition") {
  const std::string at = "syntax /language/automaton/transitions/0/";
  CHECK(empty(automaton_with("'unicode'", "'[a-z]'")) == "fails");
  CHECK(empty(automaton_with("'unicode'", "'ab'")) == at + "guard");
  CHECK(empty(automaton_with("'unicode'", "'a'", "(not q)")) == at + "to");
  CHECK(empty(automaton_with("{'props':['x']}", "'x &'")) == at + "guard");
  CHECK(empty(automaton_with("'ascii'", "'a'")) == "syntax /language/automaton/alphabet");
  const std::string integers = "{'smt':{'c':'Int'}}";
  CHECK(empty(automaton_with(integers, "'(and (> c 1) (< c 2))'")) == "holds");
  for (const char* guard :
       {"'(+ c 1)'", "'true true'", "'true) (assert false'", "'(> d 0)'", "''"}) {
    CHECK(empty(automaton_with(integers, guard)) == at + "guard");
  }
}

TEST_CASE_FIXTURE(Caller, "a syntax error tells people and programs where it is") {
  CHECK(call("check.empty", "{'language':{'regex':'é\\nb)'}}")
            .json.starts_with(R"({"code":-32602,"message":"/language/regex, line 2, column 2: )"));
  CHECK(part("check.empty", "{'language':{'regex':'é\\nb)'}}", "data")
            .starts_with(
                json_of("{'kind':'syntax','pointer':'/language/regex','line':2,'column':2,")));
}

TEST_CASE_FIXTURE(Caller, "a definition is a value, and one that fails changes nothing") {
  call("define", "{'name':'x','language':{'regex':'a'}}");
  const Outcome derived = call("define", "{'name':'y','language':{'star':'x'}}");
  CHECK(derived.change.value().uses == std::vector<std::string>{"x"});
  const Outcome failed = call("define", "{'name':'x','language':{'regex':'('}}");
  CHECK(failed.error);
  CHECK(!failed.change);
  CHECK(brief("check.member", "{'language':'x','word':'a'}") == "holds");
  call("define", "{'name':'x','language':{'concat':['x','x']}}");
  CHECK(brief("check.member", "{'language':'x','word':'aa'}") == "holds");
  CHECK(!call("drop", "{'name':'x'}").error);
  CHECK(brief("drop", "{'name':'x'}") == "unknown_name /name");
  CHECK(brief("check.member", "{'language':'y','word':'aaa'}") == "holds");
  CHECK(brief("define", "{'name':'','language':'y'}") == "syntax /name");
  CHECK(brief("define", "{'name':'" + repeated("n", 1025) + "','language':'y'}") == "limit /name");
}

TEST_CASE_FIXTURE(Caller, "a core names parts by position and by name") {
  call("define", "{'name':'as','language':{'regex':'a+'}}");
  CHECK(part("check.empty", "{'language':{'and':['as',{'regex':'.*'},{'regex':'b'}]},'core':true}",
             "core") ==
        json_of("{'members':[{'index':0,'text':'as'},{'index':2}],'minimal':true}"));
  CHECK(part("check.universal", "{'language':{'or':[{'regex':'b'},{'not':'as'},'as']},'core':true}",
             "core") ==
        json_of("{'members':[{'index':1},{'index':2,'text':'as'}],'minimal':true}"));
}

TEST_CASE_FIXTURE(Caller,
                  "a limit gives unknown where there is a verdict, and otherwise an error") {
  std::string endless = "{'language':{'and':[{'regex':'[ab]*'}";
  for (const char* prime : {"101", "103", "107", "109", "113"}) {
    endless += ",{'regex':'(?:(?:b*a){" + std::string(prime) + "})+'}";
  }
  CHECK(call("check.empty", endless + "]}}", {.time_ms = 5})
            .json.starts_with(json_of("{'verdict':'unknown','reason':'timeout',")));
  const Outcome reduction =
      call("reduce", endless + "]},'method':'minimal','name':'x'}", {.time_ms = 5});
  CHECK(reduction.json.ends_with(json_of("{'kind':'limit','reason':'timeout'}}")));
  CHECK(session.languages.empty());
}

TEST_CASE_FIXTURE(Caller, "deep input is decided or refused, and never overflows a stack") {
  const auto negated = [](std::size_t depth) {
    return repeated("{'not':", depth) + "{'regex':'(?!)'}" + repeated("}", depth);
  };
  CHECK(empty(negated(most_nested_operations)) == "holds");
  CHECK(empty(negated(most_nested_operations + 1)).starts_with("limit"));
  const std::string brackets = repeated("(", 1'000'000);
  for (const std::string form : {"regex", "ltlf", "smt"}) {
    CHECK_MESSAGE(call("check.empty", "{'language':{'" + form + "':'" + brackets + "'}}").error,
                  form);
  }
  CHECK(call("check.empty", "{'language':" + automaton_with("'unicode'", "'a'", brackets) + "}")
            .error);
  CHECK(brief("check.member", "{'language':{'ltlf':'a'},'word':" + repeated("[", 20'000) +
                                  repeated("]", 20'000) + "}")
            .starts_with("syntax /word"));
}

TEST_CASE("the OpenRPC document lists every method, and all its references lead somewhere") {
  const std::string_view text = openrpc_document();
  const JsonDocument document(text);
  const auto names = decode_list(document.root().at("methods"),
                                 [](Json method) { return method.at("name").string(); });
  CHECK(std::ranges::equal(names, methods(), {}, {}, &Method::name));
  constexpr std::string_view prefix = "#/components/schemas/";
  const Json schemas = document.root().at("components").at("schemas");
  for (std::size_t at = text.find(prefix); at != text.npos; at = text.find(prefix, at)) {
    at += prefix.size();
    const std::string name(text.substr(at, text.find('"', at) - at));
    CHECK_MESSAGE(schemas.find(name), name);
  }
}

}  // namespace upto
