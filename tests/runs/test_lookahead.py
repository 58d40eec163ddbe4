from types import SimpleNamespace

from optbench.formula.function import Function
from optbench.formula.tree import FormulaText
from optbench.runs.pool import compile_ahead


def test_waiting_problems_reach_the_cache_until_a_worker_needs_the_parent(tmp_path, monkeypatch):
    monkeypatch.setenv("OPTBENCH_CACHE", str(tmp_path))
    functions = [Function(FormulaText(f"x[{k}]^2 + 0.4321"), (1.0,)) for k in (1, 9, 2, 3)]  # x[9] is refused
    waiting = [SimpleNamespace(run=SimpleNamespace(function=f, n=3, lanes=True, maths="portable")) for f in functions]
    answers = iter([False, False, False, True])
    compile_ahead(waiting, lambda: next(answers))
    assert len(list(tmp_path.glob("*.bin"))) == 2
