"""Integration-by-parts reduction of the families in a Kira folder.

Integrals are strings such as `"box[1,1,0,2]"`. Coefficients are SymPy expressions, or strings with
`strings=True` and where SymPy is not installed. Every function also takes

- `values`: a dict such as `{"s": 3, "u": "-s-t"}`;
- `masters`: the preferred ones, each an integral or a combination as a dict from integral to coefficient;
- `threads`, `seed`, `timeout`, and each flag of the command: `basis="dots"`, `expand=2`.
"""

import importlib.util
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ._expressions import is_from_sympy, read, write
from ._results import Answer
from ._rings import SympyRing
from ._run import InputError, run

__all__ = ["deq", "masters", "reduce", "reduce_at", "shift", "system", "syzygies"]

Folder = str | os.PathLike[str]
Table = dict[str, dict[str, Any]]
Targets = Iterable[str] | Mapping[str, Mapping[str, Any]]


def _text(coefficient: Any) -> str:
    if not is_from_sympy(coefficient):
        return str(coefficient)
    from sympy import Pow

    names = {symbol: symbol.name for symbol in coefficient.free_symbols}
    try:
        for power in coefficient.atoms(Pow):
            if power.exp.is_Rational and power.exp.q == 2:
                names[power] = f"(({write(power.base, names)})^({power.exp.p}/2))"
        return write(coefficient, names)
    except ValueError as error:
        raise InputError(f"{error.args[0]} is no exact function of d and the invariants") from None


class _Call:
    def __init__(self, folder: Folder, options: dict[str, Any]) -> None:
        self.folder, self.options = os.path.abspath(folder), options
        self.texts: dict[str, str] = {}
        self.coefficient: Callable[[str], Any] = str
        self.gives_strings = options.pop("strings", False) or importlib.util.find_spec("sympy") is None
        if not self.gives_strings:
            from sympy import Symbol

            self.coefficient = lambda text: read(text, Symbol)
        options["set"] = [
            f"{name}={_text(value)}" for name, value in (options.pop("values", None) or {}).items()
        ]
        preferred = options.pop("masters", None)
        if preferred:
            blocks = [
                master
                if isinstance(master, str)
                else "\n".join(f"{i}*({_text(c)})" for i, c in master.items())
                for master in ([preferred] if isinstance(preferred, str) else preferred)
            ]
            self.give("masters", "\n\n".join(blocks))

    def give(self, flag: str, text: str) -> None:
        self.options[flag] = f"<{flag}>"
        self.texts[f"<{flag}>"] = text

    def ask_for(self, targets: Targets) -> None:
        if not isinstance(targets, Mapping):
            self.give("targets", targets if isinstance(targets, str) else "\n".join(map(str, targets)))
            return
        sums = {
            name: "+".join(f"({_text(c)})*{i}" for i, c in terms.items()) for name, terms in targets.items()
        }
        self.give("sums", "{" + ",\n".join(f"{name} -> {text or 0}" for name, text in sums.items()) + "}")

    def run(self, command: str) -> dict[str, Any]:
        return run(["ibp", command, self.folder], self.texts, self.options)

    def terms(self, terms: Mapping[str, str]) -> dict[str, Any]:
        return {integral: self.coefficient(text) for integral, text in terms.items()}

    def table(self, rules: Mapping[str, Mapping[str, str]]) -> Table:
        return {target: self.terms(terms) for target, terms in rules.items()}


def reduce(folder: Folder, targets: Targets, **options: Any) -> Any:
    """For each target, a dict from master to coefficient. With `layered=True`, a list of such tables.

    `targets` may also be named sums: `{"amp": {"box[1,1,0,2]": s, "box[0,1,0,1]": 1}}`.
    """
    call = _Call(folder, options)
    call.ask_for(targets)
    found = call.run("reduce")
    return (
        [call.table(layer) for layer in found["layers"]] if "layers" in found else call.table(found["rules"])
    )


def reduce_at(
    folder: Folder, targets: Targets, points: Iterable[Mapping[Any, Any]], **options: Any
) -> list[Table]:
    """One table for each point, such as `{"s": 3, "t": -1}`. With `prime=p` the tables are modulo p."""
    call = _Call(folder, options)
    call.ask_for(targets)
    lines = [" ".join(f"{name}={_text(value)}" for name, value in point.items()) for point in points]
    call.give("points", "\n".join(lines))
    return [call.table(rules) for rules in call.run("reduce")["tables"]]


def masters(folder: Folder, **options: Any) -> list[str]:
    """The master integrals, simplest first."""
    return list(_Call(folder, options).run("masters")["masters"])


def system(folder: Folder, targets: Iterable[str], **options: Any) -> list[dict[str, Any]]:
    """The independent equations that the targets need, each as a dict from integral to coefficient."""
    call = _Call(folder, options)
    call.ask_for(targets)
    return [call.terms(equation) for equation in call.run("system")["equations"]]


def deq(folder: Folder, **options: Any) -> dict[str, Any]:
    """The `masters`, the rows of their `matrices` by invariant, and whether those are in `epsilon_form`."""
    call = _Call(folder, options)
    found = call.run("deq")
    matrices = {
        x: [list(map(call.coefficient, row)) for row in rows] for x, rows in found["matrices"].items()
    }
    return {**found, "matrices": matrices}


def shift(folder: Folder, by: int, **options: Any) -> Table:
    """Each master in d + `by` dimensions in terms of the masters in d. `by` is 2 or -2."""
    call = _Call(folder, {**options, "by": by})
    return call.table(call.run("shift")["rules"])


def syzygies(folder: Folder, **options: Any) -> Answer:
    """The vectors that raise no power of a propagator in a `sector`, in the propagators z1, z2, …"""
    call = _Call(folder, options)
    facts = call.run("syzygies")
    vectors = facts.pop("syzygies")
    if call.gives_strings:
        return Answer(vectors, facts)
    ring = SympyRing([], facts["field"], facts["variables"], None)
    return Answer([ring.read_in_new_variables(vector, facts["variables"]) for vector in vectors], facts)
