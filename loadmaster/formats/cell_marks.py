"""What the workbook reader does not tell of a cell: that it holds an error, or is formatted as a percentage."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Literal, NamedTuple

_BUILT_IN_PERCENT = {9, 10, 67, 68}
"""The ids of 0% and 0.00%, and of their Thai forms."""
_LITERAL = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]?', re.DOTALL)
"""The parts of a format code where a sign has no effect: quoted, escaped, padding, fill, or in square brackets."""


class Mark(NamedTuple):
    """A cell, by its row and column from 0. A formula that was never calculated counts as an error."""

    row: int
    column: int
    kind: Literal["error", "percent"]


def percent_styles(format_ids: Iterable[int], codes: Mapping[int, str]) -> set[int]:
    """The indexes of the Excel cell styles that show a number × 100.

    `format_ids` has the number format of each style, and `codes` the formats that the workbook defines.
    """
    percent = (_BUILT_IN_PERCENT - set(codes)) | {key for key, code in codes.items() if "%" in _LITERAL.sub("", code)}
    return {index for index, key in enumerate(format_ids) if key in percent}


def percent_text(fraction: float) -> str:
    """A fraction as a percentage, such as "100.5%", to the 15 digits that a spreadsheet keeps."""
    return f"{Decimal(f'{fraction + 0.0:.15g}').scaleb(2):f}%"
