"""The massless bubble, whose reduction is a ratio of gamma functions."""

import c2z
import pytest
from sympy import Rational, Symbol, cancel, sqrt
from sympy.abc import d, s


@pytest.fixture
def bubble(tmp_path):
    (tmp_path / "kinematics.yaml").write_text(
        "kinematics: {incoming_momenta: [p], kinematic_invariants: [[s, 2]],"
        " scalarproduct_rules: [[[p, p], s]]}"
    )
    (tmp_path / "integralfamilies.yaml").write_text(
        "integralfamilies: [{name: b, loop_momenta: [k], propagators: [[k, 0], [k+p, 0]]}]"
    )
    return tmp_path


def test_a_table(bubble):
    table = c2z.ibp.reduce(bubble, ["b[2,1]", "b[1,0]"])
    assert table["b[1,0]"] == {}
    assert cancel(table["b[2,1]"]["b[1,1]"] - (3 - d) / s) == 0
    assert c2z.ibp.masters(bubble, masters=["b[2,1]"]) == ["b[2,1]"]
    assert c2z.ibp.reduce(bubble, ["b[2,1]"], values={s: 2, "d": 5}, strings=True) == {
        "b[2,1]": {"b[1,1]": "-1"}
    }
    assert len(c2z.ibp.system(bubble, ["b[2,1]"])) >= 1
    with pytest.raises(c2z.InputError, match="no family `c`"):
        c2z.ibp.reduce(bubble, ["c[1,1]"])


def test_sums_series_and_points(bubble):
    series = c2z.ibp.reduce(bubble, {"amp": {"b[2,1]": s / (d - 4)}}, expand=0)
    assert series == {"amp": {"b[1,1]": 1 / (2 * Symbol("eps")) - 1}}
    tables = c2z.ibp.reduce_at(bubble, ["b[2,1]"], [{s: 2, d: 4}, {s: Rational(1, 3), d: 5}])
    assert [table["b[2,1]"]["b[1,1]"] for table in tables] == [Rational(-1, 2), -6]


def test_equations_and_shifts(bubble):
    plain = c2z.ibp.deq(bubble)
    assert plain["epsilon_form"] and cancel(plain["matrices"]["s"][0][0] - (d - 4) / (2 * s)) == 0
    with_root = c2z.ibp.deq(bubble, masters=[{"b[1,1]": sqrt(s)}])
    assert cancel(with_root["matrices"]["s"][0][0] - (d - 3) / (2 * s)) == 0
    assert cancel(c2z.ibp.shift(bubble, 2)["b[1,1]"]["b[1,1]"] - s / (2 * (d - 1))) == 0
    with pytest.warns(c2z.Note, match="propagators"):
        assert len(c2z.ibp.syzygies(bubble)) == 2
