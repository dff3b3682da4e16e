"""The cache mends itself, and a kernel leaves nothing behind."""

import os
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest
from client import Kernel
from helpers import FIRST_CELL, ROOT_OF_TWO, eventually, family, has_ended, padic_kernel, run
from jupyter_client.manager import KernelManager


def has_built(cell):
    assert cell.text == ROOT_OF_TWO
    return any("Building the p-adic library" in str(shown["data"]) for shown in cell.of("display_data"))


def first_cell(environment):
    with Kernel(env=environment) as kernel:
        return kernel.run(FIRST_CELL)


def with_quick_rustc(environment, folder, version_note=""):
    """The environment with a rustc that does not optimise. These tests are of the cache, and builds are slow."""
    real = Path(run("rustc", "--print=sysroot").stdout.strip())
    # The kernel takes its tools from the sysroot that rustc names.
    rustc = folder / "toolchain/bin/rustc"
    rustc.parent.mkdir(parents=True)
    (folder / "toolchain/lib").symlink_to(real / "lib")
    rustc.write_text(f"""#!/bin/sh
case "$1" in
--print=sysroot) echo "{folder}/toolchain" ;;
-vV) "{real}/bin/rustc" -vV && printf "{version_note}" ;;
--crate-name) exec "{real}/bin/rustc" "$@" -Copt-level=0 ;;
*) exec "{real}/bin/rustc" "$@" ;;
esac
""")
    rustc.chmod(0o755)
    return environment | {"PATH": f"{rustc.parent}:{environment['PATH']}"}


@pytest.fixture
def warm(tmp_path):
    """An environment with its own copy of the built library."""
    shutil.copytree(Path(os.environ["PADIC_KERNEL_CACHE"], "libraries"), tmp_path / "cache/libraries")
    return {**os.environ, "PADIC_KERNEL_CACHE": str(tmp_path / "cache")}


def test_four_kernels_start_on_a_cache_whose_build_was_killed(stranger, tmp_path):
    stranger = with_quick_rustc(stranger, tmp_path)
    del stranger["PADIC_KERNEL_CACHE"]
    home = Path(stranger["HOME"])
    cache, options = home / ".cache/padic-kernel", {"env": stranger | {"TMPDIR": str(home)}, "cwd": home}
    (home / "evcxr.toml").write_text("this is not for us")
    with Kernel(**options) as killed:
        eventually(lambda: list(cache.glob("building/*/target/*/release/deps/*.rmeta")))
        processes = family(killed.pid)
        processes[0].kill()
        eventually(lambda: all(map(has_ended, processes)))
    with ExitStack() as stack:
        kernels = [stack.enter_context(Kernel(**options)) for _ in range(4)]
        requests = [kernel.client.execute(FIRST_CELL) for kernel in kernels]
        assert all(has_built(kernel.collect(request)) for kernel, request in zip(kernels, requests, strict=True))
        kernels[0].run('Qp::new(7, 3)?.int(-1).save("é x.txt")?').ok()
    assert (home / "é x.txt").read_text() == "...666\n"
    assert len(list(cache.glob("libraries/*"))) == 1 and not list(cache.glob("building/*"))
    assert cache.stat().st_mode & 0o077 == 0
    assert not has_built(first_cell(stranger))


def test_a_damaged_cache_is_built_anew(warm, tmp_path):
    cache = Path(warm["PADIC_KERNEL_CACHE"])
    assert not has_built(first_cell(warm))
    for file in [*cache.glob("libraries/*/libpadic_cell*.so"), *cache.glob("cells/*")]:
        file.write_bytes(file.read_bytes()[:-4000] + bytes(4000))
    assert "is damaged" in padic_kernel("doctor", env=warm, check=False).stdout
    assert has_built(first_cell(with_quick_rustc(warm, tmp_path)))


def test_another_toolchain_gets_its_own_library_and_the_cache_stays_bounded(warm, tmp_path):
    cache = Path(warm["PADIC_KERNEL_CACHE"])
    (cache / "cells").mkdir()
    for n in range(5):
        (cache / f"libraries/old{n}").mkdir()
        with open(cache / f"cells/old{n}", "wb") as cell:
            cell.truncate(50 << 20)
    assert has_built(first_cell(with_quick_rustc(warm, tmp_path, "patched: yes\\n")))
    assert len(list(cache.glob("libraries/*"))) == 3 and len(list(cache.glob("cells/old*"))) == 2


def test_a_missing_toolchain_is_named(tmp_path):
    assert "rustc was not found" in first_cell({"PATH": str(tmp_path), "HOME": str(tmp_path)}).error


@pytest.mark.parametrize("ending", ["shutdown", "terminate", "kill"])
def test_a_busy_kernel_leaves_nothing(tmp_path, ending):
    with Kernel(env={**os.environ, "TMPDIR": str(tmp_path)}) as kernel:
        code = 'std::process::Command::new("sleep").arg("999").spawn()?; println!("looping"); loop {}'
        kernel.wait_for(kernel.client.execute(code), "stream")
        processes = family(kernel.pid)
        assert len(processes) >= 4 and list(tmp_path.iterdir())
        if ending == "shutdown":
            assert kernel.client.shutdown(reply=True, timeout=60)["content"] == {"status": "ok", "restart": False}
        else:
            getattr(processes[0], ending)()
        eventually(lambda: all(map(has_ended, processes)) and not list(tmp_path.iterdir()), 60)


def test_a_launcher_that_cannot_be_seen_is_not_taken_for_dead():
    manager = KernelManager(kernel_name="padic")
    # As in a PID namespace: no process has this number.
    manager.kernel_spec.argv[:0] = ["env", f"JPY_PARENT_PID={2**22 + 1}"]
    with Kernel(manager=manager) as kernel:
        assert kernel.run("std::thread::sleep(std::time::Duration::from_secs(1)); 1 + 1").text == "2"


def test_the_death_of_the_parent_leaves_nothing(tmp_path):
    script = "from client import Kernel; k = Kernel(); k.run('1').ok(); print(k.pid, flush=True); input()"
    options = {"env": {**os.environ, "TMPDIR": str(tmp_path)}, "stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **options) as parent:
        processes = family(int(parent.stdout.readline()))
        assert list(tmp_path.glob("padic-kernel-*"))
        psutil.Process(parent.pid).kill()
    eventually(lambda: all(map(has_ended, processes)) and not list(tmp_path.glob("padic-kernel-*")), 60)
