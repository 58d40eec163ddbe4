import io
import json

import pandas as pd
import pytest

RUNS = "problem,algorithm,solved,noi,nof\n" + "".join(
    f"p{k},old,true,{10 + k},{100 + k}\np{k},new,true,{20 + k},{50 + k}\n" for k in range(12)
)
CONFIG = "{algorithms: [fr, prp+], problems: rosenbrock, dimensions: [2, 10]}"


def last_paragraph(result):
    return " ".join(result.stdout.split("\n\n")[-1].split())


@pytest.mark.parametrize(
    ("flags", "verdict"),
    [
        ([], "new is better than old"),
        (["--metric", "NOI"], "new is worse than old"),
        (["--baseline", "NEW"], "old is worse than new"),
    ],
)
def test_compare_ends_with_the_verdict(cli, write, flags, verdict):
    assert last_paragraph(cli("compare", write(RUNS, "runs.csv"), *flags)).startswith(verdict)


def test_formats_for_programs_keep_warnings_off_stdout(cli, write):
    result = cli("compare", write(RUNS, "runs.csv"), "--format", "json")
    (row,) = json.loads(result.stdout)
    assert (row["algorithm"], row["wins"], row["verdict"]) == ("new", 12, "better")
    assert row["total_ratio"] == pytest.approx(55.5 / 105.5)
    assert "line search" in result.stderr


def test_saved_runs_give_what_their_config_gives(cli, write):
    flags = "--noise", 2, "--jobs", 1
    cli("run", write(CONFIG), *flags)
    direct = cli("compare", "my.yaml", *flags, "--format", "csv").stdout
    assert cli("compare", "results/runs/my-noise2.csv", "--format", "csv").stdout == direct
    row = pd.read_csv(io.StringIO(direct)).iloc[0]
    assert row["rounding_low"] <= row["mean_ratio"] <= row["rounding_high"]
    assert "Rounding" in cli("compare", "my.yaml", *flags).stdout


def test_profile_prints_each_step_and_saves_every_format(cli, write, folder):
    result = cli("profile", write("problem,a,b\np,1,2\nq,F,F\n", "runs.csv"), "--format", "csv")
    assert result.stdout == "algorithm,tau,fraction\na,1.0,0.5\nb,1.0,0.0\nb,2.0,0.5\n"
    assert {path.name for path in (folder / "results").glob("runs*")} == {
        f"runs-{kind}-nof.{suffix}" for kind in ("performance", "data") for suffix in ("pdf", "svg", "png", "tex")
    }


def test_profile_draws_only_the_file_asked_for(cli, write, folder):
    result = cli("profile", write(RUNS, "runs.csv"), "--kind", "data", "--metric", "noi", "--plot", "mine.tex")
    assert result.stdout.startswith("Data profile of iterations, 12 problems")
    assert {path.name for path in folder.glob("[!.]*")} == {"runs.csv", "mine.tex"}


@pytest.mark.parametrize("form", ["html", "latex", "xlsx"])
def test_a_report_on_one_algorithm_that_solves_nothing_has_no_verdict(cli, write, folder, form):
    cli("report", write("problem,algorithm,solved,nof\np,a,false,\n", "runs.csv"), "--format", form)
    (path,) = (folder / "results").rglob({"html": "*.html", "latex": "section.tex", "xlsx": "*.xlsx"}[form])
    expected = "We test a." if form == "latex" else "no verdict"
    assert expected in (pd.read_excel(path).to_csv() if form == "xlsx" else path.read_text("utf-8"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("compare runs.csv --baseline od", "unknown algorithm 'od'. Did you mean 'old'?"),
        ("compare my.yaml --baseline prp", "Did you mean 'prp+'?"),
        ("compare runs.csv --noise 3", "--noise changes what is run"),
        ("compare runs.csv my.yaml", "one CONFIG.yaml at a time"),
        ("compare --metric noi", "--metric goes with a CONFIG.yaml"),
        ("compare one.csv", "needs two algorithms"),
        ("compare absent.csv", "absent.csv: there is no such file"),
        ("profile runs.csv --metric seconds", "there is no column 'seconds'"),
        ("compare runs.csv --proposed new --baseline old", "not both"),
        ("compare runs.csv --metric nof+3*nog", "there is no column 'nog'"),
        ("report my.yaml --class IEEEtran --format html", "does not go with"),
        ("report my.yaml --tau 4,2", "--tau: 'tau' must give the lower end"),
        ("profile my.yaml --size 3", "must be a list of 2 values"),
        ("profile my.yaml --scale ln", "log2"),
        ("profile runs.csv --legend od=x", "--legend: unknown algorithm 'od'"),
        ("profile my.yaml --plot x.gif", "must end in one of"),
    ],
)
def test_bad_arguments_are_refused_before_any_run(cli, write, folder, arguments, message):
    write(RUNS, "runs.csv"), write(CONFIG), write("problem,a\np,1\n", "one.csv")
    assert message in cli(*arguments.split(), code=2).stderr
    assert not (folder / "results").exists()


def test_the_terminal_and_the_rows_take_the_same_side(cli, write):
    config = write("{algorithms: [fr, dy, {name: mine, beta: hs/2}], problems: rosenbrock, dimensions: 2}")

    def sides(*flags):
        rows = json.loads(cli("compare", config, "--jobs", 1, "--format", "json", *flags).stdout)
        return [(row["algorithm"], row["baseline"]) for row in rows]

    text = cli("compare", config, "--jobs", 1).stdout
    assert text.startswith("mine against each rival")
    assert "Ranking by function evaluations" in text
    assert cli("compare", config, "--jobs", 1, "--baseline", "dy").stdout.startswith("Against dy")
    assert sides("--baseline", "dy") == [("fr", "dy"), ("mine", "dy")]
    assert sides() == sides("--proposed", "MINE") == [("mine", "fr"), ("mine", "dy")]


def test_a_sweep_is_judged_by_its_chosen_value_alone(cli, write, folder):
    config = write("{algorithms: [fr, {name: dl, t: [0.1, 0.5, 1]}], problems: [rosenbrock, wood], dimensions: 4}")
    text = cli("compare", config, "--jobs", 1).stdout
    assert text.startswith("The sweep of dl over t")
    assert "on 1 problem (1 function)" in text
    assert (folder / "results" / "my-sweep-1.pdf").exists()


def test_the_flags_choose_the_profiles_and_their_files_have_portable_names(cli, write, folder):
    files = [write(f"problem,noi,nof\np,{k},{2 * k}\n", f"solver{k}.csv") for k in (1, 2)]
    cli("profile", *files, "--kind", "data", "--profiles", "noi,nof+2*noi", "--budget", "1,50", "--size", "3,2")
    names = sorted(path.stem.partition("-data-")[2] for path in (folder / "results").glob("*.tex"))
    assert names == ["nof+2noi", "noi"]
    assert "xmin=1, xmax=50" in next((folder / "results").glob("*.tex")).read_text()


def test_show_sets_a_method_a_problem_and_a_config_as_mathematics(cli, write):
    assert r"\beta_k^{\mathrm{FR}} = \frac{\lVert g_k \rVert^2}" in cli("show", "fr", "--format", "latex").stdout
    assert "<munderover><mo>&#x02211;" in cli("show", "andrei/hager", "--format", "html").stdout
    assert "We compare FR and PRP+." in cli("show", write(CONFIG)).stdout
    assert "leave out --format" in cli("show", "andrei", "--format", "latex", code=2).stderr
