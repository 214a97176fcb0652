#include "server/access.h"

#include <arpa/inet.h>
#include <sys/random.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "core/base/text_file.h"
#include "server/io/descriptor.h"

namespace upto::server {
namespace {

std::string make_token() {
  std::array<unsigned char, 24> bytes{};
  if (getentropy(bytes.data(), bytes.size()) != 0) {
    throw_errno("cannot make a token");
  }
  constexpr std::string_view digits = "0123456789abcdef";
  std::string token;
  for (const unsigned char byte : bytes) {
    token += digits[byte >> 4];
    token += digits[byte & 15];
  }
  return token;
}

std::string read_token(const std::string& path) {
  constexpr std::string_view space = " \t\r\n";
  std::string token;
  try {
    token = read_text_file(path);
  } catch (const Error&) {
    throw std::runtime_error("the token file " + path + " is not text");
  }
  token.erase(token.find_last_not_of(space) + 1);
  token.erase(0, token.find_first_not_of(space));
  if (token.empty() || token.find('\n') != std::string::npos) {
    throw std::runtime_error("the token file " + path + " must hold one line: the token");
  }
  return token;
}

// In lower case, and without its port or brackets.
std::string name_of_host(std::string_view host) {
  std::string name(host.starts_with('[') ? host.substr(1, host.find(']') - 1)
                                         : host.substr(0, host.find(':')));
  std::ranges::transform(name, name.begin(), [](unsigned char c) { return std::tolower(c); });
  return name;
}

bool is_ip_address(const std::string& name) {
  in6_addr ignored{};
  return inet_pton(AF_INET, name.c_str(), &ignored) == 1 ||
         inet_pton(AF_INET6, name.c_str(), &ignored) == 1;
}

}  // namespace

Access::Access(const Options& options, bool is_local) {
  if (!options.token_file.empty()) {
    token_ = read_token(options.token_file);
  } else if (!is_local && !options.no_auth) {
    token_ = make_token();
    is_made_ = true;
  }
  // A daemon that others reach has names that it cannot know, unless it is told.
  checks_host_ = (is_local && !needs_token()) || !options.allowed_hosts.empty();
  host_names_ = {"localhost", name_of_host(options.listen)};
  for (const std::string& host : options.allowed_hosts) {
    host_names_.push_back(name_of_host(host));
  }
}

bool Access::accepts(std::string_view token) const {
  if (!needs_token()) {
    return true;
  }
  volatile std::size_t difference = token.size() ^ token_.size();
  for (std::size_t index = 0; index < token.size(); ++index) {
    difference =
        difference | static_cast<unsigned char>(token[index] ^ token_[index % token_.size()]);
  }
  return difference == 0;
}

bool Access::accepts_host(std::string_view host) const {
  const std::string name = name_of_host(host);
  return !checks_host_ || host.empty() || is_ip_address(name) ||
         std::ranges::find(host_names_, name) != host_names_.end();
}

bool Access::accepts_origin(std::string_view origin, std::string_view host) {
  const std::string name = name_of_host(host);
  return origin == "http://" + std::string(host) && (name == "localhost" || is_ip_address(name));
}

}  // namespace upto::server
