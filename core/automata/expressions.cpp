#include "core/automata/expressions.h"

#include <algorithm>
#include <array>

#include "core/automata/lengths.h"

namespace upto {
namespace {

using Kind = Expressions::Kind;
constexpr std::uint32_t unbounded = Expressions::unbounded;

// A longer sequence stays one part of another: a chain of concatenations would copy it each time.
constexpr std::size_t most_copied_parts = 256;

// The parts of a sequence, counted up to `most`.
std::size_t count_parts(const Expressions& expressions, Term term, std::size_t most) {
  const Expressions::Node& node = expressions.node(term);
  if (most <= 1 || node.kind != Kind::sequence) {
    return 1;
  }
  const std::size_t in_head = count_parts(expressions, node.head, most - 1);
  return in_head + count_parts(expressions, node.tail, most - in_head);
}

// Both round towards the side on which a bound stays true.
std::uint32_t lower_bound_of(std::uint64_t length) {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(length, unbounded - 1));
}
std::uint32_t upper_bound_of(std::uint64_t length) {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(length, unbounded));
}

std::array<std::uint64_t, 3> key_of(const Expressions::Node& node) {
  const std::uint32_t tag = 2 * static_cast<std::uint32_t>(node.kind) + (node.negated ? 1 : 0);
  return {pair_key(tag, node.payload), pair_key(node.head.id, node.tail.id),
          pair_key(node.least, node.most)};
}

}  // namespace

Expressions::Expressions(Automaton& automaton) : automaton_(automaton) {
  nodes_.reserve(128);
  intern({.kind = Kind::choice, .payload = lists_.intern({})});
  intern({.kind = Kind::empty});
  intern({.kind = Kind::repeat, .head = letter(any_letter), .least = 0, .most = unbounded});
}

Term Expressions::intern(Node fresh) {
  automaton_.budget().poll();
  const auto key = key_of(fresh);
  const std::uint64_t hash = hash_combine(hash_combine(hash_combine(1, key[0]), key[1]), key[2]);
  const std::uint32_t known =
      index_.find(hash, [&](std::uint32_t id) { return key_of(nodes_[id]) == key; });
  if (known != HashIndex::absent) {
    return {known};
  }
  derive_properties(fresh);
  if (nodes_.size() == nodes_.capacity()) {
    automaton_.budget().reserve(nodes_.size() * sizeof(Node));
  }
  nodes_.push_back(fresh);
  index_.insert(hash, size() - 1);
  return {size() - 1};
}

void Expressions::derive_properties(Node& fresh) const {
  const auto inherit = [&](Term part) -> const Node& {
    fresh.has_assertions |= node(part).has_assertions;
    fresh.has_behind |= node(part).has_behind;
    return node(part);
  };
  switch (fresh.kind) {
    case Kind::choice:
      fresh.shortest = unbounded;
      for (const Term alternative : lists_[fresh.payload]) {
        const Node& part = inherit(alternative);
        fresh.nullable |= part.nullable;
        fresh.shortest = std::min(fresh.shortest, part.shortest);
        fresh.longest = std::max(fresh.longest, part.longest);
      }
      break;
    case Kind::empty:
      fresh.nullable = true;
      break;
    case Kind::letter:
      fresh.shortest = 1;
      fresh.longest = 1;
      break;
    case Kind::sequence: {
      const Node& head = inherit(fresh.head);
      const Node& tail = inherit(fresh.tail);
      fresh.nullable = head.nullable && tail.nullable;
      fresh.shortest = lower_bound_of(std::uint64_t{head.shortest} + tail.shortest);
      fresh.longest = upper_bound_of(std::uint64_t{head.longest} + tail.longest);
      break;
    }
    case Kind::repeat: {
      const Node& body = inherit(fresh.head);
      fresh.nullable = fresh.least == 0;
      fresh.shortest = lower_bound_of(std::uint64_t{body.shortest} * fresh.least);
      fresh.longest = upper_bound_of(std::uint64_t{body.longest} * fresh.most);
      break;
    }
    case Kind::rest:
    case Kind::behind:
      inherit(fresh.head);
      fresh.has_assertions = true;
      fresh.has_behind |= fresh.kind == Kind::behind;
      break;
    case Kind::embedded: {
      const Lengths lengths = LengthBounds(automaton_).of(fresh.configuration());
      fresh.nullable = automaton_.formulas().accepts(fresh.configuration());
      fresh.shortest = lower_bound_of(lengths.shortest);
      fresh.longest = lengths.longest;
      break;
    }
  }
}

Term Expressions::letter(Guard guard) {
  return guard == no_letter ? no_word : intern({.kind = Kind::letter, .payload = guard.id});
}

