#include "protocol/service.h"

#include <new>

#include "protocol/methods/method.h"

namespace upto {
namespace {

const MethodSpec* find_spec(std::string_view name) {
  const std::span<const MethodSpec> specs = method_specs();
  const auto found =
      std::ranges::find(specs, name, [](const MethodSpec& spec) { return spec.method.name; });
  return found == specs.end() ? nullptr : &*found;
}

Outcome run(Session& session, std::string_view method, std::string_view params, Budget& budget,
            bool replaying, const Host& host) {
  const MethodSpec* spec = find_spec(method);
  if (spec == nullptr || spec->handle == nullptr) {
    throw Error(ErrorKind::unsupported, quote_name(method) + " is no method that a worker runs");
  }
  std::vector<std::string_view> names;
  names.reserve(spec->parameters.size());
  for (const Parameter& parameter : spec->parameters) {
    names.push_back(parameter.name);
  }
  const JsonDocument document(params, {.budget = &budget});
  const Fields fields(document.root(), names, common_parameters());
  return spec->handle({session, fields, budget, replaying, host});
}

Failure failure_after_stop(StopReason reason) {
  Failure failure;
  switch (reason) {
    case StopReason::timeout:
      failure = Failure::of(ErrorKind::limit, "the time limit passed");
      break;
    case StopReason::memory:
      failure = Failure::of(ErrorKind::limit, "the memory limit was reached");
      break;
    case StopReason::cancelled:
      failure = Failure::of(ErrorKind::limit, "the request was cancelled");
      break;
    case StopReason::solver:
      failure = Failure::of(ErrorKind::limit, "the solver could not decide a guard");
      break;
    case StopReason::crashed:
      failure = Failure::of(ErrorKind::internal, "the worker crashed");
      break;
  }
  failure.reason = reason;
  return failure;
}

}  // namespace

std::span<const Method> methods() {
  static const std::vector<Method> all = [] {
    std::vector<Method> found;
    for (const MethodSpec& spec : method_specs()) {
      found.push_back(spec.method);
    }
    return found;
  }();
  return all;
}

const Method* find_method(std::string_view name) {
  const std::span<const Method> all = methods();
  const auto found = std::ranges::find(all, name, &Method::name);
  return found == all.end() ? nullptr : &*found;
}

Outcome perform(Session& session, std::string_view method, std::string_view params, Budget& budget,
                const Host& host) {
  if (find_method(method) == nullptr) {
    return failed_outcome(unknown_method(method));
  }
  try {
    return run(session, method, params, budget, false, host);
  } catch (const Error& error) {
    return failed_outcome(Failure::of(error));
  } catch (const Stopped& stopped) {
    return stopped_outcome(method, stopped.reason(), budget.elapsed_ms());
  } catch (const std::bad_alloc&) {
    return stopped_outcome(method, StopReason::memory, budget.elapsed_ms());
  } catch (const std::exception& error) {
    return failed_outcome(Failure::of(ErrorKind::internal, error.what()));
  } catch (...) {
    return failed_outcome(Failure::of(ErrorKind::internal, "an exception of no known type"));
  }
}

void replay(Session& session, std::string_view method, std::string_view params, Budget& budget) {
  run(session, method, params, budget, true, {});
}

Outcome stopped_outcome(std::string_view method, StopReason reason, double ms) {
  const Method* known = find_method(method);
  if (known == nullptr || !known->is_question) {
    return failed_outcome(failure_after_stop(reason));
  }
  JsonWriter writer;
  writer.begin_object();
  if (method == "smt.run") {
    writer.key("output").string("unknown\n");
  } else {
    writer.key("verdict").string("unknown");
  }
  writer.key("reason").string(name_of(reason));
  writer.key("stats").begin_object().key("ms").decimal(ms).end_object();
  return {.json = writer.end_object().take(), .verdict = "unknown"};
}

Outcome failed_outcome(const Failure& failure) {
  return {.json = format_failure(failure), .error = failure.kind};
}

std::string format_reply(std::string_view id, const Outcome& outcome) {
  return format_reply_with(id, outcome.error ? "error" : "result", outcome.json);
}

}  // namespace upto
