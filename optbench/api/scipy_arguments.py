"""Read the method, the tolerance and the options of a call that is written as for `scipy.optimize.minimize`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from optbench.config.algorithms.stop_reader import read_stop
from optbench.config.algorithms.sweeps import build, read_sweeps
from optbench.config.syntax.node import Node, option_names
from optbench.core.problem import MINIMIZATION, Vector
from optbench.core.stop import Stop
from optbench.methods.recipe import Algorithm
from optbench.support.errors import InputError

Method = str | Mapping[str, Any] | None

_STOP_OPTIONS = {"gtol": "gradient", "maxiter": "iterations", "maxfun": "evaluations", "maxfev": "evaluations"}
_PART_OPTIONS = {"c1": ("line_search", "c1"), "c2": ("line_search", "c2"), "maxcor": ("direction", "memory")}
"""The part of a method that each of SciPy's options belongs to, and its name there."""
USED_OPTIONS = (
    "disp",
    "return_all",
    "eps",
    "finite_diff_rel_step",
    *_STOP_OPTIONS,
    *_PART_OPTIONS,
    *option_names(Stop),
)
_UNUSED_OPTIONS = ("ftol", "xtol", "xrtol", "maxls", "iprint", "hess_inv0", "workers")
"""SciPy's gradient methods take these too. They are accepted with a warning."""

_SCIPY_METHODS = {
    "cg": "'prp+', or 'scipy-cg' for SciPy's own",
    "l-bfgs-b": "'lbfgs', or 'scipy-lbfgsb' for SciPy's own",
}

MOST_REMEMBERED = 256


@dataclass(frozen=True)
class Settings:
    algorithm: Algorithm
    display: bool
    return_all: bool
    absolute_step: Vector | None
    relative_step: Vector | None
    ignored: tuple[str, ...]
    """The options that were given and have no effect on this method."""


_remembered: dict[object, Settings] = {}


def read_settings(method: Method, tol: Any, options: Any, stop: Any) -> Settings:
    """Read the arguments, or recall them from an earlier call, because reading takes longer than a small solve."""
    try:
        key = _hashable(method), _hashable(tol), _hashable(options), _hashable(stop)
    except _MayChange:
        return _read(method, tol, options, stop)
    if (settings := _remembered.get(key)) is None:
        if len(_remembered) >= MOST_REMEMBERED:
            _remembered.clear()
        _remembered[key] = settings = _read(method, tol, options, stop)
    return settings


class _MayChange(Exception):
    """An argument holds a function, an array or the name of a file, which may be different in the next call."""


def _hashable(value: Any) -> object:
    """Return a key that is equal for arguments that are read alike. The order of a mapping matters to `variables`."""
    if value is None:
        return None
    if isinstance(value, float):
        return float, value.hex()
    if isinstance(value, int) or (isinstance(value, str) and ".py" not in value.casefold()):
        return str(value)
    if isinstance(value, dict) and "file" not in value:
        return dict, *value, *map(_hashable, value.values())
    if isinstance(value, list | tuple):
        return tuple(map(_hashable, value))
    raise _MayChange


def _read(method: Method, tol: Any, options: Any, stop: Any) -> Settings:
    given = _given(options, "options", (*USED_OPTIONS, *_UNUSED_OPTIONS))
    stop_options = {name: node for name, node in given.items() if name in (*_STOP_OPTIONS, *option_names(Stop))}
    rule = _stop_rule(tol, stop_options, _given(stop, "stop", tuple(option_names(Stop))))
    algorithm = _algorithm(method, rule)
    ignored = [name for name in given if name in _UNUSED_OPTIONS]
    changes: dict[str, dict[str, Any]] = {}
    for name, (key, option) in _PART_OPTIONS.items():
        part = getattr(algorithm.recipe, key)
        if name in given and part and option in dict(part.options):
            changes.setdefault(key, {})[option] = given[name].value
        elif name in given:
            ignored.append(name)
    return Settings(
        _algorithm(_with_options(method, changes), rule) if changes else algorithm,
        display=_is_on(given.get("disp")),
        return_all=_is_on(given.get("return_all")),
        absolute_step=_steps(given.get("eps")),
        relative_step=_steps(given.get("finite_diff_rel_step")),
        ignored=tuple(ignored),
    )


def _given(mapping: Any, name: str, known: tuple[str, ...]) -> dict[str, Node]:
    """As in SciPy, None leaves a setting at its default."""
    given = Node.of({} if mapping is None else mapping, name).fields(known)
    return {key: node for key, node in given.items() if node.value is not None}


def _is_on(node: Node | None) -> bool:
    return node is not None and node.value not in ("False", "0")


def _steps(node: Node | None) -> Vector | None:
    """Read one step of finite differences, or one for each variable."""
    if node is None:
        return None
    steps = np.array([item.number() for item in node.items()])
    if not steps.all():
        raise node.error("a step of finite differences must not be 0")
    return steps


def _stop_rule(tol: Any, options: Mapping[str, Node], stop: dict[str, Node]) -> Stop:
    for written, node in options.items():
        key = _STOP_OPTIONS.get(written, written)
        if key in stop:
            raise node.error(f"'{written}' sets '{key}', which is given already; keep one")
        stop[key] = node
    if tol is not None:
        stop.setdefault("gradient", Node.of(tol, "tol"))
    return read_stop(Node(stop, "stop"), Stop())


def _with_options(method: Method, changes: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """Return the method as a mapping, with these options of its parts changed."""
    entry: dict[str, Any] = dict(method) if isinstance(method, Mapping) else {"name": method or "hz"}
    for key, options in changes.items():
        part = entry.get(key, {})
        entry[key] = {**(part if isinstance(part, Mapping) else {"name": part}), **options}
    return entry


def _algorithm(method: Method, stop: Stop) -> Algorithm:
    if callable(method):
        raise InputError("method: say which part the function is, as in method={'beta': function}")
    if isinstance(method, Mapping) and not {"name", "method"} & {str(key).casefold() for key in method}:
        method = {"name": "method", **method}
    node = Node.of("hz" if method is None else method, "method")
    if isinstance(node.value, str) and node.name() in _SCIPY_METHODS:
        raise node.error(f"'{method}' is SciPy's name. Use {_SCIPY_METHODS[node.name()]}.")
    sweeps = read_sweeps([node], {}, MINIMIZATION)
    if sweeps[0].axes or sweeps[0].suffix:
        raise node.error("minimize runs one method, so give each parameter one value. To sweep, use optbench.run.")
    return build(sweeps, stop)[0]
