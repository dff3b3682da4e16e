"""A file that is saved has all of its new content, or all of its old."""

import functools
import os
import resource
import signal
import stat
import struct
import subprocess
import tempfile
from pathlib import Path

import pytest
from client import PATIENCE
from helpers import BINARY, eventually, padic_kernel, write_notebook

OLD = "the old content\n"
LIMIT = 4096
NOBODY = 65534
LONG = '"7".repeat(3 * 4096)'
SAVES = ['Qp::new(7, 20_000)?.int(-1).table(3000)?.save("{}")', f'save_json("{{}}", &{LONG})']


@pytest.fixture
def folder():
    """Unlike pytest's own, another user can reach it."""
    with tempfile.TemporaryDirectory() as name:
        os.chmod(name, 0o777)
        yield Path(name)
        os.chmod(name, 0o777)


@pytest.fixture
def old(folder):
    path = folder / "old.html"
    path.write_text(OLD)
    path.chmod(0o666)
    return path


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def on_a_full_disk(kernel, call, kills=False):
    """Runs a call while no file of the worker may grow past the limit. The system may kill it for trying."""
    handler = int(signal.SIG_DFL if kills else signal.SIG_IGN)
    declared = 'unsafe extern "C" { fn signal(number: i32, handler: usize) -> usize; }'
    asked = kernel.run(f"{{ {declared} unsafe {{ signal({int(signal.SIGXFSZ)}, {handler}) }}; std::process::id() }}")
    worker = int(asked.text)
    resource.prlimit(worker, resource.RLIMIT_CORE, (0, 0))
    before = resource.prlimit(worker, resource.RLIMIT_FSIZE, (LIMIT, resource.getrlimit(resource.RLIMIT_FSIZE)[1]))
    run = kernel.run(f"{call}?")
    if not kills:
        resource.prlimit(worker, resource.RLIMIT_FSIZE, before)
    return run


def without_privilege(call):
    """Root may write anywhere, so it makes this call as another user. For any other user nothing changes."""
    declared = 'unsafe extern "C" { fn setfsuid(user: u32) -> u32; }'
    restored = "unsafe { setfsuid(own) }; outcome"
    return f"({{ {declared} let own = unsafe {{ setfsuid({NOBODY}) }}; let outcome = {call}; {restored} }})"


@pytest.mark.parametrize("save", SAVES)
def test_a_full_disk_leaves_the_old_file_and_no_other(running, folder, old, save):
    for path in [old, folder / "new.html"]:
        assert f"cannot save {path}: File too large" in on_a_full_disk(running, save.format(path)).error
        assert contents(folder) == {old.name: OLD}
    running.run(save.format(old) + "?").ok()
    assert old.stat().st_size > LIMIT and list(folder.iterdir()) == [old]


def test_so_does_a_worker_that_is_killed_as_it_saves(running, folder, old):
    assert on_a_full_disk(running, SAVES[1].format(old), kills=True).reply["ename"] == "WorkerCrashed"
    assert contents(folder) == {old.name: OLD}


def test_the_permissions_and_the_owner_stay(running, folder, old):
    old.chmod(0o640)
    if os.getuid() == 0:
        os.chown(old, NOBODY, NOBODY)
    before = old.stat()
    running.run(f'save_json("{old}", &1)?; save_json("{folder}/new", &1)?').ok()
    after = old.stat()
    assert (after.st_mode, after.st_uid, after.st_gid) == (before.st_mode, before.st_uid, before.st_gid)
    assert old.read_text() == "1\n" and after.st_ino != before.st_ino
    (folder / "plain").touch()
    assert (folder / "new").stat().st_mode == (folder / "plain").stat().st_mode


def test_an_access_list_stays(running, old):
    # These are Linux's tags for the owner, a named user, the group, the mask and the others.
    entries = [(1, 6, -1), (2, 6, NOBODY), (4, 0, -1), (16, 6, -1), (32, 0, -1)]
    access = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    os.setxattr(old, "system.posix_acl_access", access)
    running.run(f'save_json("{old}", &1)?').ok()
    assert old.read_text() == "1\n" and os.getxattr(old, "system.posix_acl_access") == access


