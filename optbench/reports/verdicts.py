"""The verdicts in sentences, for the terminal, the page and the paper alike."""

import math
import re
from collections.abc import Iterator

from optbench.analysis.inference import LEVEL
from optbench.analysis.pairs import Comparison, Pair
from optbench.render.text import Quoted, Text, Words, in_a_row, say, sentences
from optbench.results.columns import cost_noun, of_kind
from optbench.results.terms import ASPECTS, under, without_options
from optbench.support.wording import counted, listed

_MOST_NAMES = 8
_CLAUSES = {
    "better": ("it is better than {}", "{} is/are better"),
    "worse": ("it is worse than {}", "{} is/are worse"),
    "cheaper": ("it is cheaper than {} but solves fewer problems", "{} is/are cheaper but less reliable"),
    "costlier": ("it is costlier than {} but solves more problems", "{} is/are costlier but more reliable"),
    "mixed": ("the results against {} are mixed", "the results of {} are mixed"),
    "no evidence": ("there is no evidence that it differs from {}", "there is no evidence either way for {}"),
    "implementation": ("its time is not comparable with that of {}", "the time of {} is not comparable with it"),
    "stop": (
        "it is not comparable with {}, since the stopping rules differ",
        "{} is/are not comparable with it, since the stopping rules differ",
    ),
}
"""What the conclusion says of a group of pairs: from the side of the proposed method, and of the baseline's rivals."""


def ratio_text(ratio: float) -> str:
    if math.isnan(ratio):
        return "-"
    return f"{ratio:.2f}" if ratio >= 0.1 else f"{ratio:.2g}"


def interval_text(low: float, high: float) -> str:
    """Two decimals may round an end to 1, and hide on which side of 1 it lies. Then there are three or four."""
    for decimals in (2, 3, 4):
        if all(end == 1 or round(end, decimals) != 1 for end in (low, high)):
            break
    return " to ".join(f"{end:.{decimals}f}" if end >= 0.1 else ratio_text(end) for end in (low, high))


def p_text(p: float) -> str:
    """The digits are cut off and not rounded, so that a p below the level never shows as the level."""
    return "< 0.001" if p < 0.001 else f"{math.floor(p * 1000) / 1000:.3f}"


def names(comparison: Comparison, labels: list[str], last: str = " and ") -> Text:
    shown: list[Words] = [comparison.name(label) for label in labels]
    if len(shown) > _MOST_NAMES:
        shown[_MOST_NAMES - 1 :] = [f"{len(shown) - _MOST_NAMES + 1:,} more"]
    return in_a_row(shown, last)


def conclusion(comparison: Comparison) -> Text:
    """Sum up the verdicts under one condition in a sentence, and those of any rematches in another."""
    pairs, focus = comparison.pairs, comparison.name(comparison.focus)
    if not pairs:
        text = say("There is no verdict: {} is the only algorithm.", focus)
    elif len(pairs) == 1:
        text = sentences(*(sentence(comparison, pair) for pair in (*pairs, *comparison.rematches)))
    else:
        opening = (
            "When {} is judged by failures and {}, " if comparison.proposed else "Against {}, by failures and {}: "
        )
        text = Text(say(opening, focus, cost_noun(comparison.metric)), _clauses(comparison, pairs), ".")
        if again := comparison.rematches:
            terms = "the line search and restart rule of each rival"
            terms = terms if comparison.proposed else "the same defaults on both sides"
            text = sentences(text, say("With {}, {}.", terms, _clauses(comparison, again)))
    return under_its_condition(comparison, text)


def under_its_condition(comparison: Comparison, text: Words) -> Text:
    return under(comparison.study.condition, text)


def _clauses(comparison: Comparison, pairs: list[Pair]) -> Text:
    clauses = []
    for kind, (of_the_proposed, of_the_others) in _CLAUSES.items():
        if labels := [comparison.other(pair) for pair in pairs if _kind(pair) == kind]:
            template = of_the_proposed if comparison.proposed else of_the_others
            template = template.replace("is/are", "is" if len(labels) == 1 else "are")
            clauses.append(say(template, names(comparison, labels, " or " if kind == "no evidence" else " and ")))
    unequal: dict[tuple[str, ...], list[str]] = {}
    for pair in pairs:
        if pair.differences and not pair.obstacle:
            unequal.setdefault(tuple(pair.differences), []).append(comparison.other(pair))
    if unequal:
        each = (
            say("from those of {} in {}", names(comparison, labels), listed(ASPECTS[aspect] for aspect in aspects))
            for aspects, labels in unequal.items()
        )
        clauses.append(
            say("but the settings of {} differ {}", comparison.name(comparison.focus), in_a_row(each, ", and "))
        )
    return in_a_row(clauses, "; ", "; ")


