#include "core/export/tidier.h"

#include <map>

namespace upto {
namespace {

using Kind = Expressions::Kind;

}  // namespace

std::vector<Term> parts_of(Builder& builder, Term term) {
  std::vector<Term> parts;
  for (std::vector<Term> waiting = {term}; !waiting.empty();) {
    builder.budget().poll();
    const Term next = waiting.back();
    waiting.pop_back();
    if (const Expressions::Node& node = builder.expressions().node(next);
        node.kind == Kind::sequence) {
      waiting.insert(waiting.end(), {node.tail, node.head});
    } else if (next != empty_word) {
      parts.push_back(next);
    }
  }
  return parts;
}

std::uint64_t Tidier::size(Term term) {
  builder_.budget().poll();
  return sizes_.memoised(term.id, [&]() -> std::uint64_t {
    const Expressions::Node node = terms_.node(term);
    std::uint64_t total = node.kind == Kind::letter ? 1 : 0;
    if (node.kind == Kind::sequence) {
      total = size(node.head) + size(node.tail);
    } else if (node.kind == Kind::repeat) {
      total = size(node.head) + (terms_.node(node.head).kind == Kind::sequence ? 3 : 1);
    } else if (node.kind == Kind::choice) {
      for (const Term alternative : terms_.alternatives(term)) {
        total += size(alternative) + 2;
      }
    }
    return std::min<std::uint64_t>(total, UINT32_MAX);
  });
}

// x y z | x w z = x (y | w) z, and x | ε = x?
Term Tidier::either(Term first, Term second) {
  if (first == no_word || second == no_word || first == second) {
    return first == no_word ? second : first;
  }
  const Parts left = parts_of(builder_, first);
  const Parts right = parts_of(builder_, second);
  const auto [left_from, right_from] = std::ranges::mismatch(left, right);
  const auto [left_to, right_to] =
      std::mismatch(left.rbegin(), std::make_reverse_iterator(left_from), right.rbegin(),
                    std::make_reverse_iterator(right_from));
  Parts whole(left.begin(), left_from);
  whole.push_back(choice({terms_.sequence(std::span(left_from, left_to.base())),
                          terms_.sequence(std::span(right_from, right_to.base()))}));
  whole.insert(whole.end(), left_to.base(), left.end());
  return terms_.sequence(whole);
}

Term Tidier::polished(Term term) {
  builder_.budget().poll();
  return polished_.memoised(term.id, [&] {
    const Expressions::Node node = terms_.node(term);
    if (node.kind == Kind::repeat) {
      return terms_.repeat(polished(node.head), node.least, node.most);
    }
    if (node.kind != Kind::choice && node.kind != Kind::sequence) {
      return term;
    }
    Parts parts = node.kind == Kind::sequence
                      ? parts_of(builder_, term)
                      : Parts(terms_.alternatives(term).begin(), terms_.alternatives(term).end());
    for (Term& part : parts) {
      part = polished(part);
    }
    return node.kind == Kind::sequence ? absorbed(parts) : joined_at_ends(parts);
  });
}

Term Tidier::choice(Parts alternatives) {
  bool is_optional = false;
  for (Term& alternative : alternatives) {
    const Expressions::Node node = terms_.node(alternative);
    const bool is_option = node.kind == Kind::repeat && node.least == 0 && node.most == 1;
    is_optional = is_optional || is_option || alternative == empty_word;
    alternative = is_option ? node.head : alternative == empty_word ? no_word : alternative;
  }
  return terms_.repeat(terms_.choice(alternatives), is_optional ? 0 : 1, 1);
}

// x z | y z = (x | y) z, where that is shorter.
Term Tidier::joined_at_ends(const Parts& alternatives) {
  std::map<Term, Parts> by_end;
  for (const Term alternative : alternatives) {
    const Parts parts = parts_of(builder_, alternative);
    by_end[parts.empty() ? empty_word : parts.back()].push_back(alternative);
  }
  Parts joined;
  for (const auto& [end, group] : by_end) {
    Term whole = no_word;
    for (const Term alternative : group) {
      whole = either(whole, alternative);
    }
    joined.push_back(whole);
  }
  const Term plain = choice(alternatives);
  const Term factored = choice(joined);
  return size(factored) < size(plain) ? factored : plain;
}

// x y (x y)* = (x y)* x y = (x y)+
Term Tidier::absorbed(const Parts& parts) {
  Parts kept;
  for (auto next = parts.begin(); next != parts.end();) {
    Term part = *next++;
    const Expressions::Node node = terms_.node(part);
    // A counter near the end of its range could overflow.
    if (node.kind == Kind::repeat && std::max(node.least, node.most + 1) < 1U << 30) {
      const Parts body = parts_of(builder_, node.head);
      const auto length = std::ssize(body);
      std::uint32_t copies = 0;
      for (;
           std::ssize(kept) >= length && std::equal(body.begin(), body.end(), kept.end() - length);
           kept.resize(kept.size() - body.size())) {
        ++copies;
      }
      for (; parts.end() - next >= length && std::equal(body.begin(), body.end(), next);
           next += length) {
        ++copies;
      }
      const bool is_endless = node.most == Expressions::unbounded;
      part = terms_.repeat(node.head, node.least + copies,
                           is_endless ? node.most : node.most + copies);
    }
    kept.push_back(part);
  }
  return terms_.sequence(kept);
}

}  // namespace upto
