#include "protocol/version.h"

namespace upto {

std::string_view version() {
  return UPTO_VERSION;
}

}  // namespace upto
