"""`watch`: the least and the greatest value of a formula over a run."""

import io
from pathlib import Path

import pandas as pd
import pytest

import optbench

DESCENT = {"descent": "-dot(g, d_new) / dot(g, g)"}


def runs_of(algorithms, **keys):
    return optbench.run(
        {"algorithms": algorithms, "problems": ["rosenbrock", "wood"], "dimensions": 100} | keys, jobs=1
    )


def test_a_direction_with_little_descent_is_shown_to_have_little(write, section):
    text = (Path(__file__).parents[1] / "cases/configs/descent.yaml").read_text()
    config = write(f"{text}watch: {DESCENT}\n")
    runs = optbench.run(config, jobs=1)
    assert list(runs["descent_min"]) == pytest.approx([0.001, 0.001])
    assert list(runs["descent_max"]) == [1, 1]  # the first direction
    assert "For MINE, it lies between $10^{-3}$ and $1$." in section(config)


def test_watching_changes_no_count_and_shows_the_bounds_of_the_theory(folder):
    watch = DESCENT | {"b": "beta_new"}
    plain, watched = (
        runs_of(["fr", "hz", "prp+"], line_search={"name": "strong-wolfe", "c2": 0.1}, **keys)
        for keys in ({}, {"watch": watch})
    )
    assert plain[["noi", "nof", "f"]].equals(watched[["noi", "nof", "f"]])
    least = watched.groupby("algorithm")[["descent_min", "b_min"]].min()
    assert least.loc["fr", "descent_min"] >= (1 - 2 * 0.1) / (1 - 0.1)  # Al-Baali (1985)
    assert least.loc["hz", "descent_min"] >= 7 / 8  # Hager and Zhang (2005)
    assert least.loc["prp+", "b_min"] == 0


def test_the_trace_has_the_curve_whose_extremes_the_tables_have(cli, write):
    config = write(f"{{algorithms: hz, problems: wood, dimensions: 4, watch: {DESCENT}}}")
    trace = pd.read_csv(
        io.StringIO(cli("solve", "wood", "--config", config, "--trace", "--format", "csv", "--plot", "p.svg").stdout)
    )
    run = optbench.run(config, jobs=1).iloc[0]
    assert [trace["descent"].min(), trace["descent"].max()] == pytest.approx(
        [run["descent_min"], run["descent_max"]], rel=1e-14
    )
    assert "descent" in Path("p.svg").read_text()


def test_a_legend_says_which_method_has_no_curve(write, section):
    config = "{algorithms: [{name: hz, watch: {b: beta_new}}, lbfgs], problems: [wood, beale], dimensions: 4, "
    text = section(write(config + "figures: {convergence: wood}}"))
    assert "L-BFGS (no values)" in text
    assert "HZ (no values)" not in text


def test_an_identity_is_not_shown_as_a_range(write, section):
    """The three-term PRP direction has g.d = -g.g, whatever the search."""
    mine = {"name": "mine", "direction": "-g + prp*d - dot(g, d)/dot(g_old, g_old)*y"}
    text = section(write(str({"algorithms": [mine, "fr"], "problems": "beale", "dimensions": 4, "watch": DESCENT})))
    assert "For MINE, it equals $1$, to 12 digits." in text
