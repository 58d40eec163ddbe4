"""Coverage-guided fuzzing of the parsers: any input is either read or refused with an InputError.

    pip install atheris
    python tests/fuzz/fuzz_parsers.py config -max_total_time=120
    python tests/fuzz/fuzz_parsers.py formula -max_total_time=120
    python tests/fuzz/fuzz_parsers.py data -max_total_time=120

Further arguments go to libFuzzer. A finding is saved in the working folder as crash-*; pass that file to repeat it.
"""

import logging
import os
import random
import re
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

from optbench.config.keys import ALGORITHM_KEYS, PROBLEM_KEYS, TOP_KEYS

with atheris.instrument_imports(include=["optbench.config", "optbench.formula"], enable_loader_override=False):
    from optbench.support.encoding import decoded

    from optbench.config import experiment, limits
    from optbench.config.syntax import data_text
    from optbench.config.syntax.node import Node
    from optbench.formula.function import Function
    from optbench.formula.resolve import Definition
    from optbench.formula.rule import Rule
    from optbench.formula.rule_names import NAMES
    from optbench.formula.tree import ARGUMENTS, FormulaText
    from optbench.support import folders
    from optbench.support.errors import InputError

CONFIGS = [
    folders.STARTER.read_text(),
    "algorithms: [{name: dl, t: [1, 2], line_search: [armijo, {name: wolfe, c2: .5}]}]\nproblems: wood\ndimensions: 4",
    "algorithms:\n- &a {name: a, step: b, where: {b: 1/n}}\n- {<<: *a, name: b}\nproblems: {like: wood, sizes: 4}",
    "algorithms: lbfgs\nproblems: {name: a, f: 'r(1)', where: {r(i): 'x[i]*y[1]', y: [2]}, start: i, minimum: {1: 0}}",
    "algorithms: bb\nproblems: {collection: classic, properties: convex}\ndimensions: 4\nstarts: [2, {random: 2}]",
    "algorithms: fr\nproblems: {like: wood, stop: {norm: inf}, starts: [[1, 2], {point: 1/i}], measures: {a: 'x[1]'}}",
    "algorithms: fr\nproblems: {name: a, f: 'c*x[1]*A[1, 2]', where: {A: [[1, 2]]}, parameters: {c: [1, 2]}, start: 1}",
    "paper: twopoint\nreading: fair\ndimensions: [4]\nproblems: [wood]\nlayout: {metrics: [noi, f], rows: none}",
]
FORMULAS = [
    "sum(100*(x[i+1] - x[i]^2)^2 + (1 - x[i])^2, i, 1, n-1)",
    "sum(sum(x[j], j, 1, i)^2 + r(i) + prod(cos(x[j]/sqrt(j)), j, i, n, 2), i, 1, n)",
    "sum((x[mod(3*i, n) + 1] if i > 1 and not x[i] < 0 else c[floor(i/n) + 1]) * abs(x[i]), i, 1, n)",
    "max(0, dot(g, y) / dot(d, y), norm(g - 2*s)^2) if k > 1 else exp(-f)",
    "-g + dot(g, y) / norm_inf(d) * d - (y if alpha < 1 else s/2)",
]
TABLES = ["t,y\n0.5,1e3\n2,-3\n", 'Title\n\n"t";y\n0,5;1.234,5\n', "# t y\n 1.0D0  2\n 3 4\n", ",t\n0,1\n1,2\n"]
EDGES = ["0", "-1", "1e300", "1e-320", "9007199254740992", "inf", "0.5", "~", "[]", "{}", "''", "none", "n", "x"]
KEYS = [*TOP_KEYS, *ALGORITHM_KEYS, *PROBLEM_KEYS]
WHERE = (Definition(FormulaText("r(i)"), FormulaText("x[i]^3 - i")), Definition(FormulaText("c"), (1.0, 2.0)))


def fuzz_config(data):
    with suppress(InputError):
        experiment.read(decoded(data, "my.yaml", ""), Path("my.yaml"), experiment.Overrides())


def fuzz_formula(data):
    source = FormulaText(data.decode(errors="replace"))
    with suppress(InputError):
        (function := Function(source, (1.0,), where=WHERE)).check(6)
        for lanes in False, True:
            function.prepare(6, lanes)
    with suppress(InputError):
        Function(FormulaText("x[1]"), source, where=WHERE).check(6)
    for kind in NAMES:
        with suppress(InputError):
            assert Rule.of(kind, source).function


def fuzz_data(data):
    for columns in [], [Node("t", "my.yaml")], [Node("2", "my.yaml")]:
        with suppress(InputError):
            array = data_text.from_text(data, "d.csv", columns)
            assert array.size
            assert abs(array).max() < float("inf")


def word_mutator(seeds, extra):
    """Half of the time a word is swapped, since changes of single bytes rarely get past the syntax."""
    words = sorted({*re.findall(r"[\w.]+|\[[^][]*\]|\([^()]*\)|\{[^{}]*\}", " ".join(seeds)), *extra})

    def mutate(data, most, seed):
        choose = random.Random(seed)
        pieces = re.split(rb"([\w.]+)", data)
        if len(pieces) < 2 or choose.random() < 0.5:
            return atheris.Mutate(data, most)
        pieces[choose.randrange(1, len(pieces), 2)] = choose.choice(words).encode()
        return b"".join(pieces)[:most]

    return mutate


if __name__ == "__main__":
    targets = {"config": (fuzz_config, CONFIGS), "formula": (fuzz_formula, FORMULAS), "data": (fuzz_data, TABLES)}
    target, seeds = targets[sys.argv[1]]
    mutator = word_mutator(seeds, [*EDGES, *(KEYS if target is fuzz_config else ARGUMENTS)])
    logging.disable()
    limits.LARGEST_N = 10_000  # checking a formula takes O(n)
    with tempfile.TemporaryDirectory() as corpus, tempfile.TemporaryDirectory() as cache:
        os.environ["OPTBENCH_CACHE"] = cache  # keep the compiled formulas out of the user's cache
        for k, seed in enumerate(seeds):
            Path(corpus, str(k)).write_text(seed)
        repeating = any(Path(argument).is_file() for argument in sys.argv[2:])
        atheris.Setup([sys.argv[0], *sys.argv[2:], *([] if repeating else [corpus])], target, custom_mutator=mutator)
        atheris.Fuzz()
