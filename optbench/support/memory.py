"""How much memory there is, and whether the system has killed a process for lack of it."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from optbench.support.errors import InputError

SHARE = 0.8
"""The share of the available memory that the workers may use together."""


def _psutil() -> Any:
    """It is loaded late, since a command that solves nothing has no use for it."""
    return import_module("psutil")


def budget() -> int:
    """Return the bytes that the workers may use together, from what is available now."""
    return int(SHARE * min([_psutil().virtual_memory().available, *_group_limits()]))


def limit() -> float:
    """Return the bytes that one run may use: the machine's, unless the user states those of a cluster's workers."""
    stated = os.environ.get("OPTBENCH_MEMORY_GB")
    if not stated:
        return total()
    try:
        gigabytes = float(stated)
    except ValueError:
        gigabytes = math.nan
    if not 0 < gigabytes < math.inf:
        raise InputError(f"OPTBENCH_MEMORY_GB: expected a number of gigabytes above 0, but found '{stated}'")
    return gigabytes * 1e9


@cache
def total() -> int:
    """Return the bytes that the machine has, whatever else is running."""
    return min([_psutil().virtual_memory().total, *_group_limits()])


def _group_limits() -> Iterator[int]:
    """Yield the limits that a container or a SLURM job sets, through Linux's control groups (versions 2 and 1)."""
    for line in _text(Path("/proc/self/cgroup")).splitlines():
        _, controller, group = line.split(":", 2)
        if name := {"": "memory.max", "memory": "memory.limit_in_bytes"}.get(controller):
            own = Path(group.lstrip("/"))
            limits = (_text(Path("/sys/fs/cgroup", controller, folder, name)) for folder in (own, *own.parents))
            yield from (int(limit) for limit in limits if limit.isdigit())


def nearly_gone() -> bool:
    memory = _psutil().virtual_memory()
    return memory.available < 0.03 * memory.total


def resident(pid: int) -> int:
    with suppress(_psutil().Error):
        return _psutil().Process(pid).memory_info().rss
    return 0


def is_running(pid: int) -> bool:
    return _psutil().pid_exists(pid)


def system_kills() -> int:
    """Count the processes that Linux has killed for memory since it started. Other systems give 0."""
    return int(dict(map(str.split, _text(Path("/proc/vmstat")).splitlines())).get("oom_kill", 0))


def _text(path: Path) -> str:
    with suppress(OSError):
        return path.read_text().strip()
    return ""
