import zipfile

import openpyxl
import pytest

from modulardesigner.cli.main import main
from modulardesigner.files.opening import open_any
from modulardesigner.model.module import module_of


@pytest.fixture
def text_file(tmp_path):
    def write(text, name="family.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(text.encode(encoding))
        return path

    return write


@pytest.fixture
def workbook(tmp_path):
    """Sheets by name. A cell may be (value, number format). `edit` gets the workbook, and `patch` each part's XML."""

    def write(name="family.xlsx", edit=None, patch=None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title.replace("_", " "))
            for row, cells in enumerate(rows, 1):
                for column, value in enumerate(cells, 1):
                    value, shown = value if isinstance(value, tuple) else (value, None)
                    cell = sheet.cell(row, column, value)
                    cell.number_format = shown or cell.number_format
        if edit:
            edit(book)
        path = tmp_path / name
        book.save(path)
        if patch:
            with zipfile.ZipFile(path) as archive:
                parts = {part: archive.read(part).decode() for part in archive.namelist()}
            with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
                for part, xml in parts.items():
                    archive.writestr(part, patch(xml))
        return path

    return write


@pytest.fixture
def convert(capsys, tmp_path, monkeypatch):
    """Runs the command. Gives what it read, or its message if it refused."""
    monkeypatch.setenv("MODULARDESIGNER_STATE", str(tmp_path / "state"))

    def run(first, *words):
        status = main(["convert", str(first), str(target := tmp_path / "converted.family"), *map(str, words)])
        said = capsys.readouterr().err
        if status:
            assert status == 2
            return said
        found = Read(target)
        found.notes = said
        return found

    return run


class Read:
    """What files give, in a form that is short to compare."""

    def __init__(self, path, *more, choices=None):
        project, notes = open_any(path, choices, more_paths=more)
        self.family, self.notes = project.family, "\n".join(notes)
        self.components = {part.name: (part.cost, part.failure_rate) for part in self.family.components}
        self.products = {
            product.name: (product.quantity, product.max_cost, product.max_failure_rate, set(product.components))
            for product in self.family.products
        }
        self.contents = {product.name: product.contents for product in self.family.products}
        self.today = {product.name: dict(product.today) for product in self.family.products if product.today}
        self.modules = {listed.name: dict(module_of(listed).contents) for listed in self.family.modules}


@pytest.fixture
def read():
    return Read
