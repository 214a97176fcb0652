"""Questions to measure, and the families that make them."""
import importlib
import pkgutil
import re
from dataclasses import dataclass, field
from typing import Callable, Optional


@dataclass
class Case:
    """One request, and the answer that it must get, where that is known."""
    method: str
    params: dict
    expect: Optional[str] = None
    # The same question for peers that cannot read the request: a script that is satisfiable
    # exactly when the verdict is `fails`, and the operands as .mata texts.
    script: Optional[str] = None
    automata: list = field(default_factory=list)


@dataclass
class Family:
    name: str
    make: Callable[[int], Case]
    sizes: tuple
    usual: Optional[int]


_families = []


def family(name, sizes=(), usual=None):
    """Registers a function from a size to a Case.

    It is raced at each of `sizes`, in rising order. One whose cost should be linear in its size
    gives `usual`, and is also measured at that size and at ten times it.
    """
    def register(make):
        _families.append(Family(name, make, tuple(sizes), usual))
        return make
    return register


def families_matching(pattern):
    """Those of every module in families/ whose names match."""
    package = importlib.import_module("families")
    for module in pkgutil.iter_modules(package.__path__):
        importlib.import_module(f"families.{module.name}")
    return sorted((found for found in _families if re.search(pattern, found.name)),
                  key=lambda found: found.name)
