"""The ring of a call, and the way of its polynomials to c2z and back."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from . import _native
from ._expressions import is_from_sympy, number_text, read, write
from ._run import InputError, run


def _field_text(field: Any) -> str:
    return "QQ" if field is None or field == 0 else str(field)


def _in_natural_order(symbols: Any) -> list[Any]:
    def key(symbol: Any) -> list[Any]:
        return [int(part) if at % 2 else part for at, part in enumerate(re.split(r"([0-9]+)", str(symbol)))]

    return sorted(symbols, key=key)


def _listed(variables: Any) -> list[Any]:
    return variables.replace(",", " ").split() if isinstance(variables, str) else list(variables)


class TextRing:
    """For strings, which c2z reads itself."""

    def __init__(self, entries: Sequence[Any], field: Any, variables: Any, order: Any) -> None:
        names = None if variables is None else ",".join(map(str, _listed(variables)))
        # With given variables nothing is left to find in the entries.
        text = ",\n".join(["0"] + [self.write(entry) for entry in entries if variables is None])
        options = {"field": _field_text(field), "vars": names, "order": order}
        found = run(["convert", "<generators>"], {"<generators>": text}, options)
        self.field: str = found["field"]
        self.names: list[str] = found["variables"]
        self.order: str = found["order"]

    def write(self, entry: Any) -> str:
        if isinstance(entry, int | Fraction):
            return number_text(entry.numerator, entry.denominator)
        if not isinstance(entry, str):
            raise InputError(f"expected a polynomial as a string or from SymPy, and found {entry!r}")
        return entry

    def name_of(self, variable: Any) -> str:
        return str(variable)

    def read(self, texts: list[str]) -> list[Any]:
        return texts

    def read_in_new_variables(self, texts: list[str], names: list[str]) -> list[Any]:
        return texts


class SympyRing:
    """c2z gets made-up names for all symbols, so that their own can be anything."""

    def __init__(self, entries: Sequence[Any], field: Any, variables: Any, order: Any) -> None:
        import sympy
        from sympy.polys.rings import PolyElement

        self._model = next((entry for entry in entries if isinstance(entry, sympy.Poly | PolyElement)), None)
        symbols: set[Any] = set()
        own_variables: dict[Any, None] = {}
        domains = set()
        for entry in entries:
            if isinstance(entry, sympy.Poly | PolyElement):
                generators, domain = _generators_and_domain(entry)
                own_variables.update(dict.fromkeys(generators))
                domains.add(domain)
            else:
                _collect_symbols(self._expression(entry), symbols)
        domain_parameters = {symbol for domain in domains for symbol in getattr(domain, "symbols", ())}
        if is_from_sympy(field):
            domains = {field}
            domain_parameters |= set(getattr(field, "symbols", ()))
        if field is None or is_from_sympy(field):
            field = _characteristic(domains)
        symbols |= domain_parameters | set(own_variables)

        self._symbols: dict[str, Any] = {}
        self.field = _field_text(field)
        by_name = {str(symbol): symbol for symbol in symbols}
        for name in _parameters_of(self.field):
            self._symbols[name] = by_name.get(name, sympy.Symbol(name))
        if variables is None:
            rest = _in_natural_order(symbols - domain_parameters - set(own_variables))
            variables = [symbol for symbol in [*own_variables, *rest] if str(symbol) not in self._symbols]
        self._variables = [
            by_name.get(v, sympy.Symbol(v)) if isinstance(v, str) else v for v in _listed(variables)
        ]
        if len(set(self._variables)) < len(self._variables) or set(self._variables) & set(
            self._symbols.values()
        ):
            raise InputError("a variable is named twice, or is a parameter of the field too")
        parameters = _in_natural_order(symbols - set(self._variables) - set(self._symbols.values()))
        if parameters and self._symbols:
            raise InputError(f"{parameters[0]} is neither a variable nor a parameter of {self.field}")
        if parameters:
            self._symbols = {f"p{number}": symbol for number, symbol in enumerate(parameters, 1)}
            prime = re.search("[0-9]+", self.field)
            self.field = f"{f'ZZ/{prime[0]}' if prime else 'QQ'}({','.join(self._symbols)})"
        stem = "v" * (1 + max(map(len, self._symbols), default=0)) if not parameters else "v"
        self.names = [f"{stem}{number}" for number in range(1, max(len(self._variables), 1) + 1)]
        self._names = {symbol: name for name, symbol in self._symbols.items()}
        self._names.update(zip(self._variables, self.names, strict=False))
        self._variables = self._variables or [sympy.Dummy()]
        self.order = str(
            order or (self._model.ring.order if isinstance(self._model, PolyElement) else "grevlex")
        )

    def use_own_names(self) -> None:
        """For a text that people will read, unless some symbol's name is no name for c2z."""
        own = {made_up: str(symbol) for symbol, made_up in self._names.items()}
        if len(set(own.values())) == len(own) and all(re.fullmatch(r"[A-Za-z]\w*", n) for n in own.values()):
            self.field = re.sub(r"\w+", lambda word: own.get(word[0], word[0]), self.field)
            self.names = [own.get(name, name) for name in self.names]
            self._names = {symbol: str(symbol) for symbol in self._names}

    @staticmethod
    def _expression(entry: Any) -> Any:
        import sympy

        if isinstance(entry, int | Fraction):
            return sympy.Rational(entry.numerator, entry.denominator)
        if not isinstance(entry, sympy.Expr):
            raise InputError(f"expected a SymPy polynomial like the others, and found {entry!r}")
        return entry

    def _text(self, expression: Any) -> str:
        try:
            return write(expression, self._names)
        except ValueError as error:
            message = f"{error.args[0]} is no polynomial with exact coefficients in the field; see `field`"
            raise InputError(message) from None

    def write(self, entry: Any) -> str:
        from sympy import Poly
        from sympy.polys.rings import PolyElement

        if not isinstance(entry, Poly | PolyElement):
            return self._text(self._expression(entry))
        generators, domain = _generators_and_domain(entry)
        names = [self._names[generator] for generator in generators]

        def coefficient(value: Any) -> str:
            if domain.is_ZZ or domain.is_QQ:
                return number_text(int(value.numerator), int(value.denominator))
            return self._text(domain.to_sympy(value))

        terms = (entry.as_dict(native=True) if isinstance(entry, Poly) else entry).items()
        texts = [
            f"({coefficient(value)})"
            + "".join([f"*{n}^{e}" for n, e in zip(names, powers, strict=True) if e])
            for powers, value in terms
        ]
        return "+".join(texts) or "0"

    def name_of(self, variable: Any) -> str:
        found = [name for symbol, name in self._names.items() if variable in (symbol, str(symbol))]
        if not found:
            raise InputError(f"the ring has no variable {variable}")
        return found[0]

    def read(self, texts: list[str]) -> list[Any]:
        return self._built(_native.terms(texts, self.names), self._variables)

    def read_in_new_variables(self, texts: list[str], names: list[str]) -> list[Any]:
        from sympy import Dummy, Symbol

        taken = set(map(str, self._symbols.values()))
        return self._built(_native.terms(texts, names), [(Dummy if n in taken else Symbol)(n) for n in names])

    def _domain(self) -> Any:
        import sympy

        prime = re.match(r"(?:ZZ/|GF\()?([0-9]+)", _canonical(self.field))
        ground = sympy.GF(int(prime[1])) if prime else sympy.QQ
        return ground.frac_field(*self._symbols.values()) if self._symbols else ground

    def _built(self, polynomials: list[dict[tuple[int, ...], int | str]], variables: list[Any]) -> list[Any]:
        import sympy

        @cache
        def scalar(value: int | str) -> Any:
            return sympy.Integer(value) if isinstance(value, int) else read(value, self._symbols.__getitem__)

        if self._model is None:
            power = cache(lambda position, exponent: variables[position] ** exponent)
            factors = cache(lambda powers: [power(at, e) for at, e in enumerate(powers) if e])
            return [
                sympy.Add(*[sympy.Mul(scalar(value), *factors(powers)) for powers, value in terms.items()])
                for terms in polynomials
            ]
        domain, own_domain = self._domain(), _generators_and_domain(self._model)[1]
        is_integral = all(isinstance(value, int) for terms in polynomials for value in terms.values())
        if (own_domain.is_ZZ and domain.is_QQ and is_integral) or (
            own_domain.is_Field and own_domain == domain
        ):
            domain = own_domain
        element = cache(
            lambda value: domain(value) if isinstance(value, int) else domain.from_sympy(scalar(value))
        )
        elements = [{powers: element(value) for powers, value in terms.items()} for terms in polynomials]
        if isinstance(self._model, sympy.Poly):
            kind = type(self._model.rep)
            return [
                sympy.Poly.new(kind.from_dict(terms, len(variables) - 1, domain), *variables)
                for terms in elements
            ]
        ring = self._model.ring.clone(symbols=tuple(variables), domain=domain)
        return [ring.dtype(terms) for terms in elements]


