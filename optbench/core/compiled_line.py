"""A line that compiled code can evaluate, so that a search can run as a kernel from the source that it has.

Such a search is a plain function that calls `trial_at(line, t)` for the value and the slope, or `value_at` or
`slope_at` for one of them. Called from Python, it gets a `Line` and works on any problem. Compiled, it gets a
`CompiledLine` and makes its trials without returning to the interpreter.
"""

from typing import Any

from optbench.core import kernels
from optbench.core.line import Line
from optbench.core.problem import Vector
from optbench.machine.primitives import STAND_INS

CompiledLine = tuple[int, int, Vector, Vector, Vector, Vector, bool]
"""A compiled problem's `address` and `value_address`, x, the direction, room for a trial's x and g, and `lanes`."""

trial_at: Any = Line.at
value_at: Any = Line.value
slope_at: Any = Line.slope_alone


def _compiled_trial_at(line: CompiledLine, t: float) -> tuple[float, float]:
    address, _value_address, x, d, xt, gt, lanes = line
    return kernels.trial(address, x, t, d, xt, gt, lanes)


def _compiled_value_at(line: CompiledLine, t: float) -> float:
    _address, value_address, x, d, xt, gt, _lanes = line
    return kernels.trial_value(value_address, x, t, d, xt, gt)


def _compiled_slope_at(line: CompiledLine, t: float) -> float:
    return _compiled_trial_at(line, t)[1]


STAND_INS.update({trial_at: _compiled_trial_at, value_at: _compiled_value_at, slope_at: _compiled_slope_at})
