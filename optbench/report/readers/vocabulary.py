"""The words that programs and papers use for the columns of a run, and for its outcome."""

import re
import unicodedata

from optbench.core.result import SOLVED, Status

NOUNS = {
    "noi": "NOI", "nof": "NOF", "nog": "NOG", "seconds": "time", "cpu_seconds": "CPU time", "gnorm": "gradient norm",
    "start": "starting point", "n": "size",
}  # fmt: skip
"""What messages call the roles of columns."""
OWN_COLUMNS = ("restarts", "steepest", "safeguards", "timed_solves")
"""Counts that only our own files have, in a row for each run. Elsewhere such a heading may name a solver."""
OWN_TEXTS = ("reason", "setup")

BEFORE_A_SOLVER = ("the", "our", "standard", "classical", "classic", "original", "modified", "proposed")
AFTER_A_SOLVER = ("method", "algorithm", "formula")
"""Words that only go with the name of a solver, as in "Standard HS" and "New method"."""

_NAMES = {
    "problem": "problems problemname prob name function functions func testfunction testfunctions testproblem instance",
    "algorithm": "algorithms algorithmname alg algo solver solvers solvername method methods optimizer",
    "n": "dim dims dimension dimensions size nvar nvars variables",
    "start": "startingpoint startpoint initialpoint initialpoints initialguess x0 seed run repeat rep trial",
    "solved": "success successful converged ok issolved isconverged",
    "status": "exit exitflag exitcode flag result outcome termination",
    "iterm": "",
    "noi": "ni nit iter iters itr niter iteration iterations noofiter noofiterations numberofiterations",
    "nof": (
        "nf nfe nfev nfv nfg nofg nfun feval fevals funeval funevals funceval fcnt fgcnt evals evaluations nevalobj "
        "funccount functionevaluations"
    ),
    "nog": "ng nge ngev njev geval gevals nevalgrad gradientevaluations",
    "seconds": "time sec secs cpu cput tcpu cputime runtime walltime elapsed elapsedtime",
    "cpu_seconds": "",
    "f": "fun fval fx fmin objective",
    "gnorm": "normg gradnorm gradientnorm",
    "noise": "",
}
_MEANINGS = {name.replace("_", ""): column for column, names in _NAMES.items() for name in (column, *names.split())}
_SHORT_MEANINGS = {"t": "seconds", "g": "gnorm", "it": "noi"}
"""These are understood only beside the name of a solver, since they could be such a name themselves."""
_UNIT = re.compile(r"(?<=\w)[\s_(\[/]+(s|secs?|seconds|ms)[)\]]?$", re.IGNORECASE)
_IN_BRACKETS = re.compile(r"(.+?)\s*[(\[](.+)[)\]]")
_SIZE = re.compile(r"(?<!\w)(?:n|dim|dimension)\s*=\s*(\d+(?:[,\s]\d{3})*)(?![\w.]\d|\w|\s*(?:,|and)\s*\d)", re.I)
_SUMMARY = re.compile(
    r"((grand |sub)?totals?|average|(geometric )?mean|median|percent(age)?s?|ratio|%)"
    r"([\s:(]+(of |number )*(no[ifg]+|n[ifg]e?|cpu|time|iter\w*|eval\w*|%)?\)?)*"
)

FAILURES = frozenset({
    "f", "fail", "failed", "failure", "nan", "-nan", "na", "n/a", "#n/a", "#num!", "null", "none",
    "inf", "+inf", "infinity", "∞", "-", "--", "---", "\N{EN DASH}", "\N{EM DASH}", "*", "**", "***",
})  # fmt: skip
"""What stands in place of a number for a run that failed."""
_OVER_A_LIMIT = re.compile(r"(>=?|≥)\s*\d[\d.,\s]*(e[-+]?\d+)?", re.IGNORECASE)

_YES = "true yes y t ok success successful solved optimal firstorder wahr vrai verdadero ja oui"
_NO = "false no n unsolved notsolved notconverged diverged stalled exception falsch faux falso nein non"
_LIMITS = {
    Status.ITERATION_LIMIT: "maxit maxiter maxiters maxiterations",
    Status.EVALUATION_LIMIT: "maxeval maxfev maxfun",
    Status.TIME_LIMIT: "maxtime timeout",
}


def spelling(words: str) -> str:
    """Return a name in the one form that all its spellings share, whatever their letter case and spaces."""
    return " ".join(unicodedata.normalize("NFKC", words).casefold().split())


def _letters(words: str) -> str:
    return re.sub(r"[\W_]", "", spelling(words))


_STATUSES = {
    **dict.fromkeys(_YES.split(), Status.CONVERGED.value),
    **dict.fromkeys(_NO.split(), "failed"),
    **{word: status.value for status, words in _LIMITS.items() for word in words.split()},
    **{_letters(status): status.value for status in Status},
}


def meaning(heading: str) -> str | None:
    """Return our name for a column, if we know its heading."""
    if known := _MEANINGS.get(_letters(heading)):
        return known
    if _MEANINGS.get(_letters(_UNIT.sub("", heading))) == "seconds":
        return "seconds"
    said_twice = _IN_BRACKETS.fullmatch(heading)  # as in "Dim (n)"
    if said_twice and meaning(said_twice[1]) == meaning(said_twice[2]):
        return meaning(said_twice[1])
    return None


def meaning_beside_a_solver(heading: str) -> str | None:
    return meaning(heading) or _SHORT_MEANINGS.get(_letters(heading))


def in_milliseconds(heading: str) -> bool:
    return bool((unit := _UNIT.search(heading)) and unit[1].casefold() == "ms")


def stated_size(text: str) -> str | None:
    """Return the digits of the size that a caption or heading such as "n = 100" states, if it states just one."""
    sizes = {re.sub(r"\D", "", size) for size in _SIZE.findall(text)}
    return sizes.pop() if len(sizes) == 1 else None


def status(word: str) -> str | None:
    """Return our name for an outcome, if we know the word. What follows a colon only gives the reason."""
    word = word.partition(":")[0].strip()
    if word.casefold() in FAILURES or _OVER_A_LIMIT.fullmatch(word):
        return "failed"
    return _STATUSES.get(_letters(word))


def failure(cell: str) -> str | None:
    """Return the status that a cell gives in place of a cost."""
    told = status(cell)
    return None if not told or is_solved(told) else told


def is_solved(status: str) -> bool:
    return status in SOLVED


def heads_percentages(caption: str) -> bool:
    """Tell whether a line is the caption of a table of percentages, which often follows a table of counts."""
    return bool(re.match(r"\W*(tab\w*\W*\w+\W+)?(the )?(percentages?|savings?)\b", caption, re.IGNORECASE))


def is_summary(label: str) -> bool:
    """Tell whether a row is named as one that sums up the others, such as "Total NOF"."""
    return bool(_SUMMARY.fullmatch(spelling(label)))
