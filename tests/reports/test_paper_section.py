import io
import re
import shlex
import shutil

import pandas as pd
import pytest


def test_the_section_compiles_with_its_tables_figures_settings_and_references(cli, config, folder, typeset):
    main = folder / cli("report", config, "--format", "latex", "--jobs", 1).stdout.strip()
    log, pages = typeset(main, ["pdflatex", "bibtex", "pdflatex", "pdflatex"])
    assert not re.search("undefined|Overfull|multiply defined", log)
    text = " ".join("".join(pages).replace("-\n", "").split())
    expected = [
        "<b>R&D</b> 100%",
        "& <i>50%</i>",
        "</script><img src=x>",
        "=1+1 (Steepest descent)",
        "reaches 200 iterations",
        "and I (2030)",
        "Performance profile of function evaluations",
        "Function minimization by conjugate gradients",
        "Benchmarking optimization software",
        "An automatic method for finding",
    ]
    assert [words for words in expected if words not in text] == []
    cited = {
        key
        for keys in re.findall(r"\\cite\{(.*?)\}", main.with_name("section.tex").read_text())
        for key in keys.split(",")
    }
    assert cited == set(re.findall(r"^@\w+\{(\w+)", main.with_name("references.bib").read_text(), re.M))


SIX_METHODS = """
algorithms:
  - name: NEW
    beta: max(0, min(hs, dy)) - t*dot(g, s)/dot(d, z) + beta_old/100
    where: {z: "y + max(0, 2*(f_old - f) + dot(g + g_old, s))/dot(s, s)*s"}
    parameters: {t: 0.1}
    variables: {C: {start: f, next: 0.5*C + 0.5*f}}
    first_step: 1/norm_inf(g)
    step: alpha*norm(d)/norm(d_new)
    line_search: {name: bisection, decrease: "f_new <= C + 1e-4*alpha_new*dot(g, d_new)"}
    restart: {when: "abs(dot(g, g_old)) > 0.2*dot(g, g) or cycle >= n"}
  - hz
  - wei-li-qi
  - nazareth
  - nssw
  - {name: fr, line_search: yuan-wei-lu}
problems:
  - andrei/ext-rosenbrock
  - andrei/diagonal7
  - name: line
    f: sum((x[1] + x[2]*t[j] - v[j])^2, j, 1, len(t))
    where: {t: {file: points.csv, column: t}, v: [1, 3, 4]}
    start: [0, 0]
    dimensions: [2]
    measures: {slope: "x[2]"}
dimensions: [2, 10]
stop: {when: "norm(g) <= 1e-6*max(1, norm(x))", iterations: 100}
figures: {metrics: [nof], kinds: [performance]}
"""


def test_six_methods_fit_each_class_with_no_code_and_no_advice_in_the_prose(cli, write, folder, typeset):
    write("t\n0\n1\n2\n", "points.csv")
    for name in ("article", "elsarticle", "IEEEtran"):
        result = cli("report", write(SIX_METHODS), "--class", name, "--jobs", 1)
        log, pages = typeset(folder / result.stdout.strip())
        assert f"{name}.cls" in log
        assert "Overfull" not in log
        text = " ".join("".join(pages).replace("-\n", "").split())
        assert re.findall(r"dot\(|norm\(|_old|_new|\de-0|andrei/|strong-wolfe|x\[|top of the config", text) == []
        assert [
            words for words in ("Extended Rosenbrock", "slope", "Mean rank", "may explain") if words not in text
        ] == []
        assert text.count("NOI/NOF/CPU") == 6
    assert "at the top of the config" in result.stderr
    assert "1 function with no lower bound: Diagonal 7" in result.stderr
    assert "every size is the same small problem: Extended Rosenbrock and Diagonal 7" in result.stderr


SWEEP = """
algorithms:
  - name: ntt
    direction: -g + beta*d - mu*dot(g, d)/dot(d, y)*y
    where: {beta: "dot(g, y)/dot(d, y)"}
    parameters: {mu: %s}
  - scipy-cg
problems: [mgh/penalty1, andrei/arwhead, rosenbrock]
dimensions: [4]
"""


