"""Other tools, each of which is raced if its program is on PATH."""
import re
import shutil
import tempfile
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Callable, Optional

from harness import ltlf
from harness.cases import Case
from harness.measure import Run, run_program, satisfiability_in


@dataclass
class Job:
    arguments: list
    answer_in: Callable[[str], str]
    files: dict = field(default_factory=dict)
    stdin: str = ""


def verdict_by(holds, fails):
    """Reads a verdict from a program's output, by a pattern for each."""
    def read(output):
        if re.search(holds, output, re.M):
            return "holds"
        return "fails" if re.search(fails, output, re.M) else "error"
    return read


def solver_job(*options):
    def job(case):
        is_script = case.method == "smt.run"
        script = case.params["script"] if is_script else case.script
        reader = satisfiability_in if is_script else verdict_by("^unsat$", "^sat$")
        return script and Job([*options, "case.smt2"], reader, {"case.smt2": script})
    return job


def mata_job(case):
    question = case.method.removeprefix("check.")
    operands = [case.params[key] for key in ("language", "left", "right") if key in case.params]
    texts = case.automata or [operand.get("mata") for operand in operands]
    if question not in ("subset", "equal", "empty", "disjoint") or not all(texts):
        return None
    files = {f"{number}.mata": text for number, text in enumerate(texts)}
    return Job([question.replace("disjoint", "empty"), *files], verdict_by("^holds", "^fails"),
               files)


def ltlf_job(translate):
    def job(case):
        if case.method != "check.empty" or set(case.params["language"]) != {"ltlf"}:
            return None
        try:
            return translate(ltlf.Formula(case.params["language"]["ltlf"]))
        except (ValueError, RecursionError):
            return None
    return job


@ltlf_job
def aaltaf_job(formula):
    return Job([], verdict_by("^unsat", "^sat"), stdin=formula.bracketed + "\n")


@ltlf_job
def mona_job(formula):
    return Job(["-q", "case.mona"], verdict_by("unsatisfiable", "satisfying example|is valid"),
               {"case.mona": ltlf.mona_program(formula)})


@ltlf_job
def abc_job(formula):
    return Job(["-c", "read case.blif; strash; pdr"], verdict_by("Property proved", "asserted"),
               {"case.blif": ltlf.blif_circuit(formula)})


TRIVIAL_CASES = (
    Case("smt.run", {"script": "(set-logic QF_S)(check-sat)"}),
    Case("check.empty", {"language": {"ltlf": "a"}}),
    Case("check.empty", {"language": {"mata": "@NFA-explicit\n%Alphabet-auto\n%Initial q\n"
                                              "%Final q\nq a q\n"}}),
)


@dataclass
class Peer:
    name: str
    program: str
    job_for: Callable[[Case], Optional[Job]]

    def run(self, case, limit_s):
        """Its process less its start-up, or None if the case is not of its kind."""
        run = self.run_process(case, limit_s)
        if run and run.solved:
            run.seconds = max(0, run.seconds - self.start_up_s)
        return run

    @cached_property
    def start_up_s(self):
        runs = (self.run_process(case, 10) for case in TRIVIAL_CASES * 5)
        return min(run.seconds for run in runs if run)

    def run_process(self, case, limit_s):
        job = self.job_for(case)
        if not job:
            return None
        with tempfile.TemporaryDirectory() as name:
            for file, text in job.files.items():
                Path(name, file).write_text(text, encoding="utf-8")
            output, seconds, peak_mb = run_program([self.program, *job.arguments], job.stdin,
                                                   Path(name), limit_s)
        if output is None:
            return Run("unknown", seconds, peak_mb, detail="timeout")
        answer = job.answer_in(output)
        # Each job asks something, so a solver that prints no answer has broken down.
        return Run("error" if answer == "done" else answer, seconds, peak_mb, detail=output[:200])


PEERS = (
    Peer("z3", "z3", solver_job()),
    Peer("z3-new", "z3-new", solver_job()),
    Peer("cvc5", "cvc5", solver_job("--quiet", "--incremental", "--strings-exp")),
    Peer("mata", "mata-check", mata_job),
    Peer("aaltaf", "aaltaf", aaltaf_job),
    Peer("mona", "mona", mona_job),
    Peer("abc", "berkeley-abc", abc_job),
)


def installed_peers():
    return [peer for peer in PEERS if shutil.which(peer.program)]
