"""A config file as an experiment. Every mistake is found here, before any run."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from zlib import crc32

from optbench.config import limits
from optbench.config.algorithms.names import built_ins, kind_of
from optbench.config.algorithms.stop_reader import STOP_KEYS, read_stop
from optbench.config.algorithms.sweeps import build, read_baseline, read_sweeps, refuse_misnamed, refuse_unused
from optbench.config.keys import MATHS, READINGS, SHARED_KEYS, SUMMATIONS, TOP_KEYS, Fitted
from optbench.config.layout_reader import read_layout
from optbench.config.notices import finite_difference_note, refuse_idle_settings
from optbench.config.paper import Paper, Reading, find_paper, refuse_a_paper
from optbench.config.problems.instance import STANDARD, Instance, check_instance, read_starts
from optbench.config.problems.rows import built_in, read_problems
from optbench.config.syntax import yaml_file
from optbench.config.syntax.node import Node, option_names, read_record
from optbench.core.problem import EQUATIONS, MINIMIZATION, PORTABLE, ProblemKind
from optbench.core.stop import USUAL_STOP
from optbench.methods.recipe import Algorithm
from optbench.methods.watch import watch_columns
from optbench.results.layout import Figures, Layout
from optbench.runs.start_point import Start
from optbench.support.errors import InputError, unknown_names
from optbench.support.folders import find_config
from optbench.support.wording import listed

log = logging.getLogger(__name__)

_MOST_NAMED_SIZES = 12


@dataclass(frozen=True)
class Overrides:
    """What the command line changes in a config."""

    reading: str | None = None
    dimensions: tuple[int, ...] = ()
    noise: int = 0

    def flags(self) -> list[str]:
        given = {"reading": self.reading, "dimensions": ",".join(map(str, self.dimensions)), "noise": self.noise}
        return [word for key, value in given.items() if value for word in (f"--{key}", str(value))]

    @property
    def suffix(self) -> str:
        """The end of the names of result files, so that a changed experiment never replaces the unchanged one."""
        words = [self.reading] if self.reading not in (None, READINGS[0]) else []
        words += [f"n{n}" for n in self.dimensions[:_MOST_NAMED_SIZES]]
        if len(self.dimensions) > _MOST_NAMED_SIZES:
            words.append(f"{crc32(repr(self.dimensions).encode()):08x}")
        if self.noise:
            words.append(f"noise{self.noise}")
        return "".join(f"-{word}" for word in words)


@dataclass(frozen=True)
class Experiment:
    name: str
    """The name of its result files, without a suffix."""
    title: str
    algorithms: tuple[Algorithm, ...]
    instances: tuple[Instance, ...]
    starts: dict[str, Start]
    """The starts of the problems that have none of their own, by their labels."""
    baseline: str
    path: Path = Path()
    text: str = ""
    overrides: Overrides = Overrides()
    caption: str = ""
    lanes: bool = True
    layout: Layout = field(default_factory=Layout)
    figures: Figures = field(default_factory=Figures)
    maths: str = PORTABLE
    """Whose elementary functions the formulas call: optbench's own ("portable") or the C library's ("system")."""
    keys: Mapping[str, Node] = field(default_factory=dict)
    """The top-level keys as they are written, with those that a paper's reading supplies."""
    keep_x: bool = False
    """The last point of each run is wanted."""
    fitted: Fitted | None = None

    @property
    def kind(self) -> ProblemKind:
        return self.algorithms[0].stop.kind

    @property
    def measures(self) -> tuple[str, ...]:
        """The columns beyond the usual ones: the problems' measures, and then the extremes of the watched formulas."""
        return _measures(self.instances, self.algorithms)

    @property
    def shareable_text(self) -> str:
        return yaml_file.shareable(self.text)

    def cases(self) -> Iterator[tuple[Instance, str, Start]]:
        """Yield each problem at each of its sizes with each of its starts, and the label of that start."""
        for instance in self.instances:
            for label, start in (instance.starts or self.starts).items():
                if not instance.entry.seeds:
                    yield instance, label, start
                for seed in instance.entry.seeds:
                    yield instance, ", ".join(filter(None, [label, f"seed {seed}"])), replace(start, instance=seed)

    def plan_factors(self) -> dict[str, int]:
        """Return the counts whose product is the number of runs, each under the name of what it counts."""
        starts = [instance.cases(self.starts) for instance in self.instances]
        return limits.plan_factors(len(self.algorithms), starts, self.overrides.noise)


def load(path: Path, overrides: Overrides) -> Experiment:
    refuse_a_paper(path)
    return read(yaml_file.read_text(find_config(path), str(path)), path, overrides)


