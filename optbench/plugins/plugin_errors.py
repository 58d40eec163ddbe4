"""An exception in a user's Python file, as a message that names its line."""

import re
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from optbench.core.result import Halt
from optbench.plugins.importer import MODULE_PREFIX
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
