"""The dimensions that a problem allows."""

from dataclasses import dataclass
from math import isqrt

from optbench.support.options import NotNegativeInt, OptionError, PositiveInt

USUAL = 1000


@dataclass(frozen=True)
class Sizes:
    min: PositiveInt = 1
    max: PositiveInt | None = None
    multiple: PositiveInt = 1
    default: PositiveInt | None = None
    """The size that is used where no dimension is asked for."""
    remainder: NotNegativeInt = 0
    """What n leaves when divided by `multiple`."""
    square: bool = False
    """Only n = 1, 4, 9, ... are allowed, as for a grid or a matrix."""
    among: tuple[PositiveInt, ...] = ()
    """The only sizes that are allowed, where no rule gives them. They set `min` and `max`."""

    def __post_init__(self) -> None:
        if self.among:
            ends = min(self.among), max(self.among)
            if (self.min, self.max) not in ((1, None), ends) or self.multiple > 1 or self.square:
                raise OptionError("among", "'among' lists every size, so only 'default' goes with it")
            object.__setattr__(self, "min", ends[0])
            object.__setattr__(self, "max", ends[1])
        if self.remainder >= self.multiple:
            raise OptionError("remainder", "'remainder' must be less than 'multiple'")
        if self.square and self.multiple > 1:
            raise OptionError("square", "'square' does not go with 'multiple'; keep one")
        if not self.allows(self.smallest):
            raise OptionError("max", "'max' leaves no size")
        if self.default is not None and not self.allows(self.default):
            raise OptionError("default", "'default' is not one of the sizes")

    @property
    def smallest(self) -> int:
        if self.square:
            return (isqrt(self.min - 1) + 1) ** 2
        return self.min + (self.remainder - self.min) % self.multiple

    @property
    def scalable(self) -> bool:
        return self.max is None

    @property
    def usual(self) -> int:
        return self.default or self.nearest(USUAL)

    def allows(self, n: int) -> bool:
        return self.min <= n <= (n if self.max is None else self.max) and self._rounded_down(n) == n

    def nearest(self, n: int) -> int:
        """Return the largest allowed size up to n, or else the smallest."""
        n = min(n, self.max or n)
        return max(self._rounded_down(n), self.smallest)

    def _rounded_down(self, n: int) -> int:
        if self.among:
            return max((size for size in self.among if size <= n), default=0)
        return isqrt(max(n, 0)) ** 2 if self.square else n - (n - self.remainder) % self.multiple

    def __str__(self) -> str:
        if self.smallest == self.max:
            return f"n = {self.max}"
        if self.among:
            sizes = list(map(str, sorted(self.among)))
            return f"n = {', '.join(sizes if len(sizes) <= 5 else [*sizes[:3], '...', sizes[-1]])}"
        span = f"n >= {self.smallest}" if self.max is None else f"{self.smallest} <= n <= {self.max}"
        if self.square:
            return f"{span}, a square"
        if self.remainder:
            return f"{span}, {self.remainder} more than a multiple of {self.multiple}"
        return span + {1: "", 2: ", even"}.get(self.multiple, f", a multiple of {self.multiple}")
