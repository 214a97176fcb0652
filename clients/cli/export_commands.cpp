#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <system_error>

#include "clients/cli/graphviz.h"
#include "clients/cli/operands.h"
#include "clients/cli/terminal.h"

namespace upto::cli {
namespace {

struct FileType {
  std::string_view extension;
  std::string_view format;
  bool is_picture = false;
};

constexpr std::array<FileType, 13> file_types = {{
    {".json", "json"},
    {".dot", "dot"},
    {".gv", "dot"},
    {".svg", "dot", true},
    {".png", "dot", true},
    {".pdf", "dot", true},
    {".mata", "mata"},
    {".timbuk", "timbuk"},
    {".tmb", "timbuk"},
    {".smt", "smt"},
    {".smt2", "smt"},
    {".re", "regex"},
    {".regex", "regex"},
}};

FileType type_of(std::string path) {
  std::ranges::transform(path, path.begin(), [](unsigned char byte) { return std::tolower(byte); });
  const auto found = std::ranges::find_if(
      file_types, [&](const FileType& type) { return path.ends_with(type.extension); });
  return found == file_types.end() ? FileType{} : *found;
}

void write_file(const std::string& path, std::string_view content) {
  std::ofstream file(path, std::ios::binary);
  file << content;
  file.close();
  if (!file) {
    throw std::system_error(errno, std::generic_category(), "cannot write " + visible(path));
  }
}

std::string visible_lines(std::string_view text) {
  std::string shown;
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos;) {
    shown += visible(text.substr(0, end)) + "\n";
    text.remove_prefix(end + 1);
  }
  return shown;
}

int ask_export(const Arguments& arguments) {
  const std::string path = arguments.text("--output").value_or("-");
  const FileType type = type_of(path);
  const std::string format =
      arguments.text("--format").value_or(std::string(path == "-" ? "json" : type.format));
  if (path != "-" && arguments.has("--json")) {
    throw Error(ErrorKind::syntax, "--json prints the result, and so excludes --output");
  }
  if (format.empty()) {
    throw Error(ErrorKind::syntax,
                "the name of the output does not tell its format: give --format");
  }
  if (type.is_picture && format != "dot") {
    throw Error(ErrorKind::syntax, "a picture is drawn from the format dot, and no other");
  }
  Request request("export", arguments);
  Operands(arguments, {"operand"}).add_language(request, "language", 0);
  request.parameter("format", {"--format"}).string(format);
  return request.ask([&](Json result) {
    std::string text = result.at("text").string();
    text += text.ends_with('\n') ? "" : "\n";
    if (path == "-") {
      return isatty(STDOUT_FILENO) != 0 ? visible_lines(text) : text;
    }
    write_file(path, type.is_picture ? draw_with_graphviz(text, type.extension.substr(1)) : text);
    return std::string();
  });
}

}  // namespace

std::vector<Command> export_commands() {
  using enum Option::Takes;
  return {
      {"export",
       "Write A as an automaton, a picture or a regex",
       {{"A", "A regex, or @FILE"}},
       joined({{{"--format", text, "NAME",
                 "json, dot, mata, timbuk, smt or regex (default: by the output's name, or json)"},
                {"--output", text, "FILE", "Write here; Graphviz draws .svg, .png and .pdf",
                 "Options", "-o"}},
               request_options(),
               operand_options()}),
       "  upto export -o picture.svg --ltlf 'G(request -> F grant)'\n"
       "  upto export --format regex '(?!.*bb)[ab]*'",
       ask_export}};
}

}  // namespace upto::cli
