"""nbclient, papermill and jupyter console."""

import os

import nbformat
import papermill
import pexpect
import pytest
from client import PATIENCE
from helpers import FIRST_CELL, ROOT_OF_TWO, write_notebook
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

SLOW = 'show(1); println!("before"); std::thread::sleep(std::time::Duration::from_millis(4200)); 2'


def texts(cell):
    """A progress line that could not be cleared is blank."""
    return [text for output in cell.outputs if (text := output.get("text") or output["data"]["text/plain"])]


def test_nbclient_stops_at_an_error_and_saves_no_progress(tmp_path):
    path = write_notebook(tmp_path / "n.ipynb", SLOW, "Qp::new(6, 3)?", FIRST_CELL)
    notebook = nbformat.read(path, as_version=4)
    with pytest.raises(CellExecutionError, match="NotPrime"):
        NotebookClient(notebook, timeout=PATIENCE).execute()
    assert texts(notebook.cells[0]) == ["1", "before\n", "2"] and not notebook.cells[2].outputs


def test_progress_is_updated_in_place(kernel):
    run = kernel.run(SLOW)
    (line,) = [shown for shown in run.of("display_data") if "Running" in shown["data"]["text/plain"]]
    updates = [update for update in run.of("update_display_data") if update["transient"] == line["transient"]]
    assert "Running" in updates[0]["data"]["text/plain"] and updates[-1]["data"] == {"text/plain": ""}


def test_papermill(tmp_path):
    notebook = papermill.execute_notebook(
        write_notebook(tmp_path / "in.ipynb", FIRST_CELL, SLOW), tmp_path / "out.ipynb", progress_bar=False
    )
    assert [texts(cell) for cell in notebook.cells] == [[ROOT_OF_TWO], ["1", "before\n", "2"]]


def test_console(tmp_path):
    environment = {**os.environ, "JUPYTER_RUNTIME_DIR": str(tmp_path), "IPYTHONDIR": str(tmp_path)}
    console = pexpect.spawn("jupyter console --kernel=padic --simple-prompt", env=environment, timeout=120)
    try:
        for number, (line, answer) in enumerate([(FIRST_CELL, ROOT_OF_TWO), ("Qp::new(6, 3)?", "NotPrime")], 1):
            console.expect_exact(f"In [{number}]:")
            console.sendline(line)
            console.expect_exact(answer)
        console.expect_exact("In [3]:")
        console.sendline("exit")
        console.expect(pexpect.EOF)
    finally:
        console.close(force=True)
