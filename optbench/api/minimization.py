"""Minimize one function from Python, with the arguments of `scipy.optimize.minimize`."""

import inspect
import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from optbench.api.scipy_arguments import USED_OPTIONS, Method, Settings, read_settings
from optbench.config import limits
from optbench.config.problems import catalogue
from optbench.config.syntax.node import Node
from optbench.core.objective import Objective
from optbench.core.parts import Observer
from optbench.core.problem import PORTABLE, SYSTEM, Problem, Vector
from optbench.core.result import CAPPED, SCIPY_NAMES, Halt, Result, Status
from optbench.core.state import State
from optbench.formula.function import Function
from optbench.machine.extension import load_kernels
from optbench.methods.recipe import NO_OFFSET
from optbench.plugins.finite_differences import USUAL_STEPS, Differences, gradient_complaint
from optbench.plugins.plugin_errors import vector_of
from optbench.plugins.python_problem import UserCodeError, differenced_problem, python_problem, start_vector
from optbench.support.errors import InputError
from optbench.support.wording import listed

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

Gradient = Callable[..., Any] | bool | str | None

_SCIPY_STATUS = {**dict.fromkeys(CAPPED, 1), Status.NON_FINITE: 3, Status.UNBOUNDED: 3, Status.INTERRUPTED: 99}
_SCIPY_ENTRIES = ("x", "fun", "jac", "nit", "nfev", "njev", "success", "message", "allvecs")
_STUCK = (Status.SEARCH_FAILED, Status.UPHILL, Status.GAVE_UP)
"""The endings that a wrong gradient usually causes."""


def get_problem(name: str, n: int | None = None, *, maths: str = PORTABLE) -> Problem:
    """Return a built-in problem. It has its standard start `x0`, and `evaluate(x)` gives f and the gradient."""
    entry = catalogue.find(Node.of(name, "get_problem"))
    asked = Node.of(entry.sizes.usual if n is None else n, "get_problem: n")
    if not entry.sizes.allows(size := limits.dimension(asked)):
        raise InputError(f"get_problem: '{name}' needs {entry.sizes}, not n = {size}. Use {entry.sizes.nearest(size)}.")
    limits.check_storage(entry.name, size, 3 * size, asked)
    assert isinstance(entry.function, Function)
    return entry.function.problem(entry.name, size, maths=_checked_maths(maths))


