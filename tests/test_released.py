"""The lectures and the manual of each release, as they were then, still give the same results.

A file in released/ has a cell on each line, with all that it `shown`, or only its `result`. It is never edited.
"""

import json
from collections import defaultdict

import pytest
from client import ROOT, Kernel

PAGES = defaultdict(list)
for release in sorted((ROOT / "tests" / "released").glob("*.jsonl")):
    for cell in map(json.loads, release.read_text("utf-8").splitlines()):
        PAGES[f"{release.stem}/{cell['page']}"].append(cell)


def reworded(shown):
    """The two messages that have found better words since their release."""
    missing = "NoRoot: 3 is not a square in Q_7: its first digit 3 is not a square mod 7"
    shown = shown.replace(missing, f'{missing}. There is a root in the field q.extension("x^2 - 3")')
    return shown.replace("gained no digit, as", "gained no digit: the iterates stay at 0 modulo 5, as")


def test_the_first_release_is_held_whole():
    assert sum(len(cells) for page, cells in PAGES.items() if page.startswith("4721f44/")) == 141


@pytest.mark.parametrize("page", PAGES)
def test_a_released_page_gives_the_same_results(page, tmp_path):
    with Kernel(cwd=tmp_path) as kernel:
        for cell in PAGES[page]:
            run = kernel.run(cell["code"]).ok()
            assert "shown" not in cell or run.shown == reworded(cell["shown"]), cell["code"]
            assert "result" not in cell or run.text == cell["result"], cell["code"]
