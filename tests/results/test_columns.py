import pytest

from optbench.results.columns import cost_noun, in_file_name, parse_metric
from optbench.support.errors import InputError


@pytest.mark.parametrize(
    ("written", "standard"),
    [
        ("NOF", "nof"),
        ("cpu", "cpu_seconds"),
        (" nof + 3 * NOG ", "nof+3*nog"),
        ("nof+3nog", "nof+3*nog"),
        ("nof+nog*2.5", "nof+2.5*nog"),
        ("nof+1e+1*nog+nof", "2*nof+10*nog"),
        ("1*noi", "noi"),
    ],
)
def test_a_metric_has_one_spelling(written, standard):
    assert parse_metric(written) == parse_metric(standard) == standard


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("nof-nog", "cannot read"),
        ("nof+", "cannot read"),
        ("", "cannot read"),
        ("nof*nog", "cannot read"),
        ("nof+3,5*nog", "cannot read"),
        ("nof+0*nog", "above 0"),
        ("1e999*nof", "above 0"),
        ("nof+nogg", "Did you mean 'nog'"),
        ("nof+seconds", "weights a time"),
    ],
)
def test_a_metric_that_is_no_cost_is_refused(written, message):
    with pytest.raises(InputError, match=message):
        parse_metric(written)


def test_a_weighted_metric_in_a_sentence_and_in_a_file_name():
    assert (cost_noun("nof+3*nog"), in_file_name("nof+3*nog")) == ("NOF + 3 NOG", "nof+3nog")
