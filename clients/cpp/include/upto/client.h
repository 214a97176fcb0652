// A blocking client for upto, the decision server for regular properties.
//
//   upto::client::Client client("127.0.0.1:7423");
//   if (client.equal("(ab)*a", "a(ba)*")) { ... }
#pragma once

#include <functional>
#include <memory>

#include "upto/language.h"
#include "upto/results.h"

namespace upto::client {

class Conversation;
class Request;

struct ConnectOptions {
  std::string token;
  int retries = 3;               // of a request that is safe to repeat
  std::uint64_t timeout_ms = 0;  // the longest silence before the connection counts as lost
};

// What a client adds to each of its calls. Empty and zero ask for the default.
struct Settings {
  std::string session;
  std::uint64_t time_ms = 0;
  std::uint64_t memory_mb = 0;
  std::function<void(double ms, std::uint64_t work)> on_progress;
  std::function<void(const std::string& warning)> on_warning;  // by default, standard error
};

struct CheckOptions {
  std::string engine;
  bool shortest = false;
  bool certificate = false;
  bool reproducible = false;        // uses one core, so that the counterexample never varies
  bool core = false;                // for `empty` and `universal`
  std::vector<std::string> assume;  // KAT terms that are taken to be 0
};

struct AuditOptions {
  bool ordered = false;
  bool overlaps = false;
  std::optional<Language> within;  // the words that matter; by default, all
  std::uint64_t rule_time_ms = 0;
};

struct Rule {
  std::string name;
  Language language;
};

// A question that has not been asked, for `Client::check_all`.
class Question {
 public:
  static Question equal(const Language& left, const Language& right, const CheckOptions& = {});
  static Question subset(const Language& left, const Language& right, const CheckOptions& = {});
  static Question disjoint(const Language& left, const Language& right, const CheckOptions& = {});
  static Question empty(const Language& language, const CheckOptions& = {});
  static Question universal(const Language& language, const CheckOptions& = {});
  static Question member(const Language& language, const Value& word);

 private:
  friend class Client;

  explicit Question(const Request& request);

  std::shared_ptr<const Request> request_;
};

// Calls throw Error. Copies share one connection, on which threads take turns.
class Client {
 public:
  // `address` is HOST:PORT or unix:PATH. A malformed one throws std::invalid_argument.
  explicit Client(const std::string& address, const ConnectOptions& options = {});

  // A client on the same connection, whose calls have these settings.
  Client with(Settings settings) const;

  Verdict equal(const Language& left, const Language& right, const CheckOptions& options = {});
  Verdict subset(const Language& left, const Language& right, const CheckOptions& options = {});
  Verdict disjoint(const Language& left, const Language& right, const CheckOptions& options = {});
  Verdict empty(const Language& language, const CheckOptions& options = {});
  Verdict universal(const Language& language, const CheckOptions& options = {});
  Verdict member(const Language& language, const Value& word);

  // Sends the questions without waiting between them. The first error is thrown.
  std::vector<Verdict> check_all(const std::vector<Question>& questions);

  // Keeps a language in the session, and returns what refers to it.
  Language define(std::string_view name, const Language& language);
  void drop(std::string_view name);

  // Finds a smaller automaton, and defines it if there is a `name`.
  Reduction reduce(const Language& language, std::string_view method = {},
                   std::string_view name = {});
  std::vector<Value> sample(const Language& language, std::uint64_t count,
                            std::optional<std::uint64_t> seed = {});
  std::string export_language(const Language& language, std::string_view format);
  std::vector<Finding> audit(const std::vector<Rule>& rules, const AuditOptions& options = {});
  // What a changed set of rules newly matches, and no longer matches.
  std::vector<Finding> diff(const std::vector<Rule>& before, const std::vector<Rule>& after,
                            const AuditOptions& options = {});
  SmtOutput run_smt(std::string_view script, bool fallback = true);

  // Makes a named session unless it exists, and tells whether it is new.
  bool open_session(std::string_view name);
  void close_session(std::string_view name);
  std::vector<SessionInfo> list_sessions();
  // Without a name, these are about the client's session.
  std::string export_session(std::string_view name = {});
  void import_session(std::string_view journal, std::string_view name = {});

  ServerInfo info();
  // The OpenRPC document, as JSON.
  std::string discover();
  // Any method, with JSON in and out, and without the client's settings. It is never repeated.
  std::string call(std::string_view method, std::string_view params = "{}");

  // Stops the call that another thread is waiting for. A question then gets `unknown`.
  void cancel();

 private:
  std::shared_ptr<Conversation> conversation_;
  Settings settings_;
};

}  // namespace upto::client
