#include <doctest/doctest.h>

#include <map>
#include <random>

#include "server/io/buffers.h"
#include "server/sessions/journal_format.h"
#include "server/workers/cache_map.h"
#include "server/workers/job_queue.h"

namespace upto::server {
namespace {

// A model of a session, in which a name means the text of its definition and of all that it read.
using Meanings = std::map<std::string, std::string>;

void apply_to(Meanings& meanings, const Change& change) {
  if (change.kind == Change::Kind::drop) {
    meanings.erase(change.name);
    return;
  }
  std::string meaning = change.params;
  for (const std::string& name : change.uses) {
    meaning += " " + std::to_string(std::hash<std::string>()(meanings.at(name)));
  }
  meanings[change.name] = meaning;
}

// Its `params` are its number.
RecordPointer random_record(const Meanings& meanings, int number, std::mt19937& random) {
  Change change{.name = std::to_string(random() % 6), .params = std::to_string(number)};
  if (meanings.contains(change.name) && random() % 3 == 0) {
    change.kind = Change::Kind::drop;
    return std::make_shared<Record>(Record{"drop", change});
  }
  for (const auto& [name, meaning] : meanings) {
    if (random() % 5 == 0) {
      change.uses.push_back(name);
    }
  }
  return std::make_shared<Record>(Record{"define", change});
}

RecordPointer script_record(const std::string& script) {
  const Change change{.kind = Change::Kind::smt, .params = R"({"script":")" + script + "\"}"};
  return std::make_shared<Record>(Record{"smt.run", change});
}

TEST_CASE("a worker's cache follows any snapshot, whatever was compacted meanwhile") {
  for (unsigned seed = 0; seed < 50; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const CacheKey key = std::make_shared<std::uint64_t>(1);
    Journal journal;
    Records all;
    Meanings present;
    std::vector<std::pair<Snapshot, Meanings>> moments;
    CacheMap map;
    std::map<std::uint64_t, Meanings> caches;
    for (int number = 0; number < 100; ++number) {
      all.push_back(random_record(present, number, random));
      apply_to(present, all.back()->change);
      journal.append(all.back());
      if (random() % 10 == 0) {
        journal.compact();
      }
      REQUIRE(journal.definitions() == present.size());
      moments.emplace_back(journal.snapshot(key), present);
      const auto& [snapshot, expected] = moments[number - random() % std::min(number + 1, 8)];
      Order order;
      map.prepare(snapshot, order);
      if (order.starts_afresh) {
        caches.erase(order.cache);
      }
      for (const Invocation& replay : order.replays) {
        apply_to(caches[order.cache], all.at(std::stoi(std::string(replay.params)))->change);
      }
      REQUIRE(caches[order.cache] == expected);
    }
    CHECK(journal.records().size() < all.size());
  }
}

TEST_CASE("scripts before a reset are not needed") {
  const Records records = {script_record("(push 1)"), script_record("(reset)"),
                           script_record("(reset-assertions)")};
  CHECK(needed_records(records) == std::vector<std::size_t>{1, 2});
}

TEST_CASE("a journal that is cut anywhere gives the records before the cut") {
  const JournalHead head{"two\nlines", 7};
  const Records records = {script_record("(push 1)"), script_record("(pop 1)")};
  const std::string text = encode_journal(head, records);
  for (std::size_t size = encode_journal(head, {}).size(); size <= text.size(); ++size) {
    const std::string cut = text.substr(0, size);
    const DecodedJournal journal = decode_journal(cut);
    CHECK(journal.intact_bytes == cut.rfind('\n') + 1);
    CHECK(encode_journal(journal.head, journal.records) == cut.substr(0, journal.intact_bytes));
  }
}

TEST_CASE("no changed byte of a journal goes unnoticed") {
  const std::string text = encode_journal({"s"}, {script_record("(a)"), script_record("(b)")});
  for (std::size_t offset = 0; offset < text.size(); ++offset) {
    std::string damaged = text;
    damaged[offset] ^= 4;
    try {
      CHECK(decode_journal(damaged).intact_bytes <= offset);
    } catch (const Error& error) {
      CHECK(error.place().line > 0);
    }
  }
}

TEST_CASE("clients take turns in the queue, and each one's jobs keep their order") {
  JobQueue queue;
  std::vector<JobPointer> jobs;
  for (const ClientId client : {1, 1, 1, 2, 3, 2}) {
    queue.push_back(jobs.emplace_back(std::make_shared<Job>(Job{.client = client})));
  }
  CHECK(queue.remove(*jobs[4]));
  CHECK_FALSE(queue.remove(*jobs[4]));
  for (const int index : {0, 3, 1, 5, 2}) {
    CHECK(queue.pop([](const Job&) { return true; }).get() == jobs[index].get());
  }
  CHECK(queue.size() == 0);
}

TEST_CASE("an input buffer gives back what it got, and messages are counted while they live") {
  std::mt19937 random(1);
  const auto account = std::make_shared<Account>(Account{.parent = std::make_shared<Account>()});
  InputBuffer buffer;
  std::string model;
  for (int round = 0; round < 200; ++round) {
    const std::string bytes(random() % (1U << random() % 19), static_cast<char>(round));
    buffer.append(bytes);
    model += bytes;
    const std::size_t count = random() % (model.size() + 1);
    const MessagePointer message = buffer.take(count, account);
    buffer.release_if_empty();
    REQUIRE((message->text() == model.substr(0, count)));
    REQUIRE((buffer.text() == model.erase(0, count)));
    REQUIRE(account->parent->bytes == count);
  }
}

}  // namespace
}  // namespace upto::server
