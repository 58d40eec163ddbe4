"""The keys of a config, for the reader and for the schema."""

from dataclasses import dataclass
from typing import NamedTuple, get_args

from optbench.config.sizes import Sizes
from optbench.core.problem import PORTABLE, SYSTEM
from optbench.methods.moves import Exit
from optbench.methods.recipe import Offset
from optbench.results.layout import Figures, Layout
from optbench.support.options import NotNegativeInt

READINGS = ("as-run", "literal", "fair")
SUMMATIONS = ("lanes", "sequential")
MATHS = (PORTABLE, SYSTEM)


class KeySpec(NamedTuple):
    description: str
    forms: tuple[str | type | tuple[str, ...], ...]
    """What its value may be: a definition of the schema, a dataclass of options, or one of some words."""
    may_be_a_list: bool = False


def _one(description: str, *forms: str | type | tuple[str, ...]) -> KeySpec:
    return KeySpec(description, forms)


def _some(description: str, *forms: str | type | tuple[str, ...]) -> KeySpec:
    return KeySpec(description, forms, may_be_a_list=True)


@dataclass(frozen=True)
class Fitted:
    """The evidence for settings that `fit` chose. An audit cannot find it, since it sees no choice being made."""

    held_out_exact: NotNegativeInt
    held_out_counts: NotNegativeInt
    fits: bool


_WHERE = _one("Named formulas and data.", "where")
_PARAMETERS = _one("Named values; a list is swept.", "parameters")
_DATA = _some("Files that a Python plug-in reads; a change in one runs it again.", "text")
_DIMENSIONS = _some("The values of n.", "size")
_STARTS = _some("Factors of the standard start, points, or seeded random starts.", "start")

SHARED_KEYS = {
    "line_search": _some("A line search; a list gives a column for each.", "line_search"),
    "restart": _some("Rules that send a method back to -g.", "restarts"),
    "stop": _some("The stopping rule and its limits; lists are swept.", "swept_stop"),
    "safeguard": _one("Restart along -g where the method would otherwise fail.", "flag"),
    "offset": _one("Added to the counts, to match a paper's way of counting.", Offset),
    "watch": _one("Named formulas whose least and greatest values over a run are recorded.", "measures"),
    "relaxation": _some("For equations: the factor of the step to the hyperplane, as a number or a formula.", "text"),
    "exit_at_trial": _some("For equations: whether a trial that passes the test ends the run.", get_args(Exit)),
}
"""The keys that the top level of a config may set for all its algorithms."""
TOP_KEYS = {
    "title": _one("The heading of the tables.", "text"),
    "description": _one("A paragraph on the experiment, for reports.", "text"),
    "algorithms": _some("The columns. See: optbench list algorithms", "algorithm"),
    "problems": _some("The rows. See: optbench list problems", "problem"),
    "dimensions": _DIMENSIONS,
    "starts": _STARTS,
    **SHARED_KEYS,
    "baseline": _one("The algorithm that counts as 100%.", "text"),
    "summation": _one("The order in which sums are added.", SUMMATIONS),
    "maths": _one("Whose exp, sin and the like the formulas call.", MATHS),
    "layout": _one("The shape of the tables.", Layout),
    "figures": _one("The look of the plots.", Figures),
    "paper": _one("Take algorithms, problems and rules from this paper: a name or a folder.", "paper"),
    "table": _one("The number of the paper's table.", "text"),
    "reading": _one("How the paper is read.", READINGS),
    "published": _one("The printed table, for audit and fit.", "text", "mapping"),
    "fitted": _one("Written by fit: how its settings did on the held-out functions.", Fitted),
    "unknown": _one("The settings that fit searches.", "mapping"),
}

