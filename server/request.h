// A request on its way through the front, and the client that sent it.
#pragma once

#include <list>
#include <memory>
#include <optional>
#include <string>

#include "server/io/event_loop.h"
#include "server/workers/job.h"

namespace upto::server {

struct Client;
struct Request;
struct SessionEntry;

using ClientPointer = std::shared_ptr<Client>;
using RequestPointer = std::shared_ptr<Request>;
using SessionPointer = std::shared_ptr<SessionEntry>;

// What a proxy knows of a session: a copy of an earlier generation was replaced on another replica.
struct NewestCopy {
  std::string session;
  std::uint64_t generation = 0;
};

struct Client {
  ClientId id = 0;
  bool is_authorized = false;
  std::shared_ptr<Account> sent;    // its messages that are not answered yet
  std::shared_ptr<Account> unread;  // the replies that it has not taken yet
  SessionPointer own_session;       // made when first needed
  NewestCopy newest_copy;           // during an HTTP request
  std::list<RequestPointer> requests;
};

struct Request {
  ClientPointer client;
  const Method* method = nullptr;
  std::string_view id;
  std::string_view params;
  MessagePointer storage;  // what the views point into
  std::optional<std::string> session;
  Limits limits;
  Clock::time_point arrival;

  OnOutcome on_outcome;  // empty once the client has gone
  OnProgress on_progress;
  // Set by whatever holds the request, if it can be stopped there. An outcome still follows.
  Callback stop;
  std::list<RequestPointer>::iterator position;  // among the client's
};

}  // namespace upto::server
