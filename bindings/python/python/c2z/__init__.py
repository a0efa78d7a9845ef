"""Syzygies, Gröbner bases, free resolutions and IBP reduction.

Generators are SymPy expressions, `Poly` objects, elements of a SymPy ring, or strings. A list of lists holds
vectors, and so do the columns of a `Matrix`. Results have the kind of the input.

Every function on polynomials takes these keywords:

- `field`: a characteristic, a SymPy domain, or a text such as `"QQ(a)"`, `"GF(9)"` or `"QQ[a]/(a^2+1)"`.
- `variables`: their order. Over Q or a prime field, any other symbol is then a parameter.
- `order`: `"grevlex"`, `"grlex"`, `"lex"`, or Singular's spelling.
- `relations`: polynomials that are zero, which make a quotient ring.
- `threads`, `seed`, `timeout` in seconds, and each flag of the command: `certify=True`, `max_degree=3`.
"""

from . import ibp
from ._commands import (
    betti,
    convert,
    eliminate,
    groebner,
    hilbert,
    intersect,
    kernel,
    lift,
    modulo,
    quotient,
    reduce,
    resolution,
    saturate,
    syzygies,
    trim,
    verify,
)
from ._native import __version__
from ._results import Answer, BettiTable
from ._run import CheckError, Error, InputError, LimitError, Note

syz, gb, res = syzygies, groebner, resolution

__all__ = [
    "Answer",
    "BettiTable",
    "CheckError",
    "Error",
    "InputError",
    "LimitError",
    "Note",
    "__version__",
    "betti",
    "convert",
    "eliminate",
    "gb",
    "groebner",
    "hilbert",
    "ibp",
    "intersect",
    "kernel",
    "lift",
    "modulo",
    "quotient",
    "reduce",
    "res",
    "resolution",
    "saturate",
    "syz",
    "syzygies",
    "trim",
    "verify",
]
