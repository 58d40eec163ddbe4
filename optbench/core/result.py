"""How a run ended, and the work that it took."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from enum import StrEnum
from typing import Any, Literal

from optbench.core.problem import Vector


class Status(StrEnum):
    CONVERGED = "converged"
    SMALL_STEP = "small-step"
    SMALL_CHANGE = "small-change"
    LOWER_BOUND = "lower-bound"
    ITERATION_LIMIT = "iteration-limit"
    EVALUATION_LIMIT = "evaluation-limit"
    TIME_LIMIT = "time-limit"
    SEARCH_FAILED = "line-search-failed"
    UPHILL = "not-downhill"
    BREAKDOWN = "breakdown"
    SMALL_DIRECTION = "small-direction"
    NON_FINITE = "non-finite"
    UNBOUNDED = "unbounded"
    GAVE_UP = "gave-up"
    INTERRUPTED = "interrupted"
    ERROR = "error"
    CRASHED = "crashed"
    OUT_OF_MEMORY = "out-of-memory"


SOLVED = frozenset({Status.CONVERGED, Status.SMALL_STEP, Status.SMALL_CHANGE, Status.LOWER_BOUND})
"""A test of the stopping rule held at a finite point. All but the first are off unless a config asks for them."""

CAPPED = frozenset({Status.ITERATION_LIMIT, Status.EVALUATION_LIMIT, Status.TIME_LIMIT})

MESSAGES = {
    Status.CONVERGED: "the gradient norm is within the tolerance",
    Status.SMALL_STEP: "x hardly changed in two steps in a row",
    Status.SMALL_CHANGE: "f hardly changed in two steps in a row",
    Status.LOWER_BOUND: "f reached its lower bound",
    Status.ITERATION_LIMIT: "the limit on iterations was reached",
    Status.EVALUATION_LIMIT: "the limit on evaluations was reached",
    Status.TIME_LIMIT: "the limit on time was reached",
    Status.SEARCH_FAILED: "the line search found no acceptable step",
    Status.UPHILL: "the direction of the method does not go downhill, and the safeguard is off",
    Status.BREAKDOWN: "a formula of the method has no usable value, and the safeguard is off",
    Status.SMALL_DIRECTION: "the direction became too short before the stopping rule held",
    Status.NON_FINITE: "f or its gradient is not finite",
    Status.UNBOUNDED: "f seems unbounded below",
    Status.GAVE_UP: "the solver returned before the stopping rule held",
    Status.INTERRUPTED: "the callback stopped the run",
    Status.ERROR: "the problem or the method raised an exception",
    Status.CRASHED: "the process died",
    Status.OUT_OF_MEMORY: "memory ran out",
}


MESSAGES_FOR_EQUATIONS = MESSAGES | {
    Status.CONVERGED: "the norm of F is within the tolerance",
    Status.NON_FINITE: "F or the next point is not finite",
}


class Halt(Exception):
    """Ends a run from inside a line search or a callback."""

    def __init__(self, status: Status) -> None:
        super().__init__(status)
        self.status = status


PointRole = Literal["", "trial", "base"]
"""A projection method may end at a trial of its search, or at the base point that inertia gives. Papers count by it."""


@dataclass(kw_only=True, eq=False, slots=True)
class Tallies:
    """The counts that SciPy has no name for. The store and the table of runs keep each field."""

    restarts: int = 0
    """Iterations in which the method's direction or step was set aside."""
    steepest: int = 0
    """Iterations along the negative gradient, for whatever reason."""
    safeguards: int = 0
    """The restarts that no rule of the method asked for."""
    nhv: int = 0
    """Products of the Hessian with a vector."""


@dataclass(kw_only=True, slots=True)
class Counts(Tallies):
    """The work that a run did."""

    noi: int = 0
    """Iterations."""
    nof: int = 0
    """Values of f."""
    nog: int = 0
    """Gradients."""


COUNT_FIELDS = tuple(count.name for count in fields(Counts))
SCIPY_NAMES = {"noi": "nit", "nof": "nfev", "nog": "njev"}


@dataclass(eq=False)
class Result(Tallies, Mapping[str, Any]):
    """The last accepted point and the counts, under SciPy's names. As in SciPy, `result["x"]` is `result.x`."""

    status: Status
    x: Vector = field(repr=False)
    fun: float
    jac: Vector = field(repr=False)
    gnorm: float
    """The size of the gradient in the norm of the stopping rule."""
    nit: int
    nfev: int
    njev: int
    hint: str = field(default="", repr=False)
    """The likely cause of a failure, if one was found."""
    ended_at: PointRole = field(default="", repr=False)
    allvecs: list[Vector] | None = field(default=None, repr=False)
    """The start and every iterate, if SciPy's option `return_all` asks for them."""

    __eq__, __hash__ = object.__eq__, object.__hash__  # a mapping's own equality cannot compare vectors

    @property
    def success(self) -> bool:
        return self.status in SOLVED

    @property
    def message(self) -> str:
        return f"{MESSAGES[self.status]}: {self.hint}" if self.hint else MESSAGES[self.status]

    def counts(self) -> dict[str, Any]:
        """Return the fields of `Counts` by name."""
        return {name: getattr(self, SCIPY_NAMES.get(name, name)) for name in COUNT_FIELDS}

    def _entries(self) -> dict[str, Any]:
        entries = {"message": self.message, "success": self.success, **vars(self)}
        return {
            name: value for name, value in entries.items() if name not in ("hint", "ended_at") and value is not None
        }

    def __getitem__(self, name: str) -> Any:
        return self._entries()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries())

    def __len__(self) -> int:
        return len(self._entries())
