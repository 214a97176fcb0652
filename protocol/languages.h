// Languages, as requests write them.
#pragma once

#include <set>

#include "protocol/json/fields.h"
#include "protocol/session.h"

namespace upto {

// Reads the languages of one request.
class LanguageReader {
 public:
  LanguageReader(const Session& session, Budget& budget) : session_(session), budget_(budget) {}

  LanguagePointer read(Json json);
  LanguagePointer read(const Fields& fields, std::string_view key);
  std::vector<LanguagePointer> read_list(Json json);

  // The language that the session has under `name`. Throws `unknown_name`.
  LanguagePointer named(const std::string& name);

  // The session's names that were read so far.
  std::vector<std::string> uses() const { return {uses_.begin(), uses_.end()}; }
  Budget& budget() const { return budget_; }

  // Runs `action`, which builds the languages under `keys`. Some faults, such as an ill-sorted
  // guard, show only then; this gives their errors a pointer, at no cost to sound requests.
  template <typename Action>
  auto locating_faults(const Fields& fields, std::initializer_list<std::string_view> keys,
                       Action&& action) {
    try {
      return action();
    } catch (const Error& error) {
      throw_if_located(error, fields, keys);
      throw;
    }
  }

 private:
  void throw_if_located(const Error& error, const Fields& fields,
                        std::initializer_list<std::string_view> keys) const;

  const Session& session_;
  Budget& budget_;
  std::set<std::string> uses_;
  bool builds_each_text_ = false;
};

}  // namespace upto
