import numpy as np

from optbench.papers import decoys


def table(counts):
    return np.array([[noi, 2 * noi, np.nan] for noi in counts])


def evidence(printed, measured, whole, functions=None):
    return decoys.evidence(functions or list(map(str, range(len(printed)))), printed, measured, whole)


def measured(counts):
    return np.array([[noi, 2 * noi, 2 * noi] for noi in counts], dtype=float)


def test_counts_that_are_only_roughly_right_do_not_beat_chance():
    """Shuffled decoys alone would call many of these a fit, since every count has the right size."""
    draw = np.random.default_rng(1)
    true = np.arange(10, 70, 2)
    reach = np.maximum(2, true // 6)
    for _ in range(30):
        runs = table(true + draw.integers(-reach, reach + 1))
        assert not evidence(runs, measured(true), runs).beats_chance


def test_a_third_of_the_counts_is_enough():
    counts = list(range(30, 90, 2))
    runs = table(counts)
    found = evidence(runs, measured(counts[:10] + [1000] * 20), runs)
    assert (found.exact, found.cells, found.beats_chance) == (20, 60, True)


def test_one_function_at_many_sizes_with_equal_counts_is_one_piece_of_evidence():
    others = table(range(100, 200))
    assert evidence(table([30] * 12), measured([30] * 12), others).beats_chance
    assert not evidence(table([30] * 12), measured([30] * 12), others, ["block"] * 12).beats_chance


def test_a_table_of_one_number_shows_nothing():
    runs = table([30] * 12)
    assert not evidence(runs, measured([30] * 12), runs).beats_chance
