"""Hager and Zhang's C code, through pycgdescent."""

import math
from collections.abc import Callable
from importlib import import_module
from typing import Annotated, Any

from optbench.core.problem import Vector
from optbench.methods.registry import part
from optbench.methods.rivals.referee import Referee, Rival
from optbench.methods.statement import Statement, whole_solver
from optbench.support.options import Bounds, OptionError

AFTER_A_STEP = (0, 1, 5, 9)
"""The exits that follow an accepted step, which the callback has not been shown."""


@part("solver", "cg-descent", "Hager and Zhang (2006); Hager and Zhang (2013)")
class CgDescent(Rival):
    """CG_DESCENT 6.8, which keeps `memory` directions.

    With `memory: 0` it is the same program without its memory. That is not the method of Hager and Zhang (2005): it
    has theta = 1 in place of 2, and takes cubic steps in its line search.
    """

    memory: Annotated[int, Bounds(at_least=0, at_most=10_000)] = 11

    def __post_init__(self) -> None:
        if self.memory in (1, 2):
            raise OptionError("memory", "'memory' must be 0, or at least 3")
        try:
            self._library = import_module("pycgdescent")
        except ImportError as error:  # the reader of a config puts the place before a ValueError
            raise ValueError(
                f"cg-descent needs the package pycgdescent ({error}). "
                'Install it with: pip install pycgdescent (or, in the checkout: pip install ".[cg-descent]")'
            ) from None

    def storage(self, n: int) -> int:
        return (self.memory + 20) * n + 3 * self.memory**2

    def minimize(self, referee: Referee, x0: Vector) -> None:
        raised: list[BaseException] = []

        def guarded(function: Callable[..., Any], refusal: float | None) -> Callable[..., Any]:
            """Hold back an exception until the C code has returned, since unwinding it would leak its memory."""

            def call(*arguments: Any) -> Any:
                try:
                    return refusal if raised else function(*arguments)
                except BaseException as error:
                    raised.append(error)
                    return refusal

            return call

        def gradient(g: Vector, x: Vector) -> None:
            g[:] = referee.gradient(x)

        def both(g: Vector, x: Vector) -> float:
            f = referee.value(x)
            g[:] = referee.gradient(x, just_valued=True)
            return f

        def callback(step: Any) -> int:
            if step.iter:
                referee.iterate(step.x, step.f)
            return 1

        x, statistics, exit_code = self._library.cg_descent(
            x0,
            0.0,
            guarded(referee.value, math.nan),
            guarded(gradient, None),
            valgrad=guarded(both, math.nan),
            callback=guarded(callback, 0),
            param=self._library.OptimizeOptions(memory=self.memory, nslow=2**30),
        )
        if raised:
            raise raised.pop()
        if exit_code in AFTER_A_STEP and statistics.iter > referee.state.k:
            referee.iterate(x, statistics.f)

    def statement(self) -> Statement:
        memory = f"a memory of {self.memory:,} steps" if self.memory else "its memory turned off"
        return whole_solver(f"is the program CG_DESCENT 6.8, with {memory}")
