import subprocess
import sys

import pytest

from optbench.support import wording

WORDS = ["run", "my file.yaml", "C:\\My Data\\", "nof+3*nog", "a&b", "100,1000", 'say "hi"', ""]


def test_this_system_gives_the_words_back():
    line = wording.command_line([sys.executable, "-c", "import sys; print(sys.argv[1:])", *WORDS])
    # On Windows the program splits the line itself. Wine's cmd does not start with Windows' own C library.
    echoed = subprocess.run(line, shell=sys.platform != "win32", input="", capture_output=True, text=True)
    assert echoed.stdout.strip() == str(WORDS), echoed.stderr


@pytest.mark.parametrize(
    ("word", "quoted"),
    [("configs\\a.yaml", "configs\\a.yaml"), ("my file", '"my file"'), ("1,2", '"1,2"'), ("a b\\", '"a b\\\\"')],
)
def test_windows_gets_double_quotes(monkeypatch, word, quoted):
    monkeypatch.setattr(wording.sys, "platform", "win32")
    assert wording.command_line([word]) == quoted
