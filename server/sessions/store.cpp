#include "server/sessions/store.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <charconv>
#include <filesystem>
#include <thread>

#include "server/log.h"

namespace upto::server {
namespace {

constexpr std::string_view journal_suffix = ".journal";
constexpr std::string_view draft_suffix = ".draft";
constexpr mode_t private_file = 0600;

// A daemon that was just killed may hold its lock a moment longer.
constexpr int lock_attempts = 50;
constexpr std::chrono::milliseconds lock_pause{10};

Descriptor open_file(const std::string& path, int flags) {
  Descriptor file(open(path.c_str(), flags | O_CLOEXEC, private_file));
  if (!file.is_open()) {
    throw_errno("cannot open " + path);
  }
  return file;
}

std::string read_file(const std::string& path) {
  const Descriptor file = open_file(path, O_RDONLY);
  std::string text(std::filesystem::file_size(path), '\0');
  for (std::size_t offset = 0; offset < text.size();) {
    const ssize_t count = read(file.get(), text.data() + offset, text.size() - offset);
    if (count == 0 || (count < 0 && errno != EINTR)) {
      throw_errno("cannot read " + path);
    }
    offset += std::max<ssize_t>(count, 0);
  }
  return text;
}

void write_durably(const Descriptor& file, std::string_view text, std::size_t offset) {
  for (std::size_t done = 0; done < text.size();) {
    const ssize_t count = pwrite(file.get(), text.data() + done, text.size() - done,
                                 static_cast<off_t>(offset + done));
    if (count < 0 && errno != EINTR) {
      throw_errno("cannot write a journal");
    }
    done += std::max<ssize_t>(count, 0);
  }
  if (fdatasync(file.get()) != 0) {
    throw_errno("cannot write a journal");
  }
}

bool cut_at(const Descriptor& file, std::size_t bytes) {
  return ftruncate(file.get(), static_cast<off_t>(bytes)) == 0 && fdatasync(file.get()) == 0;
}

// The number in a name such as "12.journal", or 0.
std::uint64_t number_of_file(std::string_view name, std::string_view suffix) {
  std::uint64_t number = 0;
  std::from_chars(name.begin(), name.end(), number);
  return name == std::to_string(number).append(suffix) ? number : 0;
}

}  // namespace

Store::Store(std::string folder) : folder_(std::move(folder)) {
  std::error_code error;
  if (std::filesystem::create_directories(folder_, error)) {
    std::filesystem::permissions(folder_, std::filesystem::perms::owner_all, error);
    fsync(open_file(folder_ + "/..", O_RDONLY | O_DIRECTORY).get());
  } else if (error) {
    throw std::system_error(error, "cannot make the state folder " + folder_);
  }
  directory_ = open_file(folder_, O_RDONLY | O_DIRECTORY);
  lock_ = open_file(folder_ + "/lock", O_RDWR | O_CREAT);
  for (int attempt = 1; flock(lock_.get(), LOCK_EX | LOCK_NB) != 0; ++attempt) {
    if (!would_block()) {
      throw_errno("cannot lock the state folder " + folder_);
    }
    if (attempt == lock_attempts) {
      throw std::runtime_error("the state folder " + folder_ + " is locked by another daemon");
    }
    std::this_thread::sleep_for(lock_pause);
  }
}

std::string Store::path_of(std::uint64_t number) const {
  return folder_ + "/" + std::to_string(number).append(journal_suffix);
}

std::vector<DecodedJournal> Store::load() {
  std::vector<DecodedJournal> journals;
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    const std::string name = entry.path().filename();
    if (number_of_file(name, draft_suffix) != 0) {
      unlink(entry.path().c_str());
    } else if (const std::uint64_t number = number_of_file(name, journal_suffix); number != 0) {
      journals.push_back(load_file(number));
      last_number_ = std::max(last_number_, number);
    }
  }
  return journals;
}

DecodedJournal Store::load_file(std::uint64_t number) {
  const std::string path = path_of(number);
  const std::string text = read_file(path);
  DecodedJournal journal;
  try {
    journal = decode_journal(text);
  } catch (const Error& error) {
    throw std::runtime_error(path + ", line " + std::to_string(error.place().line) + ": " +
                             error.what() + "; restore the file, or move it away");
  }
  const bool is_torn = journal.intact_bytes < text.size();
  const auto [known, is_new] =
      files_.emplace(journal.head.session, File{number, journal.intact_bytes, is_torn});
  if (!is_new) {
    throw std::runtime_error(path + " and " + path_of(known->second.number) +
                             " hold the same session; move one away");
  }
  if (is_torn) {
    log(LogLevel::warn, "dropped a torn last record",
        {{"file", path}, {"bytes", text.size() - journal.intact_bytes}});
    known->second.has_torn_end = !cut_at(open_file(path, O_WRONLY), journal.intact_bytes);
  }
  return journal;
}

void Store::sync_folder() {
  folder_is_synced_ = fsync(directory_.get()) == 0;
  if (!folder_is_synced_) {
    throw_errno("cannot write the state folder");
  }
}

void Store::write(const JournalHead& head, const Records& records) {
  const auto known = files_.find(head.session);
  const std::uint64_t number = known == files_.end() ? ++last_number_ : known->second.number;
  const std::string draft = folder_ + "/" + std::to_string(number).append(draft_suffix);
  const std::string text = encode_journal(head, records);
  try {
    write_durably(open_file(draft, O_WRONLY | O_CREAT | O_TRUNC), text, 0);
    if (rename(draft.c_str(), path_of(number).c_str()) != 0) {
      throw_errno("cannot write a journal");
    }
  } catch (const std::system_error&) {
    unlink(draft.c_str());
    throw;
  }
  files_[head.session] = {number, text.size()};
  sync_folder();
}

void Store::append(const std::string& session, const Record& record) {
  File& file = files_.at(session);
  if (!folder_is_synced_) {
    sync_folder();
  }
  const Descriptor descriptor = open_file(path_of(file.number), O_WRONLY);
  if (file.has_torn_end && !cut_at(descriptor, file.bytes)) {
    throw_errno("cannot write a journal");
  }
  const std::string text = encode_record(record);
  try {
    write_durably(descriptor, text, file.bytes);
  } catch (const std::system_error&) {
    file.has_torn_end = !cut_at(descriptor, file.bytes);
    throw;
  }
  file.bytes += text.size();
  file.has_torn_end = false;
}

void Store::remove(const std::string& session) {
  if (const auto known = files_.find(session); known != files_.end()) {
    if (unlink(path_of(known->second.number).c_str()) != 0 && errno != ENOENT) {
      throw_errno("cannot remove a journal");
    }
    files_.erase(known);
  }
  sync_folder();
}

}  // namespace upto::server
