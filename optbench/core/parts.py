"""The kinds of part that a method is put together from. Each run gets fresh ones, so they may keep state."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, ClassVar

from optbench.core.problem import EQUATIONS, MINIMIZATION, ProblemKind
from optbench.core.result import PointRole
from optbench.support.options import OptionError

if TYPE_CHECKING:
    from optbench.core.line import Line
    from optbench.core.objective import Objective
    from optbench.core.result import Result
    from optbench.core.state import State

Observer = Callable[["State"], None]
"""A function that is shown the start and every accepted point."""


BOTH_KINDS: tuple[ProblemKind, ...] = (MINIMIZATION, EQUATIONS)


class Part:
    solves: ClassVar[tuple[ProblemKind, ...]] = (MINIMIZATION,)

    @property
    def depends_on_n(self) -> bool:
        """Whether its code counts up to n, so that copies of one small problem need not take the same steps."""
        return False


class Direction(Part, ABC):
    scaled: ClassVar[bool] = False
    """True if the direction carries its own length, so that a step of 1 is the natural first trial."""
    has_beta: ClassVar[bool] = False
    """True if it is -g + beta d, with a beta that the method gives."""
    is_steepest: ClassVar[bool] = False

    @abstractmethod
    def update(self, state: State) -> bool:
        """Set the next direction with `state.direct`, or return False to ask for a restart.

        An ArithmeticError says that the direction is undefined, and leaves the restart to the safeguard.
        """

    def reset(self, state: State) -> None:
        """Forget the past, since the next step is along -g. This is also called before the first step."""

    def storage(self, n: int) -> int:
        """Return how many numbers the direction stores."""
        return 0


class StepRule(Part, ABC):
    @abstractmethod
    def propose(self, line: Line) -> float:
        """Return the step that the line search begins with, or NaN if the rule has none."""


class LineSearch(Part, ABC):
    least_evaluations: ClassVar[int] = 1
    """The fewest values of f that any program with this search takes in one iteration."""

    @abstractmethod
    def search(self, line: Line) -> bool:
        """Try steps until the last one tried is acceptable. Return False if none is found."""

    def work_with(self, step: StepRule | None) -> None:
        """Learn the run's step rule, once before the first search, if it is asked for more than a first trial."""


def check_wolfe_constants(c1: float, c2: float) -> None:
    if not c1 < c2:
        raise OptionError("c2", f"'c2' must be above 'c1', which is {c1:g}")


class Restart(Part):
    def due(self, state: State) -> bool:
        """Tell whether to restart, before the next direction is formed."""
        return False

    def rejects(self, state: State) -> bool:
        """Tell whether to restart, now that the next direction is formed."""
        return False


class Move(Part, ABC):
    """What a method for equations does between its search and the next iterate."""

    solves = (EQUATIONS,)
    reached: PointRole = ""
    """What the last move ended at."""

    @abstractmethod
    def make(self, line: Line, passes: Callable[[Line], bool]) -> None:
        """Leave the next iterate in `line.x`, evaluated. `passes` tells if the line's last point passes the test."""


class Watch(Part, ABC):
    @abstractmethod
    def record(self, line: Line, after_search: bool) -> None:
        """Look at the method's own direction, even if the safeguard is going to set it aside; or else at its step."""

    @abstractmethod
    def extremes(self) -> dict[str, float]:
        """Return what was seen, by the names of its columns."""


class History(ABC):
    """What a method's formulas remember from earlier iterations."""

    @abstractmethod
    def record(self, state: State) -> None:
        """Take note of the start, or of the point that has just been accepted."""

    @abstractmethod
    def restart(self, state: State) -> None:
        """Forget what the method forgets at a restart."""

    @abstractmethod
    def storage(self, n: int) -> int:
        """Return how many numbers the history stores."""


class Solver(Part, ABC):
    """A whole method: ours, put together from parts, or another program's."""

    sees_stop: ClassVar[bool] = False
    """True if the stopping rule can change its iterates, and not only where they end."""

    @abstractmethod
    def solve(self, objective: Objective, observe: Observer | None = None) -> Result:
        """Minimize until `objective.stop` holds."""

    def storage(self, n: int) -> int:
        """Return how many numbers a run stores."""
        return 12 * n
