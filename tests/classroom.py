"""A machine that a class shares: a folder that all may read, with Rust in it, and students by number."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from client import Kernel
from helpers import run
from jupyter_client.manager import KernelManager

AS_ROOT = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
FIRST_STUDENT = 61001
# The tests' own Python may be in a home folder that is closed to others.
PUBLIC_PYTHON = "/usr/bin/python3"


@contextmanager
def shared_machine() -> Iterator[Path]:
    top = Path(tempfile.mkdtemp(prefix="class-"))
    top.chmod(0o755)
    sysroot = Path(run("rustc", "--print=sysroot").stdout.strip())
    (top / "rust").mkdir()
    if run("cp", "-al", sysroot / "bin", sysroot / "lib", top / "rust", check=False).returncode:
        run("cp", "-a", "--remove-destination", sysroot / "bin", sysroot / "lib", top / "rust")
    try:
        yield top
    finally:
        run(*AS_ROOT, "rm", "-rf", top)


def administrator(machine: Path) -> dict[str, str]:
    return {**os.environ, "PATH": f"{machine / 'rust/bin'}:{os.environ['PATH']}"}


def student(machine: Path, user: int, *start: str, path: str = "/usr/bin:/bin") -> Kernel:
    """A kernel of a user with an empty home and no registry."""
    home = machine / str(user)
    run(*AS_ROOT, "install", "-d", "-m", "700", "-o", str(user), home)
    manager = KernelManager(kernel_name="padic")
    manager.kernel_spec.argv = [
        *["sh", "-c", 'chmod a+r "$0" && exec "$@"', "{connection_file}", *AS_ROOT],
        *["setpriv", f"--reuid={user}", f"--regid={user}", "--clear-groups"],
        *["env", "-i", "-C", str(home), f"HOME={home}", f"PATH={path}", "CARGO_NET_OFFLINE=true"],
        *(start or [str(machine / "share/jupyter/kernels/padic/padic-kernel")]),
        *["start", "{connection_file}"],
    ]
    return Kernel(manager=manager)


def cached_by(machine: Path, user: int) -> list[str]:
    return list(run(*AS_ROOT, "ls", machine / str(user) / ".cache/padic-kernel").stdout.split())
