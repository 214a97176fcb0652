#include "clients/common/remote.h"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <memory>
#include <system_error>
#include <utility>

namespace upto {
namespace {

constexpr std::string_view unix_prefix = "unix:";
constexpr const char* default_port = "7423";
constexpr std::uint64_t connect_patience_ms = 10'000;

Remote::Failure failure_of(int cause, const std::string& what) {
  return Remote::Failure(what + ": " + std::generic_category().message(cause));
}

void set_patience(int socket, int direction, std::uint64_t ms) {
  const timeval time{static_cast<time_t>(ms / 1000), static_cast<suseconds_t>(ms % 1000 * 1000)};
  setsockopt(socket, SOL_SOCKET, direction, &time, sizeof time);
}

// A connected socket, or -1 with the cause in errno.
int try_to_connect(const sockaddr* address, socklen_t length) {
  const int link = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (link < 0) {
    return -1;
  }
  set_patience(link, SO_SNDTIMEO, connect_patience_ms);
  if (connect(link, address, length) == 0) {
    return link;
  }
  const int cause = errno == EINPROGRESS ? ETIMEDOUT : errno;
  close(link);
  errno = cause;
  return -1;
}

int connect_to_path(std::string_view path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path.size() >= sizeof address.sun_path) {
    errno = ENAMETOOLONG;
    return -1;
  }
  path.copy(address.sun_path, path.size());
  return try_to_connect(reinterpret_cast<const sockaddr*>(&address), sizeof address);
}

std::pair<std::string, std::string> split_host_and_port(const std::string& address) {
  const std::size_t colon = address.ends_with(']') ? std::string::npos : address.rfind(':');
  std::string host = address.substr(0, colon);
  const std::string port = colon == std::string::npos ? default_port : address.substr(colon + 1);
  if (host.starts_with('[') && host.ends_with(']')) {
    host = host.substr(1, host.size() - 2);
  }
  std::uint16_t number = 0;
  const char* end = port.data() + port.size();
  const bool has_port = std::from_chars(port.data(), end, number).ptr == end && number != 0;
  if (!has_port || host.find('/') != std::string::npos ||
      host.find_first_not_of("0123456789") == std::string::npos) {
    throw std::invalid_argument("an address is HOST:PORT or unix:PATH, not '" + address + "'");
  }
  return {host, port};
}

int connect_to_host(const std::string& address) {
  const auto [host, port] = split_host_and_port(address);
  const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int fault = getaddrinfo(host.c_str(), port.c_str(), &hints, &found); fault != 0) {
    throw Remote::Failure("cannot find " + host + ": " + gai_strerror(fault));
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);
  int link = -1;
  for (const addrinfo* next = found; next != nullptr && link < 0; next = next->ai_next) {
    link = try_to_connect(next->ai_addr, next->ai_addrlen);
  }
  return link;
}

}  // namespace

Remote::Remote(std::string address, std::uint64_t patience_ms)
    : address_(std::move(address)), process_(getpid()) {
  socket_ = address_.starts_with(unix_prefix)
                ? connect_to_path(std::string_view(address_).substr(unix_prefix.size()))
                : connect_to_host(address_);
  if (socket_ < 0) {
    throw failure_of(errno, "cannot connect to " + address_);
  }
  const int on = 1;
  setsockopt(socket_, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  setsockopt(socket_, SOL_SOCKET, SO_KEEPALIVE, &on, sizeof on);
  set_patience(socket_, SO_SNDTIMEO, patience_ms);
  set_patience(socket_, SO_RCVTIMEO, patience_ms);
}

Remote::~Remote() {
  close(socket_);
}

void Remote::send_line(std::string line) {
  line += '\n';
  for (std::string_view rest = line; !rest.empty();) {
    const ssize_t sent = send(socket_, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent >= 0) {
      rest.remove_prefix(static_cast<std::size_t>(sent));
    } else if (errno != EINTR) {
      return;  // a server that hangs up early says why, which `receive_line` will find
    }
  }
}

std::string Remote::receive_line() {
  std::array<char, 1 << 16> block;
  std::size_t end = received_.find('\n', taken_);
  while (end == std::string::npos) {
    const ssize_t count = recv(socket_, block.data(), block.size(), 0);
    if (count > 0) {
      received_.erase(0, std::exchange(taken_, 0));
      const std::size_t searched = received_.size();
      received_.append(block.data(), static_cast<std::size_t>(count));
      end = received_.find('\n', searched);
    } else if (count == 0) {
      throw Failure(address_ + " closed the connection without an answer");
    } else if (errno != EINTR) {
      throw failure_of(errno == EAGAIN ? ETIMEDOUT : errno, "no answer from " + address_);
    }
  }
  const std::size_t start = std::exchange(taken_, end + 1);
  return received_.substr(start, end - start);
}

bool Remote::is_spent() const {
  pollfd status{.fd = socket_, .events = POLLIN};
  return process_ != getpid() || taken_ < received_.size() || poll(&status, 1, 0) > 0;
}

}  // namespace upto
