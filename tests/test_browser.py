"""From `padic-kernel lab` to a table and a plot on the screen."""

import json
import os
import urllib.error
import urllib.request
from pathlib import Path

import pytest
from browser import chromium, lab
from helpers import FIRST_CELL, eventually, write_notebook
from lectures import LECTURES
from server import ServedKernel

PLOT = 'Problem::root(&Qp::new(5, 200)?.int(2), 3).compare(&[Method::Newton])?.plot().title("<script>")'
SLOW = 'println!("before"); std::thread::sleep(std::time::Duration::from_secs(4)); 1234'


def test_typing_cells_in_jupyterlab(stranger):
    folder = Path(stranger["HOME"], "padic-lectures")
    folder.mkdir()
    (folder / LECTURES[1].name).write_text("my edits")
    typed = write_notebook(folder / "typed.ipynb", "")
    with lab(stranger) as server, chromium() as page:
        assert server["hostname"] == "localhost" and server["token"]
        page.goto(f"{server['url']}?token={server['token']}")
        page.get_by_role("heading", name="A tour in five minutes").wait_for()
        with pytest.raises(urllib.error.HTTPError, match="403"):
            urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{server['url']}api/contents")

        page.goto(f"{server['url']}lab/tree/typed.ipynb?reset")
        notebook = page.locator(".jp-NotebookPanel:not(.lm-mod-hidden)")
        # JupyterLab drops a cell that is run before it has connected to the kernel.
        page.get_by_text("p-adic (Rust) | Idle").wait_for()

        def enter(index, code):
            cell = notebook.locator(".jp-CodeCell").nth(index)
            cell.locator(".cm-content").click()
            page.keyboard.insert_text(code)
            page.keyboard.press("Shift+Enter")
            return cell.locator(".jp-OutputArea")

        table = enter(0, FIRST_CELL).locator("table")
        assert "".join(table.locator("tr").nth(1).inner_text().split()) == "…64112011266421216213"
        plot = enter(1, PLOT).locator("img")
        assert eventually(lambda: plot.evaluate("image => image.naturalWidth"), 60) == 760
        slow = enter(2, SLOW)
        slow.get_by_text("Running for").wait_for()
        slow.get_by_text("1234").wait_for()
        page.keyboard.press("Control+s")
        eventually(lambda: '"1234"' in typed.read_text(), 60)

    printed, progress, result = json.loads(typed.read_text())["cells"][2]["outputs"]
    assert (printed["output_type"], result["output_type"]) == ("stream", "execute_result")
    assert not "".join(progress["data"]["text/plain"])
    assert (folder / LECTURES[1].name).read_text() == "my edits"
    assert (folder / LECTURES[2].name).read_bytes() == LECTURES[2].read_bytes()


def test_a_flood_of_output_loses_no_result_at_the_server(stranger):
    pause = "std::thread::sleep(std::time::Duration::from_millis(3500)); 1234"
    with lab(stranger) as server:
        kernel = ServedKernel(server["url"], server["token"])
        updated = kernel.run(f"let live = Live::new(0); for n in 1..=3500 {{ live.update(n); }} {pause}")
        assert updated.text == "1234" and not updated.printed("stderr")
        assert kernel.run(f'for _ in 0..4000 {{ println!("{{}}", "x".repeat(999)); }} {pause}').text == "1234"


def test_jupyter_is_installed_for_a_user_who_has_none(stranger):
    folders = [folder for folder in stranger["PATH"].split(os.pathsep) if not Path(folder, "jupyter").exists()]
    with lab(stranger | {"PATH": os.pathsep.join(folders)}) as server:
        assert server["root_dir"].endswith("padic-lectures")
    assert Path(stranger["HOME"], ".local/share/padic-kernel/jupyter/bin/jupyter-lab").exists()
