"""Audits of a user's own config or folder. The bowl f = x^2 is solved in one step, which the tests rely on."""

import csv
import io
import re
import shutil
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

from optbench.config.experiment import Overrides, load
from optbench.papers.publication import read_publication
from optbench.papers.published_file import read_printed
from optbench.support.errors import InputError
from optbench.support.folders import CONFIGS
from optbench.tabular.hints import Hints

BOWL = "{name: bowl, f: 'sum(x[i]^2, i, 1, n)', start: [1]}"
CONFIG = f"published: t.csv\nalgorithms: [fr, prp+]\nproblems: [{BOWL}]\ndimensions: [2]\n"
HEADER = "table,problem,n,algorithm,metric,value\n"
PAPER = {
    "paper_yaml": "source: Author (2020)\nreadings:\n  as-run:\n    algorithms: [fr]\n    problems:\n      p1: bowl\n",
    "problems_yaml": "problems:\n  bowl: {f: 'sum(x[i]^2, i, 1, n)', start: [1]}\n",
    "table1_yaml": "paper: mine\ndimensions: [2]\n",
    "published_csv": HEADER + "1,p1,2,fr,noi,1\n",
    "claims_yaml": "- claim: It solves all\n  algorithm: fr\n  measure: solved\n",
}


def verdicts(audit):
    return {(cell.problem, cell.algorithm, cell.metric): cell.verdict for cell in audit.cells.itertuples()}


def test_one_config_and_a_table_as_printed_are_enough(cli, write, folder):
    write("Function;FR NI;PRP+ NI;DY NI\nBOWL;1;7;3\n", "t.csv")
    result = cli("audit", write(CONFIG), "--jobs", 1)
    assert " ".join(result.stdout.split()).startswith(
        "Audit of my.yaml Of 2 printed counts that we ran, 1 comes out exactly and 1 within 10%. A count is"
    )
    assert "1 count differs, and is unexplained." in result.stdout
    assert "Unexplained: " in result.stdout
    assert "Moves with rounding: " not in result.stdout
    assert "\nRow " in result.stdout  # one table needs no column of table numbers
    assert "\nmy.yaml (n = " in result.stdout
    assert "optbench fit my.yaml" in result.stderr
    assert cli("audit", "my.yaml", "--format", "markdown").stdout.startswith("## Audit of my.yaml\n")
    assert cli("audit", "my.yaml", "--format", "latex").stdout.startswith("\\section*{Audit of my.yaml}\n")
    for command, code in ("audit", 0), ("fit", 2):
        assert "optbench init --from t.csv" in cli(command, "t.csv", code=code).stderr
    assert re.search(r"BOWL +2 +PRP\+ +unexplained +NOI +7 +1", result.stdout)
    assert "t.csv:2: my.yaml does not run the algorithm 'DY'" in result.stderr
    assert list(csv.reader(io.StringIO(cli("audit", "my.yaml", "--format", "csv").stdout))) == [
        ["paper", "table", "problem", "n", "algorithm", "metric", "published", "measured", "verdict"],
        ["my", "my", "bowl", "2", "fr", "noi", "1", "1", "exact"],
        ["my", "my", "bowl", "2", "prp+", "noi", "7", "1", "beyond-2x"],
        ["my", "my", "bowl", "2", "DY", "noi", "3", "", "not-run"],
    ]
    assert (folder / "results/my/misses.csv").read_text().splitlines()[1:] == [
        "my,my,bowl,2,prp+,noi,7,1,beyond-2x,unexplained"
    ]
    assert "](audit.svg)" in (folder / "results/my/audit.md").read_text()
    exact, miss = sorted(
        (float(mark.get("cx")), float(mark.get("cy")))
        for mark in ET.parse(folder / "results/my/audit.svg").getroot()[-2].iterfind("{*}circle")
    )
    assert (exact[0], exact[1]) == (0, miss[1])  # both measured 1, and one printed 7 on an axis from 1 to 10
    assert miss[0] / miss[1] == pytest.approx(0.845, abs=1e-3)


def test_printed_names_are_matched_by_their_display_names(audit, write):
    write(HEADER + "1,Ext. Bowl,2,β_k^FR,noi,1\n", "t.csv")
    config = write(CONFIG + r"layout: {names: {bowl: Ext Bowl, fr: '\beta_{k}^{FR}'}}")
    assert verdicts(audit(config)) == {("bowl", "fr", "noi"): "exact"}


def test_the_settings_of_published_do_what_the_flags_do(cli, audit, write):
    write("problem,algorithm,steps\nbowl,fr,1\nbowl,prp+,500\n", "t.csv")
    flagged = cli("audit", write(CONFIG), "--column", "steps=noi", "--cap", 500, "--format", "csv", "--jobs", 1).stdout
    assert flagged.splitlines()[2].endswith("prp+,noi,F,1,solved")
    config = write(CONFIG.replace("t.csv", "{file: t.csv, column: {steps: noi}, cap: 500}"))
    assert list(audit(config).cells["verdict"]) == ["exact", "solved"]


