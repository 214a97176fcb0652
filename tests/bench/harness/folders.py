"""Cases from a user's own files."""
from harness.cases import Case

SUFFIXES = (".smt2", ".mata", ".ltlf")


def text_of(path):
    return path.read_text(encoding="utf-8-sig")


def partner_of(path, own, other):
    """The file beside `path` whose name ends in `other` where its own ends in `own`."""
    partner = path.with_name(path.name.removesuffix(own) + other)
    return partner if path.name.endswith(own) and partner.is_file() else None


def case_of(path):
    """None for the right side of an inclusion, which its left side asks."""
    if path.suffix == ".smt2":
        return Case("smt.run", {"script": text_of(path)})
    if path.suffix == ".ltlf":
        return Case("check.empty", {"language": {"ltlf": text_of(path)}})
    if partner_of(path, "rhs.mata", "lhs.mata"):
        return None
    if right := partner_of(path, "lhs.mata", "rhs.mata"):
        return Case("check.subset", {"left": {"mata": text_of(path)},
                                     "right": {"mata": text_of(right)}})
    return Case("check.empty", {"language": {"mata": text_of(path)}})


def cases_in(root):
    """Yields (family, name, case) for a file, or for those below a folder: a family a folder."""
    for path in [root] if root.is_file() else sorted(root.rglob("*")):
        if path.suffix in SUFFIXES and path.is_file() and (case := case_of(path)):
            yield str(path.parent), path.name, case
