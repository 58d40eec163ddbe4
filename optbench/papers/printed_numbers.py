"""Arithmetic on printed figures: their last digit, and the totals and percentages that follow from them."""

import pandas as pd

from optbench.papers.printed import RUN
from optbench.papers.published_file import FAILED, TOTAL
from optbench.results.columns import COUNTS
from optbench.results.costs import share, total

_SLACK = 1e-6
"""Allows for the rounding of a decimal fraction to a double, in units of the last printed digit."""


def as_runs(printed: pd.DataFrame) -> pd.DataFrame:
    """Give the printed counts the shape of runs with a `counted` column, so that one code adds up theirs and ours."""
    runs: dict[tuple[str, ...], dict[str, object]] = {}
    for cell in printed[(printed["problem"] != TOTAL) & printed["metric"].isin(COUNTS)].itertuples():
        case = {"problem": cell.problem, "n": int(cell.n or 0), "start": cell.start, "algorithm": cell.algorithm}
        run = runs.setdefault((cell.problem, cell.n, cell.start, cell.algorithm), case | {"counted": True})
        run |= {"counted": False} if cell.value == FAILED else {cell.metric: float(cell.value)}
    frame = pd.DataFrame(list(runs.values()), columns=[*RUN, "counted", *COUNTS])
    return frame.astype({"counted": bool} | dict.fromkeys(COUNTS, float))


def derived(runs: pd.DataFrame, n: str, algorithm: str, metric: str, baseline: str) -> float:
    """Return a total or a percentage (`nof_pct`, `nof_saving_pct`) at one size, or over all sizes if n is empty."""
    if n:
        runs = runs[runs["n"] == int(n)]
    cost, _, kind = metric.partition("_")
    if not kind:
        return total(runs, algorithm, cost)
    percent = share(runs, algorithm, baseline, cost).percent
    return 100 - percent if kind == "saving_pct" else percent


def last_digit(text: str) -> float:
    """Return the value of one unit in the last printed digit: 0.01 for 94.73, and 1e-8 for 0.123E-05."""
    digits, _, exponent = text.lower().partition("e")
    return float(f"1e{int(exponent or 0) - len(digits.partition('.')[2])}")


def prints_as(value: float, text: str) -> bool:
    """Tell whether the value gives the text when it is rounded, or cut off, at the text's last digit."""
    unit = last_digit(text)
    if not unit:  # below the smallest double
        return value == 0
    excess = (abs(value) - abs(float(text))) / unit
    return value * float(text) >= 0 and -0.5 - _SLACK <= excess < 1 - _SLACK


def within_last_digit(value: float, text: str) -> bool:
    """Tell whether the value, once rounded or cut off, is at most one away from the text in its last digit."""
    excess = (value - float(text)) / (last_digit(text) or 1)
    if float(text) < 0:
        excess = -excess
    return -1.5 - _SLACK <= excess < 2 - _SLACK