def test_listed_cells_as_a_spreadsheet_saves_them(write):
    text = "Table;Problem;n;Algorithm;Metric;Value\n1,0;p;2,0;a;NOI;100,0\n1;p;2;a;f;0,163D+01\n1;p;2;a;nof;f\n"
    cells = read_printed(Path(write(text, "t.csv")))
    assert set(zip(cells["table"], cells["n"], strict=True)) == {("1", "2")}
    assert list(cells["value"]) == ["100", "0.163E+01", "F"]


@pytest.mark.parametrize(("cap", "failed"), [(1000, {"stuck"}), (2500, {"stuck"}), (5000, set())])
def test_a_limit_on_one_count_is_not_applied_to_the_other(write, cap, failed):
    table = Path(write("problem,algorithm,noi,nof\nslow,fr,600,1200\nstuck,fr,1000,2500\n", "t.csv"))
    cells = read_printed(table, Hints.of([("cap", str(cap))]))
    assert set(cells.loc[cells["value"] == "F", "problem"]) == failed


def test_a_table_may_have_several_starts(audit, write):
    write("problem,start,algorithm,noi\nbowl,x0,fr,1\nbowl,0x0,fr,0\n", "t.csv")
    cells = audit(write(CONFIG + "starts: [1, 0]")).cells
    assert list(zip(cells["start"], cells["verdict"], strict=True)) == [("x0", "exact"), ("0 x0", "exact")]


@pytest.mark.parametrize(
    ("table", "more", "message"),
    [
        ("problem,algorithm,noi\nbowl,fr,1", "starts: [1, 2]", "t.csv:2: the table gives no start for bowl"),
        ("problem,algorithm,noi\nbowls,fr,1", "", r"'bowls' \(it has 'bowl'\). So no printed cell can be checked"),
        ("problem,algorithm,noi\nbowl,fr,1.5", "", "t.csv:2: '1.5' is no count of one run"),
    ],
)
def test_a_table_that_cannot_be_matched_is_refused(write, table, more, message):
    write(table, "t.csv")
    with pytest.raises(InputError, match=message):
        read_publication(write(CONFIG + more))


@pytest.mark.parametrize("left_out", [None, "table1_yaml", "claims_yaml"])
def test_a_folder_adds_readings_variants_and_claims(audit, paper, left_out):
    done = audit(paper(**{name: text for name, text in PAPER.items() if name != left_out}))
    assert (done.paper, done.source, done.reading) == ("mine", "Author (2020)", "as-run")
    assert verdicts(done) == {("p1", "fr", "noi"): "exact"}
    assert [finding.verdict for finding in done.claims] == ([] if left_out == "claims_yaml" else ["reproduces"])


def test_a_folder_of_plain_configs_needs_no_other_file(audit, paper):
    table = "problem,algorithm,noi\nbowl,fr,1"
    done = audit(paper(table1_yaml=CONFIG, table2_yaml=CONFIG.replace("[2]", "[3]"), t_csv=table))
    assert list(done.cells[["table", "n", "verdict"]].itertuples(index=False)) == [
        ("1", "2", "exact"),
        ("2", "3", "exact"),
    ]


def test_the_literal_score_stands_beside_the_as_run_one(cli, paper):
    literal = "  literal:\n    algorithms: [fr]\n    problems:\n      p1: {like: bowl, start: [0]}\n"
    subject = paper(**PAPER | {"paper_yaml": PAPER["paper_yaml"] + literal})
    verdict = " ".join(cli("audit", subject, "--jobs", 1).stdout.split("\n\n")[1].split())
    assert "1 comes out exactly" in verdict
    assert "inferred from these same counts" in verdict
    assert verdict.endswith("has 0 of 1 exact.")
    assert "mine has no reading 'fair'" in cli("audit", subject, "--reading", "fair", code=2).stderr


def test_a_copy_of_a_packaged_paper_uses_its_own_files(folder):
    shutil.copytree(CONFIGS / "twopoint", folder / "copy")
    for name, old, new in ("paper.yaml", "slope: 0.1", "slope: 0.5"), ("problems.yaml", "start: [1]", "start: [7]"):
        (path := folder / "copy" / name).write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    publication = read_publication("copy")
    assert [table.number for table in publication.tables] == ["1", "2", "3", "4"]
    for experiment in publication.tables[0].experiments["as-run"], load(folder / "copy/table2.yaml", Overrides()):
        assert dict(experiment.algorithms[0].recipe.line_search.options)["slope"] == 0.5
        assert {i.label: i.entry.function.start for i in experiment.instances}["beal"] == (7,)


def test_a_config_that_varies_a_paper_is_judged_on_the_runs_that_the_paper_prints(write):
    variation = read_publication(write("{paper: twopoint, algorithms: [hybrid, hs], problems: beal, dimensions: 50}"))
    assert list(variation.cells["value"]) == ["34", "11"]


