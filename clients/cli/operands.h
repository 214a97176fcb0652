// From what users type, or keep in files, to the protocol's languages and words.
#pragma once

#include <span>

#include "clients/cli/request.h"

namespace upto::cli {

struct Operand {
  std::string form;  // a key of the protocol, such as "regex", or else "json" or "name"
  std::string text;
  Source source;
};

// The options that say how operands are read.
std::vector<Option> operand_options();
std::vector<Option> kat_options();

// `argument` itself, or the content of the file if it is @FILE. The form is left empty.
Operand read_argument(const std::string& argument, std::string name);

// The languages among a command's operands: the first `names.size()` of them.
class Operands {
 public:
  Operands(const Arguments& arguments, const std::vector<std::string>& names);
  // KAT terms that are already read, and the names that are known to be tests.
  Operands(const Arguments& arguments, std::vector<Operand> terms, std::vector<std::string> tests);

  void add_language(Request& request, std::string_view key, std::size_t index) const;
  // A word for the first language: plain text for a regex, and otherwise JSON.
  void add_word(Request& request, const std::string& argument) const;

  bool are_programs() const;

 private:
  bool has_form(std::string_view form) const;
  void refuse_idle_options() const;
  void write_options(JsonWriter& writer, std::string_view form) const;

  const Arguments& arguments_;
  std::vector<Operand> operands_;
  std::vector<std::string> tests_;
};

// Adds the names that `term` uses as tests, by where they stand, to `tests`.
void collect_tests(const Operand& term, bool is_condition, std::vector<std::string>& tests);

// The names of --tests.
std::vector<std::string> declared_tests(const Arguments& arguments);

}  // namespace upto::cli
