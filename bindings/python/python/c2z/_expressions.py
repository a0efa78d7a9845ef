"""From SymPy's expression trees to c2z's text and back. No text is ever evaluated as code."""

import re
import sys
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

_TOKEN = re.compile(r"\w+|\S")


def integer(digits: str) -> int:
    """Python refuses to convert more than a few thousand digits, and `Decimal` does not."""
    return int(digits) if len(digits) < 600 else int(Decimal(digits))


def number_text(numerator: int, denominator: int = 1) -> str:
    def digits(number: int) -> str:
        return str(number) if number.bit_length() < 1900 else format(Decimal(number), "f")

    return digits(numerator) if denominator == 1 else f"{digits(numerator)}/{digits(denominator)}"


def is_from_sympy(value: object) -> bool:
    return "sympy" in sys.modules and any(
        kind.__module__.startswith("sympy.") for kind in type(value).__mro__
    )


def write(expression: Any, names: Mapping[Any, str]) -> str:
    """`names` has the text of each symbol. Raises `ValueError` for what is no rational function of those."""
    name = names.get(expression)
    if name is not None:
        return name
    if expression.is_Rational:
        text = number_text(expression.p, expression.q)
        return text if expression.q == 1 and expression.p >= 0 else f"({text})"
    if expression.is_Add:
        return "(" + "+".join([write(term, names) for term in expression.args]) + ")"
    if expression.is_Mul:
        return "*".join([write(factor, names) for factor in expression.args])
    if expression.is_Pow and expression.exp.is_Integer:
        base = names.get(expression.base) or f"({write(expression.base, names)})"
        return f"{base}^{expression.exp.p}" if expression.exp.p >= 0 else f"(1/{base}^{-expression.exp.p})"
    raise ValueError(expression)


def read(text: str, symbol: Callable[[str], Any]) -> Any:
    """A coefficient as c2z writes it, with `symbol` for its names."""
    from sympy import Add, Integer, Mul, Pow, sqrt

    tokens = ["", *reversed(_TOKEN.findall(text))]

    def total() -> Any:
        terms = [product()]
        while tokens[-1] in ("+", "-"):
            terms.append(product())
        return Add(*terms)

    def product() -> Any:
        is_negative = tokens[-1] in ("+", "-") and tokens.pop() == "-"
        factors = [Integer(-1), power()] if is_negative else [power()]
        while tokens[-1] in ("*", "/"):
            factors.append(power() if tokens.pop() == "*" else Pow(power(), -1))
        return Mul(*factors)

    def power() -> Any:
        base = atom()
        if tokens[-1] != "^":
            return base
        tokens.pop()
        return Pow(base, atom())

    def atom() -> Any:
        token = tokens.pop()
        if token in ("(", "["):
            inside = total()
            tokens.pop()
            return inside
        if token in ("sqrt", "Sqrt") and tokens[-1] in ("(", "["):
            return sqrt(atom())
        return Integer(integer(token)) if token.isdigit() else symbol(token)

    return total()
