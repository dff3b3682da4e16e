"""Installs from a copy of the repository, deletes the copy, and runs a notebook elsewhere."""

import os
import shutil
import sys
from pathlib import Path

import nbformat
import pytest
from classroom import FIRST_STUDENT, PUBLIC_PYTHON, cached_by, shared_machine, student
from client import ROOT
from helpers import FIRST_CELL, ROOT_OF_TWO, run, write_notebook

NAME = "padic-kernel-install-test"


@pytest.fixture
def checkout(tmp_path):
    """The working tree as a repository of its own, uncommitted changes included."""
    copy = tmp_path / NAME
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).stdout.split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"]
    for arguments in [["init"], ["add", "."], ["commit", "--no-verify", "-m", "Copy"]]:
        run(*git, *arguments, cwd=copy)
    return copy


def runs_a_notebook(environment, *jupyter):
    path = write_notebook(Path(environment["HOME"], "n.ipynb"), FIRST_CELL)
    run(*jupyter, "--inplace", path, env=environment, cwd=path.parent)
    return ROOT_OF_TWO in path.read_text()


def test_cargo_install(checkout, stranger, tmp_path):
    run("cargo", "install", "--locked", "--git", checkout.as_uri(), "--root", tmp_path, "padic-kernel")
    for copy in [checkout, *Path(stranger["CARGO_HOME"]).glob(f"git/*/{NAME}-*")]:
        shutil.rmtree(copy)
    # With no cache, the library must come from the source that the binary carries.
    del stranger["PADIC_KERNEL_CACHE"]
    run(tmp_path / "bin/padic-kernel", "install", env=stranger)
    assert runs_a_notebook(stranger, "jupyter", "execute")


def test_wheel(checkout, stranger, tmp_path):
    run("pip", "wheel", "--no-deps", checkout / "kernel", "--wheel-dir", tmp_path)
    shutil.rmtree(checkout)
    (wheel,) = tmp_path.glob("padic_kernel-*.whl")
    with shared_machine() as machine:
        run(PUBLIC_PYTHON, "-m", "venv", "--without-pip", machine / "env", umask=0o022)
        run("pip", "--python", machine / "env/bin/python", "install", wheel, umask=0o022)
        start = [str(machine / "env/bin/python"), "-m", "padic_kernel"]
        with student(machine, FIRST_STUDENT, *start, path=f"{machine}/rust/bin:/usr/bin:/bin") as kernel:
            assert kernel.run(FIRST_CELL).text == ROOT_OF_TWO
        assert cached_by(machine, FIRST_STUDENT) == ["cells"]

    run(sys.executable, "-m", "venv", tmp_path / "env")
    run(tmp_path / "env/bin/pip", "install", wheel, "papermill")
    assert runs_a_notebook(stranger, tmp_path / "env/bin/jupyter-execute")

    defaults = nbformat.v4.new_code_cell('let (p, name, ks) = (7, "", [0]);', metadata={"tags": ["parameters"]})
    sheet = write_notebook(tmp_path / "sheet.ipynb", defaults, 'print!("{name} {}", Qp::new(p, ks[1])?.int(-1))')
    name = 'Zoë "{x}" \\ \t'
    parameters = ["-p", "p", "5", "-r", "name", name, "-y", "ks: [1, 3]"]
    run(tmp_path / "env/bin/papermill", sheet, sheet, *parameters, env=stranger)
    assert nbformat.read(sheet, as_version=4).cells[-1].outputs[0].text == f"{name} ...444"

    doctor = [tmp_path / "env/bin/padic-kernel", "doctor"]
    assert f"ok       kernelspec: {tmp_path / 'env'}" in run(*doctor, env=stranger, check=False).stdout
    shutil.rmtree(*tmp_path.glob("env/lib/*/site-packages/padic_kernel"))
    assert "PROBLEM  kernelspec: it starts the package padic_kernel" in run(*doctor, env=stranger, check=False).stdout


def test_the_libraries_package_and_draw_without_jupyter(checkout, tmp_path):
    # cargo takes two packages of one version for the same, so each run needs a registry of its own.
    environment = {**os.environ, "CARGO_TARGET_DIR": str(tmp_path / "target")}
    run("cargo", "package", "--locked", "-p", "padic-core", "-p", "padic-display", cwd=checkout, env=environment)
    assert len(list(tmp_path.glob("target/package/padic-*.crate"))) == 2
    example = ["--locked", "-p", "padic-display", "--example", "plot", "--", tmp_path / "cube.svg"]
    assert "Secant" in run("cargo", "run", *example, cwd=checkout, env=environment).stdout
    assert "correct digits" in (tmp_path / "cube.svg").read_text()
