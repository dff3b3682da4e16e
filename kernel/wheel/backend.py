"""Builds the wheel with maturin, and adds the built library, so that its users need build none."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin  # type: ignore[import-untyped]
from maturin import build_sdist, get_requires_for_build_sdist, get_requires_for_build_wheel

__all__ = ["build_sdist", "build_wheel", "get_requires_for_build_sdist", "get_requires_for_build_wheel"]


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        name: str = maturin.build_wheel(folder, config_settings, metadata_directory)
        subprocess.run([sys.executable, "-m", "wheel", "unpack", work / name, "--dest", work / "wheel"], check=True)
        (data,) = work.glob("wheel/*/*.data")
        subprocess.run([data / "scripts/padic-kernel", "install", "--prefix", work], check=True)
        # The rest of a shared install names this machine's compiler.
        (index,) = work.glob("share/jupyter/kernels/padic/shared/*/index.json")
        (data / "data/share/padic-kernel").mkdir()
        index.parent.rename(data / "data/share/padic-kernel" / index.parent.name)
        subprocess.run([sys.executable, "-m", "wheel", "pack", data.parent, "--dest-dir", wheel_directory], check=True)
    return name
