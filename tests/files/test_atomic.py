import errno
import os
import subprocess
import sys

import pytest

from modulardesigner.files.atomic import check_writable, replacing
from modulardesigner.files.errors import FileError
from tests.wine import ON_WINE

ON_WINDOWS = sys.platform == "win32"


@pytest.fixture
def old(tmp_path):
    (tmp_path / "old.family").write_text("old")
    return tmp_path / "old.family"


def write(path):
    with replacing(path) as temporary:
        temporary.write_text("new")


@pytest.mark.parametrize(
    ("step", "code", "cause"), [("fsync", errno.ENOSPC, "the disk is full"), ("replace", errno.EACCES, "read-only.*")]
)
def test_a_failure_leaves_the_old_file_and_nothing_else(old, monkeypatch, step, code, cause):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, step, fail)
    with pytest.raises(FileError, match=rf"{cause}\. The existing file is unchanged"):
        write(old)
    assert [(path, path.read_text()) for path in old.parent.iterdir()] == [(old, "old")]


@pytest.mark.parametrize("attempt", [write, check_writable])
def test_a_read_only_file_is_left_alone(old, attempt):
    old.chmod(0o444)
    if not ON_WINDOWS and os.geteuid() == 0:
        pytest.skip("root may write anywhere")
    with pytest.raises(FileError, match="read-only"):
        attempt(old)
    assert old.read_text() == "old"


@pytest.mark.skipif(ON_WINE, reason="Wine has no icacls to take a folder's rights away")
@pytest.mark.parametrize("attempt", [write, check_writable])
def test_a_read_only_folder_is_left_alone(old, attempt):
    if ON_WINDOWS:
        subprocess.run(["icacls", old.parent, "/deny", "*S-1-1-0:(WD)"], check=True)  # Nobody may add a file.
    elif os.geteuid() == 0:
        pytest.skip("root may write anywhere")
    old.parent.chmod(0o555)
    with pytest.raises(FileError, match="read-only"):
        attempt(old)
    assert old.read_text() == "old"


@pytest.mark.skipif(ON_WINE, reason="Wine makes no symbolic links")
def test_permissions_and_links_are_kept(old):
    old.chmod(0o640)
    mode, link = old.stat().st_mode, old.with_name("link.family")
    try:
        link.symlink_to(old)
    except OSError:
        pytest.skip("Windows lets only administrators and developers make links")
    write(link)
    assert (link.is_symlink(), old.read_text(), old.stat().st_mode) == (True, "new", mode)


def test_a_folder_or_a_missing_folder_is_named(tmp_path):
    with pytest.raises(FileError, match="it is a folder"):
        write(tmp_path)
    with pytest.raises(FileError, match="the folder does not exist"):
        write(tmp_path / "missing" / "a.family")
