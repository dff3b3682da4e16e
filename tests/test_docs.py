"""Each Rust example in the manual runs as a cell, and gives the text that follows it, if any."""

import re

import pytest
from client import ROOT, Kernel

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"^```rust\n(.*?)^```\n(?:\n?```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if "```rust" in page.read_text()], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    with Kernel(cwd=tmp_path) as kernel:
        for code, expected in EXAMPLE.findall(page.read_text()):
            run = kernel.run(code).ok()
            assert not expected or run.text == expected.rstrip("\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", re.sub("`.*?`", "", page.read_text()))
    assert [target for target in targets if not (page.parent / target).exists()] == []
