"""Configs as people save and paste them."""

import codecs
import math

import pytest

from optbench.config import experiment
from optbench.config.syntax import yaml_file

CLEAN = """\
title: Méthode α
algorithms:
  - fr
  - name: béta
    beta: max(0, dot(g, y) - t * f) / dot(d, y)
    t: -0.5
    line_search: strong-wolfe
problems: [rosenbrock]
dimensions: [10000]
stop: {gradient: 1e-5, norm: inf}
baseline: béta
"""  # noqa: RUF001
BASE = "algorithms: [fr]\nproblems: [rosenbrock]\n"


@pytest.fixture
def meaning(folder):
    def meaning(data):
        path = folder / "données" / "ü.yaml"
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(data)
        found = experiment.load(path, experiment.Overrides())
        return found.title, found.algorithms, found.instances, found.baseline

    return meaning


def test_the_clean_file(meaning):
    title, algorithms, instances, baseline = meaning(CLEAN.encode())
    assert (title[:7], baseline, instances[0].n) == ("Méthode", "béta", 10_000)
    assert (algorithms[1].stop.gradient, algorithms[1].stop.norm) == (1e-5, math.inf)
    assert str(algorithms[1].recipe.direction).endswith("where t = -0.5")


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_line_ends_and_byte_order_marks(meaning, encoding, end):
    assert meaning(("\ufeff" + CLEAN.replace("\n", end)).encode(encoding)) == meaning(CLEAN.encode())


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_without_a_mark(meaning, encoding):
    assert meaning(CLEAN.encode(encoding)) == meaning(CLEAN.encode())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[10000]", "10_000"),
        ("[10000]", "1e4"),
        ("[10000]", "['1.0E+4']"),
        ("1e-5", "1e\N{MINUS SIGN}5"),
        ("1e-5", "1.D-5"),
        ("1e-5", ".00001"),
        ("-0.5", "\N{EN DASH}0.5"),
        ("inf", ".inf"),
        ("inf", "\N{INFINITY}"),
        ("inf", "Max"),
        ("[rosenbrock]", "Rosenbrock"),
        ("[rosenbrock]", "[\u201crosenbrock\u201d]"),
        ("- fr", "- \u2018FR\u2019"),
        ("- fr", "\N{EN DASH} fr"),
        ("- fr", "- f\N{ZERO WIDTH SPACE}r  # a comment"),
        (" ", "\N{NO-BREAK SPACE}"),
        (": ", ":\t"),
        ("line_search: strong-wolfe", "Line Search: Strong_Wolfe"),
        ("algorithms", "ALGORITHMS"),
        ("baseline: béta", "baseline: BE\N{COMBINING ACUTE ACCENT}TA"),
        ("title", "---\ntitle"),
        ("baseline: béta\n", "baseline: béta\n---\n"),
    ],
)
def test_another_spelling_means_the_same(meaning, old, new):
    assert old in CLEAN
    assert meaning(CLEAN.replace(old, new).encode()) == meaning(CLEAN.encode())


def test_a_legacy_encoding_is_read_and_a_binary_file_refused(cli, folder):
    (folder / "my.yaml").write_bytes((BASE + "title: Méthode").encode("cp1252"))
    assert "Méthode" in cli("run", "my.yaml").stdout
    for data in b"PK\x03\x04\xff\x00", codecs.BOM_UTF16_LE + b"a":
        (folder / "my.yaml").write_bytes(data)
        assert "Save the file as UTF-8" in cli("check", "my.yaml", code=2).stderr


@pytest.mark.parametrize("label", ["no", "on", "1e3", "010", "1:30", "2024-01-01", "=1+1"])
def test_a_label_stays_text(read, label):
    assert read(f"problems: wood\nalgorithms:\n- name: {label}\n  method: fr").algorithms[0].label == label


@pytest.mark.parametrize(
    ("addition", "line", "words"),
    [
        ("dimensions: 4\ndimensions: 6", 4, "given twice, here and on line 3"),
        ("dimensions: 4\nDimensions: 6", 4, "given twice"),
        ("stop: {norm: 2, norm: inf}", 3, "given twice"),
        ("stop:\n\tnorm: 2", 4, "a tab in the indentation"),
        ("dimensions: [10,000]", 3, "the comma in '10,000' makes it two values"),
        ("dimensions: [100, 2,500]", 3, "'2,500'"),
        ("dimensions: 10,000", 3, "A number has no comma"),
        ("dimensions:\n  - 2,500", 4, "A number has no comma"),
        ("stop: {iterations: 1,500}", 3, "'1,500'"),
        ("line_search: {name: wolfe, c2: 0,5}", 3, "'0,5'"),
        ("starts: [1,5, 2]", 3, "'1,5'"),
        ("dimensions: [4, 6\ntitle: a", 3, "is not closed"),
        ("title: 'a\ndimensions: 4", 3, "is not closed"),
        ("dimensions:4\ntitle: a", 3, "a space after the colon"),
        ("title: a: b", 3, "in quotes"),
        ("title: \u201ca: b\u201d", 3, "Curly quotes"),
        ('title: "\\beta"', 3, "single quotes"),
        ('title: "\\gamma"', 3, "single quotes"),
        ("title: a\x07", 3, "'\\x07'"),
        ("title: *star", 3, "in quotes"),
        ("title: !!python/name:print", 3, "no YAML tags"),
        ("---\ntitle: a", 4, "a second YAML document"),
        ("```", 3, "copied text"),
    ],
)
def test_what_yaml_would_misread_is_named(refused, addition, line, words):
    refused(BASE + addition, line, words)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("{name: a, beta: max(0, f)}", "a comma ends a value, which leaves 'max(0'"),
        ("{name: a, beta: 1, where: {r(i, j): 1}}", "leaves 'r(i'"),
        ("{name: a, beta: x[1]}", "in quotes"),
        ("direction: - g", "Write -g"),
    ],
)
def test_a_formula_that_yaml_would_split(refused, entry, words):
    refused(f"problems: wood\nalgorithms:\n  - {entry}", 3, words)


def test_a_list_without_spaces_is_a_list_but_a_doubtful_one_is_mentioned(cli, write):
    plain = cli("check", write(BASE + "dimensions: [50,100,500]"))
    assert ("3 problem sizes" in plain.stdout, plain.stderr) == (True, "")
    assert "'2,500' is read as two numbers" in cli("check", write(BASE + "dimensions: [2,500]")).stderr


def test_merges_follow_yaml():
    root = yaml_file.parse("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {z: 3, <<: [*a, *b]}", "my.yaml")
    assert {key: node.value for key, node in root.value["c"].value.items()} == {"x": "1", "y": "1", "z": "3"}
