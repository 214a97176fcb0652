#include "protocol/smt_method.h"

#include "core/smtlib/script/interpreter.h"
#include "protocol/version.h"

namespace upto {

struct SmtState {
  smt::Interpreter interpreter;
};

SmtResult run_smt(Session& session, const SmtRequest& request, Budget& budget) {
  if (session.smt == nullptr) {
    session.smt = std::make_shared<SmtState>();
  }
  const smt::Settings settings{
      .may_hand_over = request.fallback, .is_replay = request.replaying, .version = version()};
  smt::Transcript transcript =
      session.smt->interpreter.run(request.script, request.origin, settings, budget);
  return {std::move(transcript.output),  std::move(transcript.stats),
          std::move(transcript.verdict), std::move(transcript.replay_script),
          transcript.has_exited,         transcript.reason};
}

}  // namespace upto
