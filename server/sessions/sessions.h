// The sessions, and the order in which requests reach them.
//
// A request that may change a session has it alone until the change is recorded. Any other takes a
// snapshot when its turn comes, so however long it runs, it holds up nobody.
#pragma once

#include <deque>
#include <map>
#include <optional>

#include "server/request.h"
#include "server/sessions/store.h"
#include "server/workers/pool.h"

namespace upto::server {

// A session, or the name of one that requests are waiting for.
struct SessionEntry {
  SessionEntry(std::string session_name, std::shared_ptr<Account> account)
      : name(std::move(session_name)), charge(std::move(account)) {}

  bool is_named() const { return !name.empty(); }
  std::uint64_t newest_generation(const Client& client) const {
    return client.newest_copy.session == name ? client.newest_copy.generation : 0;
  }
  bool exists_for(const Client& client) const {
    return exists && generation >= newest_generation(client);
  }

  std::string name;
  bool exists = false;
  std::uint64_t generation = 0;
  Journal journal;
  CacheKey key;
  Charge charge;

  std::deque<RequestPointer> waiting;
  std::size_t unanswered = 0;
  bool is_changing = false;
  bool is_advancing = false;
  Clock::time_point last_used = Clock::now();
};

class Sessions {
 public:
  using Answer = std::function<void(Request& request, Outcome outcome)>;

  // Loads the state folder, if there is one. Each request that is submitted ends in `answer`.
  Sessions(EventLoop& loop, const Options& options, Pool& pool, Answer answer);

  // Takes the workers' methods, and all `session.*` but `session.list`. Throws an Error, and then
  // gives no answer, if the request names its session wrongly.
  void submit(const RequestPointer& request);

  // Throws a `busy` Error if the client leaves too much unread.
  void check_room_for_reply(const Client& client) const;

  // Zero if the client would be told that there is no such session.
  std::uint64_t generation_of(const std::string& name, const Client& client) const;

  std::string list() const;
  std::size_t count() const { return named_count_; }
  std::size_t stored_bytes() const { return stored_->bytes; }

 private:
  using OnStored = std::function<void(std::optional<Failure> failure)>;

  // sessions.cpp
  SessionPointer find_entry(const Request& request);
  void advance(const SessionPointer& session);
  void take_turn(const SessionPointer& session, const RequestPointer& request);
  void end_turn(const SessionPointer& session, const RequestPointer& request, Outcome outcome);
  void decide(const SessionPointer& session, const RequestPointer& request);
  void run_job(const RequestPointer& request, Job job);
  void record(const SessionPointer& session, const RequestPointer& request, Outcome outcome);
  void check_quota(const SessionEntry& session, std::size_t bytes) const;
  void compact(SessionEntry& session);
  void store(const SessionEntry& session, Callback task, OnStored on_stored);

  // session_methods.cpp
  static std::optional<std::string> name_in(const Request& request);
  void open(const SessionPointer& session, const RequestPointer& request);
  void close(const SessionPointer& session, const RequestPointer& request);
  void export_journal(const SessionPointer& session, const RequestPointer& request);
  void import_journal(const SessionPointer& session, const RequestPointer& request);
  void try_import(const SessionPointer& session, const RequestPointer& request,
                  const std::shared_ptr<Journal>& journal);
  void install(const SessionPointer& session, const RequestPointer& request,
               const std::shared_ptr<Journal>& journal, const CacheKey& key, std::string result);
  void remove(const SessionPointer& session, OnStored on_removed);
  void expire_idle();

  const Options& options_;
  Pool& pool_;
  Answer answer_;
  std::shared_ptr<Account> stored_ = std::make_shared<Account>();
  std::map<std::string, SessionPointer> named_;
  std::size_t named_count_ = 0;  // those that exist, or are being made
  Timer expiry_;
  std::optional<Store> store_;  // once loaded, only `disk_` touches it
  Background disk_;
  Background coder_;  // for exports and imports, which would hold up the disk
};

// What a client is told of an exception.
Failure failure_of(const std::exception_ptr& exception);

}  // namespace upto::server
