"""Assertions for pytest and unittest, which fail with the counterexample."""
from ._results import Counterexample, Verdict

__all__ = ["assert_fails", "assert_holds"]

__unittest = True  # unittest leaves this module out of tracebacks, as pytest does on the next name
__tracebackhide__ = True


def assert_holds(verdict: Verdict) -> None:
    """Fails on `fails` and on `unknown`."""
    if verdict.verdict != "holds":
        raise AssertionError(f"expected it to hold, but the verdict is {verdict}")


def assert_fails(verdict: Verdict) -> Counterexample | None:
    """Fails on `holds` and on `unknown`. Returns the counterexample, which membership lacks."""
    if verdict.verdict != "fails":
        raise AssertionError(f"expected it to fail, but the verdict is {verdict}")
    return verdict.counterexample
