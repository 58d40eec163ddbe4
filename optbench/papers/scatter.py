"""The picture of an audit: each measured count against the printed one, with a panel for each paper.

The SVG is written directly. It is kept in git and compared in CI, and a plotting library would change its bytes from
one version to the next.
"""

import math
from collections.abc import Iterator, Sequence
from html import escape

from optbench.papers.audit import Audit
from optbench.papers.cells import IMPOSSIBLE, ROUNDING, UNEXPLAINED, counts
from optbench.papers.published_file import FAILED
from optbench.render.report import Picture

_DESCRIPTION = "Measured counts against printed counts, on logarithmic axes. Those that agree lie on the diagonal."
_LEFT, _TOP, _GAP, _BELOW = 58, 60, 46, 46
"""The margins of a panel, in pixels."""
_PANELS_IN_A_ROW = 5
_RING = '<circle cx="{x}" cy="{y}" r="2.6" fill="none" stroke="#d55e00"/>'
_MARKS = {
    "exact": '<circle cx="{x}" cy="{y}" r="2" fill="#0072b2"/>',
    ROUNDING: '<path d="M{x} {y}m0-3.6 3.3 6.2h-6.6z" fill="none" stroke="#009e73"/>',
    IMPOSSIBLE: '<path d="M{x} {y}m-3-3 6 6m0-6-6 6" stroke="#000" stroke-width="1.3"/>',
    UNEXPLAINED: _RING,
    "differs": _RING,
}
"""They differ in shape as well as colour, for print in grey."""

CountPair = tuple[str, int, int]
"""The kind of mark, the printed count and the measured count."""


def picture(audits: Sequence[Audit]) -> Picture:
    side = 170 if len(audits) > 2 else 280
    across = min(len(audits), _PANELS_IN_A_ROW)
    cell_width, cell_height = side + _GAP, _TOP + side + _BELOW
    points = [_points(audit) for audit in audits]
    kinds = [kind for kind in _MARKS if any(point[0] == kind for own in points for point in own)]
    legend, legend_width = _legend(kinds)
    width = max(_LEFT + across * cell_width - _GAP + 24, _LEFT + legend_width)
    height = math.ceil(len(audits) / across) * cell_height + 26
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        'font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#1b1f24">',
        f"<title>{_DESCRIPTION}</title>",
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
    ]
    for k, (audit, own) in enumerate(zip(audits, points, strict=True)):
        row, column = divmod(k, across)
        parts.append(f'<g transform="translate({_LEFT + column * cell_width} {_TOP + row * cell_height})">')
        parts += [*_panel(audit, own, side, first=not column), "</g>"]
    parts += [f'<g transform="translate({_LEFT} {height - 14})">', *legend, "</g>", "</svg>"]
    return Picture(_DESCRIPTION, "\n".join(parts) + "\n")


def _points(audit: Audit) -> list[CountPair]:
    """Return each distinct point once. A run that failed, on either side, has none."""
    points = set()
    for cell in counts(audit.cells).itertuples():
        if cell.published != FAILED and math.isfinite(cell.number):
            kind = "exact" if cell.verdict == "exact" else getattr(cell, "cause", "differs")
            points.add((kind, int(cell.published), int(cell.number)))
    return sorted(points, key=lambda point: (point[0] == "exact", point))


def _panel(audit: Audit, points: list[CountPair], side: int, first: bool) -> Iterator[str]:
    decades = len(str(max((max(point[1:]) for point in points), default=1)))

    def place(count: int) -> float:
        return side * math.log10(max(count, 1)) / decades

    yield f'<text y="-40" font-weight="bold" font-size="13">{escape(audit.paper[: side // 7])}</text>'
    yield f'<text y="-24">{audit.score} exact</text>'
    if audit.literal:
        yield f'<text y="-9" fill="#56606b">read literally: {audit.literal}</text>'
    for power in range(0, decades + 1, math.ceil(decades / 5)):
        at = round(place(10**power))
        label = f"{10**power}" if power < 3 else f'10<tspan dy="-4" font-size="8">{power}</tspan>'
        yield f'<path d="M{at} 0V{side}M0 {side - at}H{side}" stroke="#e6e9ec"/>'
        yield f'<text x="{at}" y="{side + 15}" text-anchor="middle" font-size="11">{label}</text>'
        yield f'<text x="-5" y="{side - at + 4}" text-anchor="end" font-size="11">{label}</text>'
    yield f'<path d="M0 {side} {side} 0M0 0H{side}V{side}H0Z" fill="none" stroke="#8a939d"/>'
    yield f'<text x="{side // 2}" y="{side + 32}" text-anchor="middle">printed count</text>'
    if first:
        yield f'<text transform="translate(-36 {side // 2}) rotate(-90)" text-anchor="middle">measured count</text>'
    for kind, printed, measured in points:
        yield _mark(kind, place(printed), side - place(measured))


def _mark(kind: str, x: float, y: float) -> str:
    return _MARKS[kind].format(x=f"{x:.1f}", y=f"{y:.1f}")


def _legend(kinds: list[str]) -> tuple[list[str], int]:
    """Return the entries and their width."""
    parts, x = [], 0
    for kind in kinds:
        parts += [_mark(kind, x + 4, -4), f'<text x="{x + 13}">{kind}</text>']
        x += 30 + 7 * len(kind)
    return parts, x
