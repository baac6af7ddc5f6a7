"""Sets held in rows of 64-bit words."""

from typing import Any

from numba import types
from numba.extending import intrinsic

from modulardesigner.search.kernels.jit import inline
from modulardesigner.search.problem.arrays import BitSet


@intrinsic
def _trailing_zeros(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, False))

    return types.int64(types.int64), generate


@intrinsic
def _ones(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.int64), generate


@inline
def lowest_bit(word: int) -> int:
    return _trailing_zeros(word)


@inline
def bit_count(word: int) -> int:
    return _ones(word)


@inline
def has(row: BitSet, member: int) -> bool:
    return (row[member >> 6] >> (member & 63)) & 1 != 0


@inline
def flip(row: BitSet, member: int) -> None:
    row[member >> 6] ^= 1 << (member & 63)


@inline
def size(row: BitSet) -> int:
    total = 0
    for word in range(len(row)):
        total += _ones(row[word])
    return total


@inline
def first(row: BitSet) -> int:
    """The lowest member, or -1."""
    for word in range(len(row)):
        if row[word]:
            return (word << 6) + _trailing_zeros(row[word])
    return -1


@inline
def after(row: BitSet, member: int) -> int:
    """The next member above this one, or -1."""
    word = member >> 6
    rest = row[word] & (-2 << (member & 63))
    while rest == 0:
        word += 1
        if word == len(row):
            return -1
        rest = row[word]
    return (word << 6) + _trailing_zeros(rest)


@inline
def nth(row: BitSet, rank: int) -> int:
    word = 0
    while rank >= _ones(row[word]):
        rank -= _ones(row[word])
        word += 1
    rest = row[word]
    for _ in range(rank):
        rest ^= 1 << _trailing_zeros(rest)
    return (word << 6) + _trailing_zeros(rest)


@inline
def shared(row: BitSet, other: BitSet) -> int:
    total = 0
    for word in range(len(row)):
        total += _ones(row[word] & other[word])
    return total


@inline
def within(row: BitSet, other: BitSet) -> bool:
    outside = 0
    for word in range(len(row)):
        outside |= row[word] & ~other[word]
        if outside:
            break
    return outside == 0


@inline
def equal(row: BitSet, other: BitSet) -> bool:
    word = 0
    while word < len(row) and row[word] == other[word]:
        word += 1
    return word == len(row)


@inline
def clear(row: BitSet) -> None:
    for word in range(len(row)):
        row[word] = 0


@inline
def copy(row: BitSet, source: BitSet) -> None:
    for word in range(len(row)):
        row[word] = source[word]


@inline
def add(row: BitSet, other: BitSet) -> None:
    for word in range(len(row)):
        row[word] |= other[word]


@inline
def keep(row: BitSet, other: BitSet) -> None:
    for word in range(len(row)):
        row[word] &= other[word]


@inline
def remove(row: BitSet, other: BitSet) -> None:
    for word in range(len(row)):
        row[word] &= ~other[word]


@inline
def disjoint(row: BitSet, other: BitSet) -> bool:
    word = 0
    while word < len(row) and row[word] & other[word] == 0:
        word += 1
    return word == len(row)


@inline
def only(row: BitSet, member: int) -> None:
    clear(row)
    flip(row, member)
