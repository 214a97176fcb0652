"""The results of a race, as a table and as a cactus plot."""
import itertools
import subprocess
from dataclasses import dataclass
from typing import Optional


@dataclass
class Row:
    family: str
    name: str
    expect: Optional[str]
    runs: dict  # by tool; a tool that cannot take the case has none

    def is_right(self, tool):
        run = self.runs.get(tool)
        return run is not None and run.solved and self.expect in (None, run.answer)

    def complaints(self):
        """Wrong answers and, where nobody knows the right one, disagreements."""
        answers = {tool: run.answer for tool, run in self.runs.items() if run.solved}
        if self.expect is not None:
            return [(tool, f"{answer}, not {self.expect}")
                    for tool, answer in answers.items() if answer != self.expect]
        return list(answers.items()) if len(set(answers.values())) > 1 else []


def tools_in(rows):
    return list(dict.fromkeys(tool for row in rows for tool in row.runs))


def ratio_of(rows, tools, limit_s):
    """The best time among `tools` over upto's, summed over the cases that one of them solves."""
    theirs = ours = 0
    for row in rows:
        if times := [row.runs[tool].seconds for tool in tools if row.is_right(tool)]:
            theirs += min(times)
            ours += row.runs["upto"].seconds if row.is_right("upto") else limit_s
    return f"{theirs / ours:.1f}" if ours else "-"


def print_line(family, tool, solved, seconds, peak, ratio):
    print(f"{family:30} {tool:10} {solved:>9} {seconds:>10} {peak:>8} {ratio:>9}", flush=True)


def print_heading():
    print_line("family", "tool", "solved", "seconds", "peak MB", "/ upto")


def print_family(name, rows, limit_s):
    """A line for each tool. Seconds and memory are those of the cases that it solved."""
    tools = tools_in(rows)
    for tool in tools:
        solved = [row.runs[tool] for row in rows if row.is_right(tool)]
        print_line(name if tool == "upto" else "", tool,
                   f"{len(solved)}/{sum(tool in row.runs for row in rows)}",
                   f"{sum(run.seconds for run in solved):.4f}",
                   f"{max((run.peak_mb for run in solved), default=0):.0f}",
                   "" if tool == "upto" else ratio_of(rows, [tool], limit_s))
    if len(tools) > 2:
        solved = sum(any(map(row.is_right, tools[1:])) for row in rows)
        print_line("", "best peer", f"{solved}/{len(rows)}", "", "",
                   ratio_of(rows, tools[1:], limit_s))


def write_table(rows, path):
    with path.open("w", encoding="utf-8") as table:
        print("family", "case", "tool", "answer", "seconds", "peak_mb", sep="\t", file=table)
        for row in rows:
            for tool, run in row.runs.items():
                print(row.family, row.name, tool, run.answer, f"{run.seconds:.6f}",
                      f"{run.peak_mb:.1f}", sep="\t", file=table)


def cactus_commands(rows):
    """One plot: for each tool, the time that its n quickest cases take together."""
    curves = {tool: sorted(max(row.runs[tool].seconds, 1e-5) for row in rows if row.is_right(tool))
              for tool in tools_in(rows)}
    curves = {tool: times for tool, times in curves.items() if times}
    if not curves:
        return []
    commands = [f"set title '{len(rows)} cases'", f"set xrange [0:{len(rows) + 1}]",
                "plot " + ", ".join(f"'-' with linespoints title '{tool}'" for tool in curves)]
    for times in curves.values():
        totals = enumerate(itertools.accumulate(times), start=1)
        commands += [*(f"{count} {total}" for count, total in totals), "e"]
    return commands


def draw_cactus(rows, path):
    """Tools are comparable only on the same cases, so each set of tools gets a panel."""
    panels = {}
    for row in rows:
        panels.setdefault(tuple(row.runs), []).append(row)
    commands = [f"set terminal svg size 720,{360 * len(panels)} background 'white' noenhanced",
                f"set multiplot layout {len(panels)},1", "set logscale y", "set key top left",
                "set yrange [1e-5:*]", "set xlabel 'cases solved'", "set ylabel 'seconds in all'"]
    for panel in panels.values():
        commands += cactus_commands(panel)
    with path.open("wb") as picture:
        subprocess.run(["gnuplot"], input="\n".join([*commands, "unset multiplot\n"]).encode(),
                       stdout=picture, check=True)
