// The state folder: one journal file for each named session.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "server/io/descriptor.h"
#include "server/sessions/journal_format.h"

namespace upto::server {

// Each change is on disk when its call returns. One that throws std::system_error has lost
// nothing of the earlier ones. The calls block, and belong on one thread at a time.
class Store {
 public:
  // Makes the folder if need be. Throws if another daemon holds it.
  explicit Store(std::string folder);

  // Cuts off torn last records. Throws on any other damage, naming the file.
  std::vector<DecodedJournal> load();

  // Creates the session's journal, or replaces it in one step.
  void write(const JournalHead& head, const Records& records);
  void append(const std::string& session, const Record& record);
  void remove(const std::string& session);

 private:
  // Files are numbered, so a session's name never becomes a path.
  struct File {
    std::uint64_t number = 0;
    std::size_t bytes = 0;
    bool has_torn_end = false;
  };

  std::string path_of(std::uint64_t number) const;
  DecodedJournal load_file(std::uint64_t number);
  void sync_folder();

  std::string folder_;
  Descriptor directory_;
  Descriptor lock_;
  std::map<std::string, File> files_;
  std::uint64_t last_number_ = 0;
  bool folder_is_synced_ = true;
};

}  // namespace upto::server
