// Who may use the daemon.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "server/options.h"

namespace upto::server {

class Access {
 public:
  // Reads the token file, or makes a token if others than this machine can connect.
  Access(const Options& options, bool is_local);

  bool needs_token() const { return !token_.empty(); }
  // Empty unless the daemon made it, and so must print it.
  std::string_view made_token() const { return is_made_ ? std::string_view(token_) : ""; }

  // Takes a time that does not depend on the token.
  bool accepts(std::string_view token) const;

  // These keep web pages out. A page can reach a local port under a name of its own, which then
  // shows in Host, or under ours, and then the browser adds the page's Origin.
  bool accepts_host(std::string_view host) const;
  static bool accepts_origin(std::string_view origin, std::string_view host);

 private:
  std::string token_;
  bool is_made_ = false;
  bool checks_host_ = false;
  std::vector<std::string> host_names_;
};

}  // namespace upto::server
