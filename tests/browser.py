"""JupyterLab as `padic-kernel lab` starts it, and Chromium to look at it."""

import json
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

from helpers import BINARY, eventually
from playwright.sync_api import sync_playwright

# JupyterLab would otherwise ask the network for news, updates and extensions.
OFFLINE = [
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]


@contextmanager
def lab(environment, *arguments):
    """Gives what the server says of itself: its `url`, `token` and `hostname`."""
    runtime = Path(environment["HOME"], ".local/share/jupyter/runtime")
    command = [BINARY, "lab", *arguments, "--no-browser", "--allow-root", *OFFLINE]
    with subprocess.Popen(command, env=environment, cwd=environment["HOME"]) as server:

        def described():
            assert server.poll() is None, "JupyterLab stopped"
            file = runtime / f"jpserver-{server.pid}.json"
            return file.exists() and file.read_text().endswith("}") and json.loads(file.read_text())

        try:
            yield eventually(described)
        finally:
            server.terminate()


def chromium_program():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    assert program, "Chromium is not installed"
    return program


@contextmanager
def chromium(width=1200, height=900):
    with sync_playwright() as playwright:
        options = ["--disable-gpu", "--disable-quic"]
        browser = playwright.chromium.launch(executable_path=chromium_program(), args=options)
        page = browser.new_page(viewport={"width": width, "height": height})
        page.set_default_timeout(120_000)
        yield page
        browser.close()
