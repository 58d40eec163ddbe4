"""What `compare`, `profile` and `report` work on: a config, which is run, or tables of finished runs."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from optbench.results.columns import TIMES, parse_metric
from optbench.support.errors import InputError, suggestion
from optbench.support.wording import listed

if TYPE_CHECKING:
    from optbench.analysis.judgement import Judgement
    from optbench.config.experiment import Overrides
    from optbench.runs.runner import Resources
    from optbench.study.study import Study
    from optbench.tabular.hints import Hints

log = logging.getLogger(__name__)


metric_option = click.option(
    "--metric",
    metavar="COST",
    callback=lambda _context, _option, text: text and parse_metric(text),
    help='The cost: noi, nof, nog, seconds, cpu_seconds, or a sum of counts such as "nof+3*nog".  [default: nof]',
)
baseline_option = click.option(
    "--baseline", metavar="NAME", help="The algorithm to compare with.  [default: the config's, or the first]"
)


def named_files(subjects: Sequence[str], metric: str | None, baseline: str | None) -> list[Path]:
    """Return the config or the tables that the arguments name. There are none if they name papers."""
    paths = [Path(subject) for subject in subjects]
    if any(map(_is_meant_as_a_file, paths)):
        return paths
    if metric or baseline:
        raise InputError(f"--{'metric' if metric else 'baseline'} goes with a CONFIG.yaml or a table of results")
    return []


def _is_meant_as_a_file(path: Path) -> bool:
    """A name with a suffix is meant as a file even if there is none, so that the error can say that it is missing."""
    return path.is_file() or (bool(path.suffix) and not path.is_dir())


def study_of(
    paths: Sequence[Path],
    metric: str | None,
    baseline: str | None,
    overrides: Overrides,
    resources: Resources,
    hints: Hints,
    timed: bool = False,
) -> tuple[Study, str]:
    """Run the config or read the tables. Return the study, and the metric to judge it by.

    `timed` says that times will be shown whatever the metric, so that short runs are repeated.
    """
    from optbench.results.terms import Terms, column_names
    from optbench.study.study import chosen_metric
    from optbench.tabular.files import SUFFIXES

    if all(path.suffix.lower() in SUFFIXES for path in paths):
        from optbench.study.imported import read_study

        refuse_run_flags(paths[0], overrides, resources)
        study = read_study(paths, metric, hints)
        if baseline:
            names = {label: label for label in study.labels} | column_names(study.terms)
            study = replace(study, baseline=names[label_of(baseline, list(names), "--baseline")])
    else:
        from optbench.config.experiment import load
        from optbench.study.plan import studies

        if len(paths) > 1:
            raise InputError("give one CONFIG.yaml at a time, or tables of results, or the names of papers")
        if flags := hints.flags():
            raise InputError(f"{flags[0]} says how to read a table of results, but {paths[0]} is a config")
        experiment = load(paths[0], overrides)
        if baseline:
            names = column_names({algorithm.label: Terms.of(algorithm) for algorithm in experiment.algorithms})
            experiment = replace(experiment, baseline=names[label_of(baseline, list(names), "--baseline")])
        (study,) = studies([experiment], resources, timed=timed or metric in TIMES)
    study = replace(study, names_baseline=study.names_baseline or bool(baseline))
    return study, chosen_metric(study, metric)


def refuse_run_flags(table: Path, overrides: Overrides, resources: Resources) -> None:
    flags = overrides.flags() + ["--fresh"] * resources.fresh + ["--scheduler"] * bool(resources.scheduler)
    if flags:
        raise InputError(f"{flags[0]} changes what is run, but {table} holds finished runs. Use it with a config.")


def judged(
    study: Study, metric: str, proposed: str | None, baseline: str | None, resources: Resources
) -> tuple[Study, list[Judgement]]:
    """Take the side of the proposed method, if one is named or can be guessed, unless a baseline is named.

    Where only our defaults set the user's method apart from a rival, it is run on the rival's terms too.
    """
    from optbench.analysis.judgement import judgements, rematches
    from optbench.study.plan import studies

    methods = [terms.method for terms in study.terms.values()]
    named = label_of(proposed, [*study.labels, *methods], "--proposed") if proposed else None
    found = judgements(study, metric, named, may_guess=not baseline)
    wanted = {algorithm.label: (algorithm, terms) for each in found for algorithm, terms in rematches(each)}
    if wanted and study.experiment:
        log.info(f"Also running {listed(wanted, 3)}")
        experiment = replace(study.experiment, algorithms=tuple(algorithm for algorithm, _ in wanted.values()))
        (again,) = studies([experiment], resources, timed=metric in TIMES)
        study = replace(study, rematches=replace(again, terms={label: terms for label, (_, terms) in wanted.items()}))
        found = judgements(study, metric, named, may_guess=not baseline)
    return study, found


def label_of(name: str, labels: list[str], flag: str) -> str:
    """Return the algorithm that the value of a flag names, whatever its letter case."""
    for label in labels:
        if label.casefold() == name.strip().casefold():
            return label
    raise InputError(f"{flag}: unknown algorithm '{name}'. {suggestion(name, labels)}")