def test_links_are_written_through(running, folder, old):
    (folder / "near").symlink_to(old.name)
    (folder / "far").symlink_to("near")
    (folder / "dangling").symlink_to("absent")
    assert "too large" in on_a_full_disk(running, SAVES[1].format(folder / "far")).error and old.read_text() == OLD
    running.run(f'save_json("{folder}/far", &1)?; save_json("{folder}/dangling", &2)?').ok()
    assert (old.read_text(), (folder / "absent").read_text()) == ("1\n", "2\n")
    assert all((folder / name).is_symlink() for name in ["near", "far", "dangling"])
    (folder / "twin").hardlink_to(old)
    running.run(f'save_json("{folder}/twin", &3)?').ok()
    assert old.read_text() == "3\n"


def test_what_cannot_be_written_is_refused(running, folder, old):
    old.chmod(0o444)
    (folder / "circle").symlink_to("circle")
    assert "Permission denied" in running.run(without_privilege(f'save_json("{old}", &1)') + "?").error
    for name, cause in [("circle", "symbolic links"), ("", "Is a directory"), ("absent/new", "No such file")]:
        assert cause in running.run(f'save_json("{folder}/{name}", &1)?').error
    assert old.read_text() == OLD and sorted(os.listdir(folder)) == ["circle", old.name]


@pytest.mark.parametrize("content", [OLD, OLD * LIMIT], ids=["short", "past the limit"])
def test_a_file_in_a_closed_folder_is_saved_as_safely(running, folder, old, content):
    old.write_text(content)
    folder.chmod(0o555)
    assert "too large" in on_a_full_disk(running, without_privilege(SAVES[1].format(old))).error
    assert contents(folder) == {old.name: content}
    running.run(without_privilege(SAVES[1].format(old)) + "?").ok()
    assert contents(folder) == {old.name: f'"{"7" * 3 * LIMIT}"\n'}


def test_what_is_no_regular_file_is_written_to(running, folder):
    assert running.run('save_json("/dev/stdout", &12)?').ok().printed() == "12\n"
    os.mkfifo(pipe := folder / "pipe.txt")
    with subprocess.Popen(["cat", pipe], stdout=subprocess.PIPE, text=True) as reader:
        running.run(f'12.save("{pipe}")?').ok()
        assert reader.communicate(timeout=PATIENCE)[0] == "12\n"
    assert stat.S_ISFIFO(pipe.stat().st_mode)


def test_a_descriptor_keeps_its_file(running, old):
    code = f"""let file = std::fs::File::open("{old}")?;
        save_json(format!("/dev/fd/{{}}", std::os::fd::AsRawFd::as_raw_fd(&file)), &12)?;
        std::io::read_to_string(file)?.trim() == "12" """
    assert running.run(code).text == "true"


def test_an_export_to_a_full_disk_leaves_the_old_page(folder, old, tmp_path):
    # The kernel needs long files to start, so the disk fills up while the cell waits.
    waiting = 'save_json("begun", &1)?; while !std::fs::exists("full")? { std::thread::yield_now(); }'
    command = [BINARY, "export", write_notebook(tmp_path / "old.ipynb", waiting), "--output-dir", folder]
    # Python ignores SIGXFSZ, and the command is to inherit that.
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, restore_signals=False) as export:
        eventually(lambda: (tmp_path / "begun").exists() or export.poll() is not None)
        resource.prlimit(export.pid, resource.RLIMIT_FSIZE, (100_000, 100_000))
        (tmp_path / "full").touch()
        said = export.communicate(timeout=PATIENCE)[1]
    assert export.returncode == 1 and f"cannot write {old}: File too large" in said
    assert contents(folder) == {old.name: OLD}


def test_an_install_on_a_full_disk_leaves_the_old_kernel(folder):
    installed = folder / "share/jupyter/kernels/padic"
    installed.mkdir(parents=True)
    (installed / "padic-kernel").write_text(OLD)
    limit = functools.partial(resource.setrlimit, resource.RLIMIT_FSIZE, (LIMIT, LIMIT))
    done = padic_kernel("install", "--prefix", folder, preexec_fn=limit, restore_signals=False, check=False)
    assert done.returncode == 1 and "File too large" in done.stderr
    assert contents(installed) == {"padic-kernel": OLD}
