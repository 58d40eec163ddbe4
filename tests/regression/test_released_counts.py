"""A regression test: users cite our counts, so those of release 0.1.0 must not change by accident.

`released.csv` is what that release measured for the configs in this folder, with both summations. Never write it anew.
Where a default has changed since, the configs ask for the released behaviour as docs/upgrading.md describes.
"""

from pathlib import Path

import pandas as pd
import pytest

import optbench

HERE = Path(__file__).parent
RUN = ["problem", "n", "algorithm", "start"]
COUNTS = ["status", "noi", "nof", "nog", "restarts", "steepest"]
RELEASED = pd.read_csv(HERE / "released.csv", dtype=str, keep_default_na=False)
RELABELLED = {"two-point-hybrid-step": "two-point-hybrid"}
"""An entry may not take the name of a built-in method that it is not."""
RETIRED = ("rank-one", "rank-one-rho-0.3", "bunday-probe", "last-leg", "two-point-quartic")
"""The entries whose method or option no longer exists."""
COUNTED_OTHERWISE = {"search-max-armijo-initial": ["restarts", "steepest"], "hz|dk|search-approximate-wolfe": ["nof"]}
"""The counts that have changed for the labels that begin so. Their steps are the same."""


def measure(config, summation, folder):
    """The runs of a config as text. The last f is in hexadecimal, so that a change of one bit shows."""
    path = folder / f"{config}.yaml"
    path.write_text(f"{(HERE / path.name).read_text()}summation: {summation}\nmaths: system\n")
    runs = optbench.run(path, out=folder, jobs=1).replace({"algorithm": RELABELLED})
    return runs[RUN + COUNTS].astype(str).assign(f=runs["f"].map(float.hex))


@pytest.mark.parametrize("summation", ["lanes", "sequential"])
@pytest.mark.parametrize("config", sorted(path.stem for path in HERE.glob("*.yaml")))
def test_the_released_counts_are_unchanged(config, summation, tmp_path):
    released = RELEASED[(RELEASED["config"] == config) & (RELEASED["summation"] == summation)]
    columns = COUNTS if config == "rivals" else [*COUNTS, "f"]
    measured, released = measure(config, summation, tmp_path), released[~released["algorithm"].isin(RETIRED)].copy()
    for label, counts in COUNTED_OTHERWISE.items():
        for runs in measured, released:
            runs.loc[runs["algorithm"].str.match(label), counts] = ""
    assert measured.set_index(RUN)[columns].to_dict("index") == released.set_index(RUN)[columns].to_dict("index")
