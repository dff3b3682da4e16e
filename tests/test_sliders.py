"""A slider under the mouse and the keyboard: in JupyterLab, in an exported page, and with no scripts."""

from pathlib import Path

import nbformat
from browser import chromium, lab
from helpers import padic_kernel, write_notebook
from lectures import executed
from playwright.sync_api import expect

CELL = 'slider("start", 3..=10, |k| Problem::root(Qp::new(7, 20)?.int(2), 2).start(k).run(Method::Newton))'


def shows(area, value, text):
    expect(area.get_by_text(f"start = {value}", exact=True)).to_be_visible()
    expect(area.get_by_text("start = ").filter(visible=True)).to_have_count(1)
    expect(area.get_by_text(text).filter(visible=True)).to_have_count(1)


def slide(page, area):
    control = area.get_by_role("slider", name="start")
    control.scroll_into_view_if_needed()
    shows(area, 3, "estimated order")
    box = control.bounding_box()
    page.mouse.move(box["x"] + 6, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 3 / 7, box["y"] + box["height"] / 2, steps=5)
    shows(area, 6, "cycle modulo 7")
    page.mouse.up()
    for key, value, text in [("ArrowUp", 7, "outside"), ("End", 10, "estimated order"), ("ArrowLeft", 9, "cycle")]:
        page.keyboard.press(key)
        shows(area, value, text)
    expect(control).to_have_attribute("aria-valuetext", "start = 9")


def test_two_sliders_in_an_exported_page(tmp_path):
    padic_kernel("export", write_notebook(tmp_path / "n.ipynb", CELL, CELL))
    with chromium() as page:
        page.goto((tmp_path / "n.html").as_uri())
        slide(page, page.locator(".padic").nth(1))
        shows(page.locator(".padic").first, 3, "estimated order")


def test_jupyterlab_shows_one_frame_until_the_cell_is_trusted(stranger):
    folder = Path(stranger["HOME"], "padic-lectures")
    folder.mkdir()
    notebook = write_notebook(folder / "n.ipynb", CELL)
    notebook.write_text(executed(notebook))
    assert 'type="range"' in nbformat.read(notebook, as_version=4).cells[0].outputs[-1].data["text/html"]
    with lab(stranger) as server, chromium() as page:
        page.goto(f"{server['url']}lab/tree/n.ipynb?token={server['token']}")
        page.get_by_text("p-adic (Rust) | Idle").wait_for()
        area = page.locator(".jp-NotebookPanel:not(.lm-mod-hidden) .padic")
        shows(area, 3, "estimated order")
        expect(area.get_by_role("slider")).to_have_count(0)
        page.locator(".jp-NotebookPanel:not(.lm-mod-hidden) .cm-content").first.click()
        page.keyboard.press("Control+Enter")
        area.get_by_role("slider").wait_for()
        slide(page, area)
