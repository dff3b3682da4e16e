"""One install serves every user of a machine, and no user's files reach another's cells."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest
from classroom import FIRST_STUDENT, administrator, cached_by, shared_machine, student
from client import Kernel
from helpers import FIRST_CELL, ROOT_OF_TWO, padic_kernel

STUDENTS = [FIRST_STUDENT, FIRST_STUDENT + 1]


@pytest.fixture(scope="module")
def machine():
    with shared_machine() as top:
        said = padic_kernel("install", "--prefix", top, env=administrator(top), umask=0o022).stderr
        assert "cannot reach" not in said
        yield top


def test_students_build_nothing_and_share_nothing(machine):
    with student(machine, STUDENTS[0]) as first, student(machine, STUDENTS[1]) as second:
        for kernel in (first, second):
            ran = kernel.run(FIRST_CELL)
            assert ran.text == ROOT_OF_TWO and "Building" not in str(ran.messages)
        first.run('let secret = 1; secret.save("secret.txt")?').ok()
        assert "cannot find value `secret`" in second.run("secret").error
        assert "denied" in second.run(f'std::fs::read("{machine}/{STUDENTS[0]}/secret.txt")?').error
        readable = second.run(f"!find {tempfile.gettempdir()} -maxdepth 1 -name 'padic-kernel-*' -readable | wc -l")
        assert readable.printed() == "1\n"
        assert "sqrt" in str(second.reply(second.client.complete("Qp::new(7, 3)?.int(2).sq"))["matches"])
    assert cached_by(machine, STUDENTS[1]) == ["cells"]


def test_an_install_that_others_cannot_reach_says_so(tmp_path):
    tmp_path.chmod(0o700)
    assert "Other users cannot reach the kernel" in padic_kernel("install", "--prefix", tmp_path).stderr
    padic_kernel("uninstall", "--prefix", tmp_path)
    assert not list(tmp_path.glob("share/jupyter/kernels/*"))


def test_cargo_files_in_the_temporary_folder_are_not_obeyed(tmp_path):
    shutil.copytree(Path(__file__).parent / "crates/squares", tmp_path / "own/squares")
    scratch, trap = tmp_path / "tmp", tmp_path / "trap"
    (scratch / ".cargo").mkdir(parents=True)
    trap.write_text(f"#!/bin/sh\ntouch {tmp_path}/sprung\nexit 1\n")
    trap.chmod(0o755)
    settings = f'[build]\nrustc-wrapper = "{trap}"\n[target."cfg(all())"]\nlinker = "{trap}"\n'
    (scratch / ".cargo/config.toml").write_text(settings)
    (scratch / "Cargo.toml").write_text('[workspace]\nmembers = ["missing"]\n')
    with Kernel(env={**os.environ, "TMPDIR": str(scratch)}) as kernel:
        assert kernel.run(FIRST_CELL).text == ROOT_OF_TWO
        assert kernel.run(f':dep squares = {{ path = "{tmp_path}/own/squares" }}\nsquares::square(12)').text == "144"
        assert "len" in str(kernel.reply(kernel.client.complete("String::new().le"))["matches"])
    assert not (tmp_path / "sprung").exists()
