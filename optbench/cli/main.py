"""The `optbench` command. Its modules import the rest only when they run, which keeps `--help` quick."""

import atexit
import errno
import gc
import io
import logging
import os
import sys
from importlib import import_module
from typing import Any

import click

from optbench.support.errors import InputError, MachineError

COMMANDS = ("run", "solve", "list", "show", "audit", "fit", "compare", "profile", "report", "pack", "check", "init")
"""Each is the command of this name in the module NAME_command."""


class _Pipe(io.FileIO):
    """Drops what is written after the reader has gone, as `head` does when it has its lines."""

    failed = False
    """Any other fault, such as a full disk, is raised once. Python's last flush must not raise it again."""

    def write(self, data: Any) -> int:
        if not self.failed:
            try:
                return super().write(data)
            except OSError as error:
                self.failed = True
                closed_on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
                if not isinstance(error, BrokenPipeError) and not closed_on_windows:
                    raise
        return len(data)


def prepare_streams() -> None:
    """Let a command finish and save its work even if nobody reads its output to the end."""
    if sys.stdout is sys.__stdout__:
        sys.stdout = _outliving_its_reader(sys.stdout)
    if sys.stderr is sys.__stderr__:
        sys.stderr = _outliving_its_reader(sys.stderr)
    if isinstance(sys.stdout, io.TextIOWrapper):  # its encoding may lack a letter of a label
        sys.stdout.reconfigure(errors="backslashreplace")


def _outliving_its_reader(stream: Any) -> Any:
    if not isinstance(stream, io.TextIOWrapper) or stream.isatty():
        return stream
    stream.flush()
    pipe = io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(pipe, stream.encoding, stream.errors, line_buffering=True)


class _Commands(click.Group):
    """Loads a command when it is named, and turns each expected error into a message and an exit code."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        for name in [cmd_name] if cmd_name in COMMANDS else COMMANDS:  # all, so that click can suggest one
            for found in vars(import_module(f"optbench.cli.{name}_command")).values():
                if isinstance(found, click.Command):
                    self.add_command(found)
        return self.commands.get(cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        prepare_streams()
        try:
            return super().invoke(ctx)
        except InputError as error:
            _exit_with(str(error), 2)
        except MachineError as error:
            _exit_with(str(error), 1)
        except KeyboardInterrupt:
            if ctx.invoked_subcommand == "fit":
                _exit_with("Interrupted. The runs of a search are not stored, so a new fit begins again.", 130)
            again = "the same command, without --fresh," if "--fresh" in sys.argv else "the same command"
            _exit_with(f"Interrupted. Finished runs are kept: {again} goes on from here.", 130)
        except (OSError, MemoryError) as error:
            _exit_with(f"optbench: {str(error) or 'out of memory'}", 1)


def _exit_with(message: str, code: int) -> None:
    click.echo(message, err=True)
    sys.exit(code)


class _ToStderr(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        prefix = "warning: " if record.levelno >= logging.WARNING else ""
        click.echo(prefix + record.getMessage(), err=True)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="optbench")
def main() -> None:
    """Benchmarks for unconstrained minimization and for monotone equations.

    \b
    Re-run a paper's table:  optbench run configs/table1.yaml
    Audit five papers:       optbench audit
    Audit any other table:   optbench init --from TABLE
    Try your own method:     optbench init
    """
    # A short command makes little garbage. Collecting it rarely, and not at exit, saves a third of the time.
    gc.set_threshold(500_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in the workers; more would spin for 0.1 s and then idle
    atexit.register(gc.freeze)
    log = logging.getLogger("optbench")
    log.handlers = [_ToStderr()]
    log.propagate = False
    log.setLevel(logging.INFO)
