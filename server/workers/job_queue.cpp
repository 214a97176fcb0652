#include "server/workers/job_queue.h"

#include <algorithm>

namespace upto::server {

JobQueue::Line& JobQueue::line_of(ClientId client) {
  const auto [entry, is_new] = lines_.try_emplace(client);
  if (is_new) {
    entry->second = turns_.emplace(turns_.end());
  }
  return *entry->second;
}

void JobQueue::push_back(JobPointer job) {
  Line& line = line_of(job->client);
  line.push_back(std::move(job));
  ++size_;
}

void JobQueue::push_front(JobPointer job) {
  Line& line = line_of(job->client);
  line.push_front(std::move(job));
  ++size_;
}

bool JobQueue::remove(const Job& job) {
  const auto entry = lines_.find(job.client);
  if (entry == lines_.end()) {
    return false;
  }
  Line& line = *entry->second;
  // From the back, which is the order in which the jobs of a client that has left are removed.
  const auto found = std::find_if(line.rbegin(), line.rend(),
                                  [&](const JobPointer& other) { return other.get() == &job; });
  if (found == line.rend()) {
    return false;
  }
  line.erase(std::next(found).base());
  --size_;
  if (line.empty()) {
    turns_.erase(entry->second);
    lines_.erase(entry);
  }
  return true;
}

JobPointer JobQueue::pop(const std::function<bool(const Job&)>& wanted) {
  const auto turn =
      std::ranges::find_if(turns_, [&](const Line& line) { return wanted(*line.front()); });
  return turn == turns_.end() ? nullptr : take_first(turn);
}

JobPointer JobQueue::pop_of(ClientId client, const std::function<bool(const Job&)>& wanted) {
  const auto entry = lines_.find(client);
  return entry != lines_.end() && wanted(*entry->second->front()) ? take_first(entry->second)
                                                                  : nullptr;
}

JobPointer JobQueue::take_first(Lines::iterator turn) {
  JobPointer job = std::move(turn->front());
  turn->pop_front();
  --size_;
  if (turn->empty()) {
    lines_.erase(job->client);
    turns_.erase(turn);
  } else {
    turns_.splice(turns_.end(), turns_, turn);
  }
  return job;
}

}  // namespace upto::server
