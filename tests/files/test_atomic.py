import errno
import os
import sys

import pytest

from modulardesigner.files.atomic import replacing
from modulardesigner.files.errors import FileError

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions and links")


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


@posix_only
@pytest.mark.parametrize("locked", ["file", "folder"])
def test_what_is_read_only_is_left_alone(old, locked):
    (old if locked == "file" else old.parent).chmod(0o555)
    if os.geteuid() == 0:
        pytest.skip("root may write anywhere")
    with pytest.raises(FileError, match="read-only"):
        write(old)
    assert old.read_text() == "old"


@posix_only
def test_permissions_and_links_are_kept(old):
    old.chmod(0o640)
    link = old.with_name("link.family")
    link.symlink_to(old)
    write(link)
    assert (link.is_symlink(), old.read_text(), old.stat().st_mode & 0o777) == (True, "new", 0o640)


def test_a_folder_or_a_missing_folder_is_named(tmp_path):
    with pytest.raises(FileError, match="it is a folder"):
        write(tmp_path)
    with pytest.raises(FileError, match="the folder does not exist"):
        write(tmp_path / "missing" / "a.family")
