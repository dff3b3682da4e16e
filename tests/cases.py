"""Files of notebook cells. `##` starts a case and `---` a cell; a line `=> text` says what its cell gives."""

from dataclasses import dataclass
from pathlib import Path


@dataclass
class Cell:
    code: str
    expected: str | None


def read(path: Path) -> dict[str, list[Cell]]:
    cases = {}
    for case in ("\n" + path.read_text("utf-8")).split("\n## ")[1:]:
        title, body = case.split("\n", 1)
        assert title not in cases, title
        parts = [cell.strip("\n").partition("\n=> ") for cell in body.split("\n---\n")]
        cases[title] = [Cell(code, expected if arrow else None) for code, arrow, expected in parts]
        assert cases[title][-1].expected, title
    return cases
