"""The tables of the five papers against the headings and row names that the papers print (model-transcribed).

The runs are made up, since only the layout is under test. A group of two columns is written `2*name`.
"""

import pandas as pd
import pytest

from optbench.config.experiment import Overrides, load
from optbench.reports.run_tables import tables
from optbench.results.columns import COLUMNS
from optbench.study.study import Study
from optbench.support.folders import CONFIGS

ALPHAS = "|".join(f"2*\N{GREEK SMALL LETTER ALPHA}_k{k}" for k in (1, 2, 3))
SIZES = "|12|36|360|1080|4320|8640|10000"
TWOPOINT = (
    f"1*|{ALPHAS}|2*hybrid",
    "Function" + "|NOF|NOI" * 4,
    "Powell|Wood|Canterl|Rosen|Cubic|Sum|Edeger|Beal|Shallow|Wolfe|Total",
)
THREETERM = "1*|2*New|2*FRCG|2*ZTCG|2*SHANNO", "Prob." + "|NOI|NOFG" * 4, "|".join([*map(str, range(1, 31)), "Total"])
STEPLENGTH = "2*|7*SSW (NOF)|7*NSSW (NOF)", "N.of Test|TEST FUNCTION" + SIZES * 2

PRINTED = {
    "table1": TWOPOINT,
    **{f"twopoint/table{k}": TWOPOINT for k in (2, 3, 4)},
    **{f"threeterm/table{k}": THREETERM for k in (1, 2)},
    **{
        f"threeterm/table{k}": ("", f"Tools|{rival}|New", "NOI|NOFG")
        for k, rival in enumerate(["FRCG", "ZTCG", "SHANNO"] * 2, 3)
    },
    "pairconj/table1": (
        "2*|1*Standard pair conjugate algorithm|1*The proposed algorithm",
        "Test function|N|NOI (NOF)|NOI (NOF)",
        "Powell 4|100|1000|Wood 4|100|Sum 100|Dixon 100|Rosen 100|1000|Cubic 100|1000|Tri 100|Total",
    ),
    "pairconj/table2": (
        "",
        "Test function|N|Arm|New proposed 1|New proposed 2|New proposed 3",
        "Rosen 20|80|Powell 4|100|Wood 4|40|Wolf 4|20|Dixon 10|200|Cubic 20|60|Total",
    ),
    "selfscaling/table1": (
        "1*|3*Standard BFGS|3*New algorithm (3.2)",
        "N" + "|NOI|NOF|TIME" * 2,
        "10|100|500|1000|Total",
    ),
    **{
        f"selfscaling/table{k}": (
            f"1*Algorithm|5*{'Standard BFGS' if k < 6 else 'New algorithm (3.2)'} with N={n}",
            f"Problem|NOI|NOF|{f}|g|ITERM",
            "|".join([*map(str, range(1, 16)), "Total"]),
        )
        for k, n, f in zip(range(2, 10), [10, 100, 500, 1000] * 2, "FFFfffFf", strict=True)
    },
    "selfscaling/summary": ("", "Methods|NOI|NOF|TIME", "Standard BFGS|New algorithm (3.2)"),
    "steplength/table1": (*STEPLENGTH, "1 GEN-Dixon|2 TPQ|3 Per Quadratic|4 Quadratic|5 dqdric|6 GEN-start|7 BD1"),
    "steplength/table2": (
        *STEPLENGTH,
        "1 Recip|2 GEN-edger|3 GEN-Q1|4 GEN-Q2|5 Digonal4|6 Digonal6|7 GEN-Shallow|General TOTAL functions",
    ),
    "steplength/table3": ("", "N|Costs|NEW", "12 NOF|36 NOF|360 NOF|1080 NOF|4320 NOF|8640 NOF|10000 NOF"),
}


def drawn(name):
    experiment = load(CONFIGS / f"{name}.yaml", Overrides())
    figures = {
        "status": "converged",
        "solved": True,
        "noi": 5,
        "nof": 9,
        "f": 22.3407562,
        "gnorm": 1.63,
        "seconds": 0.04,
    }
    rows = [
        {"problem": instance.label, "n": instance.n, "algorithm": algorithm.label, "start": "", "noise": 0, **figures}
        for instance in experiment.instances
        for algorithm in experiment.algorithms
    ]
    runs = pd.DataFrame(rows, columns=COLUMNS)
    return tables(Study(name, experiment.title, runs, experiment.baseline, layout=experiment.layout))


@pytest.mark.parametrize("name", PRINTED)
def test_groups_headings_and_row_names_are_the_printed_ones(name):
    table, *others = drawn(name)
    rows = [*table.rows, *table.foot]
    assert (
        "|".join(f"{span}*{group!s}" for group, span in table.groups()),
        "|".join(str(heading) for _, heading in table.columns),
        "|".join(" ".join(str(cell.printed) for cell in row[: table.stubs]).strip() for row in rows),
    ) == PRINTED[name]
    assert str(table.title).startswith("The table" if "summary" in name else f"Table ({name[-1]})")
    additions = ["Our addition, not in the paper"] if name == "table1" else []
    assert [str(other.title).partition(":")[0] for other in others] == additions


def test_every_table_is_listed():
    configs = {path.relative_to(CONFIGS).with_suffix("").as_posix() for path in CONFIGS.rglob("table*.yaml")}
    assert configs == PRINTED.keys() - {"selfscaling/summary"}


def test_numbers_have_the_printed_formats():
    (table,) = drawn("selfscaling/table2")
    assert [cell.text for cell in table.rows[0]] == ["1", "5", "9", "22.3407562", "0.163E+01", "4"]
    assert table.notes[0] == "TIME= 0:00:00.60"
    assert [cell.text for cell in drawn("threeterm/table3")[0].rows[0]] == ["NOI", "100", "100.00"]