def _kind(pair: Pair) -> str:
    """Return the verdict or, where cost and failures point in opposite ways, which way the cost points."""
    if pair.verdict == "mixed" and pair.is_trade_off:
        return "cheaper" if pair.mean_ratio < 1 else "costlier"
    return pair.obstacle or pair.verdict


def reasons(comparison: Comparison) -> list[Text]:
    """Give a sentence for each pair, where the conclusion has no room for it."""
    pairs = [*comparison.pairs, *comparison.rematches] if len(comparison.pairs) > 1 else []
    return [sentence(comparison, pair) for pair in pairs]


def sentence(comparison: Comparison, pair: Pair) -> Text:
    name, baseline = comparison.name(pair.algorithm), comparison.name(pair.baseline)
    if pair.obstacle == "stop":
        return say("{} and {} are not comparable: their stopping rules differ.", name, baseline)
    if pair.obstacle:
        in_python, compiled = (name, baseline) if pair.algorithm in comparison.in_python else (baseline, name)
        return say(
            "The times of {name} and {baseline} are not comparable: {in_python} calls code in Python at every step, "
            "and {compiled} runs as compiled code, so the times measure the programs and not the methods.",
            name=name, baseline=baseline, in_python=in_python, compiled=compiled,
        )  # fmt: skip
    if pair.verdict == "mixed":
        template, grounds = "the results of {} against {} are mixed", _both_sides(comparison, pair)
    elif pair.verdict == "no evidence":
        template, grounds = "there is no evidence that {} is better or worse than {}", _chance(comparison, pair)
    else:
        template, grounds = f"{{}} is {pair.verdict} than {{}}", _grounds(comparison, pair)
    verdict = say(template if pair.terms_of else template.capitalize(), name, baseline)
    if pair.terms_of:
        first = next(each for each in comparison.pairs if comparison.other(each) == comparison.other(pair))
        taken = listed(ASPECTS[aspect] for aspect in first.differences if aspect not in pair.differences)
        verdict = Text(f"With the {taken or 'restart rule'} of ", comparison.name(pair.terms_of), ", ", verdict)
    return Text(verdict, ": ", grounds, _differences(pair), ".")


def _differences(pair: Pair) -> str:
    clauses = []
    for aspect, settings in pair.differences.items():
        own, other = map(without_options, settings)
        contrast = f"{own} against {other}"
        if own == other:
            constants = [setting.removeprefix(own).strip(" ()") or "its usual constants" for setting in settings]
            are_short = all(re.fullmatch(r"([^\W_]|[ =.,+-]){,40}", text) for text in constants)
            contrast = f"{own}, with {' against '.join(constants) if are_short else 'other settings'}"
        clauses.append(f"{ASPECTS[aspect]} ({contrast})")
    return f". However, they also differ in {listed(clauses)}" if clauses else ""


def quote(comparison: Comparison, pair: Pair, value: Words | int, what: str) -> Quoted:
    return comparison.study.quote(value, pair.algorithm, pair.baseline, "on its terms" * bool(pair.terms_of), what)


def _p(comparison: Comparison, pair: Pair) -> Text:
    text = p_text(pair.p_corrected)
    return Text("(", quote(comparison, pair, say("$p {}$", text if text.startswith("<") else f"= {text}"), "p"), ")")


def _grounds(comparison: Comparison, pair: Pair) -> Text:
    """If the cost or the number solved points the other way, the sentence admits it."""
    template = "it {solves} and {needs} {p}"
    if (pair.mean_ratio - 1) * pair.side < 0:
        template = "it {solves} {p}, although it {needs}"
    elif (pair.baseline_solved - pair.solved) * pair.side < 0:
        template = "it {needs} {p}, although it {solves}"
    return say(template, solves=_solved(comparison, pair), needs=_cost(comparison, pair), p=_p(comparison, pair))


