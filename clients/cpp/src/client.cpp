#include "upto/client.h"

#include "clients/cpp/src/conversation.h"
#include "clients/cpp/src/decoding.h"

namespace upto::client {
namespace {

using Use = Request::Use;

Use use_of(const Language& language) {
  return language.needs_session() ? Use::reads : Use::none;
}

Request about(std::string method, const Language& language) {
  return {std::move(method), Members().json("language", language.json()), use_of(language)};
}

Request about(std::string method, const Language& left, const Language& right) {
  return {std::move(method), Members().json("left", left.json()).json("right", right.json()),
          std::max(use_of(left), use_of(right))};
}

Request with_options(Request request, const CheckOptions& options) {
  request.params.optional("engine", options.engine).flag("shortest", options.shortest);
  request.params.flag("certificate", options.certificate).flag("core", options.core);
  request.params.flag("reproducible", options.reproducible);
  if (!options.assume.empty()) {
    request.params.json("assume", encode(options.assume));
  }
  return request;
}

Request about_rules(std::string method, const AuditOptions& options) {
  Request request{std::move(method)};
  request.params.flag("ordered", options.ordered).flag("overlaps", options.overlaps);
  request.params.count("rule_time_ms", options.rule_time_ms);
  if (options.within) {
    request.params.json("within", options.within->json());
    request.use = use_of(*options.within);
  }
  return request;
}

void add_rules(Request& request, std::string_view key, const std::vector<Rule>& rules) {
  const std::string list = encode_list(rules, [&](const Rule& rule) {
    request.use = std::max(request.use, use_of(rule.language));
    return Members().text("name", rule.name).json("language", rule.language.json()).object();
  });
  request.params.json(key, list);
}

std::vector<Finding> decode_findings(Json result) {
  return decode_all(result, "findings", decode_finding);
}

template <typename Decode>
auto ask(Conversation& conversation, const Settings& settings, const Request& request,
         Decode&& decode) {
  std::optional<std::invoke_result_t<Decode, Json>> value;
  const Request* const only = &request;
  conversation.exchange({&only, 1}, settings, [&](Json result) { value = decode(result); });
  return std::move(*value);
}

std::string as_json(Json result) {
  return std::string(result.raw());
}

}  // namespace

Question::Question(const Request& request) : request_(std::make_shared<Request>(request)) {}

Question Question::equal(const Language& left, const Language& right, const CheckOptions& options) {
  return Question(with_options(about("check.equal", left, right), options));
}

Question Question::subset(const Language& left, const Language& right,
                          const CheckOptions& options) {
  return Question(with_options(about("check.subset", left, right), options));
}

Question Question::disjoint(const Language& left, const Language& right,
                            const CheckOptions& options) {
  return Question(with_options(about("check.disjoint", left, right), options));
}

Question Question::empty(const Language& language, const CheckOptions& options) {
  return Question(with_options(about("check.empty", language), options));
}

Question Question::universal(const Language& language, const CheckOptions& options) {
  return Question(with_options(about("check.universal", language), options));
}

Question Question::member(const Language& language, const Value& word) {
  Request request = about("check.member", language);
  request.params.json("word", word.json());
  return Question(request);
}

Client::Client(const std::string& address, const ConnectOptions& options)
    : conversation_(std::make_shared<Conversation>(address, options)) {
  info();
}

Client Client::with(Settings settings) const {
  Client other = *this;
  other.settings_ = std::move(settings);
  return other;
}

std::vector<Verdict> Client::check_all(const std::vector<Question>& questions) {
  std::vector<const Request*> requests;
  for (const Question& question : questions) {
    requests.push_back(question.request_.get());
  }
  std::vector<Verdict> verdicts;
  conversation_->exchange(requests, settings_,
                          [&](Json result) { verdicts.push_back(decode_verdict(result)); });
  return verdicts;
}

Verdict Client::equal(const Language& left, const Language& right, const CheckOptions& options) {
  return check_all({Question::equal(left, right, options)}).front();
}

Verdict Client::subset(const Language& left, const Language& right, const CheckOptions& options) {
  return check_all({Question::subset(left, right, options)}).front();
}

Verdict Client::disjoint(const Language& left, const Language& right, const CheckOptions& options) {
  return check_all({Question::disjoint(left, right, options)}).front();
}

Verdict Client::empty(const Language& language, const CheckOptions& options) {
  return check_all({Question::empty(language, options)}).front();
}

Verdict Client::universal(const Language& language, const CheckOptions& options) {
  return check_all({Question::universal(language, options)}).front();
}

Verdict Client::member(const Language& language, const Value& word) {
  return check_all({Question::member(language, word)}).front();
}

Language Client::define(std::string_view name, const Language& language) {
  const Members params = Members().text("name", name).json("language", language.json());
  ask(*conversation_, settings_, {"define", params, Use::changes}, as_json);
  return Language::named(name);
}

void Client::drop(std::string_view name) {
  ask(*conversation_, settings_, {"drop", Members().text("name", name), Use::changes}, as_json);
}

Reduction Client::reduce(const Language& language, std::string_view method, std::string_view name) {
  Members params;
  params.json("language", language.json()).optional("method", method).optional("name", name);
  const Use use = name.empty() ? use_of(language) : Use::changes;
  return ask(*conversation_, settings_, {"reduce", params, use}, decode_reduction);
}

std::vector<Value> Client::sample(const Language& language, std::uint64_t count,
                                  std::optional<std::uint64_t> seed) {
  Request request = about("sample", language);
  request.params.json("count", std::to_string(count));
  if (seed) {
    request.params.json("seed", std::to_string(*seed));
  }
  return ask(*conversation_, settings_, request,
             [](Json result) { return decode_all(result, "words", decode_value); });
}

std::string Client::export_language(const Language& language, std::string_view format) {
  Request request = about("export", language);
  request.params.text("format", format);
  return ask(*conversation_, settings_, request,
             [](Json result) { return result.at("text").string(); });
}

std::vector<Finding> Client::audit(const std::vector<Rule>& rules, const AuditOptions& options) {
  Request request = about_rules("audit", options);
  add_rules(request, "rules", rules);
  return ask(*conversation_, settings_, request, decode_findings);
}

std::vector<Finding> Client::diff(const std::vector<Rule>& before, const std::vector<Rule>& after,
                                  const AuditOptions& options) {
  Request request = about_rules("diff", options);
  add_rules(request, "old", before);
  add_rules(request, "new", after);
  return ask(*conversation_, settings_, request, decode_findings);
}

SmtOutput Client::run_smt(std::string_view script, bool fallback) {
  Members params;
  params.text("script", script).json("fallback", fallback ? "true" : "false");
  return ask(*conversation_, settings_, {"smt.run", params, Use::changes}, decode_smt_output);
}

bool Client::open_session(std::string_view name) {
  return ask(*conversation_, settings_, {"session.open", Members().text("name", name)},
             [](Json result) { return result.at("created").boolean(); });
}

void Client::close_session(std::string_view name) {
  const Request request{"session.close", Members().text("name", name), Use::none, false};
  ask(*conversation_, settings_, request, as_json);
}

std::vector<SessionInfo> Client::list_sessions() {
  return ask(*conversation_, settings_, {"session.list"},
             [](Json result) { return decode_all(result, "sessions", decode_session); });
}

std::string Client::export_session(std::string_view name) {
  const Use use = name.empty() ? Use::reads : Use::none;
  return ask(*conversation_, settings_, {"session.export", Members().optional("name", name), use},
             [](Json result) { return result.at("journal").string(); });
}

void Client::import_session(std::string_view journal, std::string_view name) {
  const Members params = Members().text("journal", journal).optional("name", name);
  const Use use = name.empty() ? Use::changes : Use::none;
  ask(*conversation_, settings_, {"session.import", params, use, false}, as_json);
}

ServerInfo Client::info() {
  return ask(*conversation_, settings_, {"server.info"}, decode_server_info);
}

std::string Client::discover() {
  return ask(*conversation_, settings_, {"rpc.discover"}, as_json);
}

std::string Client::call(std::string_view method, std::string_view params) {
  const Request request{std::string(method), {}, Use::changes, false, checked_json(params)};
  return ask(*conversation_, settings_, request, as_json);
}

void Client::cancel() {
  conversation_->cancel();
}

}  // namespace upto::client
