"""An algorithm as data: which parts, with which options."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optbench.core.loop import Loop
from optbench.core.parts import Solver
from optbench.core.result import PointRole
from optbench.core.stop import Stop
from optbench.formula.rule import Rule, Scope
from optbench.formula.rule_history import RuleHistory
from optbench.methods.registry import PartSpec
from optbench.methods.searches import acceleration
from optbench.methods.watch import Watched
from optbench.support.wording import Work, works


@dataclass(frozen=True)
class Recipe:
    """A direction and a line search with their options, or else a whole `solver`."""

    direction: PartSpec | None = None
    line_search: PartSpec | None = None
    step: PartSpec | None = None
    restarts: tuple[PartSpec, ...] = ()
    accelerate: bool = False
    descent_check: bool = True
    solver: PartSpec | None = None
    safeguard: bool = True
    move: PartSpec | None = None
    """A method for equations has one."""
    inertia: PartSpec | None = None
    first_direction: PartSpec | None = None
    watch: tuple[tuple[str, Rule], ...] = ()

    @property
    def parts(self) -> tuple[PartSpec, ...]:
        of_equations = self.first_direction, self.move, self.inertia
        return tuple(
            filter(None, (self.solver, self.direction, self.step, self.line_search, *self.restarts, *of_equations))
        )

    @property
    def rules(self) -> list[Rule]:
        """The formulas of all the parts, and those that are watched."""
        return [*(rule for part in self.parts for rule in part.rules), *(rule for _, rule in self.watch)]

    @cached_property
    def all_rules(self) -> list[Rule]:
        return [own for part in self.parts for own in part.all_rules]

    @cached_property
    def uses_hessian(self) -> bool:
        return any(rule.uses_hessian for rule in self.all_rules)

    @property
    def _plugin_scopes(self) -> list[Scope]:
        return [scope for part in self.parts for scope in part.scopes]

    @cached_property
    def _remembers(self) -> bool:
        return bool(self._plugin_scopes) or any(rule.remembers for rule in self.rules)

    def load_functions(self, maths: str) -> None:
        """Compile the elementary functions that the formulas call, so that no run's time includes that."""
        for rule in (*self.all_rules, *(rule for _, rule in self.watch)):
            rule.load_functions(maths)

    def build(self) -> Solver:
        """Make a fresh solver, for one run."""
        if self.solver:
            return self.solver.build()
        assert self.direction is not None
        assert self.line_search is not None
        search = self.line_search.build()
        step = self.step.build() if self.step else None
        search.work_with(step)
        move = self.move.build() if self.move else None
        if self.inertia:
            inner, move = move, self.inertia.build()
            move.inner = inner
        return Loop(
            self.direction.build(),
            acceleration.Accelerated(search) if self.accelerate else search,
            step,
            [restart.build() for restart in self.restarts],
            self.descent_check,
            self.safeguard,
            RuleHistory(self.rules, self._plugin_scopes) if self._remembers else None,
            move,
            self.first_direction.build() if self.first_direction else None,
            Watched(self.watch) if self.watch else None,
        )

    def settings(self) -> dict[str, str]:
        """Describe each part in one line of text."""
        if self.solver:
            return {"solver": str(self.solver), "line search": "its own", "restart": "its own"}
        settings = {"direction": str(self.direction)}
        if self.step:
            settings["step"] = str(self.step)
        settings["line search"] = f"{self.line_search}, accelerated" if self.accelerate else str(self.line_search)
        settings |= {key: str(own) for key in ("first_direction", "move", "inertia") if (own := getattr(self, key))}
        settings["restart"] = ", ".join(map(str, self.restarts)) or "none"
        if not self.safeguard:
            settings["safeguard"] = "off"
        return settings


SURROUNDINGS = {"line_search": ("line_search", "accelerate", "move"), "restart": ("restarts", "descent_check")}
"""What should be equal when two directions or step rules are compared, with the fields of a recipe that make it up."""


@dataclass(frozen=True)
class Offset:
    """What is added to a printed count, to count as a paper does. `nof: -1` leaves out the value at the start."""

    noi: int = 0
    nof: int = 0
    nog: int = 0
    nof_per_iteration: int = 0
    noi_at_trial: int = 0
    nof_at_trial: int = 0
    """These two are added only if the run ends at a trial point."""
    noi_at_base: int = 0
    """This is added only if the run ends at a point that inertia gives."""

    @property
    def weights(self) -> tuple[tuple[int, int, int], ...]:
        """What each of a run's `features` adds to NOI, NOF and NOG."""
        always, at_trial = (self.noi, self.nof, self.nog), (self.noi_at_trial, self.nof_at_trial, 0)
        return always, (0, self.nof_per_iteration, 0), at_trial, (self.noi_at_base, 0, 0)

    @staticmethod
    def features(noi: int, ended_at: PointRole) -> tuple[int, ...]:
        return 1, noi, ended_at == "trial", ended_at == "base"

    def added(self, noi: int, ended_at: PointRole = "") -> dict[str, int]:
        changes = np.array(self.features(noi, ended_at)) @ self.weights
        return dict(zip(("noi", "nof", "nog"), changes.tolist(), strict=True))

    def changes(self) -> list[tuple[str, int, str]]:
        """Return each count that is changed, by how much, and the words for when."""
        when = "", " for each iteration", " if the run ends at a trial point", " if the run ends at an inertial point"
        rows = zip(self.weights, when, strict=True)
        return [
            (count, by, words)
            for row, words in rows
            for count, by in zip(("noi", "nof", "nog"), row, strict=True)
            if by
        ]


NO_OFFSET = Offset()


@dataclass(frozen=True)
class Algorithm:
    """One column of an experiment."""

    label: str
    recipe: Recipe
    stop: Stop
    title: str = ""
    works: tuple[Work, ...] = ()
    """Its own, without those of its parts."""
    printed_title: str = ""
    """As a paper puts it beside the name."""
    offset: Offset = NO_OFFSET
    built_in: str = ""
    """The built-in method whose direction and step it has, or nothing if they are the user's own."""
    family: str = ""
    """The label without the values of its sweep."""
    point: tuple[tuple[str, str], ...] = ()
    """The name of each axis of its sweep, with this column's value as it is written."""
    defaults: tuple[str, ...] = ()
    """Those of `SURROUNDINGS` that the config leaves to optbench."""

    def on_the_terms_of(self, rival: "Algorithm", aspects: Iterable[str]) -> "Algorithm":
        """Return this algorithm with some of its `SURROUNDINGS` taken from a rival."""
        taken = {name: getattr(rival.recipe, name) for aspect in aspects for name in SURROUNDINGS[aspect]}
        return replace(self, recipe=replace(self.recipe, watch=(), **taken), offset=NO_OFFSET)

    @property
    def sources(self) -> list[str]:
        """The works behind the method and its parts."""
        of_parts = works([*(part.source for part in self.recipe.parts), acceleration.SOURCE * self.recipe.accelerate])
        return list(dict.fromkeys(work.name or work.key for work in (*self.works, *of_parts)))
