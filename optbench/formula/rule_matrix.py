"""Writes the function of a quasi-Newton `update`, which never forms a matrix.

Every matrix of such a formula is a H + b I + a sum of outer products u v'. Sums of such matrices, and products in
which H occurs once, have that form again. So the algebra is done here, and what is left for each step is a few
products of H with a vector and one change of low rank: O(n^2) operations in all.
"""

from dataclasses import dataclass, field

from optbench.formula.rule_code import VectorTerms, Writer, flat
from optbench.formula.rule_names import Shape, require, shape
from optbench.formula.tree import Expr

MOST_BRANCHES = 6


@dataclass
class _Matrix:
    """The code of a H + b I + the sum of c u v', with (c, u, v) in `outers`. An empty text stands for 0."""

    a: str = ""
    b: str = ""
    outers: list[tuple[str, str, str]] = field(default_factory=list)

    def scaled(self, form: str) -> "_Matrix":
        a, b = (f"({form.format(x)})" if x else "" for x in (self.a, self.b))
        return _Matrix(a, b, [(f"({form.format(c)})", u, v) for c, u, v in self.outers])


class MatrixWriter(Writer):
    """The function's second argument, H, has the vectors `Hy` and `Hg` and methods for any other product."""

    def update(self, e: Expr) -> None:
        """Write a function that returns a, b and pairs (p, q) of terms, for the new matrix a H + b I + sum of p q'."""
        if sum(_is_choice(node) for node in e.walk()) > MOST_BRANCHES:
            raise e.error(f"an update may choose between matrices at most {MOST_BRANCHES} times")
        if choice := next(filter(_is_choice, e.walk()), None):
            self.branch(choice, lambda arm: self.update(_replaced(e, choice, arm)))
            return
        matrix = self._matrix(e)
        pairs = "".join(f"(({flat(p)}), ({flat(q)})), " for p, q in _fewest_pairs(matrix.outers))
        self.emit(f"return {matrix.a or 0.0}, {matrix.b or 0.0}, ({pairs})")

    def matrix_product(self, e: Expr) -> VectorTerms:
        if shape(e.args[0]) is Shape.VECTOR:
            raise e.error("a vector cannot stand before a matrix; write dot(u, H*v) for u'H v, or outer(u, H*v)")
        return self._times(self._matrix(e.args[0]), self.vector(e.args[1]))

    def _matrix(self, e: Expr) -> _Matrix:
        require(e, Shape.MATRIX)
        if e.value == ".":
            raise e.error("a matrix cannot be worked on component by component")
        match e.op:
            case "name":
                return _Matrix(a="1.0") if e.value == "H" else _Matrix(b="1.0")
            case "outer":
                return _Matrix(outers=[("1.0", self.vector(e.args[0]), self.vector(e.args[1]))])
            case "term":
                return self._matrix(e.args[0])
            case "neg":
                return self._matrix(e.args[0]).scaled("-{}")
            case "+" | "-":
                left, right = self._matrix(e.args[0]), self._matrix(e.args[1])
                right = right.scaled("-{}") if e.op == "-" else right
                return _Matrix(_sum(left.a, right.a), _sum(left.b, right.b), left.outers + right.outers)
            case "/":
                return self._matrix(e.args[0]).scaled(f"{{}} / {self.divisor(e.args[1])}")
            case "*" if shape(e.args[0]) is shape(e.args[1]):
                return self._product(e)
            case "*":
                factor, matrix = sorted(e.args, key=shape)
                return self._matrix(matrix).scaled(f"{{}} * {self.local(self.number(factor))}")
        raise e.error("matrices can be added, scaled and multiplied, but not used like this")

    def _product(self, e: Expr) -> _Matrix:
        """Multiply out A B, as A (a H + b I) plus A times each outer product of B."""
        left, right = self._matrix(e.args[0]), self._matrix(e.args[1])
        if left.a and right.a:
            raise e.error("H times H would take n^3 operations a step; multiply by a vector first, as in H*(H*y)")
        outers = [(c, self.formed(self._times(left, u)), v) for c, u, v in right.outers]
        for c, u, v in left.outers:
            if right.a:
                outers.append((_product(c, right.a), u, self.local(f"H.transposed_times({v})")))
            if right.b:
                outers.append((_product(c, right.b), u, v))
        a = _sum(_product(left.a, right.b), _product(left.b, right.a))
        return _Matrix(a, _product(left.b, right.b), outers)

    def _times(self, matrix: _Matrix, w: str) -> VectorTerms:
        terms = [(f"({c} * state.dot({v}, {w}))", u) for c, u, v in matrix.outers]
        if matrix.b:
            terms.insert(0, (matrix.b, w))
        if matrix.a:
            ready = {self.local("state.y"): "H.Hy", self.local("state.g"): "H.Hg"}
            terms.insert(0, (matrix.a, self.local(ready.get(w, f"H.times({w})"))))
        return terms


def _sum(a: str, b: str) -> str:
    return f"({a} + {b})" if a and b else a or b


def _product(a: str, b: str) -> str:
    return f"({a} * {b})" if a and b else ""


def _is_choice(e: Expr) -> bool:
    return e.op == "if" and shape(e) is Shape.MATRIX


def _replaced(e: Expr, old: Expr, new: Expr) -> Expr:
    return new if e == old else e.but(args=tuple(_replaced(arg, old, new) for arg in e.args))


def _fewest_pairs(outers: list[tuple[str, str, str]]) -> list[tuple[VectorTerms, VectorTerms]]:
    """Collect the outer products that share their left vector, or else those that share their right one."""
    by_left: dict[str, VectorTerms] = {}
    by_right: dict[str, VectorTerms] = {}
    for c, u, v in outers:
        by_left.setdefault(u, []).append((c, v))
        by_right.setdefault(v, []).append((c, u))
    if len(by_left) < len(by_right):
        return [([("1.0", u)], terms) for u, terms in by_left.items()]
    return [(terms, [("1.0", v)]) for v, terms in by_right.items()]
