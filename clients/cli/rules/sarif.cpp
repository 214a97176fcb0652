#include <array>
#include <cstdio>

#include "clients/cli/rules/findings.h"
#include "clients/cli/terminal.h"
#include "protocol/version.h"

namespace upto::cli {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 10> descriptions = {{
    {"empty", "The rule matches nothing."},
    {"universal", "The rule matches everything."},
    {"duplicate", "The rule matches the same as another."},
    {"redundant", "Other rules match all that the rule does."},
    {"shadowed", "Earlier rules match all that the rule does."},
    {"overlap", "Two rules share a match."},
    {"gained", "The rule matches what no rule of the old set did."},
    {"lost", "The rule matched what no rule of the new set does."},
    {"unknown", "The rule was not decided within the limits."},
    {"invalid", "The rule cannot be read, or is not regular."},
}};

std::string uri_of(std::string_view path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const char byte : path.substr(path.starts_with("./") ? 2 : 0)) {
    const auto code = static_cast<unsigned char>(byte);
    const bool is_plain =
        std::isalnum(code) != 0 || std::string_view("/-._~").find(byte) != std::string_view::npos;
    std::array<char, 4> text{};
    std::snprintf(text.data(), text.size(), is_plain ? "%c" : "%%%02X", code);
    uri += text.data();
  }
  return uri;
}

// In a message, square brackets would make a link, and braces a placeholder.
void write_message(JsonWriter& writer, std::string_view text) {
  std::string escaped;
  for (const char byte : visible(text)) {
    if (byte == '[' || byte == ']' || byte == '\\') {
      escaped += '\\';
    } else if (byte == '{' || byte == '}') {
      escaped += byte;
    }
    escaped += byte;
  }
  writer.key("message").begin_object().key("text").string(escaped).end_object();
}

void write_location(JsonWriter& writer, const FileRule& rule) {
  writer.key("physicalLocation").begin_object();
  writer.key("artifactLocation").begin_object().key("uri").string(uri_of(rule.file)).end_object();
  writer.key("region").begin_object().key("startLine").natural(rule.line).end_object();
  writer.end_object();
}

std::string_view level_of(const FileFinding& finding) {
  if (finding.weight != FileFinding::Weight::fault) {
    return "note";
  }
  return finding.kind == "invalid" ? "error" : "warning";
}

void write_result(JsonWriter& writer, const FileFinding& finding) {
  writer.begin_object().key("ruleId").string(finding.kind).key("level").string(level_of(finding));
  const std::string example = finding.witness.empty() ? "" : " Example: " + finding.witness;
  write_message(writer, finding.rule->name + " " + finding.message + "." + example);
  write_location(writer.key("locations").begin_array().begin_object(), *finding.rule);
  writer.end_object().end_array().key("relatedLocations").begin_array();
  for (std::size_t index = 0; index < finding.by.size(); ++index) {
    write_location(writer.begin_object().key("id").natural(index + 1), *finding.by[index]);
    write_message(writer, finding.by[index]->name);
    writer.end_object();
  }
  writer.end_array().key("properties").begin_object().key("rule").string(finding.rule->name);
  writer.key("removable").boolean(finding.removable).end_object().end_object();
}

void write_tool(JsonWriter& writer) {
  writer.key("tool").begin_object().key("driver").begin_object();
  writer.key("name").string("upto").key("version").string(version()).key("rules").begin_array();
  for (const auto& [kind, description] : descriptions) {
    writer.begin_object().key("id").string(kind);
    writer.key("shortDescription").begin_object().key("text").string(description).end_object();
    writer.end_object();
  }
  writer.end_array().end_object().end_object();
}

}  // namespace

std::string format_sarif(const std::vector<FileFinding>& findings) {
  JsonWriter writer;
  writer.begin_object().key("version").string("2.1.0");
  writer.key("$schema").string("https://json.schemastore.org/sarif-2.1.0.json");
  write_tool(writer.key("runs").begin_array().begin_object());
  writer.key("results").begin_array();
  for (const FileFinding& finding : findings) {
    write_result(writer, finding);
  }
  return writer.end_array().end_object().end_array().end_object().take() + "\n";
}

}  // namespace upto::cli
