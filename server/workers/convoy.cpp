// Waking a worker costs about as much as a small question, so a client's backlog travels together.
//
// A convoy is only an attempt. Its questions change nothing, so those that it does not finish at
// once, for whatever reason, go back to the queue, and then run alone under their own limits.
#include <algorithm>

#include "server/workers/pool.h"

namespace upto::server {
namespace {

constexpr std::size_t longest_convoy = 64;
constexpr std::size_t largest_question_bytes = 4096;

bool may_join_convoy(const Job& job) {
  return !job.runs_alone && !job.is_long && job.request.method.starts_with("check.") &&
         job.request.params.size() <= largest_question_bytes;
}

}  // namespace

std::vector<JobPointer> Pool::gather_convoy(const JobPointer& first) {
  if (queue_.size() == 0 || !may_join_convoy(*first)) {
    return {};
  }
  const auto joins = [&](const Job& next) {
    return may_join_convoy(next) && next.session.key == first->session.key &&
           next.session.last == first->session.last;
  };
  // The more clients wait, the shorter their turns.
  const std::size_t most = longest_convoy / queue_.clients();
  std::vector<JobPointer> convoy = {first};
  while (convoy.size() < most) {
    JobPointer next = queue_.pop_of(first->client, joins);
    if (!next) {
      break;
    }
    convoy.push_back(std::move(next));
  }
  return convoy.size() > 1 ? convoy : std::vector<JobPointer>();
}

void Pool::disband(const std::vector<JobPointer>& convoy, std::vector<Outcome> outcomes) {
  std::vector<JobPointer> cancelled;
  for (std::size_t index = convoy.size(); index-- > outcomes.size();) {
    convoy[index]->runs_alone = true;
    if (convoy[index]->is_cancelled) {
      cancelled.push_back(convoy[index]);
    } else {
      queue_.push_front(convoy[index]);
    }
  }
  for (std::size_t index = 0; index < std::min(outcomes.size(), convoy.size()); ++index) {
    convoy[index]->on_outcome(std::move(outcomes[index]));
  }
  for (const JobPointer& job : cancelled) {
    job->on_outcome(stopped_outcome(job->request.method, StopReason::cancelled, 0));
  }
}

}  // namespace upto::server
