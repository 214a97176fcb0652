#include "core/syntax/guards.h"
#include "core/algebra/smt/smt_algebra.h"

namespace upto {

Guard read_smt_guard(std::string_view guard, Builder& builder) {
  return builder.algebra_as<smt::SmtAlgebra>().atom(guard);
}

}  // namespace upto
