import pytest

CONFIG = "algorithms: [fr, hz]\nproblems: [wood]\nlayout:\n  total: true\n  {}\n"


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("metrics: [noi, nfo]", "unknown metric 'nfo'"),
        ("cell: NOI/NOF/TCPU", "unknown metric 'TCPU'"),
        ("cell: NOI/noi", "names a metric twice"),
        ("cell: '/'", "must name its metrics"),
        ("names: {wod: W}", "Did you mean 'wood'?"),
        ("names: {fr: A, FR: B}", "twice"),
        ("names: {fr: hz}", "would both be shown as 'hz'"),
        (r'names: {fr: "\theta"}', "single quotes"),
        (r'title: "On \nu_{k}"', "single quotes"),
        (r"names: {fr: '\input{x}'}", r"the command \input is not known"),
        ("names: {fr: 'a_{b_{c}}'}", "has braces inside it"),
        ("formats: {f: '0.00'}", "not a number format"),
        ("formats: {ff: '%.2f'}", "unknown metric 'ff'"),
        ("title: Size {N}", "{N} stands for nothing"),
        ("footer: 'f = {f}'", "{f} stands for nothing"),
        ("headings: [a, b, c]", "one or two lines"),
    ],
)
def test_a_mistake_is_refused_at_its_line(refused, entry, words):
    refused(CONFIG.format(entry), 5, words)


def test_keys_and_metrics_may_be_in_any_letter_case(read):
    layout = read(CONFIG.format("cell: noi/NOF/cpu\n  metrics: [F]\n  names: {WOOD: Wood, Nof: NFG}")).layout
    assert layout.metrics == ("noi", "nof", "cpu_seconds", "f")
    assert (layout.name("wood"), layout.heading("nof")) == ("Wood", "NFG")


def test_the_columns_of_a_sweep_take_the_name_of_their_method(read):
    experiment = read("{algorithms: {name: lbfgs, memory: [3, 5]}, problems: wood, layout: {names: {lbfgs: L-BFGS}}}")
    assert [experiment.layout.name(a.label) for a in experiment.algorithms] == [
        "L-BFGS (memory=3)",
        "L-BFGS (memory=5)",
    ]


@pytest.mark.parametrize("entry", ["percentage_rows: algorithms", "percentage_title: Gains"])
def test_a_setting_of_percentages_that_are_not_shown_is_refused(cli, write, entry):
    assert not cli("check", write(CONFIG.format(entry))).stderr
    shown = cli("check", write(CONFIG.format(entry) + "  percentages: none"), code=2).stderr
    assert f"my.yaml:5: '{entry.partition(':')[0]}' has no effect" in shown
