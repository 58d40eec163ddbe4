"""Do the tests notice a small fault? python tests/mutation/mutate.py [--seed S] [--each K] [--only N ...]

For each area of the source, K seeded changes are made one at a time in a copy of the project, and the area's tests are
run. A change that they pass has survived: it shows a gap in the tests, unless it cannot alter any result.
"""

import argparse
import ast
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
PATIENCE = 600
"""The seconds after which the tests are taken to hang, which counts as noticing the fault."""

AREAS = {  # the source files, and the tests in the order in which they are tried
    "core": ("core/loop core/line core/state core/stop core/objective", "regression core methods api"),
    "methods": (
        "methods/searches/* methods/directions/* methods/two_point methods/pair_conjugate methods/restarts",
        "regression methods papers",
    ),
    "keys": (
        "runs/keys runs/source_code runs/start_point runs/store",
        "runs/test_keys.py runs/test_store.py regression runs",
    ),
    "statistics": (
        "analysis/inference analysis/pairs reports/profiles results/costs",
        "analysis reports/test_profiles.py reports/test_run_tables.py results reports cli",
    ),
    "audit": (
        "papers/cells papers/claims papers/anomalies papers/print_checks papers/established papers/nested_runs "
        "papers/printed papers/published_file papers/auditing",
        "papers",
    ),
}
SWAPS = {
    ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult, ast.And: ast.Or, ast.Or: ast.And,
    ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Gt: ast.LtE, ast.GtE: ast.Lt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq,
}  # fmt: skip


@dataclass(frozen=True)
class Mutation:
    path: Path
    old: ast.expr
    new: ast.expr

    def __str__(self) -> str:
        place = f"{self.path.relative_to(ROOT)}:{self.old.lineno}"
        return f"{place}: {ast.unparse(self.old)[:60]}  ->  {ast.unparse(self.new)[:60]}"

    def source(self) -> bytes:
        lines, old = self.path.read_bytes().splitlines(keepends=True), self.old
        before = b"".join(lines[: old.lineno - 1]) + lines[old.lineno - 1][: old.col_offset]
        after = lines[old.end_lineno - 1][old.end_col_offset :] + b"".join(lines[old.end_lineno :])
        return before + f"({ast.unparse(self.new)})".encode() + after


def changed(node: ast.AST) -> ast.expr | None:
    match node:
        case ast.BinOp(left, op, right) if type(op) in SWAPS:
            return ast.BinOp(left, SWAPS[type(op)](), right)
        case ast.BoolOp(op, values):
            return ast.BoolOp(SWAPS[type(op)](), values)
        case ast.Compare(left, [op, *ops], rights) if type(op) in SWAPS:
            return ast.Compare(left, [SWAPS[type(op)](), *ops], rights)
        case ast.UnaryOp(ast.Not() | ast.USub(), operand):
            return operand
        case ast.Constant(bool(value)):
            return ast.Constant(not value)
        case ast.Constant(int(value)):
            return ast.Constant(value + 1)
        case ast.Constant(float(value)):
            return ast.Constant(value / 2 if value else 1.0)
    return None


def mutations(path: Path, node: ast.AST) -> Iterator[Mutation]:
    """Yield every change of an operator or a number, outside messages, decorators and annotations."""
    if new := changed(node):
        yield Mutation(path, node, new)
    for name, value in ast.iter_fields(node):
        if name not in ("annotation", "returns", "decorator_list"):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST) and not isinstance(child, ast.JoinedStr | ast.Raise):
                    yield from mutations(path, child)


def passes(copy: Path, tests: str) -> bool:
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-x",
        "-q",
        "--keep-duplicates",
        *(f"tests/{name}" for name in tests.split()),
    ]
    environment = os.environ | {"PYTHONPATH": str(copy)}
    with subprocess.Popen(command, cwd=copy, env=environment, stdout=subprocess.DEVNULL, start_new_session=True) as run:
        try:
            return run.wait(PATIENCE) == 0
        except subprocess.TimeoutExpired:
            os.killpg(run.pid, signal.SIGKILL)
            return False


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--each", type=int, default=8)
    parser.add_argument("--only", type=int, nargs="+", help="the numbers of the changes to try")
    options = parser.parse_args()
    number = tried = noticed = 0
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copytree(ROOT, Path(folder, "copy"), ignore=shutil.ignore_patterns(".*", "__pycache__")))
        for area, (modules, tests) in AREAS.items():
            paths = [path for module in modules.split() for path in sorted(ROOT.glob(f"optbench/{module}.py"))]
            possible = [each for path in paths for each in mutations(path, ast.parse(path.read_bytes()))]
            chosen = dict(enumerate(random.Random(f"{options.seed} {area}").sample(possible, options.each), number + 1))
            number += options.each
            chosen = {k: mutation for k, mutation in chosen.items() if not options.only or k in options.only}
            if chosen and not passes(copy, tests):
                sys.exit(f"the tests of {area} fail without any change")
            for k, mutation in chosen.items():
                target = copy / mutation.path.relative_to(ROOT)
                target.write_bytes(mutation.source())
                survived = passes(copy, tests)
                shutil.copyfile(mutation.path, target)
                tried, noticed = tried + 1, noticed + (not survived)
                print(f"{k:3} {'SURVIVED' if survived else 'noticed '} {mutation}", flush=True)
    print(f"The tests noticed {noticed} of {tried}.")


if __name__ == "__main__":
    main()
