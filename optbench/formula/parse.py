"""Turn text into a tree. Python's parser reads the syntax; only arithmetic is let through, and nothing is ever run."""

import ast
import re
import warnings
from functools import lru_cache

from optbench.formula.tree import Expr, FormulaText

LONGEST = 10_000
DEEPEST = 150
LONGEST_CHAIN, GROUP = 100, 32
"""A sum or a product of more operands than this is worked out in groups, which keeps its tree shallow."""

_PASTED = {
    "^": "**",
    "\N{SUPERSCRIPT TWO}": "**2",
    "\N{SUPERSCRIPT THREE}": "**3",
    "\N{LESS-THAN OR EQUAL TO}": "<=",
    "\N{GREATER-THAN OR EQUAL TO}": ">=",
    **dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}", "-"),
    **dict.fromkeys("\N{MULTIPLICATION SIGN}\N{MIDDLE DOT}\N{DOT OPERATOR}\N{ASTERISK OPERATOR}", "*"),
}
_LAMBDA = "l\N{GREEK SMALL LETTER ALPHA}mbda"  # a good name for a parameter, but a keyword to Python
_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^", ast.And: "and", ast.Or: "or",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=",
}  # fmt: skip
_ADVICE: dict[type[ast.AST], str] = {
    ast.Mod: "write mod(a, b) for a remainder",
    ast.FloorDiv: "write floor(a/b) for whole division",
    ast.MatMult: "write dot(u, v) for an inner product",
    ast.Attribute: "a '.' is not allowed here; write dot(u, v) for an inner product",
    ast.Tuple: "a comma outside a function's arguments; decimals take a point, as in 0.5",
    ast.List: "square brackets are for indices; group with ( )",
    ast.BitOr: "write abs(a) or norm(v), not bars",
}
_COMPONENTWISE = re.compile(r"\.[*/^]")
_CLEAR_COMPLAINTS = "never closed|unmatched|does not match|invalid character|leading zeros|expected 'else'"
TRANSPOSE = "there is no transpose: write dot(g, y) for g'*y, and outer(s, y) for s*y'"
_MATLAB_HABITS = {
    r"^[^']*?[\w)\]]\.?['\u2019\u2032]|\u1d40|\^\s*\{T\}": TRANSPOSE,
    r"\u2016|\u2225": "write norm(v), not bars",
    r"\\[A-Za-z|]": "a formula is not LaTeX: write it as in dot(g, y) / norm(d)^2",
    r"&": "write 'and' for & and &&",
    r"^[^|]*\|\|(?=[^|]*$)|(?<=\s)\|\|(?=\s)": "write 'or' for ||",
    r"~=": "write != for ~=",
    r"~": "write 'not' for ~",
}
"""Patterns that no formula holds, each with its advice. The fault is where the match ends."""


def parse(source: FormulaText) -> Expr:
    """Read the syntax of a formula. Its names get their meaning later, from `resolve`."""
    return _parsed(source, source.place)


@lru_cache(4096)
def _parsed(source: FormulaText, place: str) -> Expr:
    """Formulas in different places are equal, but a tree knows its place."""
    if len(source.text) > LONGEST:
        raise source.error(LONGEST, f"a formula may have at most {LONGEST} characters")
    for pattern, advice in _MATLAB_HABITS.items():
        if habit := re.search(pattern, source.text):
            raise source.error(habit.end() - 1, advice)
    return _Parser(source).parse()