def test_a_tuned_method_has_its_plain_name_and_its_parameter_is_a_greek_letter(section, write):
    body = section(write(SWEEP % "[0.5, 1, 2]")).partition(r"\section")[2]
    assert re.findall(r"(?<!\\)mu\b|NTT \(|ntt", body) == []
    assert r"d_k = -g_k + \beta_k d_{k-1}" in body
    assert "We use only the 1 problem that played no part in the choice" in body
    assert [words for words in ("Penalty function I", "ARWHEAD", r"SciPy-CG~\cite") if words not in body] == []
    assert r"NTT (\ensuremath{\mu}=0.5)" in section(write(SWEEP % "[0.5, 1]"))
    named = SWEEP % "[0.5, 1, 2]" + "layout: {names: {ntt: Ours}}"
    assert "the proposed method, Ours, with" in section(write(named))


def test_no_time_of_a_solved_run_shows_as_zero(section, write):
    runs = write("problem,algorithm,nof,cpu_seconds\np,a,7,0.000032\np,b,8,1.5\n", "runs.csv")
    assert "& 0.00003 & 8 & 1.50000" in section(runs)


@pytest.mark.parametrize(("functions", "name"), [(20, "IEEEtran"), (60, "IEEEtran"), (20, "elsarticle-twocolumn")])
def test_the_verdicts_table_is_not_alone_on_a_page(cli, write, folder, typeset, functions, name):
    rows = [
        f"A function with a name that is too long for one column {p},{n},method{a},{10 + p + a},{30 + p + 2 * a},0.25"
        for p in range(functions)
        for n in (100, 1000)
        for a in range(5)
    ]
    runs = write("\n".join(["problem,n,algorithm,noi,nof,cpu_seconds", *rows]), "runs.csv")
    main = folder / cli("report", runs, "--class", name).stdout.strip()
    log, pages = typeset(main, ["pdflatex", "bibtex", "pdflatex"])
    assert "Reference `" not in log
    (page,) = (" ".join(page.split()) for page in pages if "Losses" in page)
    assert re.search(r"Fig(\.|ure) \d|is judged|by failures|Wilcoxon, ", page)


HIDDEN_RESTARTS = "{algorithms: [hs], problems: rosenbrock, dimensions: 100, line_search: {name: wolfe, c2: 0.9}"


def test_the_safeguard_is_stated_with_its_count_and_can_be_turned_off(cli, section, write):
    run = pd.read_csv(
        io.StringIO(cli("run", write(HIDDEN_RESTARTS + "}"), "--format", "csv", "--jobs", 1).stdout)
    ).iloc[0]
    assert run["restarts"] > 1
    assert f"The safeguard changed the step {run['restarts']} times in the {run['noi']} iterations of HS." in section(
        "my.yaml"
    )
    raw = section(write(HIDDEN_RESTARTS + ", safeguard: false}"))
    assert "A run has no safeguard" in raw
    assert r"1 & Extended Rosenbrock & F \\" in raw


def test_the_text_reads_off_both_ends_of_the_profile(section, write):
    text = section(write("problem,a,b\np,1,2\nq,3,4\nr,6,5\ns,F,F\n", "runs.csv"))
    assert r"the curve at $\tau = 1$ is highest for a (2 of 4 problems)." in text
    assert r"With no limit on $\tau$, it is the same for every method (3 of 4 problems)." in text


def test_bold_follows_the_metric(section, write):
    runs = write("problem,algorithm,noi,nof,nog\np,a,25,62,10\np,b,26,53,50\n", "runs.csv")
    assert re.findall(r"textbf\{(\d+/.*?)\}", section(runs, "--metric", "nof")) == ["26/53"]
    assert re.findall(r"textbf\{(\d+/.*?)\}", section(runs, "--metric", "nof+3*nog")) == ["25/62/10"]


def test_the_line_to_repeat_makes_the_same_report(section, write, folder):
    write("problem,algorithm,nof,nog\np,a,1,2\np,b,99,3\nq,a,4,5\nq,b,6,7\n", "my runs.csv")
    flags = "--class", "IEEEtran", "--metric", "nof+3*nog", "--proposed", "B", "--tau", "1,4", "--cap", 99
    first = section("my runs.csv", *flags, "--legend", "a=It's A")
    shutil.rmtree(folder / "results")
    assert section(*shlex.split(first.splitlines()[3])[3:]) == first