def _generators_and_domain(polynomial: Any) -> tuple[Any, Any]:
    if hasattr(polynomial, "ring"):
        return polynomial.ring.symbols, polynomial.ring.domain
    return polynomial.gens, polynomial.domain


def _collect_symbols(expression: Any, symbols: set[Any]) -> None:
    if expression.is_symbol:
        symbols.add(expression)
    elif expression.is_Add or expression.is_Mul or expression.is_Pow:
        for part in expression.args:
            _collect_symbols(part, symbols)


def _characteristic(domains: set[Any]) -> int:
    primes = set()
    for domain in domains:
        ground = domain.domain if domain.is_Composite else domain
        if not (ground.is_ZZ or ground.is_QQ or ground.is_FiniteField):
            raise InputError(f"c2z does not compute in {domain}; name a field with `field`")
        primes.add(int(ground.characteristic()))
    if len(primes - {0}) > 1:
        raise InputError("the polynomials have different characteristics")
    return max(primes, default=0)


@cache
def _canonical(field: str) -> str:
    """c2z's own spelling, which names the generator of a finite field."""
    return TextRing([], field, None, None).field


def _parameters_of(field: str) -> list[str]:
    declared = re.search(r"[(\[]([^\])]*)", _canonical(field))
    return declared[1].split(",") if declared else []
