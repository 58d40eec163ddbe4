"""Run a config from Python."""

import re
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from optbench.config import limits
from optbench.config.syntax.node import Node
from optbench.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


def run(
    config: str | PathLike[str],
    *,
    reading: str | None = None,
    dimensions: Sequence[int] | int = (),
    noise: int = 0,
    out: str | PathLike[str] = "results",
    jobs: int | None = None,
    fresh: bool = False,
    scheduler: str | None = None,
    x: bool = False,
) -> "pd.DataFrame":
    """Run a config, as `optbench run` does with these flags, and return one row a run.

    With `x`, the column "x" holds the last point of each run. It holds None for a repeat of `noise`, and for a run
    that raised an exception or was killed.
    """
    # Imported here, so that a caller of `minimize` does not wait for pandas and the runner.
    from optbench.config.experiment import Overrides, load
    from optbench.config.keys import READINGS
    from optbench.runs.runner import Resources
    from optbench.study.plan import studies
    from optbench.study.saved_runs import saved_runs

    config, out = _path(config, "config", "a YAML file"), _path(out, "out", "a folder")
    sizes = Node.of(dimensions, "run: dimensions")
    overrides = Overrides(
        Node.of(reading, "run").choice(READINGS, "reading") if reading else None,
        tuple(map(limits.dimension, sizes.items())) if sizes.value else (),
        Node.of(noise, "run: noise").integer(0),
    )
    workers = None if jobs is None else Node.of(jobs, "run: jobs").integer(1)
    experiment = replace(load(config, overrides), keep_x=x)
    (study,) = studies([experiment], Resources(out, workers, fresh, scheduler))
    if not x:
        return saved_runs(study)
    if "x" in study.measures:
        raise InputError(f"run: x=True adds the column 'x', so the measure 'x' of {config} needs another name")
    labels = study.all_runs[["problem", "n", "algorithm", "start", "noise"]].itertuples(index=False)
    return saved_runs(study).assign(x=[None if run.noise else study.points.get(run[:4]) for run in labels])


def _path(value: object, name: str, what: str) -> Path:
    if not isinstance(value, str | PathLike):
        raise InputError(f"run: '{name}' must be the path of {what}, not {value!r:.60}")
    path = Path(value)
    if control := re.search(r"[\x00-\x1f]", str(path)):
        raise InputError(
            f"run: '{name}' has the character {control[0]!r}, since a backslash has a meaning in Python's strings. "
            r"Write r'C:\temp\my.yaml' or 'C:/temp/my.yaml'."
        )
    return path
