"""Runs lectures, so that the same outputs give the same bytes. As a script, it saves them."""

import sys
import tempfile
from pathlib import Path

import nbformat
from client import PATIENCE, ROOT
from nbclient import NotebookClient

LECTURES = sorted((ROOT / "notebooks").glob("*.ipynb"))


def executed(path: Path) -> str:
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        options = {"record_timing": False, "coalesce_streams": True, "resources": {"metadata": {"path": folder}}}
        NotebookClient(notebook, timeout=PATIENCE, **options).execute()
    return str(nbformat.writes(notebook)) + "\n"


if __name__ == "__main__":
    for lecture in [Path(name) for name in sys.argv[1:]] or LECTURES:
        text = executed(lecture)
        print(f"{lecture.name}: {'unchanged' if text == lecture.read_text('utf-8') else 'refreshed'}")
        lecture.write_text(text, "utf-8")
