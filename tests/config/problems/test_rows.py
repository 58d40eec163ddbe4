"""Problems by name, by set and by formula, and their starts."""

import numpy as np
import pytest

import optbench
from optbench.config.problems import catalogue

OWN = "f: 'sum(x[i]^2, i, 1, n)', start: [1]"


@pytest.fixture
def instances(read):
    return lambda entries, more="", **flags: read(f"algorithms: fr\nproblems: [{entries}]\n{more}", **flags).instances


def rows(found):
    return [(instance.label, instance.n) for instance in found]


def test_the_flag_comes_before_an_entrys_sizes_and_those_before_the_top_level(instances):
    entries, shared = "wood, {name: powell, dimensions: [4]}", "dimensions: [8, 12, 8]"
    assert rows(instances(entries, shared)) == [("wood", 8), ("wood", 12), ("powell", 4)]
    assert rows(instances(entries, shared, dimensions=(20,))) == [("wood", 20), ("powell", 20)]


def test_a_function_without_n_is_as_long_as_its_start(instances):
    found = instances(f"{{name: a, f: 'x[1]^2 + x[2]^4', start: [1, 2]}}, {{name: b, {OWN}}}")
    assert rows(found) == [("a", 2), ("b", 1000)]


def test_a_set_is_narrowed_by_property_and_name(instances):
    whole = instances("classic", "dimensions: 8")
    convex = {i.label for i in whole if "convex" in i.entry.properties}
    assert {"classic/powell"} < convex < {i.label for i in whole}
    narrowed = instances("{collection: Classic, properties: convex, without: powell}", "dimensions: 8")
    assert {i.label for i in narrowed} == convex - {"classic/powell"}
    assert {i.label for i in instances("{name: classic, without: convex}")} == {i.label for i in whole} - convex


def test_in_a_set_each_problem_takes_a_size_that_it_allows(instances):
    sizes = dict(rows(instances("classic, mgh", "dimensions: 10")))
    assert (sizes["classic/rosenbrock"], sizes["classic/wood"], sizes["mgh/bard"]) == (10, 8, 3)
    assert "mgh/bard" not in dict(rows(instances("{collection: mgh, properties: scalable}", "dimensions: 12")))


def test_sets_count_each_function_once(instances):
    found = instances("wood, all, classic", "dimensions: 12")
    scalable = [instance.entry.identity for instance in found if instance.entry.sizes.scalable]
    assert len(set(scalable)) == len(scalable)
    assert len({(instance.entry.identity, instance.n) for instance in found}) == len(found)
    members = [
        entry for name in ("classic", "cutest", "mgh", "andrei", "luksan") for entry in catalogue.set_members(name)
    ]
    assert {i.entry.identity for i in found} == {entry.identity for entry in members}
    assert "cutest/mancino" not in dict(rows(found))  # it is reached by its name only
    assert found[0].label == "wood"


def test_a_named_problem_keeps_its_label_at_the_sizes_that_a_set_adds(instances):
    found = instances("{name: wood, dimensions: 4}, classic", "dimensions: [4, 8]")
    assert rows(i for i in found if i.entry.name == "classic/wood") == [("wood", 4), ("wood", 8)]


def test_entries_that_differ_in_their_start_are_one_function(instances):
    other = OWN.replace("[1]", "[2]")
    entries = f"{{name: a, {OWN}}}, {{name: b, {other}}}, wood, {{name: far, like: wood, start: 9}}"
    a, b, wood, far = (instance.entry for instance in instances(entries))
    assert a.identity == b.identity != wood.identity == far.identity
    assert list(far.function.x0(4)) == [9] * 4


