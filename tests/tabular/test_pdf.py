"""Tables that TeX typesets from seeded figures come back from the PDF, figure for figure."""

import random

import pytest
from PIL import Image

from optbench.papers.published_file import read_printed
from optbench.tabular.hints import Hints, Unsettled

NAMES = ["Extended Rosenbrock", "Extended Wood", "Raydan 2", "Hager", "Diagonal 4", "ARWHEAD"]
PROSE = "The methods are compared on the functions that are usual in this field, with the same search. " * 12
HEAD = r"& & \multicolumn{2}{c}{FR} & \multicolumn{2}{c}{New method} \\ Function & $n$ & NOI & NOF & NOI & NOF \\"


def figures(names=NAMES, sizes=(100, 1000), seed=0):
    draw = random.Random(seed)
    return {(name, n): [draw.randint(5, 400) + 400 * (k % 2) for k in range(4)] for name in names for n in sizes}


def rows(table, name=lambda name, n: name):
    return "\n".join(rf"{name(own, n)} & {n} & {' & '.join(map(str, row))} \\" for (own, n), row in table.items())


def tabular(body):
    return rf"\begin{{tabular}}{{lrrrrr}}\toprule {HEAD}\midrule {body} \bottomrule\end{{tabular}}"


def floating(table, environment="table", place="[t]"):
    return (
        rf"\begin{{{environment}}}{place}\centering\small\caption{{Results}}{tabular(rows(table))}\end{{{environment}}}"
    )


@pytest.fixture
def pdf(folder, typeset):
    def pdf(body, options=""):
        preamble = rf"\documentclass[{options}]{{article}}\usepackage{{booktabs,longtable,rotating,lscape}}"
        (folder / "paper.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
        typeset(folder / "paper.tex", ["pdflatex"] * (1 + ("longtable" in body)))
        return folder / "paper.pdf"

    return pdf


def read(path, **flags):
    found = {}
    for cell in read_printed(path, Hints.of({"cap": "none", **flags}.items())).query("problem != 'total'").itertuples():
        column = 2 * ["FR", "New method"].index(cell.algorithm) + ["noi", "nof"].index(cell.metric)
        found.setdefault((cell.problem, int(cell.n)), [None] * 4)[column] = (
            int(cell.value) if cell.value != "F" else "F"
        )
    return found


def test_a_table_between_paragraphs(pdf):
    assert read(pdf(PROSE + floating(figures(), place="[h]") + PROSE)) == figures()


@pytest.mark.parametrize("form", [r"\begin{landscape}%s\end{landscape}", r"\begin{sidewaystable}%s\end{sidewaystable}"])
def test_a_rotated_table(pdf, form):
    assert read(pdf(PROSE + form % tabular(rows(figures())))) == figures()


def test_two_columns_with_a_table_in_each_and_one_across_both(pdf):
    left, right, wide = (figures(NAMES[2:], seed=seed) for seed in range(3))
    first_page = floating(left) + 3 * PROSE + r"\newpage " + floating(right) + floating(wide, "table*") + 9 * PROSE
    path = pdf(first_page, "twocolumn")
    with pytest.raises(Unsettled) as asked:
        read(path)
    (question,) = asked.value.questions
    assert [read(path, **dict(answer.settings)) for answer in question.answers] == [left, right, wide]


def test_a_table_that_continues_on_further_pages(pdf):
    table = figures(sizes=range(100, 2100, 100))
    body = rf"\begin{{longtable}}{{lrrrrr}}\toprule {HEAD}\midrule\endhead {rows(table)} \bottomrule\end{{longtable}}"
    assert read(pdf(body)) == table


def test_centred_and_wrapped_names(pdf):
    table = figures(["Extended Rosenbrock", "Wood", "Extended Powell"], (4, 100, 500, 1000))

    def centred(name, n):
        words = name.split()
        if len(words) == 2:
            return {100: words[0], 500: words[1]}.get(n, "")
        return rf"\raisebox{{-1.4ex}}[0pt][0pt]{{{name}}}" * (n == 100)

    assert read(pdf(tabular(rows(table, centred)))) == table


def test_powers_spaced_thousands_bounds_and_rows_of_failures(pdf):
    body = r"""Wood & $10^3$ & 12 & 30\,225 & 30 & 225 \\ Hager & 10 & $\geq 2000$ & $\geq 2000$ & 5 & 9 \\
        Cubic & 10 & 7 & 20 & 6 & 11 \\ Beale & 10 & F & F & F & F \\"""
    assert read(pdf(tabular(body))) == {
        ("Wood", 1000): [12, 30225, 30, 225],
        ("Hager", 10): ["F", "F", 5, 9],
        ("Cubic", 10): [7, 20, 6, 11],
        ("Beale", 10): ["F"] * 4,
    }


def test_init_saves_a_csv_checks_its_totals_and_keeps_a_correction(pdf, cli, folder):
    table = figures()
    totals = [sum(column) for column in zip(*table.values(), strict=True)]
    pdf(tabular(rows(table) + rf"\midrule Total & & {' & '.join(map(str, totals))} \\"))
    said = cli("init", "--from", "paper.pdf").stdout
    assert "add up to all 4 printed totals" in said
    assert "Extended Rosenbrock" in said
    assert "published: paper-page1.csv" in (folder / "my.yaml").read_text()
    saved = folder / "paper-page1.csv"
    assert read(saved) == table
    saved.write_bytes(saved.read_bytes().replace(b"%d" % totals[0], b"1"))
    said = cli("init", "again.yaml", "--from", "paper.pdf").stdout
    assert "is read as it is" in said
    assert "do not add up to 1 of 4 printed totals: NOI of FR" in said
    assert "printed as 1, but" in cli("audit", saved).stdout
    assert "no finding" in cli("audit", "paper.pdf").stdout
    assert "no page 2" in cli("audit", "paper.pdf", "--page", 2, code=2).stderr
    assert "goes with a PDF" in cli("audit", saved, "--page", 1, code=2).stderr


def test_a_scan_is_refused(cli, folder):
    Image.new("L", (600, 800), 255).save(folder / "scan.pdf")
    assert "Page 1: a scan" in cli("init", "--from", "scan.pdf", code=2).stderr


def test_a_font_with_a_broken_encoding_is_refused(cli, folder):
    """Its glyphs are drawn by a font of its own, whose codes stand for no characters."""
    (folder / "broken.pdf").write_bytes(
        b"%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj 2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 4 0 R/Resources<</Font<</F<</Type/Font"
        b"/Subtype/Type3/FontBBox[0 0 1 1]/FontMatrix[1 0 0 1 0 0]/FirstChar 4/LastChar 5/Widths[1 1]"
        b"/Encoding<</Differences[4/qx/qy]>>/CharProcs<</qx 5 0 R/qy 5 0 R>>>>>>>>>>endobj\n"
        b"4 0 obj<</Length 45>>stream\nBT /F 10 Tf 50 700 Td <040504050405> Tj ET   \nendstream endobj\n"
        b"5 0 obj<</Length 19>>stream\n1 0 d0 0 0 1 1 re f\nendstream endobj\ntrailer<</Root 1 0 R>>"
    )
    assert "broken encoding" in cli("init", "--from", "broken.pdf", code=2).stderr


def test_a_damaged_file_is_refused(cli, write):
    assert "cannot be opened" in cli("init", "--from", write("%PDF-1.5\nnothing", "cut.pdf"), code=2).stderr
