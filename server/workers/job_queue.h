#pragma once

#include <deque>
#include <list>
#include <unordered_map>

#include "server/workers/job.h"

namespace upto::server {

// The jobs that wait. Clients take turns, and each one's jobs keep their order.
class JobQueue {
 public:
  std::size_t size() const { return size_; }
  std::size_t clients() const { return lines_.size(); }

  void push_back(JobPointer job);
  void push_front(JobPointer job);
  bool remove(const Job& job);

  // The first job of the first client for which it is `wanted`, or null. That client goes last.
  JobPointer pop(const std::function<bool(const Job&)>& wanted);
  // The first job of that client if it is `wanted`, or null.
  JobPointer pop_of(ClientId client, const std::function<bool(const Job&)>& wanted);

 private:
  using Line = std::deque<JobPointer>;
  using Lines = std::list<Line>;

  Line& line_of(ClientId client);
  JobPointer take_first(Lines::iterator turn);

  Lines turns_;  // none is empty
  std::unordered_map<ClientId, Lines::iterator> lines_;
  std::size_t size_ = 0;
};

}  // namespace upto::server
