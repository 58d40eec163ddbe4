import os
import shutil
import subprocess

import pytest


@pytest.fixture(scope="session")
def program():
    """The path of a program. Its tests are skipped where it is not installed, except in CI."""

    def program(name):
        if not (path := shutil.which(name)):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
        return path

    return program


@pytest.fixture
def typeset(program):
    """Compiles a document, and gives its log and the text of each page."""

    def typeset(main, passes=("pdflatex",)):
        for name in passes:
            flags = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"] * (name == "pdflatex")
            done = subprocess.run([program(name), *flags, main.stem], cwd=main.parent, capture_output=True)
            assert done.returncode == 0, done.stdout.decode("latin-1")[-2000:]
        text = subprocess.check_output(
            [program("pdftotext"), "-layout", main.with_suffix(".pdf"), "-"], encoding="utf-8"
        )
        return main.with_suffix(".log").read_text("latin-1"), text.split("\f")[:-1]

    return typeset
