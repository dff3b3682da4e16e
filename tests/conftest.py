"""Fixtures. tests/run sets the environment that they rely on."""

import os
from pathlib import Path

import pytest
from client import Kernel
from helpers import standard_source


@pytest.fixture(scope="module")
def running():
    with Kernel() as kernel:
        yield kernel


@pytest.fixture
def kernel(running):
    """A kernel shared within the file, with the field `q` and its square root of 2, `x`."""
    running.run("let q = Qp::new(7, 20)?;\nlet x = q.int(2).sqrt()?;").ok()
    return running


@pytest.fixture
def stranger(tmp_path):
    """The environment of a user with Rust and an empty home folder, whose name has a space and an accent."""
    home = tmp_path / "Zoë M"
    home.mkdir()
    theirs = ("XDG_", "JUPYTER_", "PYTHONPATH")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(theirs)}
    for name, folder in [("CARGO_HOME", ".cargo"), ("RUSTUP_HOME", ".rustup")]:
        environment.setdefault(name, str(Path.home() / folder))
    # pip's settings, such as its index, may be in the real home folder.
    for settings in [Path.home() / ".config/pip/pip.conf", Path.home() / ".pip/pip.conf"]:
        if settings.exists():
            environment.setdefault("PIP_CONFIG_FILE", str(settings))
    return environment | {"HOME": str(home), "RUST_SRC_PATH": standard_source()}
