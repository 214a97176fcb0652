#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "core/base/stack.h"

int main(int argc, char** argv) {
  int status = 0;
  upto::run_on_large_stack([&] { status = doctest::Context(argc, argv).run(); });
  return status;
}
