// The methods that the server answers itself. They are only described here.
#include "protocol/methods/method.h"

namespace upto {

std::vector<MethodSpec> server_methods() {
  const auto method = [](std::string_view name) {
    return Method{name, Method::Effect::server, false};
  };
  constexpr Parameter name = {"name", "Name", "The session's name.", Parameter::Need::required};
  constexpr Parameter name_or_own = {"name", "Name", "The session's name, if not the request's."};
  return {
      {method("session.open"), "Opens a session that connections share.", {name}, "Opening"},
      {method("session.close"), "Ends a session, and forgets all that it holds.", {name}, "Object"},
      {method("session.list"), "Lists the named sessions.", {}, "Sessions"},
      {method("session.export"), "Gives a session's journal.", {name_or_own}, "Journal"},
      {method("session.import"),
       "Makes a session from an exported journal.",
       {name_or_own, {"journal", "String", "What session.export gave.", Parameter::Need::required}},
       "Import"},
      {method("auth"),
       "Gives the server's token.",
       {{"token", "String", "The token.", Parameter::Need::required}},
       "Object"},
      {method("cancel"),
       "Stops a request of this connection.",
       {{"id", "Id", "The id of that request.", Parameter::Need::required}},
       "Cancellation"},
      {method("server.info"), "Gives the server's versions and limits.", {}, "ServerInfo"},
      {method("rpc.discover"), "Gives this document.", {}, "Object"},
  };
}

}  // namespace upto
