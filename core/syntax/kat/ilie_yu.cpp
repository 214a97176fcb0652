// Ilie and Yu, "Follow Automata": a graph between one initial and one final state, with a new
// state for each `;` and `*`, in which tests label the silent moves. Those are removed by the
// closure of their matrix, one row at a time, as states are reached.
#include <map>

#include "core/syntax/kat/construction.h"

namespace upto::kat {
namespace {

class IlieYu final : public Construction {
 public:
  using Construction::Construction;

  Formula factored(std::uint32_t key) override {
    std::vector<Formula> moves;
    for (const auto& [vertex, condition] : closure_of(key)) {
      std::vector<Formula> steps;
      for (const Step& edge : vertices_[vertex].acting) {
        algebra_.budget().poll();
        steps.push_back(step(edge.action, edge.target));
      }
      moves.push_back(vertex == final_vertex ? ending(condition)
                                             : provided(condition, formulas_.disjoin(steps)));
    }
    return formulas_.disjoin(moves);
  }

 private:
  // No edge leaves it, so all programs can share it.
  static constexpr std::uint32_t final_vertex = 1;

  struct Step {
    Action action;
    std::uint32_t target;
  };

  struct SilentStep {
    Diagram condition;
    std::uint32_t target;
  };

  struct Vertex {
    std::vector<SilentStep> silent;
    std::vector<Step> acting;
  };

  std::uint32_t start(Program program) override {
    const std::uint32_t initial = add_vertex();
    connect(initial, program, final_vertex);
    return initial;
  }

  std::uint32_t add_vertex() {
    vertices_.emplace_back();
    return static_cast<std::uint32_t>(vertices_.size() - 1);
  }

  // Adds no edge into `from` and none out of `to`, unless they are one.
  void connect(std::uint32_t from, Program program, std::uint32_t to) {
    algebra_.budget().poll();
    const Programs::Node node = programs_.node(program);
    switch (node.kind) {
      case Programs::Kind::test:
        vertices_[from].silent.push_back({node.ends, to});
        break;
      case Programs::Kind::action:
        vertices_[from].acting.push_back({node.action(), to});
        break;
      case Programs::Kind::sum:
        for (const Program summand : programs_.summands(program)) {
          connect(from, summand, to);
        }
        break;
      case Programs::Kind::sequence: {
        const std::uint32_t middle = add_vertex();
        connect(from, node.head, middle);
        connect(middle, node.tail, to);
        break;
      }
      case Programs::Kind::star: {
        const std::uint32_t hub = add_vertex();
        connect(from, skip, hub);
        connect_loops(hub, node.head);
        connect(hub, skip, to);
        break;
      }
    }
  }

  // A starred body, stripped of 1: (φ+x)* = x*, (x*+y)* = (x+y)*, and (x;y)* = (x+y)* where both
  // contain 1. Containing some test is not enough, so cycles of tests remain.
  void connect_loops(std::uint32_t hub, Program body) {
    algebra_.budget().poll();
    const Programs::Node node = programs_.node(body);
    if (node.kind == Programs::Kind::sum) {
      for (const Program summand : programs_.summands(body)) {
        connect_loops(hub, summand);
      }
    } else if (node.kind == Programs::Kind::star) {
      connect_loops(hub, node.head);
    } else if (node.kind == Programs::Kind::sequence && node.ends == true_diagram) {
      connect_loops(hub, node.head);
      connect_loops(hub, node.tail);
    } else if (node.kind != Programs::Kind::test) {
      connect(hub, body, hub);
    }
  }

  // For each vertex, the atoms under which silent moves lead there.
  std::map<std::uint32_t, Diagram> closure_of(std::uint32_t source) {
    std::map<std::uint32_t, Diagram> reached = {{source, true_diagram}};
    std::vector<std::uint32_t> waiting = {source};
    for (std::size_t next = 0; next < waiting.size(); ++next) {
      const Diagram here = reached.at(waiting[next]);
      for (const SilentStep& edge : vertices_[waiting[next]].silent) {
        algebra_.budget().poll();
        const Diagram arriving = diagrams_.conjoin(here, edge.condition);
        if (arriving == false_diagram) {
          continue;
        }
        Diagram& there = reached.try_emplace(edge.target, false_diagram).first->second;
        if (const Diagram wider = diagrams_.disjoin(there, arriving); wider != there) {
          there = wider;
          waiting.push_back(edge.target);
        }
      }
    }
    return reached;
  }

  std::vector<Vertex> vertices_{final_vertex + 1};
};

}  // namespace

Construction& ilie_yu(Builder& builder) {
  static const char key = 0;
  return builder.shared_source<IlieYu>(&key, builder);
}

}  // namespace upto::kat