def minimize(
    fun: Problem | Callable[..., Any],
    x0: ArrayLike | None = None,
    args: Any = (),
    method: Method = "hz",
    jac: Gradient = None,
    hess: Any = None,
    hessp: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    tol: float | None = None,
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
    *,
    stop: Mapping[str, Any] | None = None,
    maths: str = PORTABLE,
) -> Result:
    """Minimize a problem from `get_problem`, or a function as `scipy.optimize.minimize` takes it.

    `method`, `stop` and `maths` are written as in a config. `jac` is a function, or True if `fun` returns f and the
    gradient, or one of SciPy's "2-point", "3-point" and "cs". Without it central differences are used. `nfev` includes
    the calls for differences. `tol` is the tolerance on the gradient's 2-norm. `options` takes SciPy's gtol, norm,
    maxiter, maxfun, c1, c2, maxcor, eps, finite_diff_rel_step, return_all and disp. `callback(x)` or
    `callback(intermediate_result)` follows each iteration, and may raise StopIteration.
    """
    if bounds is not None or constraints:
        raise InputError("optbench's methods take no bounds and no constraints. Try SciPy's L-BFGS-B or SLSQP.")
    settings = read_settings(method, tol, options, stop)
    if settings.ignored:
        _warn_of_ignored(settings.ignored)
    algorithm, differences = settings.algorithm, _differences(fun, jac, settings)
    counting = _Counting(fun) if differences and callable(fun) else None
    args = args if isinstance(args, tuple) else (args,)
    problem = _problem(counting or fun, x0, args, jac, differences)
    if algorithm.recipe.uses_hessian and (callable(hessp) or callable(hess)):
        product = hessp if callable(hessp) else lambda x, v, *more: hess(x, *more) @ v
        problem = replace(problem, hessian=lambda x, v: vector_of(product(x.copy(), v.copy(), *args), len(x)).copy())
    elif hess is not None or hessp is not None:
        warnings.warn("this method does not use the Hessian", RuntimeWarning, stacklevel=2)
    solver = algorithm.recipe.build()
    limits.check_storage(algorithm.label, problem.n, solver.storage(problem.n), Node(None, "minimize"))
    load_kernels()  # before a limit on the time begins
    points: list[Vector] | None = [] if settings.return_all else None
    objective = Objective(problem, algorithm.stop, maths=_checked_maths(maths))
    try:
        result = solver.solve(objective, _observer(callback, points))
    except UserCodeError as error:
        raise error.__cause__ or error from None
    result.x, result.jac, result.allvecs = result.x.copy(), result.jac.copy(), points  # views would keep all the memory
    for name, change in algorithm.offset.added(result.nit).items() if algorithm.offset != NO_OFFSET else ():
        setattr(result, SCIPY_NAMES[name], max(0, getattr(result, SCIPY_NAMES[name]) + change))
    if counting:
        result.nfev = max(0, counting.calls + algorithm.offset.nof)
    elif result.status in _STUCK and not isinstance(fun, Problem):
        result.hint = _gradient_hint(problem)
    if settings.display:
        print(f"{result.message}: f = {result.fun:g} after {result.nit} iterations and {result.nfev} evaluations")
    return result


@dataclass
class _Counting:
    """A function that counts its calls, those for finite differences too."""

    function: Callable[..., Any]
    calls: int = 0

    def __call__(self, *arguments: Any) -> Any:
        self.calls += 1
        return self.function(*arguments)


def scipy_method(
    method: Method = "hz", *, jac: str | None = None, maths: str = PORTABLE
) -> Callable[..., "OptimizeResult"]:
    """Wrap one of our methods for `scipy.optimize.minimize(fun, x0, jac=jac, method=scipy_method("hz"))`.

    SciPy does not tell a method of this kind that the call has jac="2-point", "3-point" or "cs", so give that here.
    """
    read_settings(method, None, None, None)  # so that a mistake shows here
    scheme = None if jac is None else Node.of(jac, "scipy_method").choice(USUAL_STEPS, "jac")
    return _ScipyMethod(method, scheme, _checked_maths(maths))


@dataclass(frozen=True, eq=False)
class _ScipyMethod:
    """It is a class so that it can be pickled, as SciPy's parallel front ends need."""

    method: Method
    scheme: str | None
    maths: str

    def __call__(
        self,
        fun: Callable[..., Any],
        x0: ArrayLike,
        args: Any = (),
        jac: Gradient = None,
        hess: Any = None,
        hessp: Any = None,
        bounds: Any = None,
        constraints: Any = (),
        callback: Callable[..., Any] | None = None,
        tol: float | None = None,
        **options: Any,
    ) -> "OptimizeResult":
        from scipy.optimize import OptimizeResult

        # SciPy requires a custom method to accept any option, since its own list of arguments may grow.
        used = {name: value for name, value in options.items() if name.casefold() in USED_OPTIONS}
        if ignored := tuple(name for name, value in options.items() if name not in used and value is not None):
            _warn_of_ignored(ignored)
        if jac and self.scheme:
            raise InputError(f"scipy_method: jac={self.scheme!r} estimates a gradient, but the call has one; keep one")
        jac = jac or self.scheme
        result = minimize(
            fun, x0, args, self.method, jac, hess, hessp, bounds, constraints, tol, callback, used, maths=self.maths
        )
        entries = {name: result[name] for name in _SCIPY_ENTRIES if name in result}
        return OptimizeResult(entries, status=0 if result.success else _SCIPY_STATUS.get(result.status, 2))