class _Parser:
    def __init__(self, source: FormulaText) -> None:
        self.source = source
        self.python = ""
        self.columns: list[int] = []  # for each character of `python`, where it came from
        for column, character in enumerate(re.sub(r"\blambda\b", _LAMBDA, source.text)):
            if character in "#\\" or not (character.isprintable() or character.isspace()):
                raise source.error(column, f"the character {character!r} has no meaning in a formula")
            text = " " if character.isspace() else _PASTED.get(character, character)
            if _COMPONENTWISE.match(source.text, column):
                text = " "
            if self.python or text != " ":
                self.python += text
                self.columns += [column] * len(text)
        self.columns.append(len(source.text))
        self.byte_columns: list[int] = []  # the same for each byte of UTF-8, which is how Python's nodes count
        for column, character in zip(self.columns, self.python, strict=False):
            self.byte_columns += [column] * len(character.encode())

    def parse(self) -> Expr:
        if not self.python:
            raise self.source.error(0, "the formula is empty")
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(self.python, mode="eval")
        except SyntaxError as error:
            position = min(error.offset - 1, len(self.python)) if error.offset else len(self.python)
            column = self.columns[position]
            raise self.source.error(column, self._explain(error.msg)) from None
        except (RecursionError, MemoryError):
            raise self.source.error(0, f"a formula may nest at most {DEEPEST} deep") from None
        return self._convert(tree.body, 1)

    def _explain(self, complaint: str) -> str:
        if "too many nested" in complaint:
            return f"a formula may nest at most {DEEPEST} deep"
        if re.search(r"\bif\b.*(?<![<>!=])=(?!=)", self.python):
            return "a test for equality is written =="
        if re.search(_CLEAR_COMPLAINTS, complaint):
            return complaint.split(";")[0]
        if "|" in self.python:
            return _ADVICE[ast.BitOr]
        if re.search(r"\*\*\s*T\b", self.python):
            return TRANSPOSE
        advice = "cannot read the formula here; is an operator or a value missing? Products need a '*'"
        if re.search(r"(?<![<>!=])=(?!=)", self.python):
            advice += ", and a test for equality is written =="
        return advice

    def _convert(self, node: ast.expr, depth: int) -> Expr:
        column = self.byte_columns[node.col_offset]
        if depth > DEEPEST:
            raise self.source.error(column, f"a formula may nest at most {DEEPEST} deep")

        def make(op: str, *args: ast.expr, value: object = None) -> Expr:
            return Expr(op, tuple(self._convert(arg, depth + 1) for arg in args), value, self.source, column)

        match node:
            case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
                if abs(value) >= 1e308:
                    raise self.source.error(column, "this number is too large")
                return make("num", value=float(value))
            case ast.Name(id=name):
                return make("name", value=_restored(name))
            case ast.UnaryOp(op=ast.UAdd()):
                return self._convert(node.operand, depth + 1)
            case ast.UnaryOp(op=ast.USub() | ast.Not()):
                return make("neg" if isinstance(node.op, ast.USub) else "not", node.operand)
            case ast.BinOp() if len(chain := self._chain(node)) > LONGEST_CHAIN:
                return _in_groups([(op, self._convert(operand, depth + GROUP)) for op, operand in chain])
            case ast.BinOp() if type(node.op) in _OPERATORS:
                point = "." if self._is_componentwise(node) else None
                return make(_OPERATORS[type(node.op)], node.left, node.right, value=point)
            case ast.BoolOp():
                return make(_OPERATORS[type(node.op)], *node.values)
            case ast.Compare() if all(type(op) in _OPERATORS for op in node.ops):
                pairs = zip(node.ops, [node.left, *node.comparators], node.comparators, strict=False)
                tests = tuple(make(_OPERATORS[type(op)], a, b) for op, a, b in pairs)
                return tests[0] if len(tests) == 1 else Expr("and", tests, None, self.source, column)
            case ast.IfExp():
                return make("if", node.test, node.body, node.orelse)
            case ast.Subscript(value=ast.Name(id=name), slice=ast.Tuple(elts=[_, *_] as indices)):
                return make("item", *indices, value=_restored(name))
            case ast.Subscript(value=ast.Subscript()):
                raise self.source.error(column, "write A[i, j] for an entry of a matrix")
            case ast.Subscript(value=ast.Name(id=name)):
                return make("item", node.slice, value=_restored(name))
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return make("call", *node.args, value=_restored(name))
            case ast.Call(func=ast.BinOp() | ast.Constant() | ast.Subscript() | ast.Call()):
                raise self.source.error(column, "a '*' is missing before a bracket")
        kind = type(node.op) if isinstance(node, ast.BinOp) else type(node)
        raise self.source.error(column, _ADVICE.get(kind, "a formula may hold only numbers, names and arithmetic"))

    def _is_componentwise(self, node: ast.BinOp) -> bool:
        assert node.left.end_col_offset
        after_left = self.byte_columns[node.left.end_col_offset - 1] + 1
        return "." in self.source.text[after_left : self.byte_columns[node.right.col_offset]]

    def _chain(self, node: ast.expr) -> list[tuple[str, ast.expr]]:
        """Return the operands of a + b - c or of a * b * c, each with the operator before it."""
        is_product = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)
        kinds, later = (ast.Mult,) if is_product else (ast.Add, ast.Sub), []
        while isinstance(node, ast.BinOp) and isinstance(node.op, kinds) and not self._is_componentwise(node):
            later.append((_OPERATORS[type(node.op)], node.right))
            node = node.left
        return [("*" if is_product else "+", node), *reversed(later)]


def _in_groups(chain: list[tuple[str, Expr]]) -> Expr:
    """Work out each GROUP operands from left to right, and then these results in the same way."""
    groups = []
    for begin in range(0, len(chain), GROUP):
        (op, result), *others = chain[begin : begin + GROUP]
        if op == "-":
            op, result = "+", result.but("neg", (result,))
        for own, operand in others:
            result = result.but(own, (result, operand))
        groups.append((op, result))
    return groups[0][1] if len(groups) == 1 else _in_groups(groups)


def _restored(name: str) -> str:
    return "lambda" if name == _LAMBDA else name
