"""The arrays that describe a family to the kernels.

Equal lines of different products (the same component and count) have one number. A product is a set of lines, and a
design cuts it into groups. Sets of lines and of products are rows of 64-bit words.

A design changes two figures of a group: its `extra`, the cost above what its parts cost at the least, and its `risk`,
the failure rate above the least of its parts. Both are whole numbers of small units, held in floats, so that sums never
drift and a limit that is met exactly is seen to be met.
"""

from collections.abc import Iterable
from typing import Annotated, Any, NamedTuple, Protocol, Self, TypeVar, cast, overload

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
# One set as a row of words, and a row for each of several sets.
BitSet = NDArray[np.int64]
BitSets = NDArray[np.int64]
# For each line, the place of its source among its component's. It is empty where no component has a choice.
SourceChoices = NDArray[np.int16]

Record = TypeVar("Record")
Record_co = TypeVar("Record_co", covariant=True)
NONE = -1
# A field of a record is a float or an integer of 64 bits, unless it is annotated with another numpy type.
Int32 = Annotated[int, "i4"]
Int16 = Annotated[int, "i2"]


class Records(Protocol[Record_co]):
    """A numpy array of records, whose fields are those of a class below. A field's name gives its column."""

    @overload
    def __getitem__(self, index: int | np.integer[Any]) -> Record_co: ...
    @overload
    def __getitem__(self, index: str) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, index: slice | NDArray[Any]) -> Self: ...
    def __setitem__(self, index: Any, value: Any) -> None: ...
    def __len__(self) -> int: ...
    def copy(self) -> Self: ...


def new_records(kind: type[Record], count: int) -> Records[Record]:
    return cast(Records[Record], np.zeros(count, _dtype(kind)))


def records_of(kind: type[Record], rows: Iterable[dict[str, float]]) -> Records[Record]:
    fields = list(kind.__annotations__)
    return cast(Records[Record], np.array([tuple(row[field] for field in fields) for row in rows], _dtype(kind)))


def concatenated(batches: Iterable[Records[Record]]) -> Records[Record]:
    return cast(Records[Record], np.concatenate(cast(list[NDArray[Any]], list(batches))))


def _dtype(kind: type) -> np.dtype[Any]:
    fields = [(name, *getattr(hint, "__metadata__", [hint])) for name, hint in kind.__annotations__.items()]
    return np.dtype((np.record, np.dtype(fields, align=True)))


class LineData:
    """Lines are numbered rarest component first, and those of one component stand together."""

    # The span of the lines of its component. The first of them stands for the component.
    siblings_from: int
    siblings_to: int
    # Its count, in units of 1 / `SettingsData.one_piece`.
    pieces: int
    # A module's key is the sum of its components' keys, each times its pieces, and of its sources' keys.
    component_key: int
    sources_from: int
    source_count: int
    # The rows of `listed_groups` whose first line it is.
    groups_from: int
    groups_to: int


class SourceData:
    """One line from one source."""

    joined_extra: float
    joined_risk: float
    # The whole failure rate, which is the most that testing can take out.
    rate: float
    loose_extra: float
    loose_risk: float
    loose_fee: float
    key: int
    # Rows of `charges`, or NONE.
    offer_charge: int
    supplier_charge: int


class ListedData:
    """One fitting of a listed module of two or more components. They are ordered by `contents_key`."""

    extra: float
    risk: float
    fee: float
    contents_key: int
    key: int
    # The pieces of its first component.
    leading_pieces: int
    # For a made module, this goes by its contents, whatever the sources.
    allowed: int
    is_bought: int
    supplier_charge: int


class ProductData:
    """The weights turn extra and risk into money. An absent limit is infinite."""

    extra_weight: float
    risk_weight: float
    # The risk at which the product's failure rate is 0.
    least_risk: float
    max_extra: float
    max_risk: float
    max_count: float
    # The span of its `entries`.
    start: int
    end: int


