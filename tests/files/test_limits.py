import zipfile

import pytest

from modulardesigner.files import limits
from modulardesigner.files.errors import FileError


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "huge.family").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(FileError, match="the limit is 50 MB"):
        limits.read_limited(tmp_path / "huge.family")


def test_an_archive_past_the_limit_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "book.xlsx", "w") as archive:
        archive.writestr("sheet", "")
        limits.check_unzipped_size("book.xlsx", archive)
        archive.infolist()[0].file_size = limits.MAX_UNZIPPED_BYTES + 1
        with pytest.raises(FileError, match="the limit is 500 MB"):
            limits.check_unzipped_size("book.xlsx", archive)


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(FileError, match="no such file"):
        limits.read_limited(tmp_path / "missing.family")
    with pytest.raises(FileError, match="is a folder"):
        limits.read_limited(tmp_path)
