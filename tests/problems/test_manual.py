"""docs/problems.md describes the catalogue as it is."""

import re
from pathlib import Path

from optbench.config.problems import catalogue
from optbench.core.problem import MINIMIZATION

PAGE = (Path(__file__).parents[2] / "docs" / "problems.md").read_text(encoding="utf-8")
ENTRIES = [catalogue.entry(name) for name in catalogue.names_of_kind(MINIMIZATION)]


def distinct(entries):
    return len({entry.identity for entry in entries})


def test_the_counts():
    assert f"{distinct(ENTRIES)} distinct functions, {distinct(e for e in ENTRIES if e.sizes.scalable)} of" in PAGE
    for collection in catalogue.collections():
        names = catalogue.names(collection)
        assert f"| `{collection}` | {len(names)} | {distinct(map(catalogue.entry, names))} |" in PAGE


def test_the_namesakes_that_differ():
    differing = {e.name.split("/")[1] for e in ENTRIES if distinct(set(catalogue.namesakes(e.name)) & set(ENTRIES)) > 1}
    section = PAGE.partition("## Names")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| `([\w-]+)` \| `\w+`", section, re.MULTILINE)
    assert {*rows, *re.search(r"So `(\w+)` and `(\w+)` are", section).groups()} == differing


def test_the_short_names():
    stated = re.findall(r"[A-Z][A-Z\d]+", PAGE.partition("in any letter case:")[2].partition(".")[0])
    assert {name.lower() for name in stated} == {
        short for short, name in catalogue.short_names().items() if name.startswith("mgh/") and short != "vardim"
    }
