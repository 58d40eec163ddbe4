"""A reading of a paper: one set of solver rules for all its cells, and the function behind each row."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from optbench.config.problems import catalogue
from optbench.config.problems.catalogue import ProblemFile
from optbench.config.problems.entry import FORMULA_KEYS, Entry, read_entry
from optbench.config.syntax.node import Node
from optbench.support.wording import folded

READINGS = ("as-run", "literal", "fair")
_KEYS = ("caption", "algorithms", "problems", "line_search", "restart", "stop", "summation", "maths")
_ROW_KEYS = ("missing", "like", *FORMULA_KEYS)


@dataclass(frozen=True)
class Reading:
    name: str
    caption: str
    keys: dict[str, Node]
    """The top-level keys that a config of the paper inherits."""
    rows: dict[str, Node]
    """What each row of the printed tables stands for, by its label."""
    variants: ProblemFile | None
    """The paper's own problems."""

    def algorithms(self, asked: Node | None) -> list[Node]:
        """Return a table's algorithms. A label of the reading means its entry; anything else is as in any config."""
        if asked is None:
            return self._algorithms
        own = dict(zip(self.algorithm_labels(), self._algorithms, strict=True))
        return [own.get(item.name(), item) if isinstance(item.value, str) else item for item in asked.items()]

    @property
    def _algorithms(self) -> list[Node]:
        return self.keys["algorithms"].items() if "algorithms" in self.keys else []

    def algorithm_labels(self) -> list[str]:
        return [_label(algorithm) for algorithm in self._algorithms]

    def labels(self) -> Node:
        """Return the list of all rows, for a config that names no problems."""
        return Node([row.key or row for row in self.rows.values()], self.keys["problems"].place)

    def problem(self, label: Node, n: int | None) -> tuple[str, Entry] | None:
        """Return the label and the problem that a name means at size n, or None for a row that is `missing`."""
        name = label.name()
        if name not in self.rows:
            return name, self._outside_the_rows(label)
        row = self.rows[name]
        if name in self.missing():
            return None
        by_size = _by_size(row)
        if by_size:
            row = by_size.get(n or 0) or next(iter(by_size.values()))  # the first one serves other sizes
        return name, self._entry(name, row)

    def _outside_the_rows(self, label: Node) -> Entry:
        name = label.name()
        if catalogue.namesakes(name) and "/" not in name:
            return catalogue.find(label)
        if self.rows and "/" not in name and not (self.variants and name in self.variants.nodes):
            advice = f"The paper has: {', '.join(self.rows)}. See also: optbench list problems"
            raise label.unknown("problem", self.rows, advice)
        return catalogue.find(label, self.variants)

    def _entry(self, name: str, row: Node) -> Entry:
        if not isinstance(row.value, dict):
            return catalogue.find(row, self.variants)
        given = row.fields(_ROW_KEYS[1:])
        like = catalogue.find(given["like"], self.variants) if "like" in given else None
        return read_entry(name, given, row, like)

    def missing(self) -> dict[str, str]:
        """Return the rows that this reading cannot run, each with the reason."""
        keys = {name: row.pick("missing") for name, row in self.rows.items() if isinstance(row.value, dict)}
        return {name: given["missing"].text() for name, given in keys.items() if given}

    def check_problems(self) -> None:
        """Read every row and every variant, so that a mistake is found even in one that no table uses."""
        if self.variants:
            self.variants.entries()
        for name in self.rows.keys() - self.missing().keys():
            for row in _by_size(self.rows[name]).values() or [self.rows[name]]:
                self._entry(name, row)


def read_reading(name: str, node: Node | None, shared: Mapping[str, Node], variants: ProblemFile | None) -> Reading:
    """Read one entry of `readings`. `shared` holds the keys that all readings of the paper pass on."""
    keys = {**shared, **(node.fields(_KEYS) if node and node.value is not None else {})}
    caption = keys["caption"].label() if "caption" in keys else ""
    if "problems" not in keys and variants and variants.nodes:  # each variant is then a row
        names = [entry.key or entry for entry in variants.nodes.values()]
        keys["problems"] = Node(names, names[0].place)
    rows = _read_rows(keys["problems"]) if "problems" in keys else {}
    return Reading(name, caption, keys, rows, variants)


def _read_rows(problems: Node) -> dict[str, Node]:
    """Read a mapping from labels to problems, or a list of names that are their own labels."""
    if isinstance(problems.value, dict):
        written = list(problems.value.values())
    else:
        written = [replace(item, key=item) for item in problems.items()]
    rows: dict[str, Node] = {}
    for row in written:
        label = (row.key or row).name()
        if rows.setdefault(label, row) is not row:
            raise row.key_error(f"the row '{label}' is given twice; keep one")
        if isinstance(row.value, dict) and not _by_size(row):
            given = row.fields(_ROW_KEYS)
            if "missing" in given and len(given) > 1:
                other = next(key for key in given if key != "missing")
                raise given[other].key_error(f"a row that is 'missing' is not run, so it takes no '{other}'")
    return rows


def _by_size(row: Node) -> dict[int, Node]:
    """Return the problem of each size, for a row such as `{100: wood, 1000: powell}`; otherwise nothing."""
    if not isinstance(row.value, dict) or not any(key.isdigit() for key in row.value):
        return {}
    return {(problem.key or problem).integer(1): problem for problem in row.value.values()}


def _label(algorithm: Node) -> str:
    if not isinstance(algorithm.value, dict):
        return algorithm.name()
    given = algorithm.pick("name", "method")
    if not given:
        raise algorithm.error("this algorithm needs a 'name', as in name: mine")
    return folded((given.get("name") or given["method"]).label())
