// Strict reading of objects and lists: nothing is ignored, and every error has its pointer.
#pragma once

#include <algorithm>
#include <functional>
#include <initializer_list>
#include <span>
#include <type_traits>

#include "protocol/json/reader.h"

namespace upto {

using NameList = std::span<const std::string_view>;

// "/key", escaped as JSON pointers are.
std::string pointer_to(std::string_view key);

// A user's name in quotes, cut short if it is long.
std::string quote_name(std::string_view name);

// "unknown WHAT 'name'", with the known name that is nearest to it, or else all of a few.
std::string describe_unknown(std::string_view what, std::string_view name, NameList known);

// Like `under_pointer`, but spells the pointer only when there is an error.
template <typename Step, typename Action>
decltype(auto) under_step(const Step& step, Action&& action) {
  try {
    return action();
  } catch (Error& error) {
    if constexpr (std::is_integral_v<Step>) {
      error.prefix_pointer(pointer_to(std::to_string(step)));
    } else {
      error.prefix_pointer(pointer_to(step));
    }
    throw;
  }
}

// An object whose keys are all known, and all different. A null counts as absent.
class Fields {
 public:
  // Throws a `syntax` Error otherwise.
  Fields(Json object, NameList known, NameList also_known = {});
  Fields(Json object, std::initializer_list<std::string_view> known)
      : Fields(object, NameList(known.begin(), known.size())) {}

  std::optional<Json> find(std::string_view key) const;

  // `decode` takes the Json of the member.
  template <typename Decode>
  auto required(std::string_view key, Decode&& decode) const {
    return under_step(key, [&] { return std::invoke(decode, present(key)); });
  }

  template <typename Decode, typename Result = std::invoke_result_t<Decode, Json>>
  Result optional(std::string_view key, Decode&& decode, Result absent = {}) const {
    return find(key) ? required(key, decode) : std::move(absent);
  }

  std::string string(std::string_view key) const { return required(key, &Json::string); }
  bool flag(std::string_view key) const { return optional(key, &Json::boolean); }

  // The position of the member's value among `choices`, the first of which is the default.
  std::size_t choice(std::string_view key, NameList choices) const;

 private:
  Json present(std::string_view key) const;

  Json object_;
};

template <typename Decode>
auto decode_list(Json list, Decode&& decode) {
  std::vector<std::invoke_result_t<Decode, Json>> results;
  for (const Json item : list.items()) {
    results.push_back(under_step(results.size(), [&] { return std::invoke(decode, item); }));
  }
  return results;
}

std::vector<std::string> decode_strings(Json list);

// What every method takes: `session`, `limits` and `progress`.
NameList common_parameters();

}  // namespace upto
