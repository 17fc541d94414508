"""Rows of a logger's file that are no readings of this curve: settings, overflow codes, a second test."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from ..errors import InputError
from ..files.table_columns import Column
from ..files.table_header import is_label
from ..files.tables import Table
from .noise import SPIKE_SAMPLES
from .vocabulary import SUMMARY

# Loggers write their display's or their number format's limit: 9999, -7999, 99.99, 1e6, 32767, 9.9e37.
_CODE = re.compile(r"[1-9]?9{3,}|1|3276[78]|6553[56]|214748364[78]|838860[78]")
CODE_RATIO = 2.0  # such a number counts as a code if it is this many times the largest other reading
WILD_RATIO = 20.0  # any other number, if it is repeated; once, at the square of this
FEWEST_READINGS = 8  # in a shorter record one step may be that large
RESTART_SLIP = 1.0  # mm; no specimen springs back so far between two readings
RESTART_LOAD = 0.6  # of the highest load; preload cycles stay below this
SUMMARY_ROWS = 10


def _is_code(value: float, count: int, others: Floats) -> bool:
    ratio = value / max(float(np.abs(others).max()), 1e-300)
    digits = f"{value:.9e}".partition("e")[0].replace(".", "").rstrip("0")
    if _CODE.fullmatch(digits) and (digits != "1" or value >= 1000) and ratio > CODE_RATIO:
        return len(others) >= FEWEST_READINGS or ratio > WILD_RATIO**2
    return len(others) >= FEWEST_READINGS and ratio > (WILD_RATIO if count > 1 else WILD_RATIO**2)


def overflows(values: Floats, depth: int = 2) -> NDArray[np.bool_]:
    """Where a column holds a logger's code for "out of range", which stands far from all its readings."""
    sizes = np.abs(values)
    # The two signs may have codes of their own, as 32767 and -32768.
    for share in (1.0, 0.99):
        coded = sizes >= share * sizes.max()
        others = values[~coded]
        if others.any() and len(np.unique(sizes[coded])) <= 2 and _is_code(sizes.max(), coded.sum(), others):
            coded[~coded] = overflows(others, depth - 1) if depth else False
            return coded
    return np.zeros(len(values), dtype=bool)


def valid_rows(
    table: Table, load: Column, readings: dict[Column, Floats], notes: list[str]
) -> NDArray[np.bool_]:
    """The rows without an overflow code. A few may be left out, and those after the peak; others are refused."""
    coded = {column: overflows(values) for column, values in readings.items()}
    force = np.where(coded[load], 0, np.abs(readings[load]))
    for column, rows in coded.items():
        if not rows.any():
            continue
        edges = np.flatnonzero(np.diff(rows, prepend=False, append=False)).reshape(-1, 2)
        for start, end in edges[np.diff(edges)[:, 0] > SPIKE_SAMPLES]:
            if (
                end < len(rows)
                or not start
                or force[start - 1] >= force[:start].max()
                or force.argmax() >= start
            ):
                raise InputError(
                    f"{table.where(start)}: {column} reads {readings[column][start]:.10g} in {end - start} rows, "
                    "a logger's code for out of range. "
                    + ("The resistance is not known." if column == load else "Name other gauges with --slip.")
                )
        first, peak = int(np.argmax(rows)), int(force.argmax())
        notes.append(
            f"{column} reads {readings[column][first]:.10g} at line {table.lines[first]}, a logger's code for "
            f"out of range. {rows.sum()} such row(s) were left out"
            + (", so the curve ends early." if rows[-1] else ".")
            + " The peak may lie among them." * bool(rows[max(0, peak - 1) : peak + 2].any())
        )
    return ~np.logical_or.reduce(list(coded.values()))


def without_settings(table: Table, needed: Sequence[Column], notes: list[str]) -> Table:
    """Without the labelled rows at the top, such as "Range,500,25". Summaries at the bottom are refused."""
    first = table.columns[0]
    labels = table.cells[:, first.index]
    for row in range(max(0, len(table) - SUMMARY_ROWS), len(table)):
        if re.fullmatch(rf"({SUMMARY})\W*", labels[row], re.IGNORECASE) and 2 * row >= len(table):
            raise InputError(
                f"{table.where(row)}: '{labels[row]}' is a summary, not a reading. Delete that row."
            )
    count = next((row for row in range(min(len(table), SUMMARY_ROWS)) if not is_label(labels[row])), 0)
    count = count if count and (not labels[count] or labels[count][-1].isdigit()) else 0
    cells = [row[column.index] for row in table.cells[:count].tolist() for column in needed]
    # A row of zeros does no harm, and a word alone where a number is needed is a bad reading.
    if not any(cell.strip("0.,+-") for cell in cells) or (first in needed and count == 1):
        return table
    named = ", ".join(f"'{label}'" for label in labels[:count])
    notes.append(f"The row(s) labelled {named} at the top were not taken as readings.")
    return table.only(np.arange(len(table)) >= count)


def refuse_second_curve(table: Table, slip: Floats, load: Floats) -> None:
    """A second test below the first would merge with it into one envelope. `load` is a share of the highest."""
    reach, carried = np.maximum.accumulate(slip), np.maximum.accumulate(load)
    resumed = {each.resumes: each.line for each in table.breaks}
    least = np.where(np.isin(table.lines[1:], list(resumed)), 0.0, RESTART_SLIP)
    back = slip[:-1] - slip[1:] > np.maximum(least, 0.5 * reach[:-1])
    tested = (carried[:-1] > RESTART_LOAD) | (reach[:-1] > 0.5 * reach[-1])
    for row in 1 + np.flatnonzero(back & tested & (load[1:] < 0.5 * carried[:-1])):
        # A dropout is over within a few readings, and a gauge that falls off is not loaded again.
        before, after = slip[max(0, row - 1 - SPIKE_SAMPLES) : row], slip[row : row + SPIKE_SAMPLES + 1]
        stays = after.max() < 0.9 * before.min() or table.lines[row] in resumed
        if stays and load[row:].max() > max(0.5 * carried[row], load[row] + 0.25):
            line = resumed.get(table.lines[row], table.lines[row])
            raise InputError(
                f"{table.source}: a second curve starts at line {line}, where slip and load begin again. "
                "Save each curve in a file of its own."
            )
