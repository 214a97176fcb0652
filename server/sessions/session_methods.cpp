// The methods `session.*`, and the expiry of idle sessions.
#include "protocol/json/fields.h"
#include "protocol/json/writer.h"
#include "server/log.h"
#include "server/parameters.h"
#include "server/sessions/sessions.h"

namespace upto::server {
namespace {

constexpr std::chrono::milliseconds expiry_interval{500};

JsonWriter begin_result(const SessionEntry& session) {
  JsonWriter writer;
  writer.begin_object();
  if (session.is_named()) {
    writer.key("name").string(session.name);
  }
  return writer;
}

Journal read_exported_journal(Json json) {
  const std::string text = json.string();
  DecodedJournal decoded = decode_journal(text);
  if (decoded.intact_bytes < text.size()) {
    throw Error(ErrorKind::syntax, "the last record is damaged or cut short",
                place_of(text, decoded.intact_bytes));
  }
  Journal journal;
  for (RecordPointer& record : decoded.records) {
    journal.append(std::move(record));
  }
  return journal;
}

}  // namespace

std::optional<std::string> Sessions::name_in(const Request& request) {
  const Parameters parameters(request);
  const std::string_view method = request.method->name;
  const bool needs_name = method == "session.open" || method == "session.close";
  if (!parameters->find("name") && (request.session || !needs_name)) {
    return request.session;
  }
  return parameters->required("name", [&](Json json) {
    std::string name = json.string();
    // A proxy has chosen this replica by the name in the URL.
    if (const std::string& in_url = request.client->newest_copy.session;
        !in_url.empty() && name != in_url) {
      throw Error(ErrorKind::syntax, "the URL names another session");
    }
    return name;
  });
}

std::uint64_t Sessions::generation_of(const std::string& name, const Client& client) const {
  const auto found = named_.find(name);
  return found != named_.end() && found->second->exists_for(client) ? found->second->generation : 0;
}

std::string Sessions::list() const {
  JsonWriter writer;
  writer.begin_object().key("sessions").begin_array();
  for (const auto& [name, session] : named_) {
    if (session->exists) {
      writer.begin_object().key("name").string(name);
      writer.key("definitions").natural(session->journal.definitions());
      writer.key("bytes").natural(session->journal.bytes()).end_object();
    }
  }
  return writer.end_array().end_object().take();
}

void Sessions::open(const SessionPointer& session, const RequestPointer& request) {
  const bool exists = session->exists_for(*request->client);
  std::string result = begin_result(*session).key("created").boolean(!exists).end_object().take();
  if (exists) {
    end_turn(session, request, {std::move(result)});
  } else {
    install(session, request, std::make_shared<Journal>(), nullptr, std::move(result));
  }
}

void Sessions::install(const SessionPointer& session, const RequestPointer& request,
                       const std::shared_ptr<Journal>& journal, const CacheKey& key,
                       std::string result) {
  const std::size_t added = session->exists ? 0 : 1;
  if (added > 0 && named_count_ >= options_.max_sessions) {
    const std::string message =
        "there are at most " + std::to_string(options_.max_sessions) + " sessions; close one first";
    return end_turn(session, request, failed_outcome(Failure::of(ErrorKind::limit, message)));
  }
  named_count_ += added;
  const std::uint64_t newest = session->newest_generation(*request->client);
  const JournalHead head{session->name, std::max(session->generation, newest + 1)};
  store(
      *session, [this, head, journal] { store_->write(head, journal->records()); },
      [=, this, json = std::move(result)](const std::optional<Failure>& failure) {
        if (failure) {
          named_count_ -= added;
          return end_turn(session, request, failed_outcome(*failure));
        }
        session->exists = true;
        session->generation = head.generation;
        session->journal = std::move(*journal);
        session->key = key;
        session->charge.set(session->journal.bytes());
        end_turn(session, request, {json});
      });
}

void Sessions::close(const SessionPointer& session, const RequestPointer& request) {
  remove(session, [this, session, request](const std::optional<Failure>& failure) {
    end_turn(session, request, failure ? failed_outcome(*failure) : Outcome{"{}"});
  });
}

void Sessions::remove(const SessionPointer& session, OnStored on_removed) {
  store(
      *session, [this, session] { store_->remove(session->name); },
      [this, session, done = std::move(on_removed)](const std::optional<Failure>& failure) {
        if (!failure) {
          --named_count_;
          session->exists = false;
          session->journal = {};
          session->key = nullptr;
          session->charge.set(0);
        }
        done(failure);
      });
}

void Sessions::expire_idle() {
  expiry_.expire_within(expiry_interval);
  const Clock::time_point threshold = Clock::now() - std::chrono::seconds(options_.session_idle_s);
  std::vector<SessionPointer> expired;
  for (const auto& [name, session] : named_) {
    if (session->exists && session->unanswered == 0 && !session->is_changing &&
        session->last_used < threshold) {
      expired.push_back(session);
    }
  }
  for (const SessionPointer& session : expired) {
    log(LogLevel::info, "closing an idle session", {{"session", session->name}});
    session->is_changing = true;
    remove(session, [this, session](const std::optional<Failure>&) {
      session->is_changing = false;
      session->last_used = Clock::now();
      advance(session);
    });
  }
}

void Sessions::export_journal(const SessionPointer& session, const RequestPointer& request) {
  // The text counts as unread from now on, or a flood of exports would fill the memory.
  check_room_for_reply(*request->client);
  const auto promised = std::make_shared<Charge>(request->client->unread, session->journal.bytes());
  const auto result = std::make_shared<std::string>();
  coder_.run(
      [result, name = session->name, records = session->journal.records()] {
        Records needed;
        for (const std::size_t index : needed_records(records)) {
          needed.push_back(records[index]);
        }
        *result = "{\"journal\":" + json_string(encode_journal({name}, needed)) + "}";
      },
      [this, session, request, result, promised](const std::exception_ptr& failure) {
        end_turn(session, request,
                 failure ? failed_outcome(failure_of(failure)) : Outcome{std::move(*result)});
      });
}

void Sessions::import_journal(const SessionPointer& session, const RequestPointer& request) {
  if (session->exists_for(*request->client) &&
      !needed_records(session->journal.records()).empty()) {
    throw Error(ErrorKind::syntax,
                "the session is not empty; close it first, or import under another name");
  }
  const auto journal = std::make_shared<Journal>();
  coder_.run(
      [journal, request] {
        *journal = Parameters(*request)->required("journal", read_exported_journal);
      },
      [this, session, request, journal](const std::exception_ptr& failure) {
        if (failure) {
          end_turn(session, request, failed_outcome(failure_of(failure)));
        } else {
          try_import(session, request, journal);
        }
      });
}

// A worker replays the journal before it is kept, as one that fails would spoil the session.
void Sessions::try_import(const SessionPointer& session, const RequestPointer& request,
                          const std::shared_ptr<Journal>& journal) {
  try {
    check_quota(*session, journal->bytes());
  } catch (const Error& error) {
    return end_turn(session, request, failed_outcome(Failure::of(error)));
  }
  const CacheKey key = pool_.new_cache_key();
  Job job{.session = journal->snapshot(key)};
  job.on_outcome = [this, session, request, journal, key](Outcome outcome) {
    if (outcome.error) {
      return end_turn(session, request, std::move(outcome));
    }
    JsonWriter result = begin_result(*session);
    result.key("definitions").natural(journal->definitions()).end_object();
    install(session, request, journal, key, result.take());
  };
  run_job(request, std::move(job));
}

}  // namespace upto::server
