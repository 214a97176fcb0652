#include "server/sessions/sessions.h"

#include <algorithm>

#include "protocol/json/fields.h"
#include "server/log.h"

namespace upto::server {
namespace {

constexpr std::size_t longest_session_name = 256;

// A client's replies may pile up this far. Its later requests are then refused, not run.
constexpr std::size_t most_unread_bytes = 64 * megabyte;

bool has_session_alone(const Request& request) {
  return request.method->effect != Method::Effect::reads &&
         request.method->name != "session.export";
}

}  // namespace

Failure failure_of(const std::exception_ptr& exception) {
  try {
    std::rethrow_exception(exception);
  } catch (const Error& error) {
    return Failure::of(error);
  } catch (const std::system_error& error) {
    const int code = error.code().value();
    const bool is_full = code == ENOSPC || code == EDQUOT || code == EFBIG;
    log(LogLevel::error, "cannot store a session", {{"cause", error.what()}});
    return Failure::of(is_full ? ErrorKind::limit : ErrorKind::internal,
                       "cannot write the session to disk: " + error.code().message());
  } catch (const std::exception& error) {
    return Failure::of(ErrorKind::internal, error.what());
  }
}

Sessions::Sessions(EventLoop& loop, const Options& options, Pool& pool, Answer answer)
    : options_(options),
      pool_(pool),
      answer_(std::move(answer)),
      expiry_(loop, [this] { expire_idle(); }),
      disk_(loop),
      coder_(loop) {
  if (!options.state_dir.empty()) {
    for (DecodedJournal& loaded : store_.emplace(options.state_dir).load()) {
      const auto session = std::make_shared<SessionEntry>(loaded.head.session, stored_);
      for (RecordPointer& record : loaded.records) {
        session->journal.append(std::move(record));
      }
      session->exists = true;
      session->generation = loaded.head.generation;
      named_.emplace(session->name, session);
    }
    named_count_ = named_.size();
    for (const auto& [name, session] : named_) {
      compact(*session);
    }
  }
  if (options.session_idle_s > 0) {
    expire_idle();
  }
}

SessionPointer Sessions::find_entry(const Request& request) {
  const bool is_about_session = request.method->effect == Method::Effect::server;
  const std::optional<std::string> name = is_about_session ? name_in(request) : request.session;
  if (!name) {
    SessionPointer& own = request.client->own_session;
    if (!own) {
      own = std::make_shared<SessionEntry>("", stored_);
      own->exists = true;
    }
    return own;
  }
  under_step(is_about_session ? "name" : "session", [&] {
    if (name->empty() || name->size() > longest_session_name) {
      throw Error(name->empty() ? ErrorKind::syntax : ErrorKind::limit,
                  "a session's name has 1 to " + std::to_string(longest_session_name) + " bytes");
    }
  });
  SessionPointer& entry = named_[*name];
  if (!entry) {
    entry = std::make_shared<SessionEntry>(*name, stored_);
  }
  return entry;
}

void Sessions::submit(const RequestPointer& request) {
  const SessionPointer session = find_entry(*request);
  ++session->unanswered;
  session->waiting.push_back(request);
  request->stop = [this, session, request] {
    std::deque<RequestPointer>& waiting = session->waiting;
    waiting.erase(std::next(std::find(waiting.rbegin(), waiting.rend(), request)).base());
    --session->unanswered;
    answer_(*request, stopped_outcome(request->method->name, StopReason::cancelled, 0));
  };
  advance(session);
}

void Sessions::advance(const SessionPointer& session) {
  // Turns that end at once come back here, and must not nest.
  if (std::exchange(session->is_advancing, true)) {
    return;
  }
  while (!session->is_changing && !session->waiting.empty()) {
    const RequestPointer request = std::move(session->waiting.front());
    session->waiting.pop_front();
    request->stop = nullptr;
    session->is_changing = has_session_alone(*request);
    try {
      take_turn(session, request);
    } catch (const Error& error) {
      end_turn(session, request, failed_outcome(Failure::of(error)));
    }
  }
  session->is_advancing = false;
  if (!session->exists && !session->is_changing && session->unanswered == 0) {
    named_.erase(session->name);
  }
}

void Sessions::take_turn(const SessionPointer& session, const RequestPointer& request) {
  const std::string_view method = request->method->name;
  if (method == "session.open") {
    open(session, request);
  } else if (method == "session.import") {
    import_journal(session, request);
  } else if (!session->exists_for(*request->client)) {
    throw Error(ErrorKind::unknown_session,
                "there is no session " + quote_name(session->name) + "; session.open makes one");
  } else if (method == "session.close") {
    close(session, request);
  } else if (method == "session.export") {
    export_journal(session, request);
  } else {
    decide(session, request);
  }
}

void Sessions::end_turn(const SessionPointer& session, const RequestPointer& request,
                        Outcome outcome) {
  if (has_session_alone(*request)) {
    session->is_changing = false;
  }
  --session->unanswered;
  session->last_used = Clock::now();
  answer_(*request, std::move(outcome));
  advance(session);
}

void Sessions::decide(const SessionPointer& session, const RequestPointer& request) {
  const bool needs_cache = session->is_changing || !session->journal.records().empty();
  if (needs_cache && !session->key) {
    session->key = pool_.new_cache_key();
  }
  Job job{.request = {request->method->name, request->params},
          .session = session->journal.snapshot(needs_cache ? session->key : nullptr)};
  job.on_outcome = [this, session, request](Outcome outcome) {
    if (outcome.change) {
      record(session, request, std::move(outcome));
    } else {
      end_turn(session, request, std::move(outcome));
    }
  };
  run_job(request, std::move(job));
}

void Sessions::check_room_for_reply(const Client& client) const {
  const bool is_short_of_room = client.unread->parent->bytes > options_.max_buffered_mb * megabyte;
  if (client.unread->bytes > (is_short_of_room ? megabyte : most_unread_bytes)) {
    throw Error(ErrorKind::busy, "too many replies wait to be read on this connection");
  }
}

void Sessions::run_job(const RequestPointer& request, Job job) {
  job.client = request->client->id;
  job.storage = request->storage;
  job.limits = request->limits;
  job.on_turn = [this, &client = *request->client] { check_room_for_reply(client); };
  if (request->on_progress) {
    job.on_progress = [request](double ms, std::uint64_t work, std::optional<unsigned> percent) {
      if (request->on_progress) {
        request->on_progress(ms, work, percent);
      }
    };
  }
  const auto submitted = std::make_shared<Job>(std::move(job));
  request->stop = [this, submitted] { pool_.cancel(submitted); };
  pool_.submit(submitted);
}

void Sessions::record(const SessionPointer& session, const RequestPointer& request,
                      Outcome outcome) {
  Record made{std::string(request->method->name), *std::exchange(outcome.change, std::nullopt)};
  if (made.change.params.empty()) {
    made.change.params = request->params;
  }
  const RecordPointer added = std::make_shared<const Record>(std::move(made));
  const auto refuse = [this, session, request](const Failure& failure) {
    session->key = nullptr;  // a worker has made the change, so its cache is void
    end_turn(session, request, failed_outcome(failure));
  };
  bool needs_room = false;
  try {
    check_quota(*session, session->journal.bytes() + added->bytes());
  } catch (const Error&) {
    needs_room = true;
  }
  // Dropping is how a session gets back under its quota.
  if (needs_room && added->change.kind != Change::Kind::drop) {
    try {
      check_quota(*session, session->journal.least_bytes_with(added));
    } catch (const Error& error) {
      return refuse(Failure::of(error));
    }
  }
  store(
      *session, [this, session, added] { store_->append(session->name, *added); },
      [=, this, result = std::move(outcome)](const std::optional<Failure>& failure) mutable {
        if (failure) {
          return refuse(*failure);
        }
        session->journal.append(added);
        session->charge.set(session->journal.bytes());
        if (needs_room || session->journal.is_worth_compacting()) {
          compact(*session);
        }
        end_turn(session, request, std::move(result));
      });
}

void Sessions::check_quota(const SessionEntry& session, std::size_t bytes) const {
  if (bytes > options_.max_session_mb * megabyte) {
    throw Error(ErrorKind::limit, "a session holds at most " +
                                      std::to_string(options_.max_session_mb) +
                                      " MB; drop some definitions first");
  }
  if (stored_->bytes - session.charge.bytes() + bytes > options_.max_stored_mb * megabyte) {
    throw Error(ErrorKind::limit, "all sessions together hold at most " +
                                      std::to_string(options_.max_stored_mb) +
                                      " MB; close some first");
  }
}

// If the file cannot be rewritten, the longer one still says the same.
void Sessions::compact(SessionEntry& session) {
  const std::size_t before = session.journal.records().size();
  session.journal.compact();
  session.charge.set(session.journal.bytes());
  if (store_ && session.is_named() && session.journal.records().size() < before) {
    store(
        session,
        [this, head = JournalHead{session.name, session.generation},
         records = session.journal.records()] { store_->write(head, records); },
        [](const std::optional<Failure>&) {});
  }
}

void Sessions::store(const SessionEntry& session, Callback task, OnStored on_stored) {
  if (!store_ || !session.is_named()) {
    return on_stored(std::nullopt);
  }
  disk_.run(std::move(task), [done = std::move(on_stored)](const std::exception_ptr& failure) {
    done(failure ? std::optional(failure_of(failure)) : std::nullopt);
  });
}

}  // namespace upto::server
