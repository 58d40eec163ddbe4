import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from optbench import InputError
from optbench.config.problems import catalogue
from optbench.config.problems.catalogue import ProblemFile
from optbench.config.syntax.node import Node
from optbench.support.folders import PROBLEMS


def test_a_problem_builds_on_another_of_its_file_or_on_a_built_in_one(write):
    text = "source: A (2001)\nproblems:\n  Far_Wood: {like: wood, sizes: 4}\n  wood: {like: wood, start: [7]}"
    own = ProblemFile([Path(write(text))], "mine")
    far = catalogue.find(Node("far-wood", "here"), own)
    assert (far.name, far.source, far.function.start) == ("mine/far-wood", "A (2001)", (7.0,))
    assert far.identity == catalogue.entry("classic/wood").identity


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("title: T\nproblems:\n  a: {like: wood}", "my.yaml:1: 'source' is missing"),
        ("source: A", "my.yaml:1: 'problems' is missing"),
        ("source: A\nproblem: {}", "my.yaml:2: unknown key 'problem'"),
        ("source: A\nproblems:\n  a: {like: wood,\n    nonsense: 1}", "my.yaml:4: unknown key 'nonsense'"),
        ("source: A\nproblems:\n  a: {like: b}\n  b: {like: a}", "my.yaml:3: 'a' is defined in terms of itself"),
        ("source: A\nproblems:\n  a: {like: wood}\n  A: {like: wood}", "my.yaml:4: 'A' is given twice"),
        ("source: A\nproblems:\n  a: {start: [1]}", "my.yaml:3: problem 'mine/a' needs 'f'"),
    ],
)
def test_a_mistake_is_refused_with_its_line(write, text, message):
    with pytest.raises(InputError, match=message):
        ProblemFile([Path(write(text))], "mine").entries()


def test_two_threads_can_read_one_problem_at_once(monkeypatch):
    both_are_reading, read_entry = threading.Barrier(2), catalogue.read_entry

    def read_together(*arguments):
        both_are_reading.wait(60)
        return read_entry(*arguments)

    monkeypatch.setattr(catalogue, "read_entry", read_together)
    file = ProblemFile([PROBLEMS / "classic.yaml"], "classic")
    with ThreadPoolExecutor(2) as threads:
        first, second = threads.map(file.entry, ["wood", "wood"])
    assert first is second
