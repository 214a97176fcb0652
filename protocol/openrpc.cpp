// The OpenRPC document, made from the same table that requests are checked against.
#include "core/engines/engines.h"
#include "protocol/methods/method.h"
#include "protocol/version.h"

namespace upto {
namespace {

// JSON Schemas, in which "@Name" stands for a reference to another of them.
constexpr std::string_view schemas = R"({
  "Any": {},
  "Object": {"type": "object"},
  "Flag": {"type": "boolean"},
  "Count": {"type": "integer", "minimum": 0},
  "String": {"type": "string"},
  "Strings": {"type": "array", "items": "@String"},
  "Name": {"type": "string", "minLength": 1},
  "Id": {"type": ["string", "number"]},
  "Limits": {"type": "object", "additionalProperties": false, "properties": {
    "time_ms": {"type": "integer", "minimum": 1}, "memory_mb": {"type": "integer", "minimum": 1}}},
  "Reason": {"enum": ["timeout", "memory", "cancelled", "solver", "crashed"]},
  "ReductionMethod": {"enum": ["auto", "simple", "greedy", "counting", "simulation", "minimal"]},
  "ExportFormat": {"enum": ["json", "dot", "mata", "timbuk", "smt", "regex"]},
  "Word": {"type": ["string", "array"]},
  "Guard": {"type": ["string", "array", "object"]},
  "Alphabet": {"oneOf": [
    {"enum": ["unicode"]},
    {"type": "object", "additionalProperties": false, "minProperties": 1, "maxProperties": 1,
     "properties": {"symbols": "@Strings", "props": "@Strings", "words": "@Alphabet",
                    "kat": {"type": "object", "additionalProperties": false,
                            "properties": {"tests": "@Strings", "actions": "@Strings"}},
                    "smt": {"type": "object", "additionalProperties": "@String"}}}]},
  "Automaton": {"type": "object", "additionalProperties": false,
    "required": ["alphabet", "initial", "final", "transitions"],
    "properties": {"alphabet": "@Alphabet", "initial": "@String", "final": "@Strings",
      "transitions": {"type": "array", "items": {
        "type": "object", "additionalProperties": false, "required": ["from", "guard", "to"],
        "properties": {"from": "@String", "guard": "@Guard", "to": "@String"}}}}},
  "Languages": {"type": "array", "items": "@Language"},
  "Language": {"oneOf": [
    "@Name",
    {"type": "object", "additionalProperties": false, "required": ["regex"], "properties": {
      "regex": "@String", "flags": "@String", "match": {"enum": ["full", "search"]},
      "dialect": {"enum": ["pcre", "python", "ecma", "posix"]}}},
    {"type": "object", "additionalProperties": false, "required": ["ltlf"], "properties": {
      "ltlf": "@String", "syntax": {"enum": ["plain", "spin", "spot"]}, "alphabet": "@Alphabet"}},
    {"type": "object", "additionalProperties": false, "required": ["kat"], "properties": {
      "kat": "@String", "tests": "@Strings",
      "construction": {"enum": ["antimirov", "brzozowski", "ilie-yu"]}}},
    {"type": "object", "additionalProperties": false, "required": ["config", "of"],
     "properties": {"config": "@String", "of": "@Name"}},
    {"type": "object", "additionalProperties": false, "minProperties": 1, "maxProperties": 1,
     "properties": {
      "smt": "@String", "automaton": "@Automaton", "mata": "@String", "timbuk": "@String",
      "and": "@Languages", "or": "@Languages", "concat": "@Languages",
      "minus": {"type": "array", "items": "@Language", "minItems": 2, "maxItems": 2},
      "not": "@Language", "star": "@Language", "reverse": "@Language"}}]},
  "Stats": {"type": "object", "required": ["ms"], "additionalProperties": "@Count", "properties": {
    "engine": "@String", "ms": {"type": "number"}, "explored": "@Count", "solver_calls": "@Count"}},
  "Verdict": {"type": "object", "required": ["verdict", "stats"], "properties": {
    "verdict": {"enum": ["holds", "fails", "unknown"]},
    "reason": "@Reason",
    "counterexample": {"type": "object", "required": ["word", "guards", "in"], "properties": {
      "word": "@Word", "guards": {"type": "array", "items": "@Guard"},
      "in": {"enum": ["left", "right", "both", "neither"]}}},
    "core": {"type": "object", "required": ["members", "minimal"], "properties": {
      "members": {"type": "array", "items": {
        "type": "object", "required": ["index"],
        "properties": {"index": "@Count", "text": "@String"}}},
      "minimal": "@Flag"}},
    "certificate": "@String",
    "warnings": "@Strings", "stats": "@Stats"}},
  "Opening": {"type": "object", "required": ["name", "created"],
    "properties": {"name": "@Name", "created": "@Flag"}},
  "Sessions": {"type": "object", "required": ["sessions"], "properties": {
    "sessions": {"type": "array", "items": {
      "type": "object", "required": ["name", "definitions", "bytes"],
      "properties": {"name": "@Name", "definitions": "@Count", "bytes": "@Count"}}}}},
  "Journal": {"type": "object", "required": ["journal"], "properties": {"journal": "@String"}},
  "Import": {"type": "object", "required": ["definitions"],
    "properties": {"name": "@Name", "definitions": "@Count"}},
  "Cancellation": {"type": "object", "required": ["cancelled"],
    "properties": {"cancelled": "@Flag"}},
  "ServerInfo": {"type": "object", "required": ["name", "version", "limits"], "properties": {
    "name": "@String", "version": "@String", "z3": "@String", "workers": "@Count",
    "durable": "@Flag", "uptime_s": "@Count",
    "limits": {"type": "object", "additionalProperties": "@Count"}}},
  "Definition": {"type": "object", "required": ["name"],
    "properties": {"name": "@Name", "warnings": "@Strings"}},
  "Reduction": {"type": "object", "required": ["states", "transitions", "stats"], "properties": {
    "states": "@Count", "transitions": "@Count", "warnings": "@Strings", "stats": "@Stats"}},
  "Sample": {"type": "object", "required": ["words"],
    "properties": {"words": {"type": "array", "items": "@Word"}, "warnings": "@Strings"}},
  "Export": {"type": "object", "required": ["text"],
    "properties": {"text": "@String", "warnings": "@Strings"}},
  "Positive": {"type": "integer", "minimum": 1},
  "Rules": {"type": "array", "items": {
    "type": "object", "additionalProperties": false, "required": ["name"], "properties": {
      "name": "@String", "language": "@Language", "unreadable": "@String", "group": "@String",
      "keep": "@Flag", "inert": "@Flag", "file": "@String", "line": "@Positive"}}},
  "Findings": {"type": "object", "required": ["findings", "stats"], "properties": {
    "findings": {"type": "array", "items": {
      "type": "object", "required": ["kind", "rule"], "properties": {
        "kind": {"enum": ["empty", "universal", "duplicate", "redundant", "shadowed", "overlap",
                          "gained", "lost", "unknown", "invalid"]},
        "rule": "@String", "by": "@Strings", "witness": "@Word", "removable": "@Flag",
        "minimal": "@Flag", "side": {"enum": ["old", "new"]}, "reason": "@Reason",
        "error": "@Object", "file": "@String", "line": "@Positive"}}},
    "warnings": "@Strings", "stats": "@Stats"}},
  "SmtOutput": {"type": "object", "required": ["output", "stats"],
    "properties": {"output": "@String", "exited": "@Flag", "reason": "@Reason", "stats": "@Stats"}}
})";

