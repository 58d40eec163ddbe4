"""The paragraphs that describe the methods of an experiment completely enough to program them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from optbench.core.problem import EQUATIONS, MINIMIZATION
from optbench.methods.recipe import Algorithm, Recipe
from optbench.methods.registry import PartSpec
from optbench.methods.searches import acceleration
from optbench.methods.searches.derivative_free import TwoSided
from optbench.methods.statement import NEXT_POINT, FirstTrial
from optbench.render.mathematics.symbols import Glossary
from optbench.render.text import Citation, Quoted, Text, Words, cited, in_a_row, say, sentences, slug
from optbench.reports.statements import (
    SetStatement,
    declared,
    equal_to,
    gaps,
    of_formulas,
    of_part,
    of_stop,
    render_statement,
    set_off,
    shared,
)
from optbench.results.layout import Layout
from optbench.support.wording import counted, how_often, works

_ITERATION = (
    r"seeks a minimum of $f \colon \mathbb{R}^n \to \mathbb{R}$ by the iteration $x_{k+1} = x_k + \alpha_k d_k$, "
    r"with $d_0 = -g_0$. We write $g(x) = \nabla f(x)$, $f_k = f(x_k)$, $g_k = g(x_k)$, $s_k = x_{k+1} - x_k$ and "
    r"$y_k = g_{k+1} - g_k$, and $\lVert \cdot \rVert$ is the Euclidean norm."
)
_ITERATION_FOR_EQUATIONS = (
    r"seeks a point of a closed convex set $C \subseteq \mathbb{R}^n$ at which $F(x) = 0$. We write $F_k = F(x_k)$, "
    r"$s_k = x_{k+1} - x_k$ and $y_k = F_{k+1} - F_k$, $\lVert \cdot \rVert$ is the Euclidean norm, and $P_C$ is the "
    "projection onto $C$."
)
_MOST_NAMES = 12


def method_paragraphs(
    algorithms: Sequence[Algorithm],
    layout: Layout,
    runs: pd.DataFrame | None = None,
    proposed: str | None = None,
    with_stop: bool = True,
) -> list[Text]:
    """The proposed method comes first. With the runs, the text says how often the safeguard was needed."""
    writer = _MethodWriter(sorted(algorithms, key=lambda algorithm: algorithm.label != proposed), layout, runs)
    paragraphs = [writer.opening(proposed)]
    if writer.kind == EQUATIONS:
        paragraphs += writer.steps()
    else:
        paragraphs += [*writer.methods(writer.algorithms), writer.searches(), writer.first_trials()]
    paragraphs += [writer.restarts(), writer.stopping() if with_stop else Text()]
    return [paragraph for paragraph in paragraphs if paragraph]


def stopping_rules(algorithms: Sequence[Algorithm], layout: Layout) -> Text:
    return _MethodWriter(algorithms, layout, None).stopping()


class _MethodWriter:
    def __init__(self, algorithms: Sequence[Algorithm], layout: Layout, runs: pd.DataFrame | None) -> None:
        self.algorithms, self.layout, self.runs = algorithms, layout, runs
        self.kind = algorithms[0].stop.kind
        has_inertia = any(algorithm.recipe.inertia for algorithm in algorithms)
        self.glossary = Glossary(self.kind.vector, {NEXT_POINT: "u_{k+1}"} if has_inertia else {})
        self.loops = [algorithm for algorithm in algorithms if not algorithm.recipe.solver]
        """The algorithms that are made of our parts, and are not whole programs."""

    def name(self, algorithm: Algorithm) -> Text:
        return self.layout.name(algorithm.label)

    def opening(self, proposed: str | None) -> Text:
        names = list(map(self.name, self.algorithms))
        if len(names) > _MOST_NAMES:
            compared = say("We compare {}.", counted(len(names), "method"))
        elif proposed and len(names) > 1:
            compared = say("We compare the proposed method, {}, with {}.", names[0], in_a_row(names[1:]))
        else:
            compared = say("We compare {}." if len(names) > 1 else "We test {}.", in_a_row(names))
        if not self.loops:
            meaning = (
                "F_k = F(x_k)$ for the residual" if self.kind == EQUATIONS else r"g_k = \nabla f(x_k)$ for the gradient"
            )
            return sentences(compared, say(f"We write ${meaning} at iteration $k$."))
        subject = Text("Each method")
        if len(self.loops) == 1:
            subject = Text(self.name(self.loops[0]))
        elif len(self.loops) < len(self.algorithms):
            subject = say("Each of {}", in_a_row(map(self.name, self.loops)))
        if self.kind == MINIMIZATION:
            return sentences(compared, say(f"{{}} {_ITERATION}", subject), self._conjugate())
        rules = (rule for algorithm in self.algorithms for rule in algorithm.recipe.all_rules)
        has_f = any(rule.names & {"f", "f_old", "f_new", "f0"} for rule in rules) or any(
            _search(own).cls is TwoSided for own in self.loops
        )
        return sentences(
            compared,
            say(f"{{}} {_ITERATION_FOR_EQUATIONS}", subject),
            say(r"Also, $f(x) = \lVert F(x) \rVert^2$ and $f_k = f(x_k)$.") if has_f else "",
            say("The start $x_0$ is not projected. With $k = 0$, the steps are these."),
        )

    def _conjugate(self) -> Text:
        conjugate = [own for own in self.loops if own.recipe.direction and own.recipe.direction.build().has_beta]
        text = r"{} direction is $d_k = -{g}_k + \beta_k d_{k-1}$ for $k \ge 1$."
        return say(text, self._for(conjugate, "the"), g=self.kind.vector) if conjugate else Text()

    def steps(self) -> list[Text]:
        """State the methods for equations as one algorithm, and after it the other programs."""
        programs = self.methods([own for own in self.algorithms if own.recipe.solver])
        if not self.loops:
            return programs
        recipes = {own: own.recipe for own in self.loops}
        unless = " unless another is stated" * any(recipe.first_direction for recipe in recipes.values())
        moves = {own: self._after_direction(own, each.move) for own, each in recipes.items() if each.move}
        inertial = {own: self._after_direction(own, each.inertia) for own, each in recipes.items() if each.inertia}
        last = [say("Step 5. Increase $k$ by 1{}.", "" if inertial else ", and go to Step 1")]
        if inertial:
            others = say("For the other methods, $x_k = u_k$.") if len(inertial) < len(recipes) else Text()
            last += [*self._shared("the", "point $x_k$", inertial), others, say("Go to Step 1.")]
        return [
            say("Step 1. Stop if $x_k$ passes the stopping test."),
            sentences(
                say("Step 2. Compute the direction $d_k$. The first is $d_0 = -F_0${}.", unless), self._conjugate()
            ),
            *self.methods(self.loops),
            sentences(
                say(r"Step 3. Find the step $\alpha_k$, and set $z_k = x_k + \alpha_k d_k$."),
                self.first_trials(),
                self.searches(),
            ),
            sentences("Step 4.", *self._shared("the", "next point", moves)),
            sentences(*last),
            *programs,
        ]

    def _after_direction(self, algorithm: Algorithm, part: PartSpec) -> SetStatement:
        assert algorithm.recipe.direction
        return of_part(part, "move", self.glossary).after(
            of_part(algorithm.recipe.direction, "direction", self.glossary)
        )

    def _for(self, some: Sequence[Algorithm], article: str) -> Text:
        """Begin a sentence with its article, or with "For A and B," if it is not about all the methods."""
        if len(some) == len(self.algorithms):
            return Text(article.capitalize())
        return say("For {}, {}", in_a_row(map(self.name, some)), article)

    def methods(self, algorithms: Sequence[Algorithm]) -> list[Text]:
        """The proposed method has a paragraph of its own. The values of a sweep share one description."""
        families: dict[str, list[Algorithm]] = {}
        for algorithm in algorithms:
            families.setdefault(algorithm.family or algorithm.label, []).append(algorithm)
        each = [sentences(*self._family(members)) for members in families.values()]
        return [*each[:1], sentences(*each[1:])]

    def _family(self, members: Sequence[Algorithm]) -> list[Text]:
        first = members[0]
        family = self.layout.name(first.family or first.label)
        own_parts = (part for part in (first.recipe.solver, first.recipe.direction, first.recipe.step) if part)
        sources = {work.name or work.key: work for work in (*first.works, *works(part.source for part in own_parts))}
        opening = Text(_titled(family, first), Citation(tuple(sources.values())))
        short = str(family) if family.is_plain and re.fullmatch(r"[A-Za-z][A-Za-z0-9+-]{0,7}", str(family)) else ""
        directions, steps, firsts = (dict[Words, SetStatement]() for _ in range(3))
        for member in members:
            name, recipe = self.name(member), member.recipe
            if recipe.solver:
                directions[name] = of_part(recipe.solver, "solver", self.glossary)
            if recipe.direction:
                directions[name] = of_part(recipe.direction, "direction", self.glossary, short)
            if recipe.step:
                steps[name] = of_part(recipe.step, "step", self.glossary).after(directions[name])
            if recipe.first_direction:
                firsts[name] = of_part(recipe.first_direction, "direction", self.glossary).after(directions[name])
        found = []
        for subject, statements in (opening, directions), (family, firsts), (family, steps):
            for group in (groups := shared(statements)):
                variant = say("{}, as {},", subject, in_a_row(group)) if len(groups) > 1 else subject
                found.append(render_statement(variant, group))
        return found

    def _shared(self, article: str, noun: str, statements: Mapping[Algorithm, SetStatement]) -> list[Text]:
        """Write a sentence for each group of methods that share a statement."""
        found = []
        for group in shared({self.name(algorithm): own for algorithm, own in statements.items()}):
            members = [algorithm for algorithm in statements if self.name(algorithm) in group]
            found.append(render_statement(sentences(self._for(members, article), say(noun)), group))
        return found

    def searches(self) -> Text:
        statements = {}
        for algorithm in self.loops:
            statements[algorithm] = of_part(_search(algorithm), "line_search", self.glossary)
            if algorithm.recipe.accelerate:
                remark = say(acceleration.REMARK, cite=cited(acceleration.SOURCE))
                statements[algorithm] = statements[algorithm].with_remarks(remark)
        return sentences(*self._shared("the", r"step $\alpha_k$", statements))

    def first_trials(self) -> Text:
        trials = {own: trial for own in self.loops if (trial := declared(_search(own), "line_search").first_trial)}
        parts = self._shared(
            "the", "first trial step", {own: _first_trial(own, trial) for own, trial in trials.items()}
        )
        if symbols := dict(sorted(symbol for trial in trials.values() for symbol in trial.symbols)[::-1]):
            starts = " = ".join([*(symbol.replace("_k", "_0") for symbol in symbols), r"1/\lVert g_0 \rVert"])
            parts.append(Text("Here", set_off([starts, *map(" = ".join, symbols.items())], ".")))
        return sentences(*parts)

    def _restarts(self, recipe: Recipe) -> SetStatement:
        if not recipe.restarts:
            return SetStatement(
                Text("is restarted only by the safeguard below" if recipe.safeguard else "is never restarted")
            )
        declarations = {spec: declared(spec, "restart") for spec in recipe.restarts}
        clauses = [say(own.words, **gaps(spec)) for spec, own in declarations.items() if not own.formulas]
        if typed := [formula for own in declarations.values() for formula in own.formulas]:
            clauses.append(Text("if" if len(typed) == 1 else "if any of the following holds:"))
        found = of_formulas(
            say("is restarted with $d_k = -{g}_k$ {}", in_a_row(clauses, ", and "), g=self.kind.vector),
            typed,
            self.glossary,
        )
        constants = (constant for own in declarations.values() for constant in equal_to(own.constants))
        return replace(found, constants=(*found.constants, *constants))

    def restarts(self) -> Text:
        rules = self._shared("the", "iteration", {own: self._restarts(own.recipe) for own in self.loops})
        guarded = [algorithm for algorithm in self.loops if algorithm.recipe.safeguard]
        raw = [algorithm for algorithm in self.loops if not algorithm.recipe.safeguard]
        uphill = [algorithm for algorithm in self.loops if not algorithm.recipe.descent_check]
        if self.kind == EQUATIONS:  # for these, neither is anything to remark on
            raw = [own for own in raw if own.recipe.descent_check]
            uphill = [own for own in uphill if own.recipe.safeguard]
        parts = list(rules)
        if guarded:
            parts += [self._safeguard(guarded), self._safeguard_counts(guarded)]
        if raw:
            text = (
                "{} run has no safeguard: it fails if its direction is undefined or not a descent direction, or if the "
                "search along it fails."
            )
            parts.append(say(text, self._for(raw, "a")))
        if uphill:
            text = "{} test for descent is left out, so the direction goes to the line search as it is."
            parts.append(say(text, self._for(uphill, "the")))
        return sentences(*parts)

    def _safeguard(self, guarded: Sequence[Algorithm]) -> Text:
        text = (
            "{} safeguard restarts the iteration with $d_k = -{g}_k$ whenever $d_k$ is undefined or not a descent "
            "direction, or the search along it fails{}. If the search along $-{g}_k$ fails, the run ends."
        )
        steps = ", and it replaces a proposed step that cannot be used" if any(a.recipe.step for a in guarded) else ""
        return say(text, self._for(guarded, "a"), steps, g=self.kind.vector)

    def _safeguard_counts(self, guarded: Sequence[Algorithm]) -> Text:
        """A last search along -g that fails gives no step, and is not counted."""
        if self.runs is None:
            return Text()
        totals = self.runs.groupby("algorithm")[["safeguards", "noi"]].sum()
        needed, never = [], []
        for algorithm in guarded:
            times, iterations = map(int, totals.loc[algorithm.label])
            if times:
                name = self.name(algorithm)
                often = Quoted(how_often(times), slug(name, "safeguards"))
                in_all = Quoted(counted(iterations, "iteration"), slug(name, "iterations"))
                needed.append(say("{} in the {} of {}", often, in_all, name))
            else:
                never.append(self.name(algorithm))
        if not needed:
            return say("The safeguard changed no step.")
        if never:
            return say(
                "The safeguard changed the step {}, but never for {}.", in_a_row(needed), in_a_row(never, " or ")
            )
        return say("The safeguard changed the step {}.", in_a_row(needed))

    def stopping(self) -> Text:
        parts = self._shared("a", "run", {own: of_stop(own.stop, self.glossary) for own in self.algorithms})
        return sentences(*parts)


def _search(algorithm: Algorithm) -> PartSpec:
    assert algorithm.recipe.line_search
    return algorithm.recipe.line_search


def _first_trial(algorithm: Algorithm, trial: FirstTrial) -> SetStatement:
    recipe, usual = algorithm.recipe, say(trial.words, **gaps(_search(algorithm)))
    if trial.is_one_if_scaled and recipe.direction and getattr(recipe.direction.cls, "scaled", False) is True:
        usual = say("1, but in the first iteration and after a restart it is {}", usual)
    if trial.takes_proposal and recipe.step:
        usual = say(r"$\bar{\alpha}_k$ if that is defined and positive, and otherwise {}", usual)
    return SetStatement(say("is {}", usual))


def _titled(name: Text, algorithm: Algorithm) -> Text:
    """Add a method's title to its name, unless they say the same."""
    title = algorithm.printed_title.rstrip(".")
    if re.sub(r"'s|\W", "", title.casefold()) in ("", re.sub(r"\W", "", str(name).casefold())):
        return name
    return say("{} ({})", name, title)
