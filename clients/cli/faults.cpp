#include "clients/cli/faults.h"

#include "clients/cli/terminal.h"
#include "core/base/utf8.h"
#include "protocol/json/fields.h"

namespace upto::cli {
namespace {

// Files are cited as compilers do, so that editors can jump there.
std::string cite(const Source& source, std::string_view text, Place place) {
  const std::string name = visible(source.name);
  if (place.line == 0) {
    return name;
  }
  const std::string line = std::to_string(place.line + source.skipped_lines);
  const std::string column = std::to_string(place.column);
  if (source.is_file) {
    return name + ":" + line + ":" + column;
  }
  const bool has_lines = text.find('\n') != std::string_view::npos;
  return name + (has_lines ? ", line " + line : "") + ", column " + column;
}

std::string describe_fault(const Source& source, std::string_view text, Place place,
                           std::string_view cause) {
  std::string message = cite(source, text, place) + ": " + visible(cause);
  if (place.line != 0 && !text.empty()) {
    message += "\n" + caret_under(text, place);
    message.pop_back();
  }
  return message;
}

std::optional<Json> child_at(Json parent, std::string_view step) {
  if (parent.kind() == JsonKind::object) {
    for (const Json member : parent.members()) {
      if (pointer_to(member.key().string()) == step) {
        return member;
      }
    }
  } else if (parent.kind() == JsonKind::array) {
    std::size_t index = 0;
    for (const Json item : parent.items()) {
      if (pointer_to(std::to_string(index++)) == step) {
        return item;
      }
    }
  }
  return std::nullopt;
}

std::string_view first_step(std::string_view pointer) {
  return pointer.substr(0, pointer.find('/', 1));
}

// The string that `pointer` leads to, or else an empty one.
std::string text_at(std::string_view json, std::string_view pointer) {
  try {
    const JsonDocument document(json);
    std::optional<Json> value = document.root();
    for (; value && !pointer.empty(); pointer.remove_prefix(first_step(pointer).size())) {
      value = child_at(*value, first_step(pointer));
    }
    return value ? value->string() : "";
  } catch (const Error&) {
    return "";
  }
}

// Which of the user's inputs a pointer leads into.
Source source_at(std::string_view pointer, const Sources& sources) {
  const std::string_view step = first_step(pointer);
  const auto found = sources.find(step.substr(1));
  if (found == sources.end()) {
    return {std::string(pointer)};
  }
  const Source& source = found->second;
  const std::string_view inner = pointer.substr(step.size());
  if (source.is_json && !inner.empty()) {
    return {source.name + ", at " + std::string(inner)};
  }
  for (const std::string_view option :
       {"/flags", "/match", "/dialect", "/syntax", "/tests", "/construction"}) {
    if (inner.starts_with(option)) {
      return {"--" + std::string(option.substr(1))};
    }
  }
  return inner.starts_with("/alphabet") ? Source{"--var"} : source;
}

}  // namespace

Error located(const Error& error, std::string_view text, const Source& source) {
  return {error.kind(), describe_fault(source, text, error.place(), error.what())};
}

void require_utf8(std::string_view text, const Source& source) {
  try {
    decode_utf8(text);
  } catch (const Error& error) {
    throw located(error, text, source);
  }
}

std::string describe_failure(Json error, std::string_view params, const Sources& sources) {
  const Json data = error.at("data");
  const std::string pointer = data.find("pointer") ? data.at("pointer").string() : "";
  if (pointer.empty()) {
    const char* hint = data.at("kind").is_string("unauthorized")
                           ? "Give the server's token with --token-file, or in UPTO_TOKEN.\n"
                           : "";
    return "upto: " + visible(error.at("message").string()) + "\n" + hint;
  }
  Place place;
  if (data.find("line")) {
    place = {data.at("line").natural(), data.at("column").natural()};
  }
  return "upto: " +
         describe_fault(source_at(pointer, sources), text_at(params, pointer), place,
                        data.at("cause").string()) +
         "\n";
}

}  // namespace upto::cli