LOOP_KEYS = {
    "beta": _one("The beta of d = -g + beta d: a formula, or FILE.py:NAME.", "text", "mapping"),
    "direction": _one("A formula, a built-in direction, or FILE.py:NAME.", "text", "direction"),
    "update": _one("The next matrix H as a formula; the direction is -H g.", "text", "mapping"),
    "secant": _one("The vector that takes the place of y in a quasi-Newton method.", "text"),
    "step": _one("The first trial step: a formula, a built-in rule, or FILE.py:NAME.", "text", "step"),
    "first_step": _one("With a step formula, the trial step of the first iteration.", "text"),
    "variables": _one("Values that are carried from step to step.", "variables"),
    "accelerate": _one("Andrei's acceleration of the accepted step.", "flag"),
    "descent_check": _one("Restart on a direction that is not downhill.", "flag"),
    "first_direction": _one("For equations: the direction of the first iteration.", "text"),
    "inertia": _some("For equations: theta in x = u + theta (u - u_old), as a number or a formula.", "text"),
    "move": _one("For equations: hyperplane, trial, or a formula for the point that is projected.", "text"),
    **{
        key: SHARED_KEYS[key] for key in ("line_search", "restart", "safeguard", "relaxation", "exit_at_trial", "watch")
    },
}
"""The keys of an algorithm that set up our loop, and so do not go with a whole solver."""
EQUATION_KEYS = ("first_direction", "inertia", "move", "relaxation", "exit_at_trial")
ALGORITHM_KEYS = {
    "name": _one("A built-in algorithm, or the label of your own.", "label"),
    "method": _one("The built-in algorithm to start from.", "built_in"),
    "title": _one("A longer name, for reports.", "text"),
    "source": _one("The literature, as 'Authors (year)'.", "text"),
    "parameters": _PARAMETERS,
    "where": _WHERE,
    "solver": _one("A whole solver: a rival, or FILE.py:NAME.", "solver"),
    "data": _DATA,
    **LOOP_KEYS,
    **SHARED_KEYS,
}

FORMULA_KEYS = {
    "f": _one("A formula in x[i] and n, or FILE.py:NAME.", "text"),
    "equations": _one("In place of 'f': component i of F in F(x) = 0, or FILE.py:NAME.", "text"),
    "set": _one("For equations: lower and upper; lower and sum; or radius and centre.", "set", "none"),
    "start": _one("Numbers that repeat, a formula in i and n, or FILE.py:NAME.", "point"),
    "where": _WHERE,
    "parameters": _PARAMETERS,
    "gradient": _one("Component i as a formula; for a Python f, FILE.py:NAME or true.", "text", "flag"),
    "lower_bound": _one("A bound on f that solvers may use.", "number"),
    "sizes": _one("The sizes that the function allows; or a formula, such as size(A, 2).", "text", Sizes),
    "minimum": _one("A formula in n, or values by n.", "text", "mapping", "none"),
    "minimizer": _one("Written like 'start'.", "point"),
    "measures": _one("Named formulas or FILE.py:NAME, worked out at the last x.", "measures"),
    "image": _one("FILE.py:NAME, which turns the last x into a picture.", "plugin"),
    "check_gradient": _one("Compare the given gradient with finite differences.", "flag"),
}
"""The keys that define a problem, in a config or in a collection."""
RUN_KEYS = {
    "dimensions": _DIMENSIONS,
    "stop": _one("Changes to the stopping rule for this entry alone.", "stop"),
    "starts": _STARTS,
}
"""The top-level keys that an entry of `problems` may set for itself."""
PROBLEM_KEYS = {
    "name": _one("A built-in problem, or the label of your own.", "text"),
    "like": _one("The built-in problem to start from.", "text"),
    **RUN_KEYS,
    **FORMULA_KEYS,
    "instances": _one("The number of random instances. The parameter 'seed' counts up from its value.", "whole"),
    "data": _DATA,
}
SET_KEYS = {
    "collection": _some("Whole collections.", "collection"),
    "properties": _some("Keep the problems that have all of these.", "property"),
    "without": _some("Properties and problems to leave out.", "text"),
}
FILE_KEYS = {
    "file": _one("The path of a data file, from the config's folder.", "text"),
    "column": _some("A heading, or a number from 1.", "text"),
    "header": _one("Whether the first line holds headings.", "flag"),
    "decimal": _one("The decimal mark: point or comma.", "text"),
}
