"""What came of a run."""

import math
from dataclasses import dataclass, field
from typing import Any

from optbench.core.problem import Vector
from optbench.core.result import Counts, PointRole, Status

FAULTS = frozenset({Status.ERROR, Status.TIME_LIMIT, Status.CRASHED, Status.OUT_OF_MEMORY})
"""The endings that the machine may have caused."""


@dataclass(slots=True)
class Outcome(Counts):
    status: Status
    f: float = math.nan
    gnorm: float = math.nan
    outside: float = 0.0
    """The distance of the last point from the set of a system of equations."""
    ended_at: PointRole = ""
    seconds: float = math.nan
    cpu_seconds: float = math.nan
    timed_solves: int = 1
    """The number of solves that the two times are the mean of."""
    reason: str = ""
    """What went wrong, or what the user should know about this run."""
    measures: dict[str, float] = field(default_factory=dict)
    x: Vector | None = field(default=None, compare=False, repr=False)
    """The last point, if the run asks for it."""
    probed: tuple[Any, ...] = ()
    """What the run's probe recorded. It is not stored."""
    repeatable: bool = True
    """False if the run was seen to depend on something outside its key, such as a file that is not declared."""
    environment: str = field(default="", compare=False, repr=False)
    """The machine that did the run, as a JSON object."""

    @property
    def storable(self) -> bool:
        """Whether the same run is sure to end in the same way the next time."""
        return self.repeatable and self.status not in FAULTS
