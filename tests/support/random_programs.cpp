#include "tests/support/random_programs.h"

#include <algorithm>

namespace upto::testing {
namespace {

KatTerm operator+(KatTerm left, KatTerm right) {
  return {'+', {std::move(left), std::move(right)}};
}
KatTerm operator*(KatTerm left, KatTerm right) {
  return {';', {std::move(left), std::move(right)}};
}
KatTerm operator!(KatTerm condition) {
  return {'!', {std::move(condition)}};
}
KatTerm star(KatTerm body) {
  return {'*', {std::move(body)}};
}

bool is_condition(const KatTerm& term) {
  return (term.symbol < 'p' || term.symbol > 'z') &&
         std::ranges::all_of(term.operands, is_condition);
}

}  // namespace

GuardedString GuardedString::from(const Value& word) {
  GuardedString run;
  for (const Value& item : word.items) {
    if (item.kind == Value::Kind::text) {
      run.actions += item.text;
      continue;
    }
    run.atoms.push_back(0);
    for (const Value& test : item.items) {
      run.atoms.back() |= 1U << (test.text[0] - 'a');
    }
  }
  return run;
}

Value GuardedString::value() const {
  Value word = Value::list({});
  for (std::size_t at = 0; at < atoms.size(); ++at) {
    word.items.push_back(Value::list({}));
    for (int test = 0; (atoms[at] >> test) != 0; ++test) {
      if ((atoms[at] >> test & 1) != 0) {
        word.items.back().items.push_back(Value::of({static_cast<char>('a' + test)}));
      }
    }
    if (at < actions.size()) {
      word.items.push_back(Value::of({actions[at]}));
    }
  }
  return word;
}

GuardedString GuardedString::mirrored() const {
  return {{atoms.rbegin(), atoms.rend()}, {actions.rbegin(), actions.rend()}};
}

std::string KatTerm::text() const {
  const auto part = [&](std::size_t index) { return operands[index].text(); };
  switch (symbol) {
    case '!':
      return "!(" + part(0) + ")";
    case '*':
      return "(" + part(0) + ")*";
    case '+':
    case ';':
      return "(" + part(0) + symbol + part(1) + ")";
    case '?':
      return "{if " + part(0) + " then " + part(1) + " else " + part(2) + "}";
    case '@':
      return "{while " + part(0) + " do " + part(1) + "}";
    default:
      return {symbol};
  }
}

bool KatTerm::accepts(const GuardedString& run) const {
  return accepts(run, 0, run.actions.size());
}

bool KatTerm::accepts(const GuardedString& run, std::size_t first, std::size_t last) const {
  const auto whole = [&](std::size_t index) { return operands[index].accepts(run, first, last); };
  const auto holds_here = [&] { return operands[0].accepts(run, first, first); };
  const auto splits = [&](const KatTerm& head, const KatTerm& tail, std::size_t least) {
    for (std::size_t middle = first + least; middle <= last; ++middle) {
      if (head.accepts(run, first, middle) && tail.accepts(run, middle, last)) {
        return true;
      }
    }
    return false;
  };
  switch (symbol) {
    case '0':
    case '1':
      return symbol == '1' && first == last;
    case '!':
      return first == last && !whole(0);
    case '+':
      return whole(0) || whole(1);
    case ';':
      return splits(operands[0], operands[1], 0);
    case '*':
      return first == last || splits(operands[0], *this, 1);
    case '?':
      return whole(holds_here() ? 1 : 2);
    case '@':
      return holds_here() ? splits(operands[1], *this, 1) : first == last;
    case '&':
      return whole(0) && whole(1);
    case '~':
      return !whole(0);
    case '<':
      return operands[0].accepts(run.mirrored(), run.actions.size() - last,
                                 run.actions.size() - first);
    default:
      return symbol < 'p' ? first == last && (run.atoms[first] >> (symbol - 'a') & 1) != 0
                          : first + 1 == last && run.actions[first] == symbol;
  }
}

KatTerm RandomPrograms::name() {
  const int number = below(tests_ + actions_);
  return {static_cast<char>(number < tests_ ? 'a' + number : 'p' + number - tests_)};
}

KatTerm RandomPrograms::condition(int connectives) {
  if (connectives == 0) {
    return {static_cast<char>('a' + below(tests_))};
  }
  const int left = below(connectives);
  const char symbol = "!+;"[below(3)];
  return symbol == '!' ? !condition(connectives - 1)
                       : KatTerm{symbol, {condition(left), condition(connectives - 1 - left)}};
}

KatTerm RandomPrograms::term(int connectives) {
  if (connectives == 0) {
    return name();
  }
  if (connectives <= 3 && below(6) == 0) {
    return condition(connectives);
  }
  if (below(6) == 0) {
    return star(term(connectives - 1));
  }
  const int left = below(connectives);
  return {"+;" [below(2)], { term(left), term(connectives - 1 - left) }};
}

KatTerm RandomPrograms::program(int connectives) {
  if (connectives <= 1) {
    return below(8) == 0 ? KatTerm{"011"[below(3)]} : term(connectives);
  }
  const int left = below(connectives);
  const int right = connectives - 1 - left;
  switch (below(7)) {
    case 0:
      return {'?', {condition(below(2)), program(left), program(right)}};
    case 1:
      return {'@', {condition(below(2)), program(connectives - 1)}};
    case 2:
      return star(program(connectives - 1));
    default:
      return {"+;" [below(2)], { program(left), program(right) }};
  }
}

KatTerm RandomPrograms::rewritten(const KatTerm& original) {
  if (is_condition(original)) {
    return original;
  }
  KatTerm result{original.symbol};
  for (const KatTerm& operand : original.operands) {
    result.operands.push_back(rewritten(operand));
  }
  if (below(2) == 0) {
    return result;
  }
  const std::vector<KatTerm>& parts = result.operands;
  if (result.symbol == '*' && parts[0].symbol == '+') {
    const std::vector<KatTerm>& inner = parts[0].operands;
    return star(inner[0]) * star(inner[1] * star(inner[0]));
  }
  if (result.symbol == '*') {
    return KatTerm{'1'} + result * parts[0];
  }
  if (result.symbol == '@') {
    return {'?', {parts[0], parts[1] * result, {'1'}}};
  }
  if (result.symbol == ';' && parts[1].symbol == '+') {
    return parts[0] * parts[1].operands[0] + parts[0] * parts[1].operands[1];
  }
  const KatTerm split = condition(0);
  return result * split + result * !split;
}

KatTerm RandomPrograms::mutated(KatTerm original) {
  if (is_condition(original)) {
    return condition(1);
  }
  if (original.operands.empty()) {
    return name();
  }
  KatTerm& part = original.operands[below(static_cast<int>(original.operands.size()))];
  part = mutated(part);
  return original;
}

KatTerm RandomPrograms::anything() const {
  KatTerm sum{'p'};
  for (int action = 1; action < actions_; ++action) {
    sum = sum + KatTerm{static_cast<char>('p' + action)};
  }
  return star(sum);
}

std::vector<std::string> RandomPrograms::test_names() const {
  std::vector<std::string> names;
  for (int test = 0; test < tests_; ++test) {
    names.push_back({static_cast<char>('a' + test)});
  }
  return names;
}

std::vector<GuardedString> RandomPrograms::runs_up_to(std::size_t most_actions) const {
  std::vector<GuardedString> runs;
  for (unsigned atom = 0; atom < 1U << tests_; ++atom) {
    runs.push_back({{atom}, ""});
  }
  for (std::size_t next = 0; runs[next].actions.size() < most_actions; ++next) {
    for (int step = 0; step < actions_ << tests_; ++step) {
      GuardedString longer = runs[next];
      longer.atoms.push_back(static_cast<unsigned>(step / actions_));
      longer.actions += static_cast<char>('p' + step % actions_);
      runs.push_back(std::move(longer));
    }
  }
  return runs;
}

}  // namespace upto::testing
