#include "core/smtlib/script/changes.h"

#include <set>

#include "core/algebra/smt/operators.h"

namespace upto::smt {
namespace {

using Entry = AssertionStack::Entry;

// Checks the names that a command gives, and adds its entry.
class Addition {
 public:
  explicit Addition(const Command& command) : command_(command), reader_(command.reader()) {}

  TermReader& reader() { return reader_; }

  void add_function(const SExpr& written, Definition<Term> definition) {
    const std::string_view name = reader_.read_name(written, "a name");
    // Other theories' names are free, as they are in a logic without those theories.
    const Operator* built_in = find_operator(name);
    const bool is_core = built_in != nullptr && built_in->op <= Op::if_then_else;
    if (name == "true" || name == "false" || (is_core && !definition.parameters.empty())) {
      command_.source.fail(written, describe_symbol(name) + " is built in");
    }
    if (command_.state.stack.has_function(name) || !given_.insert(name).second) {
      command_.source.fail(written, describe_symbol(name) + " is already declared");
    }
    entry_.functions.push_back({std::string(name), std::move(definition)});
  }

  void add_sort(const SExpr& written, Definition<Sort> definition) {
    const std::string_view name = reader_.read_name(written, "a name");
    if (name == "Bool" || name == "Int" || command_.state.stack.has_sort(name)) {
      command_.source.fail(written, "the sort " + describe_symbol(name) + " already exists");
    }
    entry_.sorts.push_back({std::string(name), std::move(definition)});
  }

  void declare(const SExpr& name, std::span<const SExpr> domain, const SExpr& range) {
    Terms& terms = command_.state.terms;
    std::vector<Term> parameters;
    for (const SExpr& sort : domain) {
      parameters.push_back(terms.bound_variable(reader_.read_sort(sort)));
    }
    const Term body = terms.make(domain.empty() ? Op::variable : Op::apply,
                                 reader_.read_sort(range), parameters, terms.fresh_symbol());
    add_function(name, {std::move(parameters), body});
    entry_.declares = true;
  }

  void commit(Term assertion = {}) {
    for (const TermReader::Label& label : reader_.labels()) {
      add_function(*label.name, {{}, label.term});
    }
    entry_.command = command_.written.text;
    entry_.assertion = assertion;
    command_.state.stack.add(std::move(entry_));
  }

 private:
  const Command& command_;
  TermReader reader_;
  Entry entry_;
  std::set<std::string_view> given_;
};

std::uint64_t count_of_levels(const Command& command) {
  return command.arguments().empty() ? 1 : command.reader().read_count(command[0]);
}

}  // namespace

void declare_const(const Command& command) {
  Addition addition(command);
  addition.declare(command[0], {}, command[1]);
  addition.commit();
}

void declare_fun(const Command& command) {
  if (!command[1].is_list()) {
    command.source.fail(command[1], "expected the list of the arguments' sorts, such as ()");
  }
  Addition addition(command);
  addition.declare(command[0], command[1].items, command[2]);
  addition.commit();
}

void declare_sort(const Command& command) {
  Addition addition(command);
  const std::string_view name = addition.reader().read_name(command[0], "a name");
  if (command.arguments().size() > 1 && addition.reader().read_count(command[1]) > 0) {
    command.source.fail(command[1], "a declared sort can have no parameters",
                        ErrorKind::unsupported);
  }
  addition.add_sort(command[0], {{}, command.state.terms.sorts().declare(quote_symbol(name))});
  addition.commit();
}

void define_const(const Command& command) {
  Addition addition(command);
  TermReader& reader = addition.reader();
  addition.add_function(command[0], {{}, reader.read(command[2], reader.read_sort(command[1]))});
  addition.commit();
}

void define_fun(const Command& command) {
  Addition addition(command);
  TermReader& reader = addition.reader();
  std::vector<Term> parameters = reader.bind_variables(command[1]);
  const Term body = reader.read(command[3], reader.read_sort(command[2]));
  addition.add_function(command[0], {std::move(parameters), body});
  addition.commit();
}

void define_sort(const Command& command) {
  Addition addition(command);
  std::vector<Sort> parameters = addition.reader().bind_sorts(command[1]);
  addition.add_sort(command[0], {std::move(parameters), addition.reader().read_sort(command[2])});
  addition.commit();
}

void assert_term(const Command& command) {
  Addition addition(command);
  addition.commit(addition.reader().read(command[0], bool_sort));
  command.state.check.reset();
}

void push(const Command& command) {
  command.state.stack.push(count_of_levels(command));
  command.state.check.reset();
}

void pop(const Command& command) {
  State& state = command.state;
  const std::uint64_t count = count_of_levels(command);
  if (count > state.stack.depth()) {
    command.fail("cannot pop " + std::to_string(count) + ": the stack's depth is " +
                 std::to_string(state.stack.depth()));
  }
  state.stack.pop(count, state.options.has_global_declarations);
  state.check.reset();
}

void reset_assertions(const Command& command) {
  command.state.stack.reset_assertions(command.state.options.has_global_declarations);
  command.state.check.reset();
}

}  // namespace upto::smt
