"""Each kind of input, against SymPy's own arithmetic and against known answers."""

import _thread
import signal
import subprocess
import sys
import threading
from fractions import Fraction

import c2z
import pytest
import sympy
from sympy import GF, QQ, Matrix, Poly, Rational, expand, ring
from sympy.abc import a, w, x, y, z

CUBIC = [x * z - y**2, x * w - y * z, y * w - z**2]


def products(vectors, generators):
    return [sympy.cancel(sum(c * f for c, f in zip(vector, generators, strict=True))) for vector in vectors]


def test_expressions_give_lists_of_expressions():
    found = c2z.syzygies([x * y, y * z])
    assert found in ([[z, -x]], [[-z, x]])
    assert found.facts["complete"] == "proved"


def test_a_matrix_gives_a_matrix():
    matrix = Matrix([[x, y, z], [y, z, w]])
    found = c2z.syzygies(matrix)
    assert found.shape == (3, 1)
    assert expand(matrix * found) == sympy.zeros(2, 1)
    assert c2z.syzygies(Matrix([[x]])).shape == (1, 0)


@pytest.mark.parametrize("domain", [QQ, GF(7), QQ.frac_field(a)])
def test_polys_and_ring_elements_keep_their_domain(domain):
    polys = [Poly(f, x, y, z, w, domain=domain) for f in CUBIC]
    elements = list(map(ring([x, y, z, w], domain)[0], CUBIC))
    for generators in (polys, elements):
        found = c2z.syzygies(generators)
        assert len(found) == 2
        for vector in found:
            assert type(vector[0]) is type(generators[0])
            assert sum(c * f for c, f in zip(vector, generators, strict=True)).is_zero
    assert c2z.groebner(polys)[0].domain == domain


def test_the_basis_is_sympys():
    generators = [x**2 + y * z - Rational(1, 3), x * y - z**2, y**3 - 2 * x]
    for order in ("lex", "grlex", "grevlex"):
        expected = sympy.groebner(generators, z, x, y, order=order, domain=QQ).polys
        found = c2z.groebner(generators, order=order, variables=[z, x, y])
        assert {Poly(f, z, x, y, domain=QQ).monic() for f in found} == {f.monic() for f in expected}


def test_other_symbols_are_parameters():
    generators = [a * x - y / (a + 1), x**2 + y, x * y]
    found = c2z.syzygies(generators, variables=[x, y])
    assert found and products(found, generators) == [0] * len(found)
    assert c2z.groebner([a * x - 1], field="QQ(a)") == [a * x - 1]
    assert c2z.groebner([a * x - 1], field="QQ[a]/(a^2+1)") == [x + a]
    assert c2z.groebner([8 * x - 2], field=7) == [x - 2]


def test_a_name_stays_text():
    odd = [
        sympy.Symbol("__import__('os').abort()"),
        sympy.IndexedBase("x")[1],
        sympy.Dummy("v1"),
        sympy.Symbol("I"),
    ]
    found = c2z.syzygies(odd)
    assert len(found) == 6 and products(found, odd) == [0] * 6


def test_numbers_of_any_length():
    assert c2z.reduce([x * 7**9000 - 3**9000], [x]) == [Rational(3**9000, 7**9000)]


def test_the_betti_table_of_the_twisted_cubic():
    table = c2z.betti(CUBIC)
    assert table == {(0, 0): 1, (1, 2): 3, (2, 3): 2}
    assert str(table).splitlines()[1:] == ["total: 1 3 2", "    0: 1 . .", "    1: . 3 2"]
    assert "<th>1:</th><td>.</td><td>3</td><td>2</td>" in table._repr_html_()
    first, second = c2z.resolution(Matrix([CUBIC]))
    assert expand(first * second) == sympy.zeros(1, 2)
    series = c2z.hilbert(CUBIC)
    assert (series["numerator"], series["dimension"], series["degree"]) == ([1, 0, -3, 2], 2, 3)


def test_the_operations():
    t1, t2 = sympy.symbols("t1 t2")
    assert c2z.intersect([x], [y]) == [x * y]
    assert c2z.quotient([x**2 * y], [x]) == [x * y]
    assert c2z.saturate([x**2 * y], x) == [y]
    assert c2z.reduce([x**2 - 1], [x**3, x**2 - 1]) == [x, 0]
    assert c2z.eliminate([x - z**2, y - z**3], [z]) == [x**3 - y**2]
    assert c2z.kernel([z**2, z**3]) == [t1**3 - t2**2]
    assert c2z.modulo([x], [x * y]) == [[y]]
    assert c2z.trim([x, y, x * y]) == [x, y]
    assert c2z.lift([x], [x * y, y]) == [[y], None]
    assert c2z.syzygies([x], relations=[x * y]) == [[y]]
    verdict = c2z.verify([x, y, z], [[y, -x, 0]])
    assert verdict["syzygies"] and not verdict["complete"]
    assert products([verdict["missing"]], [x, y, z]) == [0]
    assert "x*y" in c2z.convert([x * y], "m2")


def test_strings_need_no_sympy():
    script = "import sys; sys.modules['sympy'] = None; import c2z; print(c2z.intersect(['x'], ['y^2']))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "['x*y^2']\n"
    assert c2z.groebner([["x", Fraction(1, 2)]], variables="x") == [["2*x", "1"]]


@pytest.mark.parametrize(
    ("generators", "options", "words"),
    [
        ([sympy.sin(x)], {}, "sin"),
        ([0.5 * x], {}, "exact"),
        ([1 / x], {}, "divi"),
        ([x, "y"], {}, "like the others"),
        ([[x], [x, y]], {}, "one length"),
        (["x+"], {}, "expected"),
        ([x], {"field": 6}, "6"),
        ([x], {"order": "ds"}, "local"),
        ([x], {"fewst": True}, "fewst"),
    ],
)
def test_a_fault_is_named(generators, options, words):
    with pytest.raises(c2z.InputError, match=words):
        c2z.syzygies(generators, **options)


def cyclic(count):
    windows = (
        ("*".join(f"x{(i + j) % count}" for j in range(n)) for i in range(count)) for n in range(1, count)
    )
    return [*map("+".join, windows), "*".join(f"x{i}" for i in range(count)) + "-1"]


def test_a_long_call_can_be_stopped():
    with pytest.raises(c2z.LimitError):
        c2z.syzygies(cyclic(12), timeout=0.1)
    # A process that a shell starts in the background ignores Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread can run only if the call has let go of the interpreter's lock.
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        c2z.syzygies(cyclic(12), timeout=60)
