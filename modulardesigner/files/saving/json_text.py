"""JSON as bytes: read as editors save it, within limits, and written with one entry a line."""

import json
import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from modulardesigner.files.errors import FileError
from modulardesigner.files.limits import check_size
from modulardesigner.model.control import ShouldStop
from modulardesigner.model.family import MAX_COMPONENTS, MAX_PRODUCTS
from modulardesigner.model.stopping import until_stopped

MAX_NESTING = 100
# These bound the time that parsing takes. A family at the size limits has some 45,000 lists and objects.
MAX_CONTAINERS = 1_000_000
MAX_VALUES = 10_000_000

_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_on_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


class RepeatedKeys(dict[str, Any]):
    """An object that gives `key` more than once. Whoever reads it knows its place, and so reports it."""

    key: str


def parse_json(name: str, content: bytes) -> Any:
    _check_containers(name, content)
    text = _decoded(name, content)
    if not text.strip():
        raise FileError(f"{name} is empty.")
    try:
        return json.loads(text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        place = f"{name}, line {error.lineno}, column {error.colno}"
        raise FileError(f"{place}: this is not a valid family file, because {_cause(error)}.") from error
    except RecursionError:
        raise _too_deep(name) from None
    except ValueError as error:
        raise FileError(f"{name} holds a number with too many digits.") from error


def json_bytes(name: str, value: dict[str, Any], should_stop: ShouldStop) -> bytes:
    """It refuses what `parse_json` would refuse, so that no saved file fails to open."""
    content = "".join([*until_stopped(_pieces(value, ""), should_stop), "\n"]).encode("utf-8", errors="replace")
    check_size(name, len(content))
    _check_containers(name, content)
    return content


def is_writable(value: Any, depth: int = 0) -> bool:
    """Python reads NaN, and nesting past the limit, though neither can be written again."""
    if isinstance(value, dict | list):
        items = value.values() if isinstance(value, dict) else value
        return depth < MAX_NESTING and all(is_writable(item, depth + 1) for item in items)
    return not isinstance(value, float) or math.isfinite(value)


def _decoded(name: str, content: bytes) -> str:
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, errors="replace").count("\n") + 1
        raise FileError(
            f"{name}, line {line}: the text is not in UTF-8. If this is a family file, save it again as UTF-8."
        ) from error


def _check_containers(name: str, content: bytes) -> None:
    if content.count(b"[") + content.count(b"{") <= MAX_CONTAINERS and content.count(b",") <= MAX_VALUES:
        return
    if b"[" * MAX_NESTING in content.translate(bytes.maketrans(b"{", b"["), _NOT_BRACKETS):
        raise _too_deep(name)
    raise FileError(
        f"{name} has too many entries: the limits are {MAX_PRODUCTS:,} products, {MAX_COMPONENTS:,} components, "
        f"and in all {MAX_CONTAINERS:,} lists and objects and {MAX_VALUES:,} values, scenarios included."
    )


def _too_deep(name: str) -> FileError:
    return FileError(f"{name} is nested too deeply: the limit is {MAX_NESTING} levels.")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    plain = dict(pairs)
    if len(plain) == len(pairs):
        return plain
    repeated = RepeatedKeys(plain)
    repeated.key = Counter(key for key, _ in pairs).most_common(1)[0][0]
    return repeated


def _cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip()[-1:], error.doc[error.pos :].lstrip()[:1]
    if not after or error.msg.startswith("Unterminated"):
        return "it ends too early, as if it had been cut off"
    if not before:
        return "it does not start with {"
    if (before == "," and after in "]}") or "trailing comma" in error.msg:
        return "a comma follows the last entry"
    if before == "," and after.isdigit():
        return "a number is written with a comma: use a decimal point and no thousands separator"
    return f"its JSON is broken here ({error.msg.removesuffix(' at').lower()})"


def _pieces(value: Any, indent: str) -> Iterator[str]:
    if not _spans_lines(value):
        yield _on_one_line(value)
        return
    keyed = isinstance(value, dict)
    yield "{" if keyed else "["
    for index, item in enumerate(value):
        yield f"{',' if index else ''}\n{indent} {_on_one_line(item) + ': ' if keyed else ''}"
        yield from _pieces(value[item] if keyed else item, indent + " ")
    yield f"\n{indent}{'}' if keyed else ']'}"


def _spans_lines(value: Any) -> bool:
    """A list of entries has one a line, and whatever holds an entry or such a list is opened up too."""
    if isinstance(value, dict):
        return any(isinstance(item, dict) or _spans_lines(item) for item in value.values())
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | list)
