"""Records in JSON and in MATLAB's .mat files, and the files of perprof-py, as grids."""

import io
import json
import math
import re
import warnings
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from optbench.support.errors import InputError, suggestion
from optbench.support.wording import folded
from optbench.tabular.cells import Numbers
from optbench.tabular.grid import Grid, Row, check_size
from optbench.tabular.workbook import number_text

FlatRecord = dict[str, Any]
_DEEPEST = 10
_PERPROF_COLUMNS = {"col_name": "problem", "col_exit": "status", "col_time": "seconds"}
_PERPROF_KEYS = (
    "algname", "success", "mintime", "maxtime", "subset", *_PERPROF_COLUMNS,
    "free_format", "col_fval", "col_primal", "col_dual", "compare", "unc", "infeas_tol",
)  # fmt: skip


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*(\[\s*[\[{\]]|\{\s*["}])', text))


def json_grid(path: Path, text: str) -> Grid:
    """Read one document, or one on each line."""
    documents, decoder, position = [], json.JSONDecoder(), 0
    try:
        while start := re.compile(r"\S").search(text, position):
            document, position = decoder.raw_decode(text, start.start())
            documents.append(document)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}:{getattr(error, 'lineno', 1)}: broken JSON: {getattr(error, 'msg', error)}") from None
    return _of_records(path, documents[0] if len(documents) == 1 else documents)


def mat_grids(path: Path, data: bytes) -> list[Grid]:
    """Each matrix or structure is a grid. The vectors that have one length are the columns of another."""
    import scipy.io

    try:
        with warnings.catch_warnings(action="ignore"):
            check_size(path, sum(math.prod(shape) for _, shape, _ in scipy.io.whosmat(io.BytesIO(data))))
            loaded = scipy.io.loadmat(io.BytesIO(data), simplify_cells=True)
    except InputError:
        raise
    except Exception:  # SciPy raises many kinds for a damaged file
        raise InputError(
            f"{path}: cannot read this .mat file. In MATLAB, save it with -v7, or use writetable."
        ) from None
    variables = {name: _plain(value) for name, value in loaded.items() if not name.startswith("__")}
    vectors: dict[int, FlatRecord] = {}
    others = {}
    for name, value in variables.items():
        if _is_vector(value):
            vectors.setdefault(len(value), {})[name] = value
        elif isinstance(value, list | dict):
            others[name] = value
    others |= {next(iter(columns)): columns for columns in vectors.values()}
    return [_of_records(path, value, name) for name, value in others.items()]


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    return list(map(_plain, value)) if isinstance(value, list) else value


def _is_vector(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(item, list | dict) for item in value)


def _of_records(path: Path, value: Any, sheet: str = "") -> Grid:
    if isinstance(value, list) and all(map(_is_vector, value)):
        return Grid(path, [Row.of(k, map(_cell, row)) for k, row in enumerate(value, 1)], sheet)
    records = list(_records(value, {}, 1))
    headings = list(dict.fromkeys(key for record in records for key in record))
    check_size(path, len(records) * len(headings))
    rows = (Row.of(k, (_cell(record.get(key)) for key in headings)) for k, record in enumerate(records, 1))
    return Grid(path, [Row.of(1, headings), *rows], sheet)


def _records(value: Any, shared: FlatRecord, depth: int) -> Iterator[FlatRecord]:
    """Yield flat records. The names under which records are filed become the columns "key 1", "key 2" and so on."""
    if depth > _DEEPEST or not isinstance(value, (list, dict)) or not value:
        return
    if isinstance(value, list):
        yield from (record for item in value for record in _records(item, shared, depth + 1))
        return
    if all(isinstance(item, dict) and "0" in item for item in value.values()):  # as pandas writes its columns
        yield from _records({key: list(column.values()) for key, column in value.items()}, shared, depth)
        return
    if all(map(_is_vector, value.values())) and len(set(map(len, value.values()))) == 1:
        yield from (shared | dict(zip(value, row, strict=True)) for row in zip(*value.values(), strict=True))
        return
    nested = {key: item for key, item in value.items() if isinstance(item, list | dict) and not _is_vector(item)}
    own = shared | _scalars(value)
    if own != shared and len(nested) < 2 and all(map(_is_flat, nested.values())):
        yield _scalars(next(iter(nested.values()), {})) | own
        return
    level = f"key {1 + sum(key.startswith('key ') for key in shared)}"
    yield from (record for key, inner in nested.items() for record in _records(inner, own | {level: key}, depth + 1))


def _scalars(value: Any) -> FlatRecord:
    return {key: item for key, item in value.items() if not isinstance(item, list | dict)}


def _is_flat(value: Any) -> bool:
    return isinstance(value, dict) and all(
        _is_vector(item) or not isinstance(item, list | dict) for item in value.values()
    )


def _cell(value: Any) -> str:
    return "" if value is None else number_text(value) if isinstance(value, float) else str(value)


def is_perprof(path: Path, text: str) -> bool:
    return path.suffix.lower() == ".table" or bool(re.match(r"\s*(#Name\s|---\s+(\w+:.*\s+)*?algname:)", text))


def perprof_grid(path: Path, text: str, success: Collection[str]) -> Grid:
    """Read one solver's problems, exit flags and times. `success` replaces the flags that its header gives."""
    header = re.match(r"\s*---[^\n]*\n(.*?)^---", text, re.DOTALL | re.MULTILINE)
    options = _perprof_options(path, header[1]) if header else {}
    if named := re.search(r"^#Name\s+(\S+)", text, re.MULTILINE):
        options.setdefault("algname", named[1])
    try:
        places = [int(options.get(key, usual)) - 1 for usual, key in enumerate(_PERPROF_COLUMNS, 1)]
        least, most = float(options.get("mintime", 0)), float(options.get("maxtime", math.inf))
    except (TypeError, ValueError):
        raise InputError(f"{path}:1: col_name, col_exit, col_time, mintime and maxtime must be numbers") from None
    own_flags, subset = (
        re.findall(r"[^,\s'\[\]]+", str(options.get(*own))) for own in (("success", "c"), ("subset", ""))
    )
    first = header[0].count("\n") + 1 if header else 0
    rows = [Row(1, [f"Solver: {options.get('algname', path.stem)}"]), Row(1, list(_PERPROF_COLUMNS.values()))]
    for number, line in enumerate(text.splitlines()[first:], first + 1):
        if not line.strip() or line.startswith("#"):
            continue
        problem, flag, cost = (Row(number, line.split())[max(k, 0)] for k in places)
        if not (digits := Numbers([], ".").digits(cost)):
            raise InputError(f"{path}:{number}: expected a problem, an exit flag and a time, but found '{line[:60]}'")
        time = max(float(digits), least)
        is_solved = (folded(flag) in success if success else flag in own_flags) and time < most
        if problem in subset or not subset:
            status = (flag if success else "converged") if is_solved else "failed"
            rows.append(Row(number, [problem, status, number_text(time)]))
    return Grid(path, rows)


def _perprof_options(path: Path, header: str) -> dict[str, Any]:
    try:
        options = yaml.load(header, yaml.BaseLoader) or {}
    except yaml.YAMLError as error:
        raise InputError(f"{path}:1: the header is not valid YAML: {str(error).splitlines()[0]}") from None
    if not isinstance(options, dict):
        raise InputError(f"{path}:1: the header must have lines such as 'algname: FR'")
    for line, key in enumerate(options, 2):
        if key not in _PERPROF_KEYS:
            raise InputError(f"{path}:{line}: unknown key '{key}'. {suggestion(key, _PERPROF_KEYS)}")
    return options