def named_apart(experiments: Sequence[Experiment]) -> list[Experiment]:
    """Number different configs that have one name, so that the results of one do not replace those of another."""
    owners: dict[str, Path] = {}
    named = []
    for experiment in experiments:
        path, name, number = find_config(experiment.path).resolve(), experiment.name, 1
        while owners.setdefault(name.casefold(), path) != path:
            number += 1
            name = f"{experiment.name}-{number}"
        if number > 1:
            log.warning(f"{experiment.path}: another config is called '{experiment.name}', so this one is '{name}'")
        named.append(replace(experiment, name=name))
    return named


def read(text: str, path: Path, overrides: Overrides) -> Experiment:
    return replace(from_nodes(yaml_file.parse(text, str(path), find_config(path).parent), path, overrides), text=text)


def from_nodes(root: Node, path: Path, overrides: Overrides) -> Experiment:
    if not isinstance(root.value, dict):
        raise root.error("a config needs the keys 'algorithms' and 'problems'. To start from an example: optbench init")
    given = _top_level(root)
    paper, reading = _reading(given, overrides, path)
    keys = _with_reading(given, reading, root)
    shared = {key: keys[key] for key in SHARED_KEYS if key in keys}
    if "stop" not in given:  # a reading's stopping rule is the base that the config's own changes
        shared.pop("stop", None)
    instances: list[Instance] = []
    with unknown_names() as noted:
        with noted():
            instances = read_problems(
                given.get("problems") or (reading.labels() if reading else root),
                given.get("dimensions"),
                Node.of(overrides.dimensions, "--dimensions") if overrides.dimensions else None,
                reading.problem if reading else built_in,
            )
        with noted():
            kind = instances[0].entry.function.kind if instances else _likely_kind(keys["algorithms"])
            sweeps = read_sweeps(keys["algorithms"].items(), shared, kind)
            refuse_unused(sweeps, given)
            if given.keys().isdisjoint(("paper", "published")):  # there a label is a printed name, of any method
                refuse_misnamed(sweeps)
    if not instances:
        raise keys["problems"].error("none of these problems can be run in this reading")
    starts = _starts(given, instances)
    columns = sum(sweep.size for sweep in sweeps)
    start_counts = [instance.cases(starts) for instance in instances]
    limits.check_runs(limits.plan_factors(columns, start_counts, overrides.noise), root)
    algorithms = build(sweeps, read_stop(reading.keys.get("stop") if reading else None, USUAL_STOP[kind]))
    largest = max(instances, key=lambda instance: instance.n)
    for algorithm in algorithms:
        limits.check_memory(algorithm, largest.n, largest.size or root)
    for instance in instances:
        check_instance(instance, (instance.starts or starts).values())
    labels = [algorithm.label for algorithm in algorithms]
    layout = _layout(keys.get("layout"), paper, algorithms, instances)
    refuse_idle_settings(given, algorithms, instances, starts, layout)

    figures = read_record(Figures, keys.get("figures"))
    for node in keys["figures"].pick("convergence")["convergence"].items() if figures.convergence else ():
        rows = dict.fromkeys(instance.label for instance in instances)
        node.choice(rows, "problem", f"Name a row of the tables: {listed(rows, 4)}.")
    if "description" in given:
        given["description"].text()  # refuses a list or a mapping
    captions = [
        _caption(paper, reading, given) if paper and reading else "",
        finite_difference_note(instances, algorithms),
    ]
    return Experiment(
        name=_name(path, given, paper, reading, overrides),
        path=path,
        overrides=overrides,
        title=given["title"].label() if "title" in given else path.stem,
        caption=" ".join(filter(None, captions)),
        algorithms=tuple(algorithms),
        instances=tuple(instances),
        starts=starts,
        lanes="summation" not in keys or keys["summation"].choice(SUMMATIONS, "summation") == "lanes",
        baseline=read_baseline(given["baseline"], algorithms) if "baseline" in given else labels[0],
        layout=layout,
        figures=figures,
        maths=keys["maths"].choice(MATHS, "maths") if "maths" in keys else PORTABLE,
        keys=keys,
        keep_x=any(instance.entry.image for instance in instances),
        fitted=read_record(Fitted, given["fitted"]) if "fitted" in given else None,
    )


def _likely_kind(algorithms: Node) -> ProblemKind:
    """Guess the kind where the name of a problem is unknown, so that unknown algorithms are reported with it."""
    named = (item.name() for item in algorithms.items() if isinstance(item.value, str))
    return next((kind_of(name) for name in named if name in built_ins()), MINIMIZATION)


