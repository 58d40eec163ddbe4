import io

import pandas as pd
from openpyxl import load_workbook


def test_numbers_are_numbers_and_labels_are_text(cli, config):
    path = cli("report", config, "--format", "xlsx", "--jobs", 1).stdout.strip()
    book = load_workbook(path)
    assert book.sheetnames == ["Verdict", "Results", "Profiles", "Setup", "Runs"]
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert {(cell.data_type, cell.quotePrefix) for cell in cells if cell.value == "=1+1"} == {("s", True)}

    runs = pd.read_csv(io.StringIO(cli("run", config, "--format", "csv", "--jobs", 1).stdout))
    columns = ["problem", "n", "solved", "noi", "nof"]
    assert pd.read_excel(path, "Runs")[columns].equals(runs[columns])
    first = next(row for row in book["Results"].iter_rows() if row[0].value == "rosenbrock")
    assert [cell.value for cell in first[2:6]] == runs.loc[:1, ["noi", "nof"]].to_numpy().ravel().tolist()
    assert first[1].value == 2
    assert first[6].value == "F"
    assert min(first[3:6:2], key=lambda cell: cell.value).font.bold


def test_a_long_paragraph_is_cut_into_rows_that_fit_a_screen(cli, write):
    runs = write("problem,a,b\np,1,2\n", "runs.csv")
    book = load_workbook(cli("report", runs, "--format", "xlsx").stdout.strip())
    lines = [cell.value for cell in book["Profiles"]["A"] if cell.value]
    assert max(map(len, lines)) <= 140
    assert "a problem that no method solves stays in the total. A higher curve is better." in " ".join(lines)


def test_the_conclusion_fits_a_screen_and_every_sheet_is_printed_one_page_wide(cli, write):
    rival = "a rival with a long name " * 4
    book = load_workbook(
        cli("report", write(f"problem,a,{rival}\np,1,2\n", "runs.csv"), "--format", "xlsx").stdout.strip()
    )
    first_column = [cell.value for cell in book["Verdict"]["A"]]
    conclusion = first_column[1 : first_column.index(None)]
    assert len(" ".join(conclusion)) > 140 >= max(map(len, conclusion))
    for sheet in book:
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.page_setup.fitToHeight == 0


def test_control_characters_and_error_names_do_no_harm(cli, write):
    book = load_workbook(
        cli("report", write("problem,a\x07b,#REF!\np,1,2\n", "runs.csv"), "--format", "xlsx").stdout.strip()
    )
    assert [(cell.value, cell.data_type) for cell in book["Runs"]["C"][1:]] == [("a b", "s"), ("#REF!", "s")]