def _both_sides(comparison: Comparison, pair: Pair) -> Text:
    """Say what the test found, and what stands against it."""
    template, ends = (
        "it {needs}, and {test}, but the interval of that mean ratio, {range}, includes 1",
        (pair.low, pair.high),
    )
    if pair.doubt == "chance":
        template = "it {solves}, but it {needs}, and the test favours neither {p}"
    elif pair.doubt == "failures" and _kind(pair) != "mixed":
        template = "it {needs}, and {test}, but it {solves}"
    elif pair.doubt in ("failures", "mean"):
        template = "{test}, but it {solves} and {needs}"
    elif pair.doubt == "rounding" and pair.band:
        template, ends = "it {needs}, and {test}, but rounding alone moves that ratio from {range}", pair.band
    return say(
        template,
        solves=_solved(comparison, pair),
        needs=_cost(comparison, pair),
        test=say("the test {} {}", "is in its favour" if pair.side < 0 else "goes against it", _p(comparison, pair)),
        p=_p(comparison, pair),
        range=quote(comparison, pair, interval_text(*ends), "rounding" if ends is pair.band else "interval"),
    )


def _chance(comparison: Comparison, pair: Pair) -> Text:
    if pair.wins == pair.losses == 0:
        return say("they tie on every problem")
    figures = say("it {} and {}", _solved(comparison, pair), _cost(comparison, pair))
    least_possible_p = comparison.tests * 2.0 ** (1 - pair.differing)
    if least_possible_p >= LEVEL:
        differing = quote(comparison, pair, counted(pair.differing, "function"), "differing")
        return say("{}, but their results differ on only {}, which is too few for the test", figures, differing)
    if pair.high < 1 or pair.low > 1:
        return say(
            "{}, but the test, which is stricter than the interval of that mean, cannot rule out chance {}",
            figures, _p(comparison, pair),
        )  # fmt: skip
    return say("{}, which may be chance {}", figures, _p(comparison, pair))


def _cost(comparison: Comparison, pair: Pair) -> Words:
    ratio, noun = pair.mean_ratio, cost_noun(comparison.metric)
    is_count = comparison.metric in of_kind("count", "work")
    if math.isnan(ratio):
        return "has no solved problem in common with it"
    if ratio >= 2:
        amount = f"{ratio:,.1f} times the"
    elif round(100 * ratio) == 100:
        amount = "about the same number of" if is_count else "about the same"
    elif ratio > 1:
        amount = f"{min(ratio - 1, 0.99):.0%} more"
    else:
        amount = f"{min(1 - ratio, 0.99):.0%} {'fewer' if is_count else 'less'}"
    where = "" if pair.solved == pair.baseline_solved == comparison.cases else " where both succeed"
    return say("needs {} {} on average{}", quote(comparison, pair, amount, "cost"), noun, where)


def _solved(comparison: Comparison, pair: Pair) -> Text:
    own, other, cases = (
        quote(comparison, pair, count, what)
        for what, count in (
            ("solved", pair.solved),
            ("other solved", pair.baseline_solved),
            ("problems", comparison.cases),
        )
    )
    if pair.solved == pair.baseline_solved:
        return say("solves as many problems ({} of {})", own, cases)
    more = "more" if pair.solved > pair.baseline_solved else "fewer"
    return say("solves {} problems ({} against {}, of {})", more, own, other, cases)


def quotable(comparison: Comparison) -> Iterator[Quoted]:
    """Yield the figures of every pair, whether its sentence happens to need them or not."""
    for pair in (pair for pair in comparison.pairs if not pair.obstacle):
        figures: dict[str, str | int] = {
            "verdict": pair.verdict, "wins": pair.wins, "ties": pair.ties, "losses": pair.losses,
            "mean ratio": ratio_text(pair.mean_ratio), "ratio of totals": ratio_text(pair.total_ratio),
            "solved": pair.solved, "other solved": pair.baseline_solved,
        }  # fmt: skip
        if not math.isnan(pair.low):
            figures["interval"] = interval_text(pair.low, pair.high)
        yield from (quote(comparison, pair, value, what) for what, value in figures.items())
        yield from (
            part for part in Text(_p(comparison, pair), _cost(comparison, pair)).parts if isinstance(part, Quoted)
        )
