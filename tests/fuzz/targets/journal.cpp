// Seeds: tests/fixtures/state-format-1/*.journal
#include <boost/crc.hpp>
#include <iomanip>
#include <sstream>

#include "server/sessions/journal_format.h"
#include "tests/fuzz/fuzzing.h"

namespace upto {
namespace {

// A mutation would seldom get past the checksums by itself.
std::string with_right_checksums(std::string_view text) {
  constexpr std::size_t digits = 8;
  std::istringstream lines{std::string(text)};
  std::ostringstream sealed;
  for (std::string line; std::getline(lines, line); sealed << line << '\n') {
    if (line.size() > digits && line[digits] == ' ') {
      line.erase(0, digits);
      boost::crc_32_type crc;
      crc.process_bytes(line.data() + 1, line.size() - 1);
      sealed << std::hex << std::setfill('0') << std::setw(digits) << crc.checksum();
    }
  }
  return sealed.str();
}

}  // namespace

void fuzz(std::string_view input) {
  attempt([&](Budget&) { server::decode_journal(input); });
  const server::DecodedJournal journal = server::decode_journal(with_right_checksums(input));
  const std::string text = server::encode_journal(journal.head, journal.records);
  require(server::decode_journal(text).intact_bytes == text.size(), "a journal cannot be reread");
  attempt([&](Budget& budget) {
    Session session;
    for (const std::size_t index : server::needed_records(journal.records)) {
      const server::Record& record = *journal.records[index];
      replay(session, record.method, record.change.params, budget);
    }
  });
}

}  // namespace upto
