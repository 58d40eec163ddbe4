import pickle

import pytest

from optbench.render import page, plain
from optbench.render.latex import escaped
from optbench.render.page import html
from optbench.render.table import Cell, Table, texts
from optbench.render.text import Text, marked_up


@pytest.mark.parametrize("source", [r"\beta_{k}^{new}", "β_{k}^{new}", r"$\beta_k^{\mathrm{new}}$"])
def test_a_name_in_each_format(source):
    name = marked_up(source)
    assert str(name) == "β_k^new"
    assert html(name) == plain.escaped(name) == "β<sub>k</sub><sup>new</sup>"
    assert escaped(name) == r"\ensuremath{\beta}\ensuremath{{}_{k}^{\mathrm{new}}}"


def test_only_marked_up_text_has_scripts_and_what_is_in_them_stays_text():
    assert html("a_{b}") == marked_up(r"a_\{b\}") == "a_{b}"
    assert marked_up("cg_descent costs $5") == "cg_descent costs $5"
    name = marked_up("<b>_{<i>&%}")
    assert html(name) == "&lt;b&gt;<sub>&lt;i&gt;&amp;%</sub>"
    assert r"\%" in escaped(name)


def test_scripts_survive_joining_and_pickling():
    sentence = Text("Against ", marked_up("H_{k}"), ".")
    assert html(pickle.loads(pickle.dumps(sentence))) == "Against H<sub>k</sub>."


def test_a_text_cannot_lose_its_scripts_in_an_f_string():
    with pytest.raises(TypeError, match="f-string"):
        f"{marked_up('H_{k}')}"


def test_a_terminal_without_greek_gets_the_letters_name_and_straight_columns():
    table = Table("T", [("", "P"), ("", marked_up(r"\beta_{k}"))], [texts("p", 1)])
    heading, rule, row = plain.text_table(table, "cp1252").splitlines()[2:]
    assert heading.endswith(" beta_k")
    assert len(heading) == len(rule) == len(row)


def test_html_spans_a_group_and_keeps_a_blank_name_for_sorting():
    rows = [[Cell('a"', repeated=True), Cell("3/4", 3, best=True), Cell("F", tag="failed")]]
    lines = page.html_table(Table("T", [("", "P"), ("<m>", "x"), ("<m>", "y")], rows)).splitlines()
    assert lines[2] == '<tr><th colspan="1"></th><th colspan="2" class="group" scope="colgroup">&lt;m&gt;</th></tr>'
    assert lines[6] == (
        '<tr><td class="text" data-name="a&#34;"></td><td class="best" data-value="3">3/4</td>'
        '<td class="failed">F</td></tr>'
    )
