"""make_man_page.py PROGRAM OUTPUT: writes upto(1) from the program's own help."""
import re
import subprocess
import sys
from pathlib import Path

ENDING = r""".SH EXIT STATUS
A question exits with 0 if it holds, 1 if it fails, 2 on an error, and 3 if it is unknown.
.SH ENVIRONMENT
Each option of \fBserve\fR has a variable, such as \fBUPTO_STATE_DIR\fR for \fB\-\-state\-dir\fR.
.SH FILES
.TP
.I /etc/default/upto
Variables for the systemd service \fBupto\fR.
.TP
.I /usr/share/doc/upto/
The manual.
"""
ENTRY = re.compile(r"^  (\S.*?)(?: {2,}|\n {10,}|$)(.*(?:\n {10,}.*)*)", re.M)


def escape(text: str) -> str:
    for plain, escaped in [("\\", r"\e"), ("-", r"\-"), ("'", r"\(aq"), ("`", r"\(ga"),
                           ("^", r"\(ha"), ("~", r"\(ti")]:
        text = text.replace(plain, escaped)
    text = re.sub(r"[^\0-\x7f]", lambda letter: rf"\[u{ord(letter[0]):04X}]", text)
    return "\n".join(r"\&" + line for line in text.splitlines())


def format_paragraph(paragraph: str) -> str:
    """A paragraph of the help: prose, examples, or a titled list of options."""
    title, _, body = paragraph.partition("\n")
    if title == "Examples:":
        return f".PP\nExamples:\n.PP\n.EX\n{escape(body)}\n.EE\n"
    if not title.endswith(":") or not body.startswith("  "):
        return f".PP\n{escape(paragraph)}\n".replace("\n\\&Usage:", "\n.PP\nUsage:")
    return "".join(f".TP\n\\fB{escape(name)}\\fR\n{escape(' '.join(meaning.split()))}\n"
                   for name, meaning in ENTRY.findall(body) if "--help" not in name)


def main(program: str, output: str) -> None:
    def ask(*arguments: str) -> str:
        return subprocess.check_output([program, *arguments], encoding="utf-8").strip()

    overview = ask("--help")
    commands = overview.split("Subcommands:\n")[1].split("\n\n")[0]
    page = (f'.TH UPTO 1 "" "{ask("--version")}"\n.SH NAME\n'
            "upto \\- a decision server for regular properties\n"
            ".SH SYNOPSIS\n\\fBupto\\fR \\fICOMMAND\\fR [\\fIOPTION\\fR...] [\\fIOPERAND\\fR...]\n"
            f".SH DESCRIPTION\n{escape(overview.splitlines()[0])}\n.SH COMMANDS\n")
    for command in re.findall(r"^  (\w+)", commands, re.M):
        paragraphs = re.split(r"\n{2,}", ask(command, "--help"))
        page += f".SS {command}\n"
        page += "".join(map(format_paragraph, paragraphs)).removeprefix(".PP\n")
    Path(output).write_text(page + ENDING)


if __name__ == "__main__":
    main(*sys.argv[1:])