def _warn_of_ignored(options: tuple[str, ...]) -> None:
    from scipy.optimize import OptimizeWarning

    warnings.warn(f"Unknown solver options for this method: {listed(options)}", OptimizeWarning, stacklevel=3)


def _checked_maths(maths: str) -> str:
    return maths if maths == PORTABLE else Node.of(maths, "maths").choice((PORTABLE, SYSTEM), "maths")


def _differences(fun: Any, jac: Any, settings: Settings) -> Differences | None:
    """Return the finite differences that stand in for the gradient, or None if a gradient is supplied."""
    if jac is True or callable(jac) or isinstance(fun, Problem):
        return None
    if jac is None or jac is False:
        return Differences("3-point", settings.relative_step, settings.absolute_step)
    if isinstance(jac, str) and jac in USUAL_STEPS:
        return Differences(jac, settings.relative_step)  # as in SciPy, `eps` goes with jac=None only
    schemes = ", ".join(map(repr, USUAL_STEPS))
    raise InputError(f"minimize: 'jac' must be a function, True, None, or one of {schemes}, not {jac!r:.60}")


def _problem(
    fun: Any, x0: ArrayLike | None, args: tuple[Any, ...], jac: Any, differences: Differences | None
) -> Problem:
    if isinstance(fun, Problem):
        if fun.feasible:
            raise InputError(f"minimize: {fun.name} is a system of equations. Solve it with optbench.run.")
        if args or jac not in (None, True):
            raise InputError(f"minimize: {fun.name} has its own gradient, and takes neither 'jac' nor 'args'")
        if x0 is None:
            return fun
        if len(start := start_vector("minimize", x0)) != fun.n:
            raise InputError(f"minimize: {fun.name} has {fun.n} variables, but x0 has {len(start)}")
        return replace(fun, x0=start)
    if not callable(fun):
        raise InputError(f"minimize: 'fun' must be a function or come from get_problem(name), but is {fun!r:.60}")
    if x0 is None:
        raise InputError("minimize: a function needs a start, as in minimize(fun, x0)")

    def with_args(function: Callable[..., Any]) -> Callable[..., Any]:
        return (lambda x: function(x, *args)) if args else function

    if not differences:
        return python_problem("fun", with_args(fun), x0, None if jac is True else with_args(jac))
    problem = differenced_problem("fun", with_args(fun), x0, differences)
    for steps in differences.relative, differences.absolute:
        if steps is not None and len(steps) not in (1, problem.n):
            raise InputError(f"options: give one step of finite differences or {problem.n}, not {len(steps)}")
    return problem


def _gradient_hint(problem: Problem) -> str:
    """Check a supplied gradient after a failure. A fault in the check must not cost the caller the result."""
    with suppress(Exception):
        if wrong := gradient_complaint(problem, Exception):
            return f"the gradient is wrong: {wrong}"
    return ""


def _observer(callback: Callable[..., Any] | None, points: list[Vector] | None) -> Observer | None:
    """Return what calls the callback after each iteration, and adds each point to `points`."""
    if callback is None and points is None:
        return None
    if callback is not None and not callable(callback):
        raise InputError(f"minimize: 'callback' must be a function, not {callback!r:.60}")
    wants_result = False
    with suppress(TypeError, ValueError):  # some built-in functions do not tell their signature
        wants_result = callback is not None and list(inspect.signature(callback).parameters) == ["intermediate_result"]

    def observe(state: State) -> None:
        if points is not None:
            points.append(state.x.copy())
        if callback is None or not state.k:
            return
        try:
            if wants_result:
                from scipy.optimize import OptimizeResult

                now = OptimizeResult(x=state.x.copy(), fun=state.f, jac=state.g.copy(), nit=state.k)
                callback(intermediate_result=now)
            else:
                callback(state.x.copy())
        except StopIteration:
            raise Halt(Status.INTERRUPTED) from None

    return observe
