"""How to read the profiles and the verdict. The page and the paper explain them in the same words."""

from collections.abc import Sequence

from optbench.report.comparison.inference import LEVEL
from optbench.report.comparison.judgement import Judgement
from optbench.report.comparison.pairs import NEARLY_AS_MANY
from optbench.report.conditions import at_each_condition
from optbench.report.mathematics.prose import Prose, say, sentences
from optbench.report.profiles import Profile
from optbench.report.setup.statements import cited
from optbench.report.study import Study
from optbench.support.wording import counted


def of_profiles(study: Study, profiles: Sequence[Profile]) -> Prose:
    kinds = {profile.kind for profile in profiles}
    parts = []
    if "performance" in kinds:
        parts.append(
            say(
                r"A performance profile@ shows the share of all problems that a method solves within $\tau$ times the "
                "least cost of any method.",
                cited("Dolan and Moré (2002)"),
            )
        )
    if "data" in kinds:
        share = "that it solves" if parts else "of all problems that a method solves"
        parts.append(
            say(r"A data profile@ shows the share @ within a budget $\tau$.", cited("Moré and Wild (2009)"), share)
        )
    solved = "meets its stopping rule" if study.terms else "is reported as a success"
    parts.append(
        say(
            "A problem counts as solved if the run @, whichever stationary point it reaches. A failed run has an "
            "infinite cost, and a problem that no method solves stays in the total. A higher curve is better.",
            solved,
        )
    )
    if not all(part.has_one_stop for part in at_each_condition(study)):
        parts.append(say("The curves of methods with different stopping rules are not comparable."))
    return sentences(*parts)


def of_verdict(judgement: Judgement) -> Prose:
    comparison = judgement.comparison
    focus = comparison.name(comparison.focus)
    correction: str = ""
    if comparison.tests > 1:
        correction = say(", with Holm's correction@ for the number of comparisons", cited("Holm (1979)"))
    rule = say(
        "We compare @ function by function, since the sizes and starts of one function are not independent. A method "
        "is called better than another on three conditions. First, Wilcoxon's signed-rank test@ must favour it at the "
        "@ level@. Second, it must solve at least @ as many problems, and not significantly fewer. Third, the "
        "bootstrap interval@ of its mean cost ratio must lie below 1, unless it solves significantly more problems.",
        say("@ with each of the other methods" if len(comparison.pairs) > 1 else "@ with the other method", focus),
        cited("Wilcoxon (1945)"), f"{LEVEL:.0%}", correction, f"{NEARLY_AS_MANY:.0%}", cited("Hesterberg (2015)"),
    )  # fmt: skip
    if judgement.tuning and judgement.tuning.is_split:
        problems = counted(comparison.cases, "problem")
        return sentences(rule, say("We use only the @ that played no part in the choice of parameters.", problems))
    return rule