void write_reference(JsonWriter& writer, std::string_view schema) {
  writer.begin_object().key("$ref").string("#/components/schemas/" + std::string(schema));
  writer.end_object();
}

void write_schema(JsonWriter& writer, Json schema) {
  if (schema.kind() == JsonKind::object) {
    writer.begin_object();
    for (const Json member : schema.members()) {
      write_schema(writer.key(member.key().string()), member);
    }
    writer.end_object();
  } else if (schema.kind() == JsonKind::array) {
    writer.begin_array();
    for (const Json item : schema.items()) {
      write_schema(writer, item);
    }
    writer.end_array();
  } else if (schema.raw().starts_with("\"@")) {
    write_reference(writer, schema.string().substr(1));
  } else {
    writer.raw(schema.raw());
  }
}

void write_components(JsonWriter& writer) {
  writer.key("components").begin_object().key("schemas").begin_object();
  const JsonDocument document(schemas);
  for (const Json schema : document.root().members()) {
    write_schema(writer.key(schema.key().string()), schema);
  }
  writer.key("Engine").begin_object().key("enum").begin_array();
  for (const EngineEntry& engine : all_engines()) {
    writer.string(engine.name);
  }
  writer.end_array().end_object().end_object().end_object();
}

void write_parameter(JsonWriter& writer, const Parameter& parameter) {
  writer.begin_object().key("name").string(parameter.name);
  writer.key("description").string(parameter.description);
  writer.key("required").boolean(parameter.need == Parameter::Need::required);
  write_reference(writer.key("schema"), parameter.schema);
  writer.end_object();
}

void write_method(JsonWriter& writer, const MethodSpec& spec) {
  writer.begin_object().key("name").string(spec.method.name).key("summary").string(spec.summary);
  writer.key("paramStructure").string("by-name").key("params").begin_array();
  for (const Parameter& parameter : spec.parameters) {
    write_parameter(writer, parameter);
  }
  write_parameter(writer, {"session", "Name", "A named session; by default, the connection's."});
  write_parameter(writer, {"limits", "Limits", "Time and memory, capped by the server's."});
  write_parameter(writer, {"progress", "Flag", "Send `progress` notifications while it runs."});
  writer.end_array().key("result").begin_object().key("name").string("result");
  write_reference(writer.key("schema"), spec.result_schema);
  writer.end_object().end_object();
}

std::string make_document() {
  JsonWriter writer;
  writer.begin_object().key("openrpc").string("1.2.6");
  writer.key("info").begin_object().key("title").string("upto").key("version").string(version());
  writer.key("description").string("A decision server for regular properties.").end_object();
  writer.key("methods").begin_array();
  for (const MethodSpec& spec : method_specs()) {
    write_method(writer, spec);
  }
  writer.end_array();
  write_components(writer);
  return writer.end_object().take();
}

}  // namespace

std::string_view openrpc_document() {
  static const std::string document = make_document();
  return document;
}

}  // namespace upto
