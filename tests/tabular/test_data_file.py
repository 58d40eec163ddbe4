import io

import numpy as np
import pandas as pd
import pytest

from optbench import InputError
from optbench.config.syntax.definitions import read_array
from optbench.config.syntax.node import Node

TABLE = np.array([[0.5, 92.9], [1.25, -57.125], [1.75, 1031.05]])
FRAME = pd.DataFrame(TABLE, columns=["time", "height"])
CSV = "time,height\n0.5,92.9\n1.25,-57.125\n1.75,1031.05\n"


def saved(save, array, **options):
    save(file := io.BytesIO(), array, **options)
    return file.getvalue()


@pytest.fixture
def array(folder):
    def array(content, **column):
        (folder / "d.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_array(Node.of({"file": "d.csv", **column}, "my.yaml:1")).tolist()

    return array


WITH_HEADINGS = {
    "plain": CSV,
    "Excel": b"\xef\xbb\xbf" + CSV.replace("\n", "\r\n").encode(),
    "Unicode text": CSV.replace(",", "\t").encode("utf-16"),
    "decimal commas": FRAME.to_csv(index=False, sep=";", decimal=","),
    "quoted decimal commas": FRAME.to_csv(index=False, decimal=","),
    "spaces and decimal commas": FRAME.to_csv(index=False, sep=" ", decimal=","),
    "NumPy with commas": saved(np.savetxt, TABLE, header="time,height", delimiter=","),
    "thousands": "time;height\n0,5;92,9\n1,25;-57,125\n1,75;1.031,05\n",
    "title and gaps": "Second trial\n\n" + CSV.replace("\n", "\n,\n"),
    "pandas": FRAME.to_csv(),
    "NumPy": saved(np.savetxt, TABLE, header="time height"),
    "Fortran": "  time   height\n  5.0D-01  9.29D+01\n  1.25D0 -5.7125D1\n  1.75D0  1.03105D3\n",
}


@pytest.mark.parametrize("content", WITH_HEADINGS.values(), ids=WITH_HEADINGS)
def test_a_table_reads_the_same_however_it_was_saved(array, content):
    assert array(content) == TABLE.tolist()
    assert array(content, column="Height") == TABLE[:, 1].tolist()
    assert array(content, column=["height", "time"]) == TABLE[:, ::-1].tolist()


@pytest.mark.parametrize(
    "content",
    [CSV.partition("\n")[2], saved(np.savetxt, TABLE), saved(np.save, TABLE), saved(np.save, np.asfortranarray(TABLE))],
    ids=["csv", "spaces", "npy", "column-major npy"],
)
def test_a_bare_matrix_has_numbered_columns(array, content):
    assert array(content) == TABLE.tolist()
    assert array(content, column=2) == TABLE[:, 1].tolist()


def test_one_column_with_decimal_commas_needs_a_heading_or_the_key(array):
    with pytest.raises(InputError, match="may be one number or two"):
        array("0,5\n1,25\n", column=1)
    assert array("0,5\n1,25\n", column=1, decimal="comma") == [0.5, 1.25]
    assert array("0,5\n1,25\n", column=1, decimal="point") == [0, 1]
    assert array("time\n0,5\n2\n1,25\n", column="time") == [0.5, 2, 1.25]


def test_whole_numbers_of_any_width_become_floats(array):
    assert array(saved(np.save, np.array([1, 255], dtype=">u2"))) == [1.0, 255.0]


@pytest.mark.parametrize(
    ("content", "column", "message"),
    [
        (CSV.replace("92.9", ""), "height", "d.csv:2: column 'height' has no value"),
        (CSV.replace("92.9", "NaN"), "height", "d.csv:2: column 'height': 'NaN' is not a finite number"),
        (CSV.replace("0.5", "#N/A"), "time", "d.csv:2: column 'time': '#N/A'"),
        (CSV.replace("1031", "1,031"), "height", "d.csv:4: this line has 3 values, but line 1 has 2"),
        (CSV + "Total,1066.8\n", "height", "d.csv:5: the line 'Total' is a summary"),
        ("a;b\n1.250;2\n", "a", "d.csv:2: column 'a': '1.250' may mean 1.25 or 1250"),
        (CSV, "hight", "my.yaml:1: d.csv has no column 'hight'. Did you mean 'height'"),
        (CSV, 3, "has no column '3'"),
        ("a,a\n1,2\n", "a", "2 columns called 'a'"),
        ("NA\n1\n2\n", None, "d.csv:1: column 1: 'NA'"),
        ("1,2\n3\n", None, "d.csv:2: column 2 has no value"),
        (pd.DataFrame(TABLE).to_csv(index=False), None, "d.csv:1: .* column numbers that pandas writes"),
        ("time,height\n", "time", "no numbers"),
        (pd.Series([1.5, None, 3.5, 4], name="y").to_csv(index=False), "y", "d.csv:3: this line has no value"),
        ("1,2.5\n,\n3,4.5\n5,6.5\n", None, "d.csv:2: this line has no value"),
        ("l.5\n2.5\n", None, "d.csv:1: column 1: 'l.5'"),
        (CSV + "SD,1.27\n", "height", "d.csv:5: this line begins with no number"),
        ("x y\n1 2 000\n2 4 500\n", "y", "d.csv:1: this line may head all columns but the first"),
        ("x,y\n1,5,2\n2,5,3\n", None, "d.csv:2: this line has 3 values, but line 1 has 2"),
        ("x =\n\n   1.0e+03 *\n\n    0.0010\n    1.2000\n", None, "d.csv:3: .* how MATLAB displays a matrix"),
        ("  Columns 1 through 2\n\n 1 2\n\n  Column 3\n\n 3\n", None, "d.csv:1: .* how MATLAB displays a matrix"),
        (saved(np.savez, TABLE), None, "not an .xlsx workbook"),
        (saved(np.save, TABLE)[:-3], None, "cannot read this .npy file"),
        (saved(np.save, np.array([{}])), None, "cannot read this .npy file"),
        (saved(np.save, TABLE * 1j), None, "real numbers"),
        (saved(np.save, np.zeros((2, 2, 3))), None, "a vector or a matrix"),
        (saved(np.save, np.array([1, np.inf])), None, r"entry \[2\]"),
    ],
    ids=lambda value: "npy" if isinstance(value, bytes) else None,
)
def test_what_cannot_be_read_safely_is_refused_with_its_place(array, content, column, message):
    with pytest.raises(InputError, match=message):
        array(content, **({} if column is None else {"column": column}))


@pytest.mark.parametrize("empty", ["time", "height"])
def test_an_empty_column_with_a_heading_is_refused(array, empty):
    with pytest.raises(InputError, match=f"d.csv:2: column '{empty}' has no value"):
        array(FRAME.assign(**{empty: np.nan}).to_csv(index=False))


@pytest.mark.parametrize("content", ["1,2,\n3,4,\n", ",1,2\n,3,4\n", "a;b;\n1;2;\n3;4;\n"])
def test_an_empty_margin_is_left_out(array, content):
    assert array(content) == [[1, 2], [3, 4]]


def test_a_comment_of_fortran_and_spaces_at_the_ends_of_lines_are_not_data(array, caplog):
    assert array("! trial 1\n 1 2 \n 3 4 \n") == [[1, 2], [3, 4]]
    assert not caplog.text