def test_a_table_with_a_rule_of_its_own_is_not_scored_as_the_papers_reading(write):
    table = "paper: twopoint\ntable: 1\ndimensions: 50\n"
    assert read_publication(write(table)).reading == "as-run"
    assert read_publication(write(table + "restart: none")).readings == [""]


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("paper_yaml", "source", "sorce", "paper.yaml:1: unknown key 'sorce'"),
        ("paper_yaml", "as-run", "asrun", "paper.yaml:3: unknown key 'asrun'"),
        ("paper_yaml", "algorithms: [fr]", "algorithms: [fr]\n    starts: [2]", "paper.yaml:5: unknown key 'starts'"),
        ("paper_yaml", "p1: bowl", "p1: {like: bowl, start: [7], nonsense: 1}", "paper.yaml:6: unknown key 'nonsense'"),
        ("paper_yaml", "p1: bowl", "p1: {2: bowl, large: bowl}", "paper.yaml:6: .*'large'"),
        ("paper_yaml", "p1: bowl", "p1: {missing: No formula, like: bowl}", "paper.yaml:6: .*takes no 'like'"),
        ("paper_yaml", "p1: bowl", "p1: {2: bowl, 9: bwol}", "paper.yaml:6: unknown problem 'bwol'"),
        ("problems_yaml", "bowl:", "unused: {like: wood, strat: [1]}\n  bowl:", "problems.yaml:2: unknown key 'strat'"),
        ("table1_yaml", "mine\ndimensions: [2]", "twopoint", "table1.yaml:1: .*write paper: ."),
        ("table1_yaml", "paper: mine", f"algorithms: fr\nproblems: [{BOWL}]", "table1.yaml: add the line paper: mine"),
        ("claims_yaml", "algorithm: fr", "algorithm: frr", "claims.yaml:2: unknown algorithm 'frr'"),
        ("claims_yaml", "solved", "solved\n  metric: noi", "claims.yaml:4: 'metric' goes with a saving"),
        ("claims_yaml", "solved", "solved\n  problems: [p2]", "claims.yaml:4: unknown problem 'p2'"),
        ("claims_yaml", "solved", "solved\n  dimensions: 3", "claims.yaml:4: no table has n = 3"),
        ("claims_yaml", "solved", "solved\n  statd: 3", "claims.yaml:4: unknown key 'statd'"),
        ("claims_yaml", "solved", "saving", "claims.yaml:1: a saving needs 'against'"),
        ("published_csv", "value", "value,note", "published.csv:1: unknown column 'note'"),
        ("published_csv", "noi,1", "iter,1", "published.csv:2: 'iter' is no metric of a run"),
        ("published_csv", "noi,1", "noi,1.520", "published.csv:2: 'value' must be a whole number"),
        ("published_csv", "p1,2", "p1,two", "published.csv:2: 'n' must be a whole number"),
        ("published_csv", "noi,1", "noi,1\n1,P1,2,FR,noi,2", "published.csv:3: .*given twice"),
        ("published_csv", "noi,1", "noi,1\n2,total,2,fr,noi_pct,50", "published.csv:3: table 2 has percentages"),
        ("published_csv", "noi,1", "noi,1\n2,p7,2,fr,noi,5", "published.csv:3: .*unknown problem 'p7'"),
        ("published_csv", "noi,1", "noi,1\n,p1,2,fr,nof,2", "published.csv:3: 'table' is empty"),
        ("published_csv", "1,p1", "2,p1", "table1.yaml: .*no cell of table 1"),
    ],
)
def test_every_key_of_a_papers_files_is_used_or_refused_with_its_line(paper, file, old, new, message):
    with pytest.raises(InputError, match=message):
        read_publication(paper(**PAPER | {file: PAPER[file].replace(old, new)}))


def test_the_folder_in_the_manual(audit, folder, caplog):
    page = (Path(__file__).parents[2] / "docs" / "auditing.md").read_text("utf-8")
    (folder / "mypaper").mkdir()
    for name, text in re.findall(r"^```\w+\n# (mypaper/\S+)\n(.*?)^```$", page, re.MULTILINE | re.DOTALL):
        (folder / name).write_text(text, "utf-8")
    done = audit("mypaper")
    assert not [record for record in caplog.records if record.levelname == "WARNING"]
    assert "not-run" not in set(done.cells["verdict"])
    assert done.claims[0].printed.percent == 60
    assert done.claims[0].fair


def test_an_audit_of_some_sizes_runs_only_those(cli, write):
    write("problem,n,fr NI,prp+ NI\nbowl,2,1,1\nbowl,3,1,1\n", "t.csv")
    config = write(CONFIG.replace("dimensions: [2]", "dimensions: [2, 3]"))
    assert "2 runs: 0 reused, 2 to compute" in cli("audit", config, "--dimensions", 3, "--jobs", 1).stderr


def test_a_flag_takes_the_place_of_the_configs_words_for_success(cli, write):
    write("problem,n,solver,exit,nit\nbowl,2,fr,good,1\nbowl,2,prp+,fine,1\n", "t.csv")
    config = write(CONFIG.replace("t.csv", "{file: t.csv, solved: good}"))

    def printed(*flags):
        output = cli("audit", config, "--format", "csv", "--jobs", 1, *flags).stdout
        return [row["published"] for row in csv.DictReader(io.StringIO(output))]

    assert printed() == ["1", "F"]
    assert printed("--solved", "fine") == ["F", "1"]
