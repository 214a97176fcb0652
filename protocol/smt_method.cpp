#include "protocol/smt_method.h"

namespace upto {

SmtResult run_smt(Session&, const SmtRequest&, Budget&) {
  throw Error(ErrorKind::unsupported, "SMT-LIB scripts are not supported yet");
}

}  // namespace upto