def _top_level(root: Node) -> dict[str, Node]:
    others: dict[str, Node] = {}
    given = root.fields(TOP_KEYS, others)
    for written, node in others.items():
        for key, inner in ("stop", STOP_KEYS), ("layout", option_names(Layout)):
            if written in inner:
                raise node.key_error(
                    f"'{written}' belongs under '{key}': indent it, or write {key}: {{{written}: ...}}"
                )
        raise node.unknown_key(TOP_KEYS)
    return given


def _with_reading(given: Mapping[str, Node], reading: Reading | None, root: Node) -> dict[str, Node]:
    """Return the config's top-level keys together with those that a paper's reading supplies."""
    inherited = reading.keys if reading else {}
    keys = {**inherited, **given}
    if "layout" in inherited and "layout" in given:
        keys["layout"] = _merged(inherited["layout"], given["layout"])
    for key, example in ("algorithms", "[fr, hz]"), ("problems", "[rosenbrock]"):
        if key not in keys:
            raise root.error(f"'{key}' is missing. Add a line such as {key}: {example}")
    if reading:
        keys["algorithms"] = replace(keys["algorithms"], value=reading.algorithms(given.get("algorithms")))
    return keys


def _starts(given: Mapping[str, Node], instances: Sequence[Instance]) -> dict[str, Start]:
    """Read the starts of the problems that have none of their own. A start that is the only one has no label."""
    if "starts" in given:
        return read_starts(given["starts"])
    return {STANDARD if any(instance.starts for instance in instances) else "": Start()}


def _measures(instances: Sequence[Instance], algorithms: Sequence[Algorithm]) -> tuple[str, ...]:
    of_problems = dict.fromkeys(name for instance in instances for name, _ in instance.entry.measures)
    watched = {column: rule for own in algorithms for name, rule in own.recipe.watch for column in watch_columns(name)}
    for column in watched.keys() & of_problems.keys():
        raise watched[column].error(0, f"a problem has a measure called '{column}'. Rename one of the two")
    return *of_problems, *watched


def _layout(
    node: Node | None, paper: Paper | None, algorithms: Sequence[Algorithm], instances: Sequence[Instance]
) -> Layout:
    """A paper's layout may name rows and columns that this table lacks."""
    problems = [*(instance.label for instance in instances), *(paper.labels() if paper else ())]
    labels, measures = [algorithm.label for algorithm in algorithms], _measures(instances, algorithms)
    layout = read_layout(node, algorithms=labels, problems=problems, measures=measures)
    chosen = node.pick("metrics", "cell", "starts") if node else {}
    if chosen.keys() <= {"starts"} and any(algorithm.recipe.uses_hessian for algorithm in algorithms):
        layout = replace(layout, metrics=(*layout.metrics[:2], "nhv", *layout.metrics[2:]))
    if "starts" not in chosen and any(instance.entry.seeds for instance in instances):
        layout = replace(layout, starts="means")
    if instances[0].entry.function.kind == EQUATIONS:
        layout = replace(layout, names={"gnorm": "Norm"} | layout.names)
    return layout


def _merged(inherited: Node, given: Node) -> Node:
    """Lay one mapping over another, key by key and at every depth."""
    if not isinstance(inherited.value, dict) or not isinstance(given.value, dict):
        return given
    own: dict[str, Node] = {}
    changed = {key: _merged(inherited.value[key], node) for key, node in given.fields(inherited.value, own).items()}
    return replace(given, value=inherited.value | changed | own)


def _reading(given: dict[str, Node], overrides: Overrides, path: Path) -> tuple[Paper | None, Reading | None]:
    if "paper" not in given:
        if stray := given.get("reading") or given.get("table"):
            raise stray.key_error("this key goes with 'paper'. The shape of the tables is set under 'layout'.")
        if overrides.reading:
            raise InputError(f"--reading: {path} names no 'paper', so it has no readings")
        return None, None
    paper = find_paper(given["paper"])
    written = given["reading"].choice(paper.readings or READINGS, "reading") if "reading" in given else None
    if "table" in given:
        given["table"].label()  # refuses a list or a mapping
    return paper, paper.reading(overrides.reading or written)


def _caption(paper: Paper, reading: Reading, given: dict[str, Node]) -> str:
    caption = paper.caption(reading.name)
    if changed := [key for key in (*SHARED_KEYS, "summation", "maths", "starts") if key in given]:
        caption += f" This config changes the reading's {', '.join(changed)}."
    return caption


def _name(path: Path, given: dict[str, Node], paper: Paper | None, reading: Reading | None, changes: Overrides) -> str:
    stem = f"{paper.id}/{path.stem}" if paper and "table" in given else path.stem
    is_another_reading = paper and reading is not paper.default
    return stem + replace(changes, reading=reading.name if reading and is_another_reading else None).suffix
