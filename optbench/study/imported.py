"""Files of results as a study."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from optbench.core.result import SOLVED
from optbench.results.columns import COLUMNS
from optbench.results.function_names import functions_by_name
from optbench.results.layout import Layout
from optbench.results.terms import Finding
from optbench.study.saved_runs import with_setups
from optbench.study.study import Study, known_metrics
from optbench.support.wording import listed
from optbench.tabular.hints import NO_HINTS, Hints
from optbench.tabular.reader import read_runs


def read_study(paths: Path | Sequence[Path], metric: str | None = None, hints: Hints = NO_HINTS) -> Study:
    """Read tables of results. `metric` is the cost to be judged, and so what a solver's column holds by default."""
    files = [paths] if isinstance(paths, Path) else list(paths)
    name = files[0].stem if len(files) == 1 else f"{files[0].stem}-and-{len(files) - 1}-more"
    title = listed((path.name for path in files), 8) if len(files) > 8 else ", ".join(path.name for path in files)
    runs, findings = read_runs(files, title, metric, hints)
    runs = runs.assign(solved=runs["status"].isin([status.value for status in SOLVED]))
    time = "cpu_seconds" if runs["seconds"].isna().all() and runs["cpu_seconds"].notna().any() else "seconds"
    functions = functions_by_name(runs.loc[runs["setup"] == "", "problem"].unique())
    study = Study(
        name,
        title,
        runs.assign(seconds=runs[time])[list(COLUMNS)],
        runs["algorithm"].iloc[0],
        functions=functions,
        findings=(*findings, *_joined_names(functions)),
    )
    known = known_metrics(study)
    shown = [cost for cost in ("noi", "nof", time) if cost in known] or ["nog" if known else "nof"]
    return with_setups(replace(study, layout=Layout(metrics=tuple(shown))), runs["setup"])


def _joined_names(functions: dict[str, str]) -> Iterator[Finding]:
    names = defaultdict(list)
    for name, function in functions.items():
        names[function].append(name)
    if alike := [own for own in names.values() if len(own) > 1]:
        yield Finding(
            f"Problems whose names differ only in a size or a parameter, such as {listed(alike[0][:2])}, count as one "
            "function.",
            "If they are different functions, give them names that do not end in such numbers.",
        )
