// Every method, in the order in which `rpc.discover` lists them.
#include "protocol/methods/method.h"

namespace upto {

// Each is defined in the file of its name.
std::vector<MethodSpec> check_methods();
std::vector<MethodSpec> define_methods();
std::vector<MethodSpec> reduce_methods();
std::vector<MethodSpec> sample_methods();
std::vector<MethodSpec> export_methods();
std::vector<MethodSpec> audit_methods();
std::vector<MethodSpec> smt_methods();
std::vector<MethodSpec> server_methods();

std::span<const MethodSpec> method_specs() {
  static const std::vector<MethodSpec> specs = [] {
    std::vector<MethodSpec> all;
    for (const auto family : {check_methods, define_methods, reduce_methods, sample_methods,
                              export_methods, audit_methods, smt_methods, server_methods}) {
      for (MethodSpec& spec : family()) {
        all.push_back(std::move(spec));
      }
    }
    return all;
  }();
  return specs;
}

}  // namespace upto
