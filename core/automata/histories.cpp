#include "core/automata/histories.h"

#include <algorithm>

namespace upto {

Histories::Histories(const Expressions& expressions, Budget& budget)
    : expressions_(expressions), budget_(budget) {
  histories_.intern({});
  lists_.intern({});
}

Thread Histories::fresh_thread(Term lookbehind) const {
  return {lookbehind, expressions_.node(lookbehind).head, true_formula};
}

History Histories::initial(Term term) {
  std::vector<Thread> fresh;
  for (const Term lookbehind : lists_[lookbehinds_in(term)]) {
    fresh.push_back(fresh_thread(lookbehind));
  }
  return intern(std::move(fresh));
}

History Histories::restricted(History history, Term term) {
  if (!expressions_.node(term).has_behind) {
    return no_history;
  }
  const std::uint32_t wanted = lookbehinds_in(term);
  return restrictions_.memoised(pair_key(history.id, wanted), [&] {
    std::vector<Thread> kept;
    std::ranges::copy_if(threads(history), std::back_inserter(kept), [&](const Thread& thread) {
      return std::ranges::binary_search(lists_[wanted], thread.lookbehind);
    });
    return intern(std::move(kept));
  });
}

History Histories::intern(std::vector<Thread> threads) {
  budget_.poll(1 + threads.size());
  std::ranges::sort(threads);
  threads.erase(std::unique(threads.begin(), threads.end()), threads.end());
  return {histories_.intern(threads)};
}

std::uint32_t Histories::lookbehinds_in(Term term) {
  if (!term.valid() || !expressions_.node(term).has_behind) {
    return 0;
  }
  return lists_by_term_.memoised(term.id, [&] {
    budget_.poll();
    const Expressions::Node& node = expressions_.node(term);
    std::vector<Term> found;
    const auto add = [&](Term part) {
      const std::span<const Term> inner = lists_[lookbehinds_in(part)];
      budget_.poll(inner.size());
      found.insert(found.end(), inner.begin(), inner.end());
    };
    add(node.head);
    add(node.tail);
    if (node.kind == Expressions::Kind::choice) {
      std::ranges::for_each(expressions_.alternatives(term), add);
    } else if (node.kind == Expressions::Kind::behind) {
      found.push_back(term);
    }
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return lists_.intern(found);
  });
}

}  // namespace upto
