"""Compiled vector operations with a fixed order of summation.

Every sum takes a flag `lanes`. If true, whole groups of eight go into eight partial sums and the rest follow one by
one. If false there are no such groups, which leaves the plain sum from index 1 upwards. There is no fast-math and no
fused multiply-add, so neither order depends on the processor, on threads or on BLAS.
"""

from optbench.core.problem import Vector
from optbench.machine.extension import kernel
from optbench.machine.primitives import WIDTH, Reals, as_bits, as_real, call_problem, larger, load, spread, store

_LOW_64_BITS = 2**64 - 1
_BITS_OF_1E308 = as_bits(1e308)


def _total(v: Vector) -> float:
    """Add up eight lanes."""
    return ((v[0] + v[1]) + (v[2] + v[3])) + ((v[4] + v[5]) + (v[6] + v[7]))


def _largest(v: Vector) -> float:
    return max(max(v[0], v[1]), max(v[2], v[3]), max(v[4], v[5]), max(v[6], v[7]))


@kernel
def dot(u: Vector, v: Vector, lanes: bool) -> float:
    """Return u.v."""
    split = len(u) - len(u) % WIDTH if lanes else 0
    partial = spread(0.0)
    for i in range(0, split, WIDTH):
        partial = partial + load(u, i) * load(v, i)
    uv = _total(partial)
    for i in range(split, len(u)):
        uv += u[i] * v[i]
    return uv


@kernel
def move(x: Vector, t: float, d: Vector, out: Vector) -> None:
    """Set out = x + t d."""
    split = len(x) - len(x) % WIDTH
    for i in range(0, split, WIDTH):
        store(out, i, load(x, i) + t * load(d, i))
    for i in range(split, len(x)):
        out[i] = x[i] + t * d[i]


@kernel
def evaluate(address: int, x: Vector, g: Vector) -> float:
    """f of a compiled problem; its gradient goes into g."""
    return call_problem(address, x, g)


@kernel
def trial_value(address: int, x: Vector, t: float, d: Vector, xt: Vector, gt: Vector) -> float:
    """f of a compiled problem at xt = x + t d; its gradient goes into gt."""
    move(x, t, d, xt)
    return call_problem(address, xt, gt)


@kernel
def trial(address: int, x: Vector, t: float, d: Vector, xt: Vector, gt: Vector, lanes: bool) -> tuple[float, float]:
    """Value and slope of a compiled problem at xt = x + t d."""
    return trial_value(address, x, t, d, xt, gt), dot(gt, d, lanes)


@kernel
def residual_trial(
    address: int, x: Vector, t: float, d: Vector, xt: Vector, gt: Vector, lanes: bool
) -> tuple[float, float]:
    """F.F and F.d of compiled equations at xt = x + t d; F goes into gt."""
    trial_value(address, x, t, d, xt, gt)
    split = len(gt) - len(gt) % WIDTH if lanes else 0
    p = q = spread(0.0)
    for i in range(0, split, WIDTH):
        p, q = p + load(gt, i) * load(gt, i), q + load(gt, i) * load(d, i)
    square, slope = _total(p), _total(q)
    for i in range(split, len(gt)):
        square += gt[i] * gt[i]
        slope += gt[i] * d[i]
    return square, slope


@kernel
def gradient_products(
    g: Vector, g_old: Vector, d: Vector, lanes: bool
) -> tuple[float, float, float, float, float, float]:
    """Return max |g_i|, g.g, g.g_old, g.y, y.y and d.y from one pass, with y = g - g_old."""
    split = len(g) - len(g) % WIDTH if lanes else 0
    a = b = c = e = p = q = spread(0.0)
    for i in range(0, split, WIDTH):
        new, old = load(g, i), load(g_old, i)
        a, b, c = larger(a, abs(new)), b + new * new, c + new * old
        y = new - old
        e, p, q = e + new * y, p + y * y, q + load(d, i) * y
    top, gg, g_gold, gy, yy, dy = _largest(a), _total(b), _total(c), _total(e), _total(p), _total(q)
    for i in range(split, len(g)):
        yi = g[i] - g_old[i]
        top = max(top, abs(g[i]))
        gg += g[i] * g[i]
        g_gold += g[i] * g_old[i]
        gy += g[i] * yi
        yy += yi * yi
        dy += d[i] * yi
    return top, gg, g_gold, gy, yy, dy


