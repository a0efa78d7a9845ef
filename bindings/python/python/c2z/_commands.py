"""The commands on polynomials. The package's own text lists the keywords that they share."""

import json
from collections.abc import Iterable
from typing import Any

from ._expressions import is_from_sympy
from ._results import Answer, BettiTable
from ._rings import SympyRing, TextRing
from ._run import InputError, run, run_for_text


def _is_matrix(value: Any) -> bool:
    return bool(getattr(value, "is_Matrix", False))


def _items(generators: Any) -> list[Any]:
    """Polynomials, or vectors as lists. A polynomial by itself is a list of one."""
    if _is_matrix(generators):
        columns = generators.T.tolist()
        return [column[0] for column in columns] if generators.rows == 1 else columns
    if (
        isinstance(generators, str | dict)
        or hasattr(generators, "as_expr")
        or not isinstance(generators, Iterable)
    ):
        return [generators]
    items = [
        list(item) if isinstance(item, list | tuple) or _is_matrix(item) else item for item in generators
    ]
    if len({len(item) if isinstance(item, list) else None for item in items}) > 1:
        raise InputError("the generators must all be polynomials, or all vectors of one length")
    return items


def _entries(items: Iterable[Any]) -> list[Any]:
    return [entry for item in items for entry in (item if isinstance(item, list) else [item])]


class _Call:
    """One command on one or two lists, which share their ring."""

    def __init__(self, lists: list[Any], options: dict[str, Any]) -> None:
        self.wants_matrix = _is_matrix(lists[0])
        self.lists = [_items(generators) for generators in lists]
        relations = options.pop("relations", None)
        relations = [] if relations is None else _entries(_items(relations))
        entries = [entry for items in [*self.lists, relations] for entry in _entries(items)]
        kind = SympyRing if self.wants_matrix or any(map(is_from_sympy, entries)) else TextRing
        field, variables, order = (options.pop(key, None) for key in ("field", "variables", "order"))
        self.ring = kind(entries, field, variables, order)
        self.relations = relations
        self.options = options
        self.length = next((len(item) for item in self.lists[0] if isinstance(item, list)), 1)

    def _document(self, items: list[Any]) -> str:
        ring = self.ring
        generators = [
            list(map(ring.write, item)) if isinstance(item, list) else ring.write(item) for item in items
        ]
        document = {"format_version": 1, "field": ring.field, "variables": ring.names, "order": ring.order}
        relations = {"relations": list(map(ring.write, self.relations))} if self.relations else {}
        return json.dumps({**document, **relations, "generators": generators}, ensure_ascii=False)

    def texts(self) -> dict[str, str]:
        return dict(zip(["<generators>", "<other>"], map(self._document, self.lists), strict=False))

    def run(self, command: str) -> dict[str, Any]:
        texts = self.texts()
        return run([command, *texts], texts, self.options)

    def read(self, items: list[Any]) -> list[Any]:
        polynomials = iter(self.ring.read([entry for entry in _entries(items) if entry is not None]))
        return [
            [next(polynomials) for _ in item] if isinstance(item, list) else item and next(polynomials)
            for item in items
        ]

    def shaped(self, items: list[Any], facts: dict[str, Any], length: int) -> Any:
        """Vectors of `length` entries, as a matrix if the input was one."""
        items = self.read(items)
        if not self.wants_matrix:
            return Answer(items, facts)
        from sympy import Matrix

        length = next((len(item) if isinstance(item, list) else 1 for item in items), length)
        return Matrix(len(items), length, _entries(items)).T

    def answer(self, command: str, key: str, length: int | None = None) -> Any:
        facts = self.run(command)
        return self.shaped(facts.pop(key), facts, self.length if length is None else length)


def syzygies(generators: Any, **options: Any) -> Any:
    """Irredundant generators of the vectors a with Σ a[i]·generators[i] = 0."""
    call = _Call([generators], options)
    return call.answer("syz", "syzygies", len(call.lists[0]))


