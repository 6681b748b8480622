import contextlib
import errno
import os
import stat
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

from minet.errors import InputError
from minet.files.text.atomic import write_files

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and devices")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def failing(error):
    yield b"half"
    raise error


def test_files_are_written_and_replaced(tmp_path):
    one, two = tmp_path / "one", tmp_path / ("x" * 250)
    one.write_bytes(b"old")
    assert write_files({one: [b"a", b"b"], two: []}) == [one, two]
    assert contents(tmp_path) == {"one": b"ab", two.name: b""}


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "full"), KeyboardInterrupt(), MemoryError()])
def test_a_failure_in_the_second_file_leaves_both_as_they_were(tmp_path, error):
    (tmp_path / "one").write_bytes(b"old")
    with pytest.raises(type(error)):
        write_files({tmp_path / "one": [b"new"], tmp_path / "two": failing(error)})
    assert contents(tmp_path) == {"one": b"old"}


@pytest.mark.parametrize("before", [{}, {"one": b"1", "two": b"2"}])
@pytest.mark.parametrize("renamed", [False, True])
@pytest.mark.parametrize("step", [1, 2, 3])
def test_an_interrupt_around_any_rename_leaves_all_old_or_all_new(
    tmp_path, monkeypatch, before, renamed, step
):
    for name, data in before.items():
        (tmp_path / name).write_bytes(data)
    replace, calls, renames = Path.replace, [], 3 if before else 2

    def interrupted(source, target):
        calls.append(source)
        if len(calls) != min(step, renames):
            return replace(source, target)
        if renamed:
            replace(source, target)
        raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_files({tmp_path / "one": [b"a"], tmp_path / "two": [b"b"]})
    assert contents(tmp_path) == ({"one": b"a", "two": b"b"} if renamed and step >= renames else before)


@posix_only
def test_all_contents_reach_the_disk_before_any_name_changes_and_the_names_after(tmp_path, monkeypatch):
    (tmp_path / "one").write_bytes(b"old")
    syncs = []

    def sync(descriptor):
        status = os.fstat(descriptor)
        what = "folder" if os.path.samestat(status, tmp_path.stat()) else status.st_size
        syncs.append((what, (tmp_path / "one").read_bytes(), (tmp_path / "two").exists()))

    monkeypatch.setattr(os, "fsync", sync)
    write_files({tmp_path / "one": [b"a"], tmp_path / "two": [b"bc"]})
    assert syncs == [(1, b"old", False), (2, b"old", False), ("folder", b"a", True)]


@pytest.mark.parametrize(("fault", "kept"), [(errno.EIO, b"old"), (errno.EINVAL, b"new")])
def test_a_failed_sync_keeps_the_old_file_unless_the_disk_merely_cannot_sync(tmp_path, fault, kept):
    (tmp_path / "one").write_bytes(b"old")
    outcome = pytest.raises(OSError) if kept == b"old" else contextlib.nullcontext()
    with mock.patch("os.fsync", side_effect=OSError(fault, "no")), outcome:
        write_files({tmp_path / "one": [b"new"]})
    assert contents(tmp_path) == {"one": kept}


@pytest.mark.parametrize("name", ["missing/file", "folder", "file/below"])
def test_an_error_names_the_users_path(tmp_path, name):
    (tmp_path / "folder").mkdir()
    (tmp_path / "file").touch()
    with pytest.raises(OSError) as caught:
        write_files({tmp_path / name: [b"x"]})
    assert caught.value.filename == str(tmp_path / name)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["file", "folder"]


def test_a_null_character_is_refused(tmp_path):
    with pytest.raises(InputError, match="null character"):
        write_files({tmp_path / "a\0b": [b"x"]})


@posix_only
@pytest.mark.parametrize("name", ["input", "soft", "hard", "folder/../input"])
def test_an_input_is_never_overwritten(tmp_path, name):
    source = tmp_path / "input"
    source.write_bytes(b"problem")
    (tmp_path / "soft").symlink_to(source)
    (tmp_path / "hard").hardlink_to(source)
    (tmp_path / "folder").mkdir()
    with pytest.raises(InputError, match="never overwritten"):
        write_files({tmp_path / "other": [b"x"], tmp_path / name: [b"x"]}, protect=["gone", source])
    assert source.read_bytes() == b"problem"
    assert not (tmp_path / "other").exists()


@posix_only
def test_links_are_followed_and_permissions_kept(tmp_path):
    target, link, dangling = tmp_path / "target", tmp_path / "link", tmp_path / "dangling"
    target.write_bytes(b"old")
    target.chmod(0o640)
    link.symlink_to("target")
    dangling.symlink_to("fresh")
    write_files({link: [b"new"], dangling: [b"too"]})
    assert link.is_symlink() and dangling.is_symlink()
    assert (target.read_bytes(), stat.S_IMODE(target.stat().st_mode)) == (b"new", 0o640)
    (tmp_path / "usual").touch()
    assert (tmp_path / "fresh").stat().st_mode == (tmp_path / "usual").stat().st_mode
    with pytest.raises(InputError, match="the same file"):
        write_files({link: [b"1"], target: [b"2"]})


@pytest.mark.skipif(os.name != "posix" or os.geteuid() == 0, reason="needs a user whom permissions bind")
@pytest.mark.parametrize("locked", ["folder", "folder/file"])
def test_what_is_write_protected_stays_as_it_was(tmp_path, locked):
    (tmp_path / "folder").mkdir()
    (tmp_path / "folder/file").write_bytes(b"old")
    (tmp_path / locked).chmod(0o555)
    with pytest.raises(PermissionError):
        write_files({tmp_path / "folder/file": [b"new"]})
    assert contents(tmp_path / "folder") == {"file": b"old"}


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_files({pipe: [b"a", b"b"]})
    assert os.read(reader, 9) == b"ab"
    os.close(reader)
    assert pipe.is_fifo()


def python(code, **options):
    code = f"from pathlib import Path; from minet.files.text.atomic import write_files\n{code}"
    return subprocess.run([sys.executable, "-c", code], stderr=subprocess.PIPE, text=True, **options)


@posix_only
def test_standard_output_that_is_a_file_is_added_to(tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as out:
        python("print('before'); write_files({Path('/dev/stdout'): [b'table ']}); print('after')", stdout=out)
    assert log.read_text() == "earlier\nbefore\ntable after\n"


@posix_only
def test_a_real_refusal_of_more_bytes_leaves_the_file_as_it_was(tmp_path):
    (tmp_path / "plan").write_bytes(b"old")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))"
    done = python(f"{limit}; write_files({{Path('plan'): [bytes(2000)]}})", cwd=tmp_path)
    assert done.stderr.endswith("File too large: 'plan'\n")
    assert contents(tmp_path) == {"plan": b"old"}
