// A journal as text, on disk and in `session.export`. docs/server.md describes format 1.
#pragma once

#include <string>
#include <string_view>

#include "server/sessions/journal.h"

namespace upto::server {

struct JournalHead {
  std::string session;
  // Tells the newer of two replicas' copies of a session. It grows only behind a proxy.
  std::uint64_t generation = 1;
};

std::string encode_record(const Record& record);
std::string encode_journal(const JournalHead& head, const Records& records);

struct DecodedJournal {
  JournalHead head;
  Records records;
  // Less than all of the text if its last record is torn, as by a crash while it was written.
  std::size_t intact_bytes = 0;
};

// Throws an Error, with its line, on any other damage, and on a format that it does not know.
DecodedJournal decode_journal(std::string_view text);

}  // namespace upto::server