Term Expressions::head_of(Term term) const {
  return node(term).kind == Kind::sequence ? node(term).head : term;
}

Term Expressions::tail_of(Term term) const {
  return node(term).kind == Kind::sequence ? node(term).tail : empty_word;
}

Term Expressions::link(Term head, Term tail) {
  if (head == no_word || tail == no_word) {
    return no_word;
  }
  // x Σ* = Σ*, where x matches the empty word
  if (head == empty_word || (node(head).nullable && head_of(tail) == any_word)) {
    return tail;
  }
  return tail == empty_word ? head : intern({.kind = Kind::sequence, .head = head, .tail = tail});
}

void Expressions::append_parts(Term term, std::vector<Term>& parts) const {
  automaton_.budget().poll();
  for (; node(term).kind == Kind::sequence; term = node(term).tail) {
    append_parts(node(term).head, parts);
  }
  parts.push_back(term);
}

Term Expressions::sequence(std::span<const Term> parts) {
  if (parts.empty()) {
    return empty_word;
  }
  std::vector<Term> flat;
  flat.reserve(parts.size());
  for (const Term part : parts.first(parts.size() - 1)) {
    if (count_parts(*this, part, most_copied_parts) < most_copied_parts) {
      append_parts(part, flat);
    } else {
      flat.push_back(part);
    }
  }
  Term tail = parts.back();
  for (auto part = flat.rbegin(); part != flat.rend(); ++part) {
    tail = prepend(*part, tail);
  }
  return tail;
}

Term Expressions::sequence(Term first, Term second) {
  return sequence(std::array{first, second});
}

Term Expressions::prepend(Term part, Term tail) {
  automaton_.budget().poll();
  const Node own = node(part);
  const Node next = node(head_of(tail));
  // Σ* x = Σ*, where x matches the empty word
  if (part == any_word && tail != empty_word && next.nullable) {
    return prepend(any_word, tail_of(tail));
  }
  // Σ* x{m,n} = Σ* x{m}, unless x is Σ, which fuses with it
  if (part == any_word && next.kind == Kind::repeat && next.least < next.most &&
      next.head != own.head) {
    const Term fixed = repeat(next.head, next.least, next.least);
    return prepend(any_word, link(fixed, tail_of(tail)));
  }
  // x{m,n} Σ* = x{m} Σ*
  if (head_of(tail) == any_word && own.kind == Kind::repeat && own.least < own.most) {
    return sequence(repeat(own.head, own.least, own.least), tail);
  }
  const Term fused = fuse(part, head_of(tail));
  return fused.valid() ? link(fused, tail_of(tail)) : link(part, tail);
}

// x{a,b} x{c,d} = x{a+c,b+d}, x itself being x{1,1}. No term where this does not apply.
Term Expressions::fuse(Term first, Term second) {
  const auto as_repeat = [&](Term term) {
    return node(term).kind == Kind::repeat ? node(term) : Node{.head = term, .least = 1, .most = 1};
  };
  const Node left = as_repeat(first);
  const Node right = as_repeat(second);
  if (left.head != right.head || (left.kind != Kind::repeat && right.kind != Kind::repeat)) {
    return {};
  }
  const bool endless = left.most == unbounded || right.most == unbounded;
  const std::uint64_t least = std::uint64_t{left.least} + right.least;
  const std::uint64_t most = std::uint64_t{left.most} + right.most;
  if ((endless ? least : most) >= unbounded) {
    return {};
  }
  return repeat(left.head, static_cast<std::uint32_t>(least), upper_bound_of(most));
}

Term Expressions::choice(std::span<const Term> given) {
  std::vector<Term> all;
  for (const Term term : given) {
    if (node(term).kind == Kind::choice) {
      all.insert(all.end(), alternatives(term).begin(), alternatives(term).end());
    } else {
      all.push_back(term);
    }
  }
  automaton_.budget().poll(all.size());
  if (std::ranges::find(all, any_word) != all.end()) {
    return any_word;
  }
  factor_heads(all);
  merge_letters(all);
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  if (std::ranges::count_if(all, [&](Term term) { return node(term).nullable; }) > 1) {
    std::erase(all, empty_word);
  }
  return all.size() == 1 ? all[0] : intern({.kind = Kind::choice, .payload = lists_.intern(all)});
}

Term Expressions::choice(Term first, Term second) {
  return choice(std::array{first, second});
}

