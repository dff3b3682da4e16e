"""The lectures and the manual of each release, as they were then, still give the same results.

A file in released/ has a cell on each line, with all that it `shown`, or only its `result`. It is never edited:
a result that has changed on purpose is named in CHANGES. A page that an earlier release holds as it is, is left out.
"""

import json
from collections import Counter, defaultdict
from typing import NamedTuple

import pytest
from client import ROOT, Kernel


class Change(NamedTuple):
    """Wherever the page showed `old`, it now shows `new`."""

    release: str
    page: str
    old: str
    new: str
    reason: str


CHANGES = [
    Change(
        "4721f44",
        "01-tour.ipynb",
        "its first digit 3 is not a square mod 7",
        'its first digit 3 is not a square mod 7. There is a root in the field q.extension("x^2 - 3")',
        "The error names an extension that has the root.",
    ),
    Change(
        "4721f44",
        "05-inverse.ipynb",
        "gained no digit, as",
        "gained no digit: the iterates stay at 0 modulo 5, as",
        "The error says where the iterates stay.",
    ),
]


def released_pages(changes):
    """The cells of each page with what they must give today, and the changes that altered none of them."""
    pages, used = defaultdict(list), set()
    for release in sorted((ROOT / "tests" / "released").glob("*.jsonl")):
        for cell in map(json.loads, release.read_text("utf-8").splitlines()):
            for change in changes:
                for field in cell.keys() & {"shown", "result"}:
                    changed = cell[field].replace(change.old, change.new)
                    if (change.release, change.page) == (release.stem, cell["page"]) and changed != cell[field]:
                        cell[field] = changed
                        used.add(change)
            pages[f"{release.stem}/{cell['page']}"].append(cell)
    return pages, [change for change in changes if change not in used]


PAGES, UNUSED = released_pages(CHANGES)


def test_each_release_is_held_whole():
    held = Counter(page.split("/")[0] for page, cells in PAGES.items() for _ in cells)
    assert held == {"4721f44": 141, "4b3b4c0": 252}


def test_every_change_is_used_and_has_a_reason():
    assert UNUSED == [] and all(change.reason for change in CHANGES)


def test_a_change_that_alters_nothing_is_found():
    real = CHANGES[0]
    idle = [real._replace(page="api.md"), real._replace(old="no such text"), real._replace(new=real.old)]
    assert released_pages([*idle, real])[1] == idle


@pytest.mark.parametrize("page", PAGES)
def test_a_released_page_gives_the_same_results(page, tmp_path):
    with Kernel(cwd=tmp_path) as kernel:
        for cell in PAGES[page]:
            run = kernel.run(cell["code"]).ok()
            assert "shown" not in cell or run.shown == cell["shown"], cell["code"]
            assert "result" not in cell or run.text == cell["result"], cell["code"]
