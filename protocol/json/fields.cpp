#include "protocol/json/fields.h"

#include <array>
#include <bitset>
#include <cctype>

namespace upto {
namespace {

constexpr std::size_t longest_quoted_name = 60;
constexpr std::size_t most_listed_names = 16;
constexpr std::size_t most_known_fields = 64;

bool same_letter(char left, char right) {
  return std::tolower(static_cast<unsigned char>(left)) ==
         std::tolower(static_cast<unsigned char>(right));
}

// The insertions, deletions, replacements and swaps from one to the other, whatever their case.
std::size_t typing_distance(std::string_view from, std::string_view to) {
  const std::size_t width = to.size() + 1;
  std::vector<std::size_t> table((from.size() + 1) * width);
  for (std::size_t row = 0; row <= from.size(); ++row) {
    for (std::size_t column = 0; column < width; ++column) {
      const std::size_t here = row * width + column;
      if (row == 0 || column == 0) {
        table[here] = row + column;
        continue;
      }
      const std::size_t replacement = same_letter(from[row - 1], to[column - 1]) ? 0 : 1;
      table[here] = std::min(
          {table[here - 1] + 1, table[here - width] + 1, table[here - width - 1] + replacement});
      if (row > 1 && column > 1 && same_letter(from[row - 1], to[column - 2]) &&
          same_letter(from[row - 2], to[column - 1])) {
        table[here] = std::min(table[here], table[here - 2 * width - 2] + 1);
      }
    }
  }
  return table.back();
}

std::optional<std::string_view> nearest_name(std::string_view name, NameList known) {
  if (name.size() > longest_quoted_name) {
    return std::nullopt;
  }
  std::optional<std::string_view> nearest;
  std::size_t bound = std::min<std::size_t>((name.size() + 1) / 3, 3) + 1;
  for (const std::string_view candidate : known) {
    if (candidate.size() >= name.size() + bound) {
      continue;
    }
    if (const std::size_t distance = typing_distance(name, candidate); distance < bound) {
      bound = distance;
      nearest = candidate;
    }
  }
  if (nearest || name.size() < 4) {
    return nearest;
  }
  const auto longer = std::ranges::find_if(known, [&](std::string_view candidate) {
    return candidate.starts_with(name) || candidate.ends_with(name);
  });
  return longer == known.end() ? std::nullopt : std::optional(*longer);
}

std::size_t position_among(Json text, NameList names) {
  const auto found =
      std::ranges::find_if(names, [&](std::string_view name) { return text.is_string(name); });
  return static_cast<std::size_t>(found - names.begin());
}

[[noreturn]] void reject_member(const std::string& key, std::string message) {
  Error error(ErrorKind::syntax, std::move(message));
  error.prefix_pointer(pointer_to(key));
  throw Error(std::move(error));
}

}  // namespace

std::string pointer_to(std::string_view key) {
  std::string pointer = "/";
  for (const char byte : key) {
    if (byte == '~' || byte == '/') {
      pointer += byte == '~' ? "~0" : "~1";
    } else {
      pointer += byte;
    }
  }
  return pointer;
}

std::string quote_name(std::string_view name) {
  if (name.size() <= longest_quoted_name) {
    return "'" + std::string(name) + "'";
  }
  std::size_t length = longest_quoted_name;
  while (length > 0 && (name[length] & 0xC0) == 0x80) {
    --length;
  }
  return "'" + std::string(name.substr(0, length)) + "...'";
}

std::string describe_unknown(std::string_view what, std::string_view name, NameList known) {
  std::string message = "unknown " + std::string(what) + " " + quote_name(name);
  if (const std::optional<std::string_view> nearest = nearest_name(name, known)) {
    return message + "; did you mean " + quote_name(*nearest) + "?";
  }
  if (known.size() <= most_listed_names) {
    for (std::size_t index = 0; index < known.size(); ++index) {
      message += index == 0 ? "; expected " : index + 1 == known.size() ? " or " : ", ";
      message += quote_name(known[index]);
    }
  }
  return message;
}

Fields::Fields(Json object, NameList known, NameList also_known) : object_(object) {
  std::bitset<most_known_fields> seen;
  for (const Json member : object.members()) {
    std::size_t position = position_among(member.key(), known);
    if (position == known.size()) {
      position += position_among(member.key(), also_known);
    }
    if (position == known.size() + also_known.size()) {
      std::vector<std::string_view> names(known.begin(), known.end());
      names.insert(names.end(), also_known.begin(), also_known.end());
      const std::string key = member.key().string();
      reject_member(key, describe_unknown("parameter", key, names));
    }
    if (seen.test(position)) {
      const std::string key = member.key().string();
      reject_member(key, quote_name(key) + " is given twice");
    }
    seen.set(position);
  }
}

std::optional<Json> Fields::find(std::string_view key) const {
  const std::optional<Json> member = object_.find(key);
  return member && member->kind() != JsonKind::null ? member : std::nullopt;
}

Json Fields::present(std::string_view key) const {
  const std::optional<Json> member = find(key);
  if (!member) {
    throw Error(ErrorKind::syntax, "the parameter " + quote_name(key) + " is missing");
  }
  return *member;
}

std::size_t Fields::choice(std::string_view key, NameList choices) const {
  return optional(key, [&](Json value) {
    const std::size_t position = position_among(value, choices);
    if (position == choices.size()) {
      throw Error(ErrorKind::syntax, describe_unknown(key, value.string(), choices));
    }
    return position;
  });
}

std::vector<std::string> decode_strings(Json list) {
  return decode_list(list, &Json::string);
}

NameList common_parameters() {
  static constexpr std::array<std::string_view, 3> names = {"session", "limits", "progress"};
  return names;
}

}  // namespace upto
