"""The names that papers give to methods and problems, such as PRP+ and Extended Rosenbrock."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from optbench.methods.recipe import Algorithm
from optbench.report.layout import Layout
from optbench.report.mathematics.symbols import symbol_for
from optbench.report.rich_text import unmarked
from optbench.support.privacy import without_folders

if TYPE_CHECKING:
    from optbench.config.problems.entry import Entry

_SPELLINGS = {"lbfgs": "L-BFGS", "cg-descent": "CG_DESCENT", "abbmin": "ABBmin"}
"""The methods that papers do not simply write in capitals."""
_LONGEST_ABBREVIATION = 8
_ABBREVIATIONS = ("bfgs", "lbfgsb", "hs", "dl", "qn", "ats", "nssw")
_WITH_OWN_TITLES = ("mgh/",)
"""The collections that are older than CUTEst's names for their problems."""


def with_paper_names(layout: Layout, problems: Mapping[str, Entry], algorithms: Sequence[Algorithm]) -> Layout:
    """Add a display name for each problem, method and swept parameter that the layout does not name."""
    names = {}
    for label, entry in problems.items():
        function, bracket, parameters = label.partition(" (")
        if "/" in entry.name and entry.title:
            names[label] = _usual_name(entry) + bracket + parameters
        elif function.isalpha() and function.islower():
            names[label] = function.capitalize() + bracket + parameters
    for algorithm in algorithms:
        family = algorithm.family or algorithm.label
        if re.fullmatch(r"[a-z][a-z0-9+-]*", family):
            names[family] = _SPELLINGS.get(family) or _in_capitals(family)
    chosen = {key.casefold() for key in layout.names}
    added = {
        key: unmarked(without_folders(name))
        for key, name in names.items()
        if not {key.casefold(), key.partition(" (")[0]} & chosen
    }
    named = added | layout.names
    return replace(layout, names=_names_in_sweeps(algorithms, named) | named)


def _names_in_sweeps(algorithms: Sequence[Algorithm], names: Mapping[str, str]) -> dict[str, str]:
    """Write a swept parameter such as mu as its Greek letter, by itself and in the names of the columns."""
    found: dict[str, str] = {}
    for algorithm in algorithms:
        symbols = {parameter: symbol_for(parameter).latex() for parameter, _ in algorithm.point}
        if greek := {name: symbol for name, symbol in symbols.items() if re.fullmatch(r"\\[A-Za-z]+", symbol)}:
            values = (
                f"{greek.get(name) or unmarked(name)}={unmarked(without_folders(value))}"
                for name, value in algorithm.point
            )
            method = names.get(algorithm.family, unmarked(algorithm.family))
            found |= greek | {algorithm.label: f"{method} ({', '.join(values)})"}
    return found


def _in_capitals(method: str) -> str:
    """A short name is an abbreviation. A long one is made of words, of which some are abbreviations."""
    if len(method) <= _LONGEST_ABBREVIATION:
        return method.upper().replace("SCIPY", "SciPy")
    words = (word.upper() if word in _ABBREVIATIONS else word.title() for word in method.split("-"))
    return "-".join(words).replace("Scipy", "SciPy")


def _usual_name(entry: Entry) -> str:
    """Papers call a CUTEst problem by its name in capitals, and any other by its title."""
    name = entry.name.rpartition("/")[2]
    if entry.identity.startswith(f"cutest/{name}") and not entry.name.startswith(_WITH_OWN_TITLES):
        return name.upper()
    return entry.title
