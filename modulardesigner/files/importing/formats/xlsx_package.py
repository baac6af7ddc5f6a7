"""The parts of an .xlsx file other than its cells: the list of sheets, the shared texts and the number formats.

openpyxl is not used for reading. It takes a formula with no saved value for an empty cell, sees no merged cells when it
streams, and finds no sheets in a strict workbook.
"""

import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple
from xml.parsers import expat

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.formats.xlsx_formats import NumberFormat, number_format
from modulardesigner.files.importing.sheet import Pace

MAX_NESTING = 100
_CHUNK = 1 << 16
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class SheetEntry(NamedTuple):
    name: str
    part: str
    hidden: bool


class Package:
    def __init__(self, file: str, archive: zipfile.ZipFile, pace: Pace) -> None:
        self.file, self.archive, self._pace = file, archive, pace
        self._parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        book = next((part for kind, part in self._relations("").values() if kind == "officeDocument"), "")
        if not book.endswith(".xml") or not (elements := self._elements(book)) or elements[0][1] != "workbook":
            raise FileError(f"{file} is not an .xlsx workbook. Open it in its own program, and save it as .xlsx.")
        relations = self._relations(book)
        self._by_kind = dict(relations.values())
        self.sheets = [
            SheetEntry(
                unescaped(fields["name"]), relations[fields["id"]][1], fields.get("state", "visible") != "visible"
            )
            for _, tag, fields in elements
            # An old macro module is listed as a sheet, with no part.
            if tag == "sheet" and self._is_worksheet(*relations.get(fields.get("id", ""), ("", "")), fields)
        ]
        settings = {key: value in ("1", "true") for _, _, fields in elements for key, value in fields.items()}
        self.wants_recalculation = settings.get("fullCalcOnLoad", False)
        self.counts_days_from_1904 = settings.get("date1904", False)

    @cached_property
    def formats(self) -> dict[str, NumberFormat]:
        """By style index, for the styles whose format says something."""
        elements = self._elements(self._by_kind.get("styles", ""))
        codes = {fields["numFmtId"]: fields["formatCode"] for parent, _, fields in elements if parent == "numFmts"}
        styles = [fields.get("numFmtId", "0") for parent, tag, fields in elements if (parent, tag) == ("cellXfs", "xf")]
        formats = {str(index): number_format(int(key), codes.get(key)) for index, key in enumerate(styles)}
        return {index: shown for index, shown in formats.items() if shown}

    @cached_property
    def shared_texts(self) -> list[str]:
        texts: list[str] = []
        pieces: list[str] = []
        path: list[str] = []

        def start(tag: str, _: dict[str, str]) -> None:
            path.append(local_name(tag))
            self.check_nesting(len(path))

        def end(_: str) -> None:
            if path.pop() == "si":
                texts.append(unescaped("".join(pieces)))
                pieces.clear()

        def characters(text: str) -> None:
            # rPh holds a guide to pronunciation, which is no part of the text.
            if path[-1] == "t" and "rPh" not in path:
                pieces.append(text)

        if (part := self._by_kind.get("sharedStrings", "")).lower() in self._parts:
            for share in self.parse(part, start, end, characters):
                self._pace(share, f"Reading the texts of {self.file}")
        return texts

    def chunks(self, part: str, size: int = _CHUNK) -> Iterator[bytes]:
        with self.archive.open(self._parts[part.lower()]) as stream:
            yield from iter(lambda: stream.read(size), b"")

    def parse(
        self,
        part: str,
        start: Callable[[str, dict[str, str]], None],
        end: Callable[[str], None],
        characters: Callable[[str], None] | None = None,
        sift: Callable[[bytes], bytes] = bytes,
    ) -> Iterator[float]:
        """Feeds the handlers a chunk at a time, and yields the share done.

        `sift` sees each chunk first, then an empty one, and returns what it leaves to the parser.
        """
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, characters
        parser.StartDoctypeDeclHandler = self._refuse_definitions
        size = self.archive.getinfo(self._parts[part.lower()]).file_size
        for count, chunk in enumerate(self.chunks(part), 1):
            parser.Parse(sift(chunk))
            yield min(count * _CHUNK / size, 1)
        parser.Parse(sift(b""), True)

    def check_nesting(self, depth: int) -> None:
        if depth > MAX_NESTING:
            raise FileError(f"{self.file} is nested too deeply: the limit is {MAX_NESTING} levels.")

    def _is_worksheet(self, kind: str, part: str, fields: dict[str, str]) -> bool:
        """A sheet that the user can see and whose part is lost is damage, and reading it will say so."""
        return kind == "worksheet" and (part.lower() in self._parts or fields.get("state", "visible") == "visible")

    def _refuse_definitions(self, *_: object) -> None:
        raise FileError(f"{self.file} defines XML entities, which no workbook does and which can expand without limit.")

    def _elements(self, part: str) -> list[tuple[str, str, dict[str, str]]]:
        """The parent, tag and attributes of each element of a small part."""
        elements: list[tuple[str, str, dict[str, str]]] = []
        path = [""]

        def start(tag: str, fields: dict[str, str]) -> None:
            elements.append((path[-1], local_name(tag), {local_name(key): value for key, value in fields.items()}))
            path.append(local_name(tag))
            self.check_nesting(len(path))

        def end(_: str) -> None:
            path.pop()

        if part.lower() in self._parts:
            for _ in self.parse(part, start, end):
                self._pace(0, f"Reading {self.file}")
        return elements

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the part that each relation of `part` leads to."""
        folder, name = posixpath.split(part)
        return {
            fields["Id"]: (
                fields["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, fields["Target"])).lstrip("/"),
            )
            for _, tag, fields in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }


def local_name(tag: str) -> str:
    return tag.rpartition(":")[2]


def unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
