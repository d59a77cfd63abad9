"""Sorting a grid's rows into headers, data and notes."""

from __future__ import annotations

import re
import warnings
from dataclasses import dataclass, field, replace

from .grids import NO_HEADER, Grid
from .headers import Column, read_header, read_title, with_units_row
from .measurements import DataError
from .numbers import Cell, is_number

_CONDITION = re.compile(
    r"(?<![^\W_])(?P<title>(?:t|p|temperature|pressure)(?: ?[/(\[][^=,;]{1,12}?)?) ?= ?"
    r"(?P<value>[-+]?\d+(?:[.,]\d+)*(?:e[-+]?\d+)?) ?(?P<unit>(?:° ?|deg )?[^\W\d_]*(?:\(g\))?)",
    re.IGNORECASE,
)
_SYSTEM = re.compile(r"[a-z][\w-]+(?: ?\(1\))? ?\+ ?[\d,-]*[a-z][\w-]+", re.IGNORECASE)
# A summary or a row that is commented out, but not a spreadsheet's error such as #DIV/0!
_LEFT_OUT = re.compile(r"(?:grand )?(?:total|sum|summe|mean|average|avg)s?:?|#(?![a-z]).*", re.IGNORECASE)


@dataclass
class Block:
    """The data rows under one header. `notes` are the lines above it; `footnotes` end the file."""

    columns: list[Column]
    titles: list[Cell]
    notes: list[str]
    footnotes: list[str] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    cells: list[list[Cell]] = field(default_factory=list)  # by row, then in the order of `columns`

    def of(self, *quantities: str) -> list[Column]:
        return [column for column in self.columns if column.quantity in quantities]

    def cells_of(self, column: Column) -> list[Cell]:
        index = [(c.position, c.quantity) for c in self.columns].index((column.position, column.quantity))
        return [row[index] for row in self.cells]


def _text(row: list[Cell], delimiter: str) -> str:
    return (delimiter or " ").join(str(cell) for cell in row if cell != "")


def _conditions(line: str) -> dict[str, tuple[Column, Cell]]:
    """The "T = 319.3 K" or "p/kPa = 101.3" above an isotherm or an isobar that has no such column."""
    found: dict[str, list[tuple[Column, Cell]]] = {}
    for match in _CONDITION.finditer(line):
        column = read_title(match["title"])
        if column and not column.unit:
            column = read_title(f"{match['title']} {match['unit']}")
        if column and column.unit:
            found.setdefault(column.quantity, []).append(
                (replace(column, title=match[0].strip(), position=-1), match["value"])
            )
    # A line that holds a second value, as in "T = 300 K and 320 K", settles nothing.
    numbers = len(re.findall(r"(?<![\w(.,-])\d+(?:[.,]\d+)*", line))
    return {name: each[0] for name, each in found.items() if len(each) == 1 and numbers <= len(found)}


def _is_note(row: list[Cell], cells: list[Cell]) -> bool:
    if any(map(is_number, cells)):
        return False
    # Data with units in the cells, or with another delimiter, are not a note.
    words = re.split(r"[\s;|]+|,(?=\S*,)", " ".join(map(str, row)).strip())
    numeric = sum(bool(re.match(r"[-+.]?\d", word)) for word in words)
    return "=" in "".join(words) or numeric < 2 or 2 * numeric < len(words)


def _check_width(number: int, row: list[Cell], block: Block) -> None:
    """More cells than names mean that the cells may have moved to the right."""
    width = len(block.titles)
    after_ours = max(column.position for column in block.columns) + 1
    overflows = any(cell != "" for cell in row[width:])
    if overflows and any(map(is_number, row[min(after_ours, width) : width + 1])):
        raise DataError(
            f"row {number} has more cells than the header has names ({width}); name every column, "
            "and quote numbers that hold the delimiter"
        )


def split_blocks(grid: Grid) -> list[Block]:
    """One block for each header, and for each stated temperature or pressure below it."""
    blocks: list[Block] = []
    header: list[Column] = []
    notes: list[str] = []
    left_out: list[int] = []
    conditions: dict[str, tuple[Column, Cell]] = {}
    titles: list[Cell] = []
    wordy: list[int] = []  # notes as wide as a point, such as a row of #REF!
    is_new, header_index = False, 0
    doubt = ""  # about a note, which does no harm unless data follow it
    for index, (number, row) in enumerate(grid.rows):
        if columns := read_header(row):
            header, titles, is_new, header_index = columns, row, True, index
            continue
        follows_header = bool(header) and index == header_index + 1
        if follows_header and (columns := with_units_row(header, row) or []):
            header = columns
        cells = [row[column.position] if column.position < len(row) else "" for column in header]
        if not header or _is_note(row, cells):
            line = _text(row, grid.delimiter)[:500]
            notes.append(line)
            if blocks and not follows_header and "" not in cells and "=" not in line:
                wordy.append(number)
            stated, unmeasured = _conditions(line), {"T", "P"} - {column.quantity for column in header}
            conditions, is_new = conditions | stated, is_new or bool(set(stated) & unmeasured)
            if blocks and not stated and unmeasured & set(conditions) and re.search(r"(?<![\w(])\d", line):
                doubt = (
                    doubt
                    or f"row {number} may change the conditions; write it like T = 319.3 K, or remove it"
                )
            if blocks and (system := _SYSTEM.search(line)) and system[0] not in " ".join(blocks[0].notes):
                doubt = doubt or f"row {number} seems to start another system; a table holds one"
            continue
        if _LEFT_OUT.fullmatch(str(row[0])):
            left_out.append(number)
            continue
        if doubt:
            raise DataError(doubt)
        fixed = [conditions[name] for name in conditions if all(c.quantity != name for c in header)]
        if is_new:
            blocks.append(Block([*header, *(column for column, _ in fixed)], titles, notes))
            notes, is_new = [], False
        if grid.delimiter:
            _check_width(number, row, blocks[-1])
        blocks[-1].numbers.append(number)
        blocks[-1].cells.append([*cells, *(value for _, value in fixed)])
    for reason, rows in (("summaries or comments (#)", left_out), ("they hold no number", wordy)):
        if rows:
            listing = ", ".join(map(str, rows[:10])) + (" and more" if len(rows) > 10 else "")
            warnings.warn(f"left out, as {reason}: rows {listing}", stacklevel=4)
    if not blocks:
        raise DataError("there are no rows of numbers below the column names" if header else NO_HEADER)
    blocks[0].footnotes = notes
    return blocks
