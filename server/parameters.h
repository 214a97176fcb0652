#pragma once

#include "protocol/json/fields.h"
#include "server/request.h"

namespace upto::server {

// The parameters of one of the server's own methods. Throws an Error on any that it does not have.
class Parameters {
 public:
  explicit Parameters(const Request& request);

  const Fields* operator->() const { return &fields_; }

 private:
  JsonDocument document_;
  Fields fields_;
};

}  // namespace upto::server
