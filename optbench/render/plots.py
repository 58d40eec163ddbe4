"""Charts as files, in the format that the suffix names."""

from pathlib import Path

import numpy as np
import pandas as pd

from optbench.render import pgfplots
from optbench.render.chart import Axis, Chart, Curve, Panel
from optbench.render.latex import escaped, warn_of_missing_glyphs
from optbench.support.atomic_write import write
from optbench.support.errors import InputError

SUFFIXES = (".pdf", ".svg", ".png", ".tex")
_DRAWABLE = 1e-150, 1e150
"""Beyond this, the margins and ticks of a logarithmic axis overflow."""


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"{path}: the name of a plot must end in one of {', '.join(SUFFIXES)}")


def save(chart: Chart, path: Path) -> None:
    check_suffix(path)
    if path.suffix.lower() == ".tex":
        picture = pgfplots.picture(chart)
        warn_of_missing_glyphs()
        if chart.height:
            picture = f"\\begin{{minipage}}{{{chart.width:g}in}}\n{picture}\n\\end{{minipage}}"
        write(path, f"% {escaped(chart.title)}\n% Needs {pgfplots.PREAMBLE}\n{picture}\n")
        return
    from optbench.render.drawing import drawn  # matplotlib takes a while to load

    write(path, drawn(chart, path.suffix.lower()[1:]))


def save_in_every_format(chart: Chart, stem: Path) -> str:
    """Return a line that tells the user where the files are."""
    for suffix in SUFFIXES:
        save(chart, Path(f"{stem}{suffix}"))
    return f"Saved {stem}{', '.join(SUFFIXES)}"


def convergence(trace: pd.DataFrame, title: str, path: Path) -> None:
    """Draw f and the gradient norm against NOF. `trace` has a row for each iteration of each algorithm."""
    least = trace["f"][np.isfinite(trace["f"])].min()
    spent = trace.groupby("algorithm")["nof"].max()
    x = Axis("Function evaluations", base=10 if spent.max() > 10 * spent.min() else None)
    panels = []
    for name, values in ("f \N{MINUS SIGN} least f seen", trace["f"] - least), ("Gradient norm", trace["gnorm"]):
        curves = []
        for label, own in trace.assign(y=values).groupby("algorithm", sort=False):
            shown = own[own["y"].between(*_DRAWABLE) & (own["nof"] > 0)]
            curves.append(Curve(label, shown["nof"].to_numpy(float), shown["y"].to_numpy(float)))
        panels.append(Panel(x, Axis(name, base=10), curves))
    save(Chart(title, panels), path)
