from dataclasses import replace

import pytest

from optbench.fitting.scoring import StopProbe
from optbench.runs.run import execute
from optbench.study.plan import plan

STOPS = """
stop:
  - {gradient: 1e-3}
  - {gradient: 1e-3, norm: inf}
  - {gradient: 1e-7}
  - {gradient: 1e-6, norm: inf}
  - {when: "norm(g) <= 1e-4 * norm(g0)"}
  - {gradient: 1e-2, when: "abs(f - f_old) <= 1e-9"}
  - {when: "abs(f - f_old) <= 1e-4"}
  - {gradient: 0, f_change: 1e-6}
"""


@pytest.mark.parametrize("method", ["prp+", "hz", "lbfgs", "bb", "scipy-cg"])
def test_one_run_gives_the_counts_of_a_run_under_each_rule(read, method):
    runs = [run for _, run in plan(read(f"algorithms: {method}\nproblems: wood\ndimensions: 100{STOPS}"))]
    probe = StopProbe(tuple(run.stop for run in runs))
    ends = sorted(execute(replace(runs[0], stop=probe.limits, probe=probe)).probed)
    assert ends == [(k, one.status, one.noi, one.nof, one.nog) for k, one in enumerate(map(execute, runs))]
