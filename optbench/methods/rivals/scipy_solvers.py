"""The gradient methods of scipy.optimize.minimize."""

import math
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, ClassVar

from optbench.core.problem import EQUATIONS, Vector
from optbench.core.result import Halt, Status
from optbench.core.stop import Stop
from optbench.methods.registry import part
from optbench.methods.rivals.referee import Referee, Rival
from optbench.methods.statement import Statement, whole_solver
from optbench.support.options import Bounds


@cache
def _libraries() -> tuple[Any, Any]:
    """Import scipy.optimize, and return it with a handle on the thread pools that it has loaded."""
    from scipy import optimize
    from threadpoolctl import ThreadpoolController

    return optimize, ThreadpoolController()


@contextmanager
def _on_one_thread() -> Iterator[Any]:
    """Yield scipy.optimize. More threads would change the order of BLAS's sums."""
    optimize, pools = _libraries()
    with pools.limit(limits=1), warnings.catch_warnings():
        warnings.filterwarnings("ignore", category=RuntimeWarning, module="scipy")
        yield optimize


@dataclass
class _Scipy(Rival):
    method: ClassVar[str]

    def __post_init__(self) -> None:
        _libraries()  # now, so that no run's time includes the import

    def options(self, stop: Stop) -> dict[str, Any]:
        return {"gtol": 0.0}

    def minimize(self, referee: Referee, x0: Vector) -> None:
        with _on_one_thread() as optimize:
            optimize.minimize(
                referee.value,
                x0,
                jac=lambda x: referee.gradient(x).copy(),
                method=self.method,
                callback=lambda intermediate_result: referee.iterate(intermediate_result.x, intermediate_result.fun),
                options={"maxiter": sys.maxsize, **self.options(referee.objective.stop)},
            )


@part("solver", "scipy-cg", "Virtanen et al. (2020)")
class ScipyCg(_Scipy):
    """SciPy's CG: PRP+ with a strong Wolfe search."""

    method = "CG"
    sees_stop = True

    def options(self, stop: Stop) -> dict[str, Any]:
        """Set `gtol` just too low to end a run before we do. It matters: the search accepts a step that meets it."""
        return {"gtol": stop.gradient * (1 - 1e-9), "norm": stop.norm}

    def storage(self, n: int) -> int:
        return 28 * n

    def statement(self) -> Statement:
        return whole_solver("is the conjugate gradient solver of SciPy")


@part("solver", "scipy-bfgs", "Virtanen et al. (2020)")
class ScipyBfgs(_Scipy):
    """SciPy's dense BFGS, which takes O(n^3) operations a step."""

    method = "BFGS"

    def storage(self, n: int) -> int:
        return 8 * n * n + 28 * n

    def statement(self) -> Statement:
        return whole_solver("is the BFGS solver of SciPy")


@part("solver", "scipy-lbfgsb", "Byrd, Lu, Nocedal and Zhu (1995); Virtanen et al. (2020)")
class ScipyLbfgsb(_Scipy):
    """SciPy's L-BFGS-B without bounds, keeping `memory` steps."""

    memory: Annotated[int, Bounds(at_least=1, at_most=10_000)] = 10
    method = "L-BFGS-B"

    def options(self, stop: Stop) -> dict[str, Any]:
        return {"gtol": 0.0, "ftol": 0.0, "maxfun": sys.maxsize, "maxcor": self.memory}

    def storage(self, n: int) -> int:
        return (2 * self.memory + 32) * n + 11 * self.memory**2

    def statement(self) -> Statement:
        return whole_solver(f"is the L-BFGS-B solver of SciPy, without bounds, with a memory of {self.memory:,} steps")


@part("solver", "scipy-df-sane", "La Cruz, Martinez and Raydan (2006); Virtanen et al. (2020)")
class ScipyDfSane(_Scipy):
    """SciPy's DF-SANE, for equations. It ignores the set."""

    solves = (EQUATIONS,)

    def minimize(self, referee: Referee, x0: Vector) -> None:
        def residual(x: Vector) -> Vector:
            if not math.isfinite(x[0]):  # after a NaN its search would never end
                raise Halt(Status.NON_FINITE)
            referee.value(x)
            return referee.gradient(x, just_valued=True).copy()

        def iterate(x: Vector, F: Vector) -> None:
            if referee.objective.nof > 1:  # it is also told of the start
                referee.iterate(x, referee.state.dot(F, F))

        with _on_one_thread() as optimize:
            options = {"ftol": 0.0, "fatol": 0.0, "maxfev": sys.maxsize}
            optimize.root(residual, x0, method="df-sane", callback=iterate, options=options)

    def statement(self) -> Statement:
        return Statement("is the DF-SANE solver of SciPy, which has its own line search and ignores $C$")
