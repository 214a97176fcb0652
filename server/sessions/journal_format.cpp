#include "server/sessions/journal_format.h"

#include <algorithm>
#include <array>
#include <boost/crc.hpp>
#include <cstdio>

#include "protocol/json/fields.h"
#include "protocol/json/writer.h"

namespace upto::server {
namespace {

constexpr std::string_view journal_magic = "upto-journal ";
constexpr std::string_view journal_format = "1";
constexpr std::size_t checksum_digits = 8;
constexpr std::array<std::string_view, 3> change_names = {"define", "drop", "smt"};

std::string checksum_of(std::string_view text) {
  boost::crc_32_type crc;
  crc.process_bytes(text.data(), text.size());
  std::array<char, checksum_digits + 1> digits{};
  std::snprintf(digits.data(), digits.size(), "%08x", crc.checksum());
  return digits.data();
}

std::string seal(std::string json) {
  // In JSON, a line break can only be white space.
  std::ranges::replace(json, '\n', ' ');
  std::ranges::replace(json, '\r', ' ');
  return checksum_of(json) + " " + json + "\n";
}

// The JSON of a line, if the line is whole and its checksum is right.
std::optional<std::string_view> unseal(std::string_view line) {
  if (line.size() < checksum_digits + 2 || line[checksum_digits] != ' ' || line.back() != '\n') {
    return std::nullopt;
  }
  const std::string_view json = line.substr(checksum_digits + 1, line.size() - checksum_digits - 2);
  return line.starts_with(checksum_of(json)) ? std::optional(json) : std::nullopt;
}

RecordPointer decode_record(std::string_view json) {
  const JsonDocument document(json, {.kept_depth = 2});
  const Fields fields(document.root(), {"change", "name", "uses", "method", "params"});
  auto record = std::make_shared<Record>();
  record->method = fields.string("method");
  const Method* method = find_method(record->method);
  if (method == nullptr || method->effect != Method::Effect::may_change) {
    throw Error(ErrorKind::syntax, quote_name(record->method) + " changes no session");
  }
  record->change = {static_cast<Change::Kind>(fields.choice("change", change_names)),
                    fields.string("name"), fields.required("uses", decode_strings),
                    std::string(fields.required("params", &Json::raw))};
  return record;
}

JournalHead decode_head(std::string_view json) {
  const JsonDocument document(json, {.kept_depth = 1});
  const Fields fields(document.root(), {"session", "generation"});
  return {fields.string("session"), fields.required("generation", &Json::natural)};
}

std::string_view line_at(std::string_view text, std::size_t offset) {
  const std::size_t end = text.find('\n', offset);
  return text.substr(offset, end == std::string_view::npos ? end : end + 1 - offset);
}

void check_format(std::string_view line) {
  if (!line.starts_with(journal_magic) || !line.ends_with('\n')) {
    throw Error(ErrorKind::syntax, "expected a journal, which begins with 'upto-journal'", {1, 1});
  }
  line.remove_prefix(journal_magic.size());
  line.remove_suffix(1);
  if (line.ends_with('\r')) {
    throw Error(ErrorKind::syntax, "the journal's line ends were changed to CRLF", {1, 1});
  }
  if (line != journal_format) {
    throw Error(ErrorKind::unsupported,
                "the journal has format " + quote_name(line) + ", and this release reads format 1",
                {1, journal_magic.size() + 1});
  }
}

}  // namespace

std::string encode_record(const Record& record) {
  const Change& change = record.change;
  JsonWriter writer;
  writer.begin_object().key("change").string(change_names.at(static_cast<int>(change.kind)));
  writer.key("name").string(change.name).key("uses").strings(change.uses);
  writer.key("method").string(record.method).key("params").raw(change.params);
  return seal(writer.end_object().take());
}

std::string encode_journal(const JournalHead& head, const Records& records) {
  std::string text = std::string(journal_magic).append(journal_format) + "\n";
  JsonWriter writer;
  writer.begin_object().key("session").string(head.session);
  text += seal(writer.key("generation").natural(head.generation).end_object().take());
  for (const RecordPointer& record : records) {
    text += encode_record(*record);
  }
  return text;
}

DecodedJournal decode_journal(std::string_view text) {
  check_format(line_at(text, 0));
  DecodedJournal journal{.intact_bytes = line_at(text, 0).size()};
  for (std::size_t number = 2; number == 2 || journal.intact_bytes < text.size(); ++number) {
    const std::string_view line = line_at(text, journal.intact_bytes);
    const std::optional<std::string_view> json = unseal(line);
    if (!json && number > 2 && journal.intact_bytes + line.size() == text.size()) {
      break;
    }
    try {
      if (!json) {
        throw Error(ErrorKind::syntax, "its checksum is wrong");
      }
      if (number == 2) {
        journal.head = decode_head(*json);
      } else {
        journal.records.push_back(decode_record(*json));
      }
    } catch (const Error& error) {
      throw Error(ErrorKind::syntax, std::string("a record is damaged: ") + error.what(),
                  {number, 1});
    }
    journal.intact_bytes += line.size();
  }
  return journal;
}

}  // namespace upto::server
