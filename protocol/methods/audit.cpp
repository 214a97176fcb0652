// Questions about whole sets of rules.
#include "core/engines/audit.h"

#include <array>
#include <set>
#include <unordered_map>

#include "protocol/languages.h"
#include "protocol/methods/method.h"

namespace upto {
namespace {

constexpr std::size_t most_warnings = 100;

// What findings repeat about their rule.
struct Whereabouts {
  std::string file;
  std::uint64_t line = 0;
};

// The rules of one request. A fault in a rule's language is that rule's alone.
class RuleReader {
 public:
  explicit RuleReader(const Call& call) : call_(call), reader_(call.session, call.budget) {}

  void read_list(std::string_view key) {
    names_.clear();
    call_.params.required(key, [&](Json list) {
      std::size_t index = 0;
      for (const Json item : list.items()) {
        under_step(index, [&] { read_rule(item); });
        if (std::optional<Error>& error = rules_.back().error) {
          error->prefix_pointer(pointer_to(key) + pointer_to(std::to_string(index)));
        }
        ++index;
      }
    });
  }

  RuleSetOptions read_options() {
    RuleSetOptions options{.threads = call_.host.threads};
    if (call_.params.find("within")) {
      options.within = reader_.read(call_.params, "within");
    }
    options.rule_time_ms = call_.params.optional("rule_time_ms", positive, options.rule_time_ms);
    if (const auto& report = call_.host.on_percent) {
      options.on_progress = [&report](std::uint64_t done, std::uint64_t total) {
        report(total == 0 ? 100 : static_cast<unsigned>(100 * done / total));
      };
    }
    return options;
  }

  const std::vector<Rule>& rules() const { return rules_; }
  const Whereabouts& whereabouts(std::size_t rule) const { return whereabouts_[rule]; }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  static std::uint64_t positive(Json number) {
    if (number.natural() == 0) {
      throw Error(ErrorKind::syntax, "expected a number above 0");
    }
    return number.natural();
  }

  void read_rule(Json json) {
    call_.budget.poll();
    const Fields fields(
        json, {"name", "language", "unreadable", "group", "keep", "inert", "file", "line"});
    Rule rule{.name = fields.string("name"),
              .group = fields.optional("group", &Json::string),
              .keep = fields.flag("keep"),
              .inert = fields.flag("inert")};
    whereabouts_.push_back(
        {fields.optional("file", &Json::string), fields.optional("line", positive)});
    if (fields.find("unreadable")) {
      rule.error = Error(ErrorKind::syntax, fields.string("unreadable"));
    } else {
      read_language(fields.required("language", [](Json value) { return value; }), rule);
    }
    if (!names_.insert(rule.name).second) {
      rule.language = nullptr;
      rule.error = Error(ErrorKind::syntax, "an earlier rule is named " + quote_name(rule.name));
    }
    rules_.push_back(std::move(rule));
  }

  // Equal texts get one language, by which `diff` knows the rules that have not changed.
  void read_language(Json json, Rule& rule) {
    LanguagePointer& known = languages_[json.raw()];
    try {
      if (!known) {
        known = under_step("language", [&] { return reader_.read(json); });
        for (const std::string& warning : known->declaration().warnings) {
          if (warnings_.size() < most_warnings) {
            warnings_.push_back(rule.name + ": " + warning);
          }
        }
      }
      rule.language = known;
    } catch (const Error& error) {
      rule.error = error;
    }
  }

  const Call& call_;
  LanguageReader reader_;
  std::vector<Rule> rules_;
  std::vector<Whereabouts> whereabouts_;
  std::vector<std::string> warnings_;
  std::set<std::string> names_;
  std::unordered_map<std::string_view, LanguagePointer> languages_;
};

// The members that the findings of both methods have.
void write_finding(JsonWriter& writer, const Finding& finding, const RuleReader& reader) {
  constexpr std::array kinds = {"empty",   "universal", "duplicate", "redundant", "shadowed",
                                "overlap", "gained",    "lost",      "unknown",   "invalid"};
  writer.key("kind").string(kinds.at(static_cast<std::size_t>(finding.kind)));
  writer.key("rule").string(reader.rules()[finding.rule].name);
  const Whereabouts& whereabouts = reader.whereabouts(finding.rule);
  if (!whereabouts.file.empty()) {
    writer.key("file").string(whereabouts.file);
  }
  if (whereabouts.line != 0) {
    writer.key("line").natural(whereabouts.line);
  }
  if (finding.witness) {
    writer.key("witness").value(*finding.witness);
  }
  if (finding.obstacle.reason) {
    writer.key("reason").string(name_of(*finding.obstacle.reason));
  }
  if (finding.obstacle.error) {
    writer.key("error").raw(format_failure(Failure::of(*finding.obstacle.error)));
  }
}

template <typename WriteMore>
Outcome outcome_of(const RuleSetReport& report, const RuleReader& reader, WriteMore write_more) {
  JsonWriter writer;
  writer.begin_object().key("findings").begin_array();
  for (const Finding& finding : report.findings) {
    write_finding(writer.begin_object(), finding, reader);
    write_more(writer, finding);
    writer.end_object();
  }
  writer.end_array();
  write_warnings(writer, reader.warnings());
  write_stats(writer, report.stats);
  return {.json = writer.end_object().take()};
}

Outcome audit_rules(const Call& call) {
  RuleReader reader(call);
  const AuditOptions options{reader.read_options(), call.params.flag("ordered"),
                             call.params.flag("overlaps")};
  reader.read_list("rules");
  const RuleSetReport report = audit(reader.rules(), options, call.budget);
  return outcome_of(report, reader, [&](JsonWriter& writer, const Finding& finding) {
    writer.key("by").begin_array();
    for (const std::size_t rule : finding.by) {
      writer.string(reader.rules()[rule].name);
    }
    writer.end_array().key("removable").boolean(finding.removable);
    if (!finding.minimal) {
      writer.key("minimal").boolean(false);
    }
  });
}

Outcome diff_rules(const Call& call) {
  RuleReader reader(call);
  const RuleSetOptions options = reader.read_options();
  reader.read_list("old");
  const std::size_t old_count = reader.rules().size();
  reader.read_list("new");
  const RuleSetReport report = diff(reader.rules(), old_count, options, call.budget);
  return outcome_of(report, reader, [&](JsonWriter& writer, const Finding& finding) {
    writer.key("side").string(finding.rule < old_count ? "old" : "new");
  });
}

}  // namespace

std::vector<MethodSpec> audit_methods() {
  const Parameter within = {"within", "Language", "The words that matter; by default, all."};
  const Parameter rule_time = {"rule_time_ms", "Positive",
                               "How long one rule may take at each stage; by default, 2000."};
  return {{{"audit", Method::Effect::reads, false},
           "Finds the rules that match nothing or everything, or that others cover.",
           {{"rules", "Rules", "The rules.", Parameter::Need::required},
            {"ordered", "Flag", "The first rule that matches wins, so only earlier ones cover."},
            {"overlaps", "Flag", "Also list the pairs of rules that share a word."},
            within,
            rule_time},
           "Findings",
           audit_rules},
          {{"diff", Method::Effect::reads, false},
           "Finds what a changed set of rules newly matches, and no longer matches.",
           {{"old", "Rules", "The rules before the change.", Parameter::Need::required},
            {"new", "Rules", "The rules after it.", Parameter::Need::required},
            within,
            rule_time},
           "Findings",
           diff_rules}};
}

}  // namespace upto
