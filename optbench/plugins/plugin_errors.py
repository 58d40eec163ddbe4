"""What a user's Python function gives: an exception as a message that names its line, and a value as numbers."""

import re
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from optbench.core.problem import Vector
from optbench.core.result import Halt
from optbench.support.errors import InputError

_HABITS = {
    r"TypeError: .*(bitwise_xor|for \^:)": "In Python a power is written **",
    r"IndexError: index (\d+) is out of bounds .* size \1$": "In Python the first index is 0",
    r"TypeError: .*ndarray' object is not callable": "In Python an index takes square brackets, and the first is 0",
    r"NameError: name '(sqrt|exp|log|sin|cos|tan|pi|zeros|ones|dot)' ": r"Import numpy as np, and write np.\1",
    r"TypeError: '(State|Line)View' object is not subscriptable": "Write state.g, and not state['g']",
    r"FileNotFoundError": "A relative path starts at the config's folder",
}
"""The advice for each common error. Most come from the habits of MATLAB and Fortran."""


class PluginError(Exception):
    """A plug-in raised an exception or gave a wrong kind of result. The message names its file and line."""


def guarded(function: Callable[..., Any], shown: str, *through: type[Exception]) -> Callable[..., Any]:
    """Wrap a function so that its exceptions, other than `through`, become a PluginError with their line."""
    passed: tuple[type[Exception], ...] = (Halt, MemoryError, PluginError, InputError, *through)

    def call(*args: Any, **options: Any) -> Any:
        try:
            return function(*args, **options)
        except passed:
            raise
        except (Exception, SystemExit) as error:
            lines = [
                f"{Path(frame.f_code.co_filename).name}:{line}"
                for frame, line in traceback.walk_tb(error.__traceback__)
                if str(frame.f_globals.get("__name__")).startswith(MODULE_PREFIX)
            ]
            place = lines[-1] if lines else shown
            raise PluginError(f"{place}: {_with_advice(error)}") from error

    return call


def _with_advice(error: BaseException) -> str:
    message = f"{type(error).__name__}: {error}"
    for pattern, advice in _HABITS.items():
        if found := re.match(pattern, message):
            return f"{message}. {found.expand(advice)}"
    return message


def one_number(name: str, value: Any, what: str = "f") -> float:
    if (array := reals(value, f"{name}: {what}")).size != 1:
        raise InputError(f"{name} must give one number as {what}, but gave {described(value)}")
    return float(array.item())


def reals(value: Any, what: str) -> Vector:
    """Convert to real numbers. NumPy by itself would read None as NaN and text as a number."""
    try:
        array = np.asarray(value)
        if array.dtype.kind in "fiub":
            return array.astype(np.float64, copy=False)
        if array.dtype.kind == "O":
            return np.array([float(item) for item in array.flat]).reshape(array.shape)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{what} must consist of real numbers, but is {described(value)}")


def vector_of(value: Any, n: int) -> Vector:
    """Convert a vector, a row or a column of n numbers to an array that the kernels take."""
    array = np.asarray(value)
    if array.shape not in ((n,), (n, 1), (1, n)) or array.dtype.kind not in "fiub":
        found = f"shape {array.shape} and type {array.dtype}" if array.ndim else repr(value)
        raise ValueError(f"expected a vector of {n} real numbers, but found {found}")
    return np.require(array.reshape(n), np.float64, ("C", "W", "A"))


def described(value: Any) -> str:
    """Describe a value of the wrong kind, for the end of a message."""
    if isinstance(value, np.ndarray):
        return f"an array of {value.dtype} with shape {value.shape}"
    return "None. Is a 'return' missing?" if value is None else f"a {type(value).__name__}"


MODULE_PREFIX = "optbench_plugin_"
"""The name of every module of a plug-in begins with this, which tells the user's lines in a traceback."""
