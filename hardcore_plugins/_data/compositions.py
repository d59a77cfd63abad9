"""Which component a composition column belongs to, and the mole fractions of the first."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence

import numpy as np

from .blocks import Block
from .components import identify, position_of
from .headers import Basis, Column
from .measurements import DataError, Floats
from .quantities import Numbers, Reading, is_empty, last_digit, merge, mole_fraction, option

COMPONENTS_OPTION = "--components (components= in Python)"

# Not after a number, where it is a sample's purity.
_OTHER_BASIS = re.compile(
    r"(?<!\d)(?<!\d )\b(?:(?:mole?|mass|weight|wt) ?(?:%|percent)|(?:mass|weight) fraction)", re.I
)
_NUMBERED = re.compile(r"([^+]{1,80}?) ?\(([12])\) ?(?:\+|and|[-/,;]) ?([^+]{1,60}?) ?\(([12])\)")
_NAME = r"((?:[^;,.\t]|,(?=\d)){1,60})"
_LEGENDS = [
    re.compile(rf"\bx_?([12])\b[^;.\d]{{0,10}}(?:y_?\1)?[^;.\d]{{0,40}}? fractions? of {_NAME}", re.I),
    re.compile(rf"\b(?:component|compound) ?\(?([12])\)?(?: ?[=:,;\t] ?| is ){_NAME}", re.I),
]
_LISTED = re.compile(rf"\(1\) {_NAME}[;,] ?\(2\) {_NAME}")


def composition_columns(block: Block) -> list[Column]:
    """The x and y columns that hold something. "xylene" and "year" are not among them."""
    columns = []
    for symbol in "xy":
        filled = [c for c in block.of(symbol) if not all(map(is_empty, block.cells_of(c)))]
        plain = [c for c in filled if not c.unknown]
        candidates = [c for c in filled if c.unknown and not (c.doubtful and plain)]
        named = [c for c in candidates if identify(c.unknown)]
        for column in [] if plain or named else [c for c in candidates if not c.doubtful]:
            message = f"{column.place}: {column.unknown!r} is neither a known component nor a unit"
            if symbol == "x":
                raise DataError(f"{message}; name the column x1, or x_ and the component")
            warnings.warn(f"{message}, so the column is left out", stacklevel=5)
        columns += plain + named
    return columns


def _rank(label: str, block: Block) -> int:
    """0 for the component that the file lists first."""
    if label in ("", "a", "b"):
        return int(label == "b")
    numbers = {c.index.strip("[]") for c in block.of("x", "y", "fluid")}
    if label == "[1]" and not numbers & {"0", "2"}:
        raise DataError(
            "x[1] may be the first component or the second; name the columns x1 and y1, or x2 and y2"
        )
    return int(label.strip("[]")) - ("0" not in numbers)


def _names_in_title(notes: Sequence[str]) -> dict[int, str]:
    """From a title such as "VLE of carbon dioxide (1) + butane (2)"."""
    for match in filter(None, map(_NUMBERED.search, reversed(notes))):
        words = re.split(r"[\s{\[:#]+", match[1])
        endings = (" ".join(words[start:]).strip() for start in range(max(len(words) - 4, 0), len(words)))
        first = next((name for name in endings if name and identify(name)), None)
        if first and identify(match[3]) and match[2] != match[4]:
            return {int(match[2]) - 1: first, int(match[4]) - 1: match[3]}
    return {}


def _names_in_legend(notes: Sequence[str]) -> dict[int, str]:
    """From "Component 1: butane", "x1 is the mole fraction of butane" or "(1) butane; (2) CO2"."""
    stated = [pair for note in notes for legend in _LEGENDS for pair in legend.findall(note)]
    for listed in filter(None, map(_LISTED.search, notes)):
        stated += enumerate(listed.groups(), 1)
    names = {int(number) - 1: re.split(r" (?:in|and|at) ", text)[0].strip() for number, text in stated}
    return {rank: name for rank, name in names.items() if re.search("[A-Za-z]", name) and identify(name)}


def names_in_file(block: Block, columns: Sequence[Column]) -> dict[int, str]:
    """The components that the file numbers, by rank."""
    names = {
        _rank(column.index, block): column.unknown for column in columns if column.index and column.unknown
    }
    for column in block.of("fluid", "system"):
        cells = block.cells_of(column)
        if column.title.lower() in ("system", "mixture") and "+" not in str(cells[0]):
            continue  # it numbers the samples
        for number, cell in zip(block.numbers, cells, strict=True):
            if cell != "" and str(cell).casefold() != str(cells[0]).casefold():
                raise DataError(
                    f"row {number}, {column.place}: {cell!r} follows {cells[0]!r}; a table holds one system, "
                    "with its components in one order"
                )
        if column.index and not is_empty(cells[0]):
            names[_rank(column.index, block)] = str(cells[0])
    notes = [*block.footnotes, *block.notes]
    return (_names_in_title(notes) or _names_in_legend(notes)) | names


def binary_in_file(numbered: dict[int, str], columns: Sequence[Column]) -> tuple[str, ...] | None:
    """Both components, if the file names them."""
    if set(numbered) == {0, 1}:
        return numbered[0], numbered[1]
    named = {identify(column.unknown): column.unknown for column in columns if column.unknown}
    return tuple(named.values()) if len(named) == 2 else None


def _position(column: Column, block: Block, numbered: dict[int, str], names: Sequence[str]) -> int:
    """Which of `names` the column belongs to; 2 is a third component."""

    def find(name: str) -> int:
        position = position_of(name, names)
        if position is None:
            raise DataError(f"the file has data for {name!r}, which is not {' or '.join(names)}")
        return position

    if column.unknown:
        return find(column.unknown)
    rank = _rank(column.index, block)
    positions = {known: find(name) for known, name in numbered.items()}
    if not column.index:  # a bare y beside x_butane or x2 is not the first component's
        others = {
            _position(c, block, numbered, names) for c in composition_columns(block) if c.index or c.unknown
        }
        if others - {positions.get(0, 0)}:
            raise DataError(
                f"{column.place} does not say whose fraction it is; add the component to its name"
            )
    if rank > 1 or not positions:
        return min(rank, 2)
    return positions[rank] if rank in positions else 1 - positions[1 - rank]


def _fractions(numbers: Numbers, column: Column, columns: Sequence[Column]) -> tuple[Floats, Basis]:
    basis = numbers.unit_of(column)
    if basis is None and any(other.unit not in (None, Basis()) for other in columns):
        raise DataError(f"{column.place} has no unit, unlike the other compositions: give {option('x')}")
    if basis is None and (stated := _OTHER_BASIS.search(" ".join(numbers.block.notes))):
        raise DataError(f"{column.place} has no unit, and the title has {stated[0]!r}: give {option('x')}")
    known = basis if isinstance(basis, Basis) else Basis()
    fractions = numbers.as_written(column, known.whole) / known.whole
    hint = f"; if the column is in percent, give mol% with {option('x')}" if basis is None else ""
    numbers.refuse(fractions < 0, column, "is negative")
    numbers.refuse(fractions > 1, column, f"is more than {known.whole:g}{hint}")
    return fractions, known


def first_fractions(
    numbers: Numbers, columns: Sequence[Column], numbered: dict[int, str], names: Sequence[str], symbol: str
) -> Floats:
    """The mole fractions of `names[0]` in the liquid ("x") or the vapour ("y")."""
    block = numbers.block
    found = [
        (column, _position(column, block, numbered, names), *_fractions(numbers, column, columns))
        for column in columns
        if column.quantity == symbol
    ]
    # Some programs write zeros for all components of a phase that was not measured.
    unmeasured = np.all([fractions == 0 for _, _, fractions, _ in found], axis=0)
    unmeasured &= {0, 1} <= {position for _, position, _, _ in found}
    readings = []
    for column, position, fractions, basis in sorted(found, key=lambda each: each[1]):
        if position == 2:
            numbers.refuse(fractions > 0, column, "belongs to a third component; only binaries are read")
            continue
        rounding = np.full(len(fractions), min(last_digit(fractions), 0.005))
        first = np.where(unmeasured, np.nan, 1 - fractions if position else fractions)
        readings.append(Reading(column, mole_fraction(first, names) if basis.by_mass else first, rounding))
    return merge(readings, block.numbers, slack=1e-3)
