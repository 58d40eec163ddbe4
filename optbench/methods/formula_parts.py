"""Directions and step rules that are given by a formula."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from optbench.core import kernels
from optbench.core.line import Line
from optbench.core.parts import BOTH_KINDS, Direction, StepRule
from optbench.core.result import Halt, Status
from optbench.core.state import State
from optbench.formula.rule import Rule
from optbench.methods.directions.quasi_newton import TypedUpdate
from optbench.methods.registry import PartSpec, explained, part, spelled
from optbench.methods.statement import OWN_BETA, Statement


@part("direction", "steepest")
class Steepest(Direction):
    """The negative gradient."""

    is_steepest = True
    solves = BOTH_KINDS

    def update(self, state: State) -> bool:
        state.descend()
        return True

    def statement(self) -> Statement:
        return Statement("takes $d_k = -{g}_k$")


@dataclass
class Beta(Direction):
    """The conjugate gradient direction d_new = -g + beta d."""

    formula: Rule

    has_beta = True
    solves = BOTH_KINDS

    def __post_init__(self) -> None:
        self._beta = self.formula.function

    def reset(self, state: State) -> None:
        state.beta_new = 0.0

    def update(self, state: State) -> bool:
        state.beta_new = beta = self._beta(state)
        g = state.g  # this is `state.direct`, whose call would take a twentieth of a small iteration
        state.g_dnew, state.dnew_dnew = kernels.combine(-1.0, g, beta, state.d, state.d_new, g, state.lanes)
        return True

    def statement(self) -> Statement:
        return Statement("takes", [(OWN_BETA, " = ", self.formula)])


@dataclass
class Combination(Direction):
    """A direction that is any vector which a formula can form."""

    formula: Rule
    solves = BOTH_KINDS

    def update(self, state: State) -> bool:
        state.direct(*self.formula.function(state))
        return True

    def statement(self) -> Statement:
        return Statement("takes", [("d_k = ", self.formula)])


class FirstDirection(Combination):
    """Nothing can take its place, so a run ends if it is undefined."""

    def update(self, state: State) -> bool:
        with suppress(ArithmeticError):
            if super().update(state) and 0.0 < state.dnew_dnew < math.inf:
                return True
        raise Halt(Status.BREAKDOWN)

    def statement(self) -> Statement:
        return Statement("begins with", [("d_0 = ", self.formula)])


@dataclass
class Step(StepRule):
    """A first trial step from `formula`, and from `first_step` in the first iteration."""

    formula: Rule
    first_step: Rule | None = None
    solves = BOTH_KINDS

    def propose(self, line: Line) -> float:
        rule = self.formula if line.state.k else self.first_step
        if not rule and self.formula.uses_hessian:  # such a step seldom needs an earlier one
            rule = self.formula
        return rule.function(line.state) if rule else math.nan

    def statement(self) -> Statement:
        later = r"\bar{\alpha}_k = ", self.formula
        if self.first_step:
            return Statement("proposes the trial steps", [(r"\bar{\alpha}_0 = ", self.first_step), later])
        return Statement("proposes the trial step", [later])


FORMULA_PARTS: dict[str, type] = {"beta": Beta, "direction": Combination, "update": TypedUpdate, "step": Step}
"""The part for each key of a config whose value may be a formula."""


class FormulaSpec(PartSpec):
    """The part for a config's formula. Its name is the key that the formula stands under."""

    @classmethod
    def under(cls, key: str, **options: Any) -> "FormulaSpec":
        return cls(FORMULA_PARTS[key], key, tuple(options.items()), given=tuple(options))

    def __str__(self) -> str:
        options = dict(self.options)
        left_side = {"direction": "d", "update": "d = -H g, with the update H"}.get(self.name, self.name)
        text = f"{left_side} = {spelled(options['formula'])}{explained(self.rules)}"
        if "first_step" in options:
            text += f"; the first step is {spelled(options['first_step'])}"
        if options.get("scaling") == "initial":
            text += "; H starts as (s.y / y.y) I"
        return text