def groebner(generators: Any, **options: Any) -> Any:
    """The reduced Gröbner basis. With `cofactors=True`, a pair of it and the cofactors of its elements."""
    call = _Call([generators], options)
    facts = call.run("gb")
    cofactors = facts.pop("cofactors", None)
    basis = call.shaped(facts.pop("basis"), facts, call.length)
    return basis if cofactors is None else (basis, call.shaped(cofactors, facts, len(call.lists[0])))


def trim(generators: Any, **options: Any) -> Any:
    """An irredundant subset of the generators."""
    return _Call([generators], options).answer("trim", "generators")


def lift(generators: Any, targets: Any, **options: Any) -> Any:
    """For each target its cofactors, or `None` if it is no member. For a matrix that is an error."""
    call = _Call([generators, targets], options)
    facts = call.run("lift")
    if call.wants_matrix and not all(facts["members"]):
        raise InputError(f"target {facts['members'].index(False) + 1} is not a member")
    return call.shaped(facts.pop("cofactors"), facts, len(call.lists[0]))


def verify(generators: Any, vectors: Any, **options: Any) -> dict[str, Any]:
    """Whether `vectors` are `syzygies`, `complete` and `irredundant`, under those keys."""
    call = _Call([generators, vectors], options)
    facts = call.run("verify")
    return {**facts, "missing": call.read([facts["missing"]])[0]}


def betti(generators: Any, **options: Any) -> BettiTable:
    """The graded Betti numbers of the cokernel, which is R/I for an ideal."""
    return BettiTable(_Call([generators], options).run("betti"))


def resolution(generators: Any, **options: Any) -> Answer:
    """The steps of a minimal free resolution of the cokernel. Each holds the syzygies of the last."""
    call = _Call([generators], options)
    facts = call.run("res")
    steps = zip(facts.pop("steps"), facts["ranks"], strict=False)
    return Answer([call.shaped(step, {}, rank) for step, rank in steps], facts)


def hilbert(generators: Any, **options: Any) -> dict[str, Any]:
    """The cokernel's Hilbert `numerator` from degree 0 up, `polynomial`, `dimension` and `degree`."""
    return _Call([generators], options).run("hilbert")


def reduce(generators: Any, targets: Any, **options: Any) -> Any:
    """The normal form of each target."""
    return _Call([generators, targets], options).answer("reduce", "generators")


def intersect(first: Any, second: Any, **options: Any) -> Any:
    """The intersection of two ideals or modules."""
    return _Call([first, second], options).answer("intersect", "generators")


def quotient(first: Any, second: Any, **options: Any) -> Any:
    """The colon `first : second`."""
    return _Call([first, second], options).answer("quotient", "generators")


def saturate(generators: Any, ideal: Any, **options: Any) -> Any:
    """The saturation by an ideal."""
    return _Call([generators, ideal], options).answer("saturate", "generators")


def modulo(first: Any, second: Any, **options: Any) -> Any:
    """The combinations of `first` that lie in `second`."""
    call = _Call([first, second], options)
    return call.answer("modulo", "generators", len(call.lists[0]))


def eliminate(generators: Any, drop: Any, **options: Any) -> Any:
    """What is left without the variables in `drop`."""
    call = _Call([generators], options)
    variables = drop.replace(",", " ").split() if isinstance(drop, str) else _items(drop)
    names = [call.ring.name_of(v.as_expr() if hasattr(v, "as_expr") else v) for v in variables]
    call.options["drop"] = ",".join(names)
    return call.answer("eliminate", "generators")


def kernel(generators: Any, **options: Any) -> Answer:
    """The polynomial relations among the generators, in new variables t1, t2, …"""
    call = _Call([generators], options)
    facts = call.run("kernel")
    return Answer(call.ring.read_in_new_variables(facts.pop("generators"), facts["variables"]), facts)


def convert(generators: Any, format: str = "singular", **options: Any) -> str:
    """The ring and the generators in the language of another system."""
    call = _Call([generators], options)
    if isinstance(call.ring, SympyRing):
        call.ring.use_own_names()
    texts = call.texts()
    return run_for_text(["convert", *texts], texts, {**call.options, "format": format})
