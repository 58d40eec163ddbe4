import os
import subprocess
import sys
from unittest.mock import Mock

import pytest

OPTBENCH = [sys.executable, "-c", "from optbench.cli.main import main; main()"]
BETA = "\N{GREEK SMALL LETTER BETA}"


def test_the_work_is_saved_when_nobody_reads_the_output(write, folder):
    config = write("{algorithms: hz, problems: rosenbrock, dimensions: 2}")
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as closed:
        assert subprocess.call([*OPTBENCH, "run", config, "--jobs", "1"], stdout=closed, stderr=closed) == 0
    assert " hz |" in (folder / "results/my.md").read_text()


def test_another_broken_pipe_is_a_failure(cli, monkeypatch):
    monkeypatch.setattr("optbench.reports.built_ins.describe", Mock(side_effect=BrokenPipeError(32, "Broken pipe")))
    assert "Broken pipe" in cli("show", "fr", code=1).stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_output_that_cannot_be_written_is_a_failure():
    with open("/dev/full", "wb") as full:  # noqa: PTH123
        done = subprocess.run([*OPTBENCH, "list", "restarts"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1
    assert done.stderr == "optbench: [Errno 28] No space left on device\n"


def test_redirected_data_is_utf8_whatever_the_code_page(write, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    config = write(f"{{algorithms: {{name: {BETA}, method: fr}}, problems: rosenbrock, dimensions: 2}}")
    printed = subprocess.check_output([*OPTBENCH, "run", config, "--jobs", "1", "--format", "csv"])
    assert f",{BETA}," in printed.decode("utf-8")