@kernel
def differences(
    x: Vector, x_old: Vector, g: Vector, g_old: Vector, s: Vector, y: Vector, forms: bool, lanes: bool
) -> tuple[float, float, float]:
    """Return s.s, s.y and s.g, with s = x - x_old and y = g - g_old. These two are stored if `forms` is set."""
    split = len(g) - len(g) % WIDTH if lanes else 0
    a = b = c = spread(0.0)
    for i in range(0, split, WIDTH):
        dx, dg = load(x, i) - load(x_old, i), load(g, i) - load(g_old, i)
        if forms:
            store(s, i, dx)
            store(y, i, dg)
        a, b, c = a + dx * dx, b + dx * dg, c + dx * load(g, i)
    ss, sy, sg = _total(a), _total(b), _total(c)
    for i in range(split, len(g)):
        si, yi = x[i] - x_old[i], g[i] - g_old[i]
        ss, sy, sg = ss + si * si, sy + si * yi, sg + si * g[i]
        if forms:
            s[i], y[i] = si, yi
    return ss, sy, sg


@kernel
def combine(a: float, u: Vector, b: float, v: Vector, out: Vector, g: Vector, lanes: bool) -> tuple[float, float]:
    """Set out = a u + b v, where out may be u or v. Return g.out and out.out."""
    split = len(g) - len(g) % WIDTH if lanes else 0
    p = q = spread(0.0)
    for i in range(0, split, WIDTH):
        w = a * load(u, i) + b * load(v, i)
        store(out, i, w)
        p, q = p + load(g, i) * w, q + w * w
    slope, square = _total(p), _total(q)
    for i in range(split, len(g)):
        out[i] = entry = a * u[i] + b * v[i]
        slope += g[i] * entry
        square += entry * entry
    return slope, square


@kernel
def fill(v: Vector, number: float) -> None:
    split = len(v) - len(v) % WIDTH
    for i in range(0, split, WIDTH):
        store(v, i, spread(number))
    for i in range(split, len(v)):
        v[i] = number


@kernel
def negate(v: Vector, out: Vector) -> None:
    """Set out = -v, with no negative zero."""
    split = len(v) - len(v) % WIDTH
    for i in range(0, split, WIDTH):
        store(out, i, 0.0 - load(v, i))
    for i in range(split, len(v)):
        out[i] = 0.0 - v[i]


@kernel
def is_step_small(x: Vector, x_old: Vector, bound: float) -> bool:
    """Tell whether every |x_i - x_old_i| / max(|x_i|, 1) is within the bound."""
    i = 0
    while i < len(x) and abs(x[i] - x_old[i]) / max(abs(x[i]), 1.0) <= bound:
        i += 1
    return i == len(x)


def _nudged(value: Reals, seed: int) -> Reals:
    """Move a number, or each lane, by -1, 0 or 1 units in the last place, unless it is zero or not finite.

    The choice is a hash of the seed and the value's magnitude, never of its position: as with real rounding, equal
    blocks of an extended function stay equal.
    """
    bits = as_bits(value)
    z = ((bits << 1) + (seed * 0x9E3779B97F4A7C15 & _LOW_64_BITS)) & _LOW_64_BITS  # SplitMix64
    z = ((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9) & _LOW_64_BITS
    z = ((z ^ (z >> 27)) * 0x94D049BB133111EB) & _LOW_64_BITS
    z = z ^ (z >> 31)
    z = (z >> 44) + (z >> 22 & 0x3FFFFF) + (z & 0x3FFFFF)  # this keeps z mod 3, and lanes have no division
    remainder = z - 3 * (z * 0xAAAAAAAB >> 33)
    magnitude = bits & 0x7FFFFFFFFFFFFFFF
    moves = ((magnitude - _BITS_OF_1E308) & (0 - magnitude)) >> 63 & 1
    return as_real(bits + (remainder - 1) * moves)


@kernel
def nudge(f: float, g: Vector, seed: int) -> float:
    """Nudge each component of g, and return the nudged f."""
    split = len(g) - len(g) % WIDTH
    for i in range(0, split, WIDTH):
        store(g, i, _nudged(load(g, i), seed))
    for i in range(split, len(g)):
        g[i] = _nudged(g[i], seed)
    return _nudged(f, seed)
