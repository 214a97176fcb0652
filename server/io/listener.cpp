#include "server/io/listener.h"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <array>
#include <charconv>
#include <stdexcept>

#include "server/log.h"

namespace upto::server {
namespace {

constexpr std::string_view unix_prefix = "unix:";
constexpr int socket_flags = SOCK_NONBLOCK | SOCK_CLOEXEC;
constexpr std::chrono::milliseconds pause_without_descriptors{100};

using AddressList = std::unique_ptr<addrinfo, decltype(&freeaddrinfo)>;

bool is_port(std::string_view text) {
  std::uint16_t port = 0;
  const std::from_chars_result read = std::from_chars(text.begin(), text.end(), port);
  return read.ec == std::errc() && read.ptr == text.end();
}

AddressList resolve(const std::string& address) {
  const std::size_t colon = address.rfind(':');
  if (colon == std::string::npos || colon == 0 || !is_port(address.substr(colon + 1))) {
    throw std::runtime_error("cannot listen on '" + address +
                             "': expected HOST:PORT, with a port up to 65535, or unix:PATH");
  }
  std::string host = address.substr(0, colon);
  if (host.front() == '[' && host.back() == ']') {
    host = host.substr(1, host.size() - 2);
  }
  const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  const int failure = getaddrinfo(host.c_str(), address.c_str() + colon + 1, &hints, &found);
  if (failure != 0) {
    throw std::runtime_error("cannot listen on " + address + ": " + gai_strerror(failure));
  }
  return {found, freeaddrinfo};
}

// A name such as localhost may have both kinds of address, and more clients try IPv4.
const addrinfo& preferred_address(const addrinfo& first) {
  for (const addrinfo* entry = &first; entry != nullptr; entry = entry->ai_next) {
    if (entry->ai_family == AF_INET) {
      return *entry;
    }
  }
  return first;
}

bool is_loopback(const addrinfo& entry) {
  if (entry.ai_family == AF_INET) {
    const in_addr_t host = reinterpret_cast<const sockaddr_in*>(entry.ai_addr)->sin_addr.s_addr;
    return ntohl(host) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
  }
  return IN6_IS_ADDR_LOOPBACK(&reinterpret_cast<const sockaddr_in6*>(entry.ai_addr)->sin6_addr);
}

std::string bound_address(int socket) {
  sockaddr_storage storage{};
  socklen_t size = sizeof storage;
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  getsockname(socket, address, &size);
  getnameinfo(address, size, host.data(), host.size(), port.data(), port.size(),
              NI_NUMERICHOST | NI_NUMERICSERV);
  const std::string name = host.data();
  return (storage.ss_family == AF_INET6 ? "[" + name + "]:" : name + ":") + port.data();
}

// A daemon that was killed leaves its socket file behind. Nothing else is ever removed.
void remove_dead_socket(const sockaddr_un& address) {
  struct stat status {};
  if (lstat(address.sun_path, &status) != 0 || !S_ISSOCK(status.st_mode)) {
    return;
  }
  const Descriptor probe(socket(AF_UNIX, SOCK_STREAM | socket_flags, 0));
  if (connect(probe.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 &&
      errno == ECONNREFUSED) {
    unlink(address.sun_path);
  }
}

}  // namespace

Listener::Listener(EventLoop& loop, const std::string& address)
    : address_(address), retry_(loop, [this] { accept_one(); }) {
  Descriptor socket = address.starts_with(unix_prefix)
                          ? bind_unix(address.substr(unix_prefix.size()))
                          : bind_tcp(address);
  if (listen(socket.get(), SOMAXCONN) != 0) {
    throw_errno("cannot listen on " + address);
  }
  watch_.emplace(loop, std::move(socket), [this] { accept_one(); });
}

Listener::~Listener() {
  if (!socket_file_.empty()) {
    unlink(socket_file_.c_str());
  }
}

Descriptor Listener::bind_unix(const std::string& path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path.empty() || path.size() >= sizeof address.sun_path) {
    throw std::runtime_error("cannot listen on " + address_ + ": the path must have 1 to " +
                             std::to_string(sizeof address.sun_path - 1) + " bytes");
  }
  path.copy(address.sun_path, path.size());
  remove_dead_socket(address);
  Descriptor bound(socket(AF_UNIX, SOCK_STREAM | socket_flags, 0));
  if (bind(bound.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    throw_errno("cannot listen on " + address_);
  }
  socket_file_ = path;
  return bound;
}

Descriptor Listener::bind_tcp(const std::string& address) {
  const AddressList found = resolve(address);
  const addrinfo& entry = preferred_address(*found);
  Descriptor bound(socket(entry.ai_family, SOCK_STREAM | socket_flags, 0));
  if (!bound.is_open()) {
    throw_errno("cannot listen on " + address);
  }
  const int on = 1;
  setsockopt(bound.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  // Accepted sockets inherit these two.
  setsockopt(bound.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  setsockopt(bound.get(), SOL_SOCKET, SO_KEEPALIVE, &on, sizeof on);
  if (bind(bound.get(), entry.ai_addr, entry.ai_addrlen) != 0) {
    throw_errno("cannot listen on " + address);
  }
  is_local_ = is_loopback(entry);
  address_ = bound_address(bound.get());
  return bound;
}

void Listener::start(OnAccept on_accept) {
  on_accept_ = std::move(on_accept);
  watch_->await_readable();
}

void Listener::accept_one() {
  Descriptor socket(accept4(watch_->descriptor(), nullptr, nullptr, socket_flags));
  if (socket.is_open()) {
    on_accept_(std::move(socket));
  } else if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
    log(LogLevel::warn, "cannot accept", {{"cause", std::generic_category().message(errno)}});
    retry_.expire_within(pause_without_descriptors);
    return;
  }
  watch_->await_readable();
}

}  // namespace upto::server
