"""Results that know more than a plain list or dict."""

from collections.abc import Iterable
from typing import Any


class Answer(list[Any]):
    """A list whose `facts` are the other keys of the command's JSON, such as `certainty` or `degrees`."""

    def __init__(self, items: Iterable[Any] = (), facts: dict[str, Any] | None = None) -> None:
        super().__init__(items)
        self.facts = facts or {}


class BettiTable(dict[tuple[int, Any], int]):
    """The number of generators at step i in degree j, under the key (i, j). It prints as a table."""

    def __init__(self, facts: dict[str, Any]) -> None:
        entries = facts["betti"]
        super().__init__({(i, tuple(j) if isinstance(j, list) else j): count for i, j, count in entries})
        self.facts = facts

    def _cells(self) -> list[list[str]]:
        steps = range(1 + max((i for i, _ in self), default=-1))
        rows = [["total:", *(str(sum(n for (i, _), n in self.items() if i == step)) for step in steps)]]
        if any(isinstance(j, tuple) for _, j in self):
            for degree in sorted({j for _, j in self}):
                rows.append([f"{degree}:", *(str(self.get((i, degree), ".")) for i in steps)])
        else:
            for row in sorted({j - i for i, j in self}):
                rows.append([f"{row}:", *(str(self.get((i, i + row), ".")) for i in steps)])
        return [["", *map(str, steps)], *rows]

    def __str__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        return "\n".join(" ".join(map(str.rjust, row, widths)) for row in cells)

    def _repr_html_(self) -> str:
        head, *rows = self._cells()
        lines = ["".join(f"<th>{cell}</th>" for cell in head)]
        lines += [f"<th>{label}</th>" + "".join(f"<td>{cell}</td>" for cell in row) for label, *row in rows]
        return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"