def test_an_own_function_may_take_a_built_in_name(instances):
    [own] = instances(f"{{name: wood, {OWN}}}", "dimensions: 3")
    assert own.entry.identity != catalogue.entry("classic/wood").identity


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ("wood, WOOD", "listed twice"),
        (f"classic, {{name: classic/wood, {OWN}}}", "two problems are called 'classic/wood'"),
        (f"{{name: Classic/Wood, {OWN}, dimensions: 3}}, classic", "two problems are called"),
        (f"wood, {{name: wood, {OWN}, dimensions: 3}}", "two problems are called 'wood'"),
        ("cutst", "Did you mean 'cutest'?"),
        ("cutest/arwhed", "Did you mean 'cutest/arwhead'?"),
        ("{collection: classic, properties: convx}", "Did you mean 'convex'?"),
        ("{collection: classic, without: wod}", "Did you mean 'wood'?"),
        ("{collection: classic, properties: convex, without: convex}", "no problem fits"),
        ("{collection: classic, start: 1}", "does not go with a set"),
        (f"{{{OWN}}}", "needs a 'name'"),
        ("{name: a, start: 1}", "needs 'f'"),
        ("{name: a, f: 'x[1]'}", "needs 'start'"),
        ("{name: a, f: 'x[1]', x0: 1}", "Did you mean 'start'?"),
        ("{name: a, f: 'sum(x[i+1], i, 1, n)', start: 1, dimensions: 5}", "the index is 6 when n = 5, i = 5"),
        ("{name: a, f: 'x[1]', start: 1/(i - 2)}", "not finite at i = 2"),
        (f"{{name: a, {OWN}, minimum: m}}", "unknown name 'm'"),
        (f"{{name: a, {OWN}, parameters: {{c: 1}}}}", "no formula of 'a' uses 'c'"),
        (f"{{name: a, {OWN}, sizes: {{multiple: 3}}, dimensions: 4}}", "Use 3"),
    ],
)
def test_a_mistake(refused, entries, words):
    refused(f"algorithms: fr\nproblems: [{entries}]", 2, words)


def test_starts_are_scaled_or_drawn_from_their_seed(read):
    def points(starts, x0):
        found = read(f"algorithms: fr\nproblems: wood\nstarts: {starts}").starts
        return {label: start.point(np.array(x0)) for label, start in found.items()}

    x0 = [0.0, -100.0] * 200
    found = points("[1, 10, 0.5, {random: 2, seed: 1, radius: 0.1}, {random: 1, seed: 2}]", x0)
    assert list(found) == ["x0", "10 x0", "0.5 x0", "random 1", "random 2", "random 3"]
    assert list(found["10 x0"][:2]) == [0, -1000]
    moves = np.abs(found["random 1"] - x0).reshape(-1, 2).max(axis=0)
    assert moves == pytest.approx([0.1, 10], rel=0.05)
    assert not np.array_equal(found["random 1"], found["random 2"])
    assert np.array_equal(found["random 1"], points("{random: 9, seed: 1, radius: 0.1}", x0)["random 1"])
    assert list(points("10", [0.0, 0.0])["10 x0"]) == [10, 10]


def test_a_run_begins_at_its_start(write):
    text = f"algorithms: fr\nproblems: {{name: a, {OWN}}}\ndimensions: 3\nstarts: [1, 10]\nstop: {{iterations: 0}}"
    runs = optbench.run(write(text), jobs=1)
    assert dict(zip(runs["start"], runs["f"], strict=True)) == {"x0": 3, "10 x0": 300}


@pytest.mark.parametrize(
    ("starts", "words"),
    [
        ("[1, 1.0]", "listed twice"),
        ("[{random: 2}, {random: 3}]", "change the seed"),
        ("{random: 2, radius: 0}", "above 0"),
        ("{seed: 2}", "{random: 5, seed: 1}"),
        ("random", "{random: 5, seed: 1}"),
        ("[[1, 2], {point: [1, 2]}]", "listed twice"),
    ],
)
def test_a_mistake_in_starts(refused, starts, words):
    refused(f"algorithms: fr\nproblems: wood\nstarts: {starts}", 3, words)