// x y | x z = x (y | z), which turns a list of words into a trie.
void Expressions::factor_heads(std::vector<Term>& all) {
  std::ranges::sort(all, {}, [&](Term term) { return std::pair(head_of(term), term); });
  all.erase(std::unique(all.begin(), all.end()), all.end());
  std::size_t kept = 0;
  std::vector<Term> tails;
  for (std::size_t first = 0, last = 0; first < all.size(); first = last) {
    const Term head = head_of(all[first]);
    tails.clear();
    for (; last < all.size() && head_of(all[last]) == head; ++last) {
      tails.push_back(tail_of(all[last]));
    }
    all[kept++] = tails.size() == 1 ? all[first] : link(head, choice(tails));
  }
  all.resize(kept);
}

void Expressions::merge_letters(std::vector<Term>& all) {
  const auto letters = std::partition(all.begin(), all.end(),
                                      [&](Term term) { return node(term).kind != Kind::letter; });
  std::vector<Guard> guards;
  std::transform(letters, all.end(), std::back_inserter(guards),
                 [&](Term term) { return node(term).guard(); });
  // Pairwise, since adding one guard at a time would copy the growing union each time.
  for (std::size_t next = 0; next + 1 < guards.size(); next += 2) {
    automaton_.budget().poll();
    guards.push_back(automaton_.algebra().disjoin(guards[next], guards[next + 1]));
  }
  if (guards.size() > 1) {
    all.erase(letters, all.end());
    all.push_back(letter(guards.back()));
  }
}

Term Expressions::repeat(Term body, std::uint32_t least, std::uint32_t most) {
  if (least > most) {
    return no_word;
  }
  const Node inner = node(body);
  if (inner.nullable) {
    least = 0;
  }
  // A term of no width says the same each time.
  if (most == 0 || inner.longest == 0) {
    return least == 0 ? empty_word : body;
  }
  if (most == 1 && (least == 1 || inner.nullable)) {
    return body;
  }
  const Term collapsed = inner.kind == Kind::repeat ? collapse_repeats(inner, least, most) : Term{};
  return collapsed.valid()
             ? collapsed
             : intern({.kind = Kind::repeat, .head = body, .least = least, .most = most});
}

// (x{a,b}){c,d} = x{ac,bd}, unless there is a gap between c and c+1 rounds. No term if there is.
Term Expressions::collapse_repeats(const Node& inner, std::uint32_t least, std::uint32_t most) {
  const std::uint64_t rounds = least;
  const bool has_gap = least < most && (rounds + 1) * inner.least > rounds * inner.most + 1;
  const bool endless = inner.most == unbounded || most == unbounded;
  const std::uint64_t fewest = rounds * inner.least;
  const std::uint64_t greatest = std::uint64_t{most} * inner.most;
  if (has_gap || (endless ? fewest : greatest) >= unbounded) {
    return {};
  }
  return repeat(inner.head, static_cast<std::uint32_t>(fewest), upper_bound_of(greatest));
}

Term Expressions::assertion(Kind kind, Term body, bool negated) {
  const bool always = kind == Kind::rest ? body == any_word : node(body).nullable;
  if (always || body == no_word) {
    return always != negated ? empty_word : no_word;
  }
  return intern({.kind = kind, .negated = negated, .head = body});
}

Term Expressions::look_ahead(Term body, bool negated) {
  return assertion(Kind::rest, sequence(body, any_word), negated);
}

Term Expressions::look_behind(Term body, bool negated) {
  return assertion(Kind::behind, body, negated);
}

Term Expressions::at_start() {
  return look_behind(letter(any_letter), true);
}

Term Expressions::at_end() {
  return assertion(Kind::rest, empty_word, false);
}

Term Expressions::embed(Formula configuration) {
  if (is_constant(configuration)) {
    return configuration == true_formula ? any_word : no_word;
  }
  return intern({.kind = Kind::embedded, .payload = configuration.id});
}

Term Expressions::reverse(Term term) {
  automaton_.budget().poll();
  const Node own = node(term);
  if (own.has_assertions || own.kind == Kind::embedded) {
    throw Error(ErrorKind::internal, "this term has no mirror image");
  }
  if (own.kind == Kind::empty || own.kind == Kind::letter) {
    return term;
  }
  return reversals_.memoised(term.id, [&] {
    if (own.kind == Kind::repeat) {
      return repeat(reverse(own.head), own.least, own.most);
    }
    std::vector<Term> parts;
    if (own.kind == Kind::choice) {
      parts.assign(alternatives(term).begin(), alternatives(term).end());
    } else {
      append_parts(term, parts);
    }
    std::ranges::reverse(parts);
    for (Term& part : parts) {
      part = reverse(part);
    }
    return own.kind == Kind::choice ? choice(parts) : sequence(parts);
  });
}

}  // namespace upto
