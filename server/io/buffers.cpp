#include "server/io/buffers.h"

#include <algorithm>

namespace upto::server {
namespace {

constexpr std::size_t first_block_bytes = std::size_t{16} << 10;
constexpr std::size_t least_room_bytes = std::size_t{4} << 10;
constexpr std::size_t large_bytes = std::size_t{64} << 10;

// Pages that are never touched cost nothing, and growing fast saves copies of a large message.
constexpr std::size_t growth_factor = 8;
constexpr std::size_t slow_growth_from_bytes = std::size_t{8} << 20;

}  // namespace

Charge::Charge(std::shared_ptr<Account> account, std::size_t bytes) : account_(std::move(account)) {
  set(bytes);
}

void Charge::set(std::size_t bytes) {
  for (Account* account = account_.get(); account != nullptr; account = account->parent.get()) {
    account->bytes = account->bytes - bytes_ + bytes;
  }
  bytes_ = bytes;
}

Message::Message(std::string text, std::shared_ptr<Account> account)
    : copy_(std::move(text)), text_(copy_), charge_(std::move(account), text_.size()) {}

Message::Message(std::unique_ptr<char[]> block, std::string_view text,
                 std::shared_ptr<Account> account)
    : block_(std::move(block)), text_(text), charge_(std::move(account), text.size()) {}

void InputBuffer::move_to_block(std::size_t capacity) {
  auto block = std::make_unique_for_overwrite<char[]>(capacity);
  end_ = text().copy(block.get(), capacity);
  begin_ = 0;
  block_ = std::move(block);
  capacity_ = capacity;
}

std::span<char> InputBuffer::room() {
  if (capacity_ - end_ < least_room_bytes) {
    const bool is_crowded = size() > capacity_ / 2;
    const std::size_t factor = capacity_ < slow_growth_from_bytes ? growth_factor : 2;
    move_to_block(is_crowded ? capacity_ * factor : std::max(first_block_bytes, 2 * size()));
  }
  return {block_.get() + end_, capacity_ - end_};
}

void InputBuffer::append(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::span<char> free = room();
    const std::size_t count = bytes.copy(free.data(), free.size());
    commit(count);
    bytes.remove_prefix(count);
  }
}

MessagePointer InputBuffer::take(std::size_t count, std::shared_ptr<Account> account) {
  const std::string_view taken = text().substr(0, count);
  const std::string_view rest = text().substr(count);
  if (count < large_bytes || count < end_ / 2) {
    consume(count);
    return std::make_shared<Message>(std::string(taken), std::move(account));
  }
  auto message = std::make_shared<Message>(std::move(block_), taken, std::move(account));
  *this = {};
  append(rest);
  return message;
}

void InputBuffer::release_if_empty() {
  if (size() == 0) {
    *this = {};
  }
}

void OutputBuffer::append(std::string bytes) {
  size_ += bytes.size();
  if (!chunks_.empty() && chunks_.back().size() + bytes.size() <= large_bytes) {
    chunks_.back() += bytes;
  } else if (!bytes.empty()) {
    chunks_.push_back(std::move(bytes));
  }
}

void OutputBuffer::consume(std::size_t count) {
  size_ -= count;
  written_ += count;
  if (written_ == chunks_.front().size()) {
    chunks_.pop_front();
    written_ = 0;
  }
}

}  // namespace upto::server