def product_cost(product: ProductData, extra: float, risk: float) -> float:
    """The search's objective: a design costs this for each product, and each of its fees and charges once."""
    return product.extra_weight * extra + product.risk_weight * max(risk, product.least_risk)


class SettingsData:
    """A fee is the management cost that is still to pay: 0 for a required module, which is paid for in any case."""

    reduction: float
    fitting_extra: float
    # Of a module that is not listed, and of a loose part.
    fee: float
    loose_fee: float
    # What one more module typically changes, to weigh missed limits against each other.
    extra_step: float
    risk_step: float
    max_size: int
    one_piece: int
    only_listed: int
    limits_count: int
    has_joins: int
    has_offers: int
    # Whether groups can be multiples, or differ and still be the same module.
    has_counts: int
    # Whether one group can be different modules: from other sources, bought, or as a listed multiple.
    has_variants: int


class Placement:
    """Where one entry goes in a design. A group takes each component from the source of its first line."""

    # A number below the product's size, which it shares with the rest of its group.
    group: Int32
    source: Int16
    # The listed module that the group is bought as, or fitted as a multiple of. NONE for the smallest that repeats.
    listed: int


# A design: a Placement for each entry.
Solution = Records[Placement]
LIMITS = ("max_extra", "max_risk", "max_count")


class ProblemData(NamedTuple):
    settings: Records[SettingsData]
    lines: Records[LineData]
    sources: Records[SourceData]
    listed: Records[ListedData]
    products: Records[ProductData]
    # The fixed costs of offers and suppliers.
    charges: Floats
    # The lines of all products, one product after the other.
    entries: Integers
    product_lines: BitSets
    # For each line: the products that have it, the lines that it is kept apart from, and those that it can join.
    line_products: BitSets
    apart: BitSets
    joins: BitSets
    # Groups that make an allowed listed module, each with its sources and its `Placement.listed`.
    listed_groups: BitSets
    listed_group_sources: SourceChoices
    listed_group_rows: Integers


def product_sizes(data: ProblemData) -> Integers:
    return data.products["end"] - data.products["start"]


def new_solution(data: ProblemData, groups: Integers | int = 0) -> Solution:
    """Made modules, from the first source of each component."""
    solution = new_records(Placement, len(data.entries))
    solution["group"], solution["listed"] = groups, NONE
    return solution


def copy_products(data: ProblemData, source: Solution, target: Solution, products: Integers) -> None:
    chosen = np.zeros(len(data.products), dtype=bool)
    chosen[products] = True
    entries = np.repeat(chosen, product_sizes(data))
    target[entries] = source[entries]


def without_limits(
    data: ProblemData, products: Integers | list[int] | slice, limits: Iterable[str] = LIMITS
) -> ProblemData:
    lifted = data.products.copy()
    for limit in limits:
        lifted[limit][products] = np.inf
    return data._replace(products=lifted)


def new_sources(data: ProblemData, *rows: int) -> SourceChoices:
    return np.zeros((*rows, data.listed_group_sources.shape[1]), np.int16)


def bit_sets(rows: Integers, members: Integers, shape: tuple[int, int]) -> BitSets:
    """So many sets of so many possible members, from pairs of a set and one of its members."""
    sets = np.zeros((shape[0], -(-shape[1] // 64)), np.int64)
    np.bitwise_or.at(sets, (rows, members >> 6), np.int64(1) << (members & 63).astype(np.int64))
    return sets


def as_masks(sets: BitSets) -> list[int]:
    return [int.from_bytes(row.tobytes(), "little") for row in sets]


def packed(rows: Flags) -> BitSets:
    padded = np.zeros((len(rows), -(-rows.shape[1] // 64) * 64), dtype=bool)
    padded[:, : rows.shape[1]] = rows
    return np.packbits(padded, axis=1, bitorder="little").view("<i8")


def unpacked(rows: BitSets, width: int) -> Flags:
    return np.unpackbits(rows.view(np.uint8), axis=1, count=width, bitorder="little").view(bool)
