#pragma once

#include <compare>
#include <cstdint>
#include <functional>

namespace upto {

// An index into flat storage. The tag keeps one kind of handle from passing for another.
template <typename Tag>
struct Handle {
  static constexpr std::uint32_t no_id = 0xFFFFFFFF;

  std::uint32_t id = no_id;

  constexpr bool valid() const { return id != no_id; }
  constexpr auto operator<=>(const Handle&) const = default;
};

}  // namespace upto

template <typename Tag>
struct std::hash<upto::Handle<Tag>> {
  std::size_t operator()(upto::Handle<Tag> handle) const { return handle.id; }
};
