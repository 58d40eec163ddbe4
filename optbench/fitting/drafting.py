"""A first config for a printed table."""

from collections.abc import Collection
from dataclasses import dataclass, field

import pandas as pd

from optbench.config.algorithms.names import kind_of
from optbench.core.problem import EQUATIONS, MINIMIZATION, ProblemKind
from optbench.fitting.fitted_config import comment, one_line
from optbench.fitting.printed_names import (
    ProblemMatch,
    component_formula,
    guess_method,
    match_method,
    match_problems,
    memory_in,
    repeated_numbers,
)
from optbench.papers.published_file import TOTAL
from optbench.support.wording import counted, listed

_HEAD = """\
# optbench audit FILE    compares each printed cell with a real run
# optbench fit FILE      searches the settings that this file does not state
"""

_TAIL = """
# State what the paper states. For example:
"""
_EXAMPLES = {
    MINIMIZATION: """\
# line_search: {name: strong-wolfe, c1: 1e-4, c2: 0.1}
# restart: powell
# stop: {gradient: 1e-6, norm: inf, iterations: 10000}
""",
    EQUATIONS: "# stop: {residual: 1e-6, iterations: 2000}\n"
    "# CHECK: papers put different sets on one system. Give each problem the paper's, as in set: none.\n",
}


@dataclass
class DraftedConfig:
    """The text of the config, and what the user must still do to it."""

    lines: list[str] = field(default_factory=list)
    kind: ProblemKind = MINIMIZATION
    not_matched: list[str] = field(default_factory=list)
    undecided: list[str] = field(default_factory=list)
    to_check: list[str] = field(default_factory=list)
    summary: str = ""

    @property
    def text(self) -> str:
        return _HEAD + "".join(f"{line}\n" for line in self.lines) + _TAIL + _EXAMPLES[self.kind]


def draft(printed: pd.DataFrame, published: object) -> DraftedConfig:
    """Draft the config for these printed cells. `published` is the value of the key that names their file."""
    cells = printed[printed["problem"] != TOTAL]
    methods = {name: match_method(name) for name in cells["algorithm"].unique()}
    sizes = {name: [int(n) for n in own.unique() if n] for name, own in cells.groupby("problem", sort=False)["n"]}
    kind = EQUATIONS if any(method and kind_of(method) == EQUATIONS for method in methods.values()) else MINIMIZATION
    methods = {name: method if method and kind_of(method) == kind else None for name, method in methods.items()}
    problems = match_problems(sizes, kind)
    starts = {name: list(filter(None, own.unique())) for name, own in cells.groupby("problem", sort=False)["start"]}
    usual = max(sizes.values(), key=list(sizes.values()).count, default=[])

    config = DraftedConfig([f"published: {one_line(published)}", "", "algorithms:"], kind)
    for name, method in methods.items():
        _add_method(config, name, method)
    config.lines += ["", "problems:"]
    for name, match in problems.items():
        _add_problem(config, name, match, sizes[name], usual, _points(starts[name], kind))
    if usual:
        config.lines += ["", f"dimensions: {one_line(list(map(str, usual)))}"]
    else:
        config.lines += ["", "# CHECK: the table gives no n. Write the paper's here.", "# dimensions: [1000]"]
        config.to_check.append("the dimension")
    if unread := list(dict.fromkeys(start for own in starts.values() if not _points(own, kind) for start in own)):
        example = one_line([{"name": unread[0], "point": "NUMBERS OR A FORMULA IN i"}])
        config.lines += [comment(f"CHECK: the table has the starts {listed(unread)}."), comment(f"starts: {example}")]
        config.to_check.append("the starts")
    config.summary = (
        f"Matched {len(methods.keys() - config.not_matched)} of {counted(len(methods), 'method')} and "
        f"{len(problems.keys() - {*config.not_matched, *config.undecided})} of {counted(len(problems), 'problem')}."
    )
    return config


def _points(starts: list[str], kind: ProblemKind) -> list[dict[str, object]]:
    """Return the entries of `starts` for one problem's printed starts, or none unless all of them can be read."""
    are_numbered = starts[1:] and starts == [str(k) for k in range(1, len(starts) + 1)]
    points = [
        repeated_numbers(start) or (component_formula(start) if kind == EQUATIONS and not are_numbered else None)
        for start in starts
    ]
    if not all(points):
        return []
    return [{"name": start, "point": point} for start, point in zip(starts, points, strict=True)]


def _add_method(config: DraftedConfig, name: str, method: str | None) -> None:
    if method:
        config.lines.append(f"  - {one_line({'name': name, 'method': method} | memory_in(name))}")
        return
    if config.kind == MINIMIZATION and (guess := guess_method(name)):
        config.to_check.append(name)
        config.lines.append(
            f"  - {one_line({'name': name, 'method': guess})}  # CHECK: the name does not say which beta"
        )
        return
    config.not_matched.append(name)
    config.lines += [
        "  # NOT MATCHED: give its formula, or name one of `optbench list algorithms` under `method`.",
        "  " + comment(f'- {{name: {one_line(name)}, beta: "FORMULA"}}'),
    ]


def _add_problem(
    config: DraftedConfig,
    name: str,
    match: ProblemMatch | None,
    sizes: list[int],
    usual: Collection[int],
    starts: list[dict[str, object]],
) -> None:
    def line(like: str, allowed: list[int]) -> str:
        keys: dict[str, object] = {"name": name, "like": like}
        if allowed and set(allowed) != set(usual):
            keys["dimensions"] = list(map(str, allowed))
        return f"- {one_line(keys | {'starts': starts} if starts else keys)}"

    entries = match.entries if match else ()
    allowed = {entry.name: list(filter(entry.sizes.allows, sizes)) for entry in entries}
    if not match or (sizes and not allowed[entries[0].name]):
        key = "equations" if config.kind == EQUATIONS else "f"
        advice = f"give `{key}` and `start`, or name one of `optbench list problems` under `like`"
        if match:
            advice = f"{entries[0].name} needs {entries[0].sizes}"
        config.not_matched.append(name)
        config.lines += [f"  # NOT MATCHED: {advice}.", "  " + comment(line("PROBLEM", sizes))]
    elif not match.is_certain and not (starts and match.differs_only_in_start):
        doubt = "the names are only alike" if match.is_guess else "the name may be any of these"
        config.undecided.append(name)
        config.lines.append(f"  # CHOOSE: {doubt}. Compare with `optbench show NAME`, and remove one #.")
        config.lines += ["  " + comment(line(like, own)) for like, own in allowed.items()]
    else:
        entry, doubt = entries[0], ""
        if entry.by_name_only and entry.note and not starts:
            config.to_check.append(name)
            doubt = "  " + comment(f"CHECK its formula and start against the paper's. {entry.note}")
        if left_out := [n for n in sizes if n not in allowed[entry.name]]:
            config.to_check.append(name)
            doubt = f"  # CHECK: it needs {entry.sizes}, so n = {listed(left_out)} is left out"
        config.lines.append(f"  {line(entry.name, allowed[entry.name])}{doubt}")
