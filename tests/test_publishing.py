"""A lecture as text, as a book, as a handout and as slides."""

import re

import nbformat
from browser import chromium, chromium_program
from helpers import FIRST_CELL, padic_kernel, run, write_notebook
from lectures import LECTURES

STAIRCASE = "Problem::root(Qp::new(2, 34)?.int(-7), 2).run(Method::Newton)?"


def requests_of(page):
    """Cuts the page off from the network, and lists what it asks for."""
    fetched = []
    page.route(re.compile("^https?:"), lambda route: (fetched.append(route.request.url), route.abort()))
    return fetched


def test_every_lecture_survives_as_text(tmp_path):
    def sources(path):
        return [(cell.cell_type, cell.source) for cell in nbformat.read(path, as_version=4).cells]

    copies = [tmp_path / lecture.name for lecture in LECTURES]
    for lecture, copy in zip(LECTURES, copies, strict=True):
        copy.write_bytes(lecture.read_bytes())
    run("jupytext", "--to", "md:myst", *copies)
    for copy in copies:
        copy.unlink()
    run("jupytext", "--to", "ipynb", *tmp_path.glob("*.md"))
    assert [sources(copy) for copy in copies] == [sources(lecture) for lecture in LECTURES]


def test_myst_runs_a_lecture_that_is_kept_as_text(tmp_path):
    run("jupytext", "--to", "md:myst", LECTURES[0], "--output", tmp_path / "index.md")
    (tmp_path / "conf.py").write_text('extensions = ["myst_nb"]\nmyst_enable_extensions = ["dollarmath"]\n')
    run(
        "sphinx-build", "-D", "nb_execution_raise_on_error=1", "-D", "nb_execution_timeout=-1", tmp_path, tmp_path / "b"
    )
    page = (tmp_path / "b/index.html").read_text()
    assert (
        page.count('class="padic"') == LECTURES[0].read_text().count('class=\\"padic\\"') and "data:image/svg" in page
    )


def test_an_exported_lecture_needs_no_network(tmp_path):
    padic_kernel("export", LECTURES[0], "--output-dir", tmp_path)
    with chromium() as page:
        fetched = requests_of(page)
        page.goto((tmp_path / LECTURES[0].with_suffix(".html").name).as_uri())
        assert page.locator(".padic img").is_visible() and not fetched
        assert page.locator("math > msqrt").first.text_content() == "2"


def test_a_printed_page_loses_no_column_and_no_code(tmp_path):
    long_line = f"let trace = {STAIRCASE}; // {'and so on ' * 15}ending"
    padic_kernel("export", write_notebook(tmp_path / "n.ipynb", long_line, "trace", 'trace.plot().title("Figure")'))
    options = ["--headless", "--no-sandbox", f"--user-data-dir={tmp_path}/profile", f"--print-to-pdf={tmp_path}/n.pdf"]
    run(chromium_program(), *options, "--disable-background-networking", tmp_path / "n.html")
    words = run("pdftotext", tmp_path / "n.pdf", "-").stdout.split()
    assert {"ending", "published", "step", "iteration"} <= set(words)


def test_slides_need_no_network(tmp_path):
    headings = [nbformat.v4.new_markdown_cell(text) for text in ["# First", "# Second, $\\sqrt{2}$"]]
    padic_kernel("export", write_notebook(tmp_path / "n.ipynb", *headings, FIRST_CELL), "--to", "slides")
    with chromium() as page:
        fetched, failures = requests_of(page), []
        page.on("pageerror", lambda failure: failures.append(failure))
        page.goto((tmp_path / "n.slides.html").as_uri())
        page.locator(".reveal.ready").wait_for()
        assert "First" in page.locator(".slides > .present").inner_text()
        page.keyboard.press("Space")
        page.locator(".slides > .present .padic table").wait_for()
        assert page.locator(".present msqrt").is_visible() and not fetched and not failures


def test_slides_are_written_though_reveal_cannot_be_fetched(tmp_path, stranger):
    path = write_notebook(tmp_path / "n.ipynb", FIRST_CELL)
    said = padic_kernel("export", path, "--to", "slides", env=stranger | {"PIP_NO_INDEX": "1"}).stderr
    assert "will load reveal.js from the network" in said
    assert re.search('src="https://[^"]*/reveal.js"', (tmp_path / "n.slides.html").read_text())
