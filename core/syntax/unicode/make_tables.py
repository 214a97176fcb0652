"""Writes the definitions for tables.h. Usage: make_tables.py UCD_FOLDER OUTPUT"""
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

Ranges = list[tuple[int, int]]
LAST = 0x10FFFF
BINARY_FILES = ["PropList.txt", "DerivedCoreProperties.txt", "DerivedNormalizationProps.txt",
                "emoji/emoji-data.txt", "extracted/DerivedBinaryProperties.txt"]


def rows(path: Path, prefix: str = "") -> Iterator[list[str]]:
    for line in path.read_text(encoding="utf-8").splitlines():
        data = line.removeprefix(prefix).partition("#")[0].strip()
        if line.startswith(prefix) and data:
            yield [field.strip() for field in data.split(";")]


def span_of(text: str) -> tuple[int, int]:
    ends = text.split("..")
    return int(ends[0], 16), int(ends[-1], 16)


def merged(ranges: Ranges) -> Ranges:
    result: Ranges = []
    for first, last in sorted(ranges):
        if result and first <= result[-1][1] + 1:
            result[-1] = (result[-1][0], max(last, result[-1][1]))
        else:
            result.append((first, last))
    return result


def complement(ranges: Ranges) -> Ranges:
    edges = [-1, *(edge for pair in merged(ranges) for edge in pair), LAST + 1]
    return [(low + 1, high - 1) for low, high in zip(edges[::2], edges[1::2]) if low + 1 < high]


def minus(ranges: Ranges, holes: Ranges) -> Ranges:
    return complement(complement(ranges) + holes)


def by_value(path: Path) -> defaultdict[str, Ranges]:
    values: defaultdict[str, Ranges] = defaultdict(list)
    for row in rows(path):
        if len(row) == 2:
            for value in row[1].split():
                values[value].append(span_of(row[0]))
    return values


def everything_in(values: dict[str, Ranges]) -> Ranges:
    return merged([pair for ranges in values.values() for pair in ranges])


def value_names(folder: Path, kind: str) -> list[list[str]]:
    return [row[1:] for row in rows(folder / "PropertyValueAliases.txt") if row[0] == kind]


def categories(folder: Path) -> Iterator[tuple[list[str], Ranges]]:
    values = by_value(folder / "extracted/DerivedGeneralCategory.txt")
    for names in value_names(folder, "gc"):
        prefixes = ("Lu", "Ll", "Lt") if names[0] == "LC" else (names[0],)
        ranges = [pair for value in values if value.startswith(prefixes) for pair in values[value]]
        yield [f"gc={name}" for name in names], ranges
    yield ["Assigned"], complement(values["Cn"])


def scripts(folder: Path) -> Iterator[tuple[list[str], Ranges]]:
    values = by_value(folder / "Scripts.txt")
    values["Unknown"] = complement(everything_in(values))
    extensions = by_value(folder / "ScriptExtensions.txt")
    extended = everything_in(extensions)
    for names in value_names(folder, "sc"):
        own = values[names[1]]
        yield [f"sc={name}" for name in names], own
        yield [f"scx={name}" for name in names], minus(own, extended) + extensions[names[0]]


def bidi_classes(folder: Path) -> Iterator[tuple[list[str], Ranges]]:
    path = folder / "extracted/DerivedBidiClass.txt"
    values = by_value(path)
    taken = everything_in(values)
    # Of the defaults for unlisted characters, a later one overrides an earlier one.
    for where, value in reversed(list(rows(path, "# @missing:"))):
        values[value] += minus([span_of(where)], taken)
        taken = taken + [span_of(where)]
    for names in value_names(folder, "bc"):
        yield [f"bc={name}" for name in names], [pair for name in names for pair in values[name]]


def binary_properties(folder: Path) -> Iterator[tuple[list[str], Ranges]]:
    aliases = {row[1]: row for row in rows(folder / "PropertyAliases.txt")}
    for file in BINARY_FILES:
        for name, ranges in by_value(folder / file).items():
            if not name.startswith(("Other_", "Expands_On_")):
                yield aliases[name], ranges
    yield ["Any"], [(0, LAST)]
    yield ["ASCII"], [(0, 0x7F)]


def property_tables(folder: Path) -> Iterator[str]:
    starts: dict[tuple[tuple[int, int], ...], int] = {}
    flat: Ranges = []
    entries = {}
    for source in (categories, scripts, bidi_classes, binary_properties):
        for names, ranges in source(folder):
            run = tuple(merged(ranges))
            if run not in starts:
                starts[run] = len(flat)
                flat += run
            for name in names:
                entries[re.sub("[-_ ]", "", name).lower()] = f"{starts[run]}, {len(run)}"
    yield table("Range", "property_ranges", (f"{first}, {last}" for first, last in flat))
    yield table("PropertyEntry", "property_entries",
                (f'"{name}", {entries[name]}' for name in sorted(entries)))


def case_table(name: str, pairs: Iterable[tuple[int, int]]) -> str:
    """The cycles of the equivalence that `pairs` generate."""
    classes: dict[int, set[int]] = {}
    for left, right in pairs:
        joined = classes.get(left, {left}) | classes.get(right, {right})
        classes.update(dict.fromkeys(joined, joined))
    links = ((character,
              min((other for other in members if other > character), default=min(members)))
             for character, members in sorted(classes.items()) if len(members) > 1)
    return table("CaseLink", name, (f"{character}, {following}" for character, following in links))


def case_tables(folder: Path) -> Iterator[str]:
    characters = list(rows(folder / "UnicodeData.txt"))
    lower = [(int(row[0], 16), int(row[13], 16)) for row in characters if row[13]]
    upper = {int(row[0], 16): (int(row[12], 16),) for row in characters if row[12]}
    full_upper: dict[int, tuple[int, ...]] = dict(upper)
    for row in rows(folder / "SpecialCasing.txt"):
        if not row[4]:
            full_upper[int(row[0], 16)] = tuple(int(code, 16) for code in row[3].split())
    first_with_upper: dict[tuple[int, ...], int] = {}
    same_upper = [(code, first_with_upper.setdefault(image, code))
                  for code, image in full_upper.items()]

    yield case_table("ascii_links", (pair for pair in lower if pair[0] < 0x80))
    simple_folds = (row for row in rows(folder / "CaseFolding.txt") if row[1] in ("C", "S"))
    yield case_table("folding_links", ((int(row[0], 16), int(row[2], 16)) for row in simple_folds))
    yield case_table("python_links", lower + same_upper)
    upper_units = ((code, image[0]) for code, image in full_upper.items()
                   if len(image) == 1 and code <= 0xFFFF and (code < 0x80 or image[0] >= 0x80))
    yield case_table("upper_unit_links", upper_units)


def table(entry_type: str, name: str, entries: Iterable[str]) -> str:
    body = "".join(f"{{{entry}}},\n" for entry in entries)
    return (f"constexpr {entry_type} {name}_data[] = {{\n{body}}};\n"
            f"constinit const std::span<const {entry_type}> {name} = {name}_data;\n")


def main() -> None:
    folder, output = map(Path, sys.argv[1:])
    output.write_text("\n".join(["// Made by make_tables.py from the Unicode Character Database.",
                                 '#include "core/syntax/unicode/tables.h"',
                                 "namespace upto::unicode {",
                                 *property_tables(folder), *case_tables(folder), "}\n"]))


if __name__ == "__main__":
    main()
