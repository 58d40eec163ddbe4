"""The manual's examples, run in order as a reader would run them.

A block that begins with a comment such as `# my.yaml` is that file. Any other YAML block is part of a config, which
must be accepted. Commands and Python sessions must print what the page shows, where `...` stands for any text.
"""

import doctest
import json
import re
import runpy
import shlex
from dataclasses import fields
from pathlib import Path

import click
import pandas as pd
import pytest
import yaml
from click.testing import CliRunner
from jsonschema import validate

from optbench.cli.main import COMMANDS, main
from optbench.config import limits
from optbench.config.algorithms import sweeps
from optbench.config.keys import ALGORITHM_KEYS, PROBLEM_KEYS, SET_KEYS, TOP_KEYS
from optbench.config.problems import catalogue, instance, rows
from optbench.config.schema import schema_text
from optbench.config.sizes import Sizes
from optbench.core.result import Status
from optbench.core.stop import Stop
from optbench.formula.rule_names import NAMES
from optbench.formula.tree import ARGUMENTS
from optbench.results.columns import COLUMNS
from optbench.results.layout import Layout

DOCS = Path(__file__).parent.parent / "docs"


def check_commands(block):
    for command, shown in re.findall(r"^\$ optbench (.*)\n((?:[^$\n].*\n|\n)*)", block, re.MULTILINE):
        result = CliRunner().invoke(main, shlex.split(command), catch_exceptions=False)
        assert result.exit_code == (2 if re.search(r"typo|slip", command) else 0), result.output
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(shown, result.output, flags), f"{command}:\n{result.output}"


WITH_EXAMPLES = [
    "tutorial", "referee", "own-methods", "own-problems", "python", "comparing", "reports", "auditing", "config",
    "equations",
]  # fmt: skip
PAGES = [*WITH_EXAMPLES, "methods", "importing", "campaigns", "commands", "glossary", "problems", "validation"]
PAGES += ["upgrading", "architecture"]


def test_the_manual_has_these_pages_and_the_readme_lists_each():
    listed = re.findall(r"\]\(docs/([\w-]+)\.md\)", (DOCS.parent / "README.md").read_text().partition("## Manual")[2])
    assert sorted(path.stem for path in DOCS.glob("*.md")) == sorted(listed) == sorted(PAGES)


def test_the_command_reference_is_current_and_has_every_flag():
    page = (DOCS / "commands.md").read_text("utf-8")
    script = runpy.run_path(str(Path(__file__).with_name("command_reference.py")))
    assert page == script["page"](), "run: python tests/command_reference.py"
    for name, command in script["COMMANDS"].items():
        section = page.partition(f"## {name}\n")[2].partition("\n## ")[0]
        flags = [option.opts for option in command.params if isinstance(option, click.Option)]
        assert section
        assert all(max(spellings, key=len) in section for spellings in flags)


def test_every_flag_that_the_manual_shows_exists():
    known = {flag for name in COMMANDS for option in main.get_command(None, name).params for flag in option.opts}
    for page in set(PAGES) - {"commands"}:
        quoted = re.findall(
            r"(?:`|^(?:\$ )?)((?:optbench |--)[^`\n]*)", (DOCS / f"{page}.md").read_text(), re.MULTILINE
        )
        assert set(re.findall(r"(?<![\w-])--[a-z][a-z-]+", " ".join(quoted))) <= known, page


@pytest.mark.parametrize("page", WITH_EXAMPLES)
def test_the_examples(page, cli, write):
    blocks = re.findall(r"^```(\w+)\n(.*?)^```$", (DOCS / f"{page}.md").read_text(), re.MULTILINE | re.DOTALL)
    assert blocks
    names = {}
    for language, block in blocks:
        if language == "console":
            check_commands(block)
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(block, names, page, page, 0)
            assert not doctest.DocTestRunner(verbose=False).run(session, clear_globs=False).failed
            names = session.globs
        elif table := re.match(r"# ([\w-]+\.(?:txt|csv))\n", block):
            write(block[table.end() :], table[1])
        elif named := re.match(r"# (\w+\.(?:yaml|py))\n", block):
            write(block, named[1])
        elif language == "yaml":
            rest = {"algorithms": "fr", "problems": "wood"}
            block += "".join(f"{key}: {value}\n" for key, value in rest.items() if f"{key}:" not in block)
            cli("check", write(block, "part.yaml"))
        if language == "yaml":
            validate(yaml.safe_load(block), json.loads(schema_text()))


def test_the_reference_has_every_key_name_status_and_column():
    page = "".join(path.read_text() for path in DOCS.glob("*.md"))
    quoted = set(re.findall(r"[\w-]+", " ".join(re.findall(r"`([^`\n]+)`", page))))
    keys = (*TOP_KEYS, *ALGORITHM_KEYS, *PROBLEM_KEYS, *SET_KEYS)
    options = (field.name for cls in (Stop, Layout, Sizes) for field in fields(cls))
    names = (*ARGUMENTS, *NAMES["accept"], *catalogue.SELECTABLE, *map(str, Status), *COLUMNS)
    assert not {*keys, *options, *names} - quoted


def test_the_reference_states_the_limits_of_a_plan():
    stated = dict(re.findall(r"^\| (\w+)[^|]* \| ([\d,]+) \|$", (DOCS / "config.md").read_text(), re.MULTILINE))
    assert {name: int(most.replace(",", "")) for name, most in stated.items()} == {
        "Algorithms": sweeps.MOST_COLUMNS,
        "Problems": rows.MOST_INSTANCES,
        "Dimensions": limits.MOST_DIMENSIONS,
        "Starts": instance.MOST_STARTS,
        "Runs": limits.MOST_RUNS,
        "n": limits.LARGEST_N,
    }


def test_the_readme_shows_real_figures(cli, write):
    readme = (DOCS.parent / "README.md").read_text()
    measured = cli("run", "configs/table1.yaml").stdout.splitlines()
    shown = re.findall(r"^\w+(?: +\d+){8}$", readme, re.MULTILINE)
    assert len(shown) == 10
    assert set(shown) <= set(measured)
    cli("check", write(re.search(r"```yaml\n(.*?)```", readme, re.DOTALL)[1]))
    audit = (DOCS.parent / "results" / "report.html").read_text()
    for claim in (
        r"Of [\d,]+ printed counts, \d+ come out exactly and [\d,]+ within 10%",
        r"\d+ of [\d,]+(?= \(n up to)",
        r"\d+ numerical claims, \d+ hold in print, \d+",
    ):
        assert re.search(claim, readme)[0] in audit
    cells = pd.read_csv(DOCS.parent / "results" / "twopoint" / "cells.csv").query("table == 1 and problem != 'total'")
    assert f"{(cells['verdict'] == 'exact').sum()} of the {len(cells)} are the very numbers" in readme


@pytest.mark.parametrize("page", [DOCS.parent / "README.md", *sorted(DOCS.rglob("*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
