"""Finding the trim, tank, station or service of each block from a title or a name, where no column gives it."""

import re
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from loadmaster.booklet.importing.find_tables.block import Block
from loadmaster.booklet.importing.find_tables.cell_grids import Grid
from loadmaster.booklet.importing.find_tables.fixed_width_text import PAGE_NUMBER
from loadmaster.booklet.importing.find_tables.marks import NameCell
from loadmaster.booklet.importing.find_tables.number_parsing import DIRECTIONS
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.origins_and_signs import SIGN_WORDS
from loadmaster.booklet.importing.questions import TYPED, Answer, QuestionError
from loadmaster.booklet.importing.read_columns.column_names import service_in
from loadmaster.booklet.importing.read_columns.space_names import particulars_in, space_names
from loadmaster.booklet.importing.units import DEGREE
from loadmaster.booklet.importing.vocabulary import normalised

_NUMBER = r"[-+]?\d*\.?\d+"
_END = "|".join(DIRECTIONS["trim"].values())
_TRIM_WORD = r"(?:(?<!change )(?<!alter )trim+|(?<=[首艏尾艉])倾|纵倾|吃水差|дифферент|asiento|assiette)"
_UNIT = r"[cm]?m(?:et\w+)?|ft|feet|deg\w*|°|/ ?[1-9][\d.]*"
_NUMBER_WITH_UNIT = rf"(?P<figure>{_NUMBER}) ?(?P<unit>{_UNIT})?(?: ?(?:trim )?(?P<after>{_END})\b)?"
_TRIM = re.compile(
    rf"(?:(?P<first>stern|aft|bow|head|fwd|forward|[首艏尾艉]) ?)?{_TRIM_WORD}(?: (?P<before>{_END}))?(?: (?:of"
    rf"|is|m))? ?{_NUMBER_WITH_UNIT}"
)
_BY_AN_END = re.compile(rf"(?<![\w.])(?P<before>)(?=\S+ ?(?:[cm]?m|ft|feet)? (?:trim )?by ){_NUMBER_WITH_UNIT}")
_OF_A_TRIM = re.compile(rf"(?:{_TRIM_WORD}|\bby (?:the )?(?:stern|head|bow)\b).{{0,25}}[1-9]")
_BARE_TRIM = re.compile(rf"(?:t|tr|(?P<before>{_END}))? ?{_NUMBER_WITH_UNIT}(?: trim)?")
_STATION = re.compile(
    r"\b(?:(?P<station>st[an]?|station|section|ord\w*)|(?P<frame>fr|frame)"
    rf"|(?P<x_m>x))(?: no)? ?#?(?P<figure>{_NUMBER})"
)


class Label(NamedTuple):
    """A value that applies to a whole block, such as its trim."""

    name: str
    """The column that it replaces."""
    text: str
    """The value as a cell would hold it. Blank if a value is mentioned but cannot be read with certainty."""


_UNCLEAR_TRIM = Label("trim_m", "")


def block_labels(blocks: Sequence[Block], job: ImportJob) -> list[Label | None]:
    """The label of each block, or None. A block with no title takes the label of the block above it."""
    group = job.spec.group
    if not group:
        return [None] * len(blocks)
    grids = list(dict.fromkeys(block.grid for block in blocks))
    if said := job.choices.one("name-cell"):
        return _from_marked_cell(blocks, NameCell.of(grids, [(block.grid, block.above) for block in blocks], said), job)
    if group in ("tank", "hold"):
        return [Label(group, name) if name else None for name in space_names(blocks, job)]
    readers: dict[str, Callable[[str], Label | None]] = {"trim_m": _trim, "x_m": _station, "service": _service}
    read = readers[group]
    titles = [next(filter(None, map(read, reversed(block.titles))), None) for block in blocks]
    if group == "trim_m":
        titles = _or_from_footers(blocks, titles, job)
    named: dict[Grid, Label | None] = dict.fromkeys(grids)
    for of_files, names in enumerate(([grid.sheet or "" for grid in grids], [grid.file.stem for grid in grids])):
        read_all = _trims_named(names, bool(of_files)) if group == "trim_m" else map(read, names)
        named |= {grid: label for grid, label in zip(grids, read_all, strict=True) if named[grid] is None}
    found: list[Label | None] = []
    for at, (block, title) in enumerate(zip(blocks, titles, strict=True)):
        above = found[-1] if at and blocks[at - 1].grid is block.grid else None
        if title and not above and group == "trim_m" and len(grids) > 1:
            _require_agreement(block, title, named[block.grid], job)
        unclear = group == "trim_m" and any(
            _OF_A_TRIM.search(normalised(text)) for text in block.titles if not PAGE_NUMBER.search(text)
        )
        found.append(title or above or named[block.grid] or (_UNCLEAR_TRIM if unclear else None))
    return found


def stated_trim(titles: Sequence[str]) -> str | None:
    """The trim that the last of these titles to give one gives, as a cell would hold it."""
    return next((label.text for label in map(_trim, reversed(titles)) if label), None)


def directed_trim(titles: Sequence[str]) -> str | None:
    """A trim that one of these titles gives with its direction in words, as a cell would hold it."""
    labels = filter(None, map(_trim, titles[-30:]))
    return next((label.text for label in labels if re.search(rf" (?:{_END})$", label.text)), None)


def _from_marked_cell(blocks: Sequence[Block], cell: NameCell, job: ImportJob) -> list[Label | None]:
    group = job.spec.group
    found: list[Label | None] = []
    for at, block in enumerate(blocks):
        if (text := cell.name_in(block.above)) is None:
            found.append(found[-1] if at and blocks[at - 1].grid is block.grid else None)
        elif group == "trim_m":
            found.append(_trim(text, bare=True) or _trim(f"trim {re.sub(r'^[^-+0-9]*', '', text)}") or _UNCLEAR_TRIM)
        elif group == "x_m":
            found.append(_station(text) or Label("station", text))
        else:
            found.append(Label(group, text))
            job.particulars.setdefault(
                text, {key: value for key, value in particulars_in(block.titles).items() if key != "name"}
            )
    return found


def _trim(text: str, bare: bool = False) -> Label | None:
    words = normalised(text)
    found = _TRIM.search(words) or _BY_AN_END.search(words) or (_BARE_TRIM.fullmatch(words) if bare else None)
    if found is None:
        return (
            Label("trim_m", "0") if re.search(r"\b(even ?keel|level trim|no trim|trim zero)\b|平吃水", words) else None
        )
    way = found["after"] or found["before"] or found.groupdict().get("first") or ""
    if found["after"] and re.match(rf" ?(?:is |are )?(?:{SIGN_WORDS.pattern})", words[found.end() :]):
        way = ""  # "1.0 m (by the stern is negative)" gives the rule, and not this trim's direction
    figure, unit = found["figure"], re.sub(r"(?<=m)et.*|(?<=deg).*", "", found["unit"] or "").replace("feet", "ft")
    if unit.startswith("/"):  # so much in such a length
        figure, unit = f"{float(figure) / float(re.findall(_NUMBER, unit)[0]) / DEGREE:.9f}", "deg"
    # "-1.0 m (by the head)" says the same thing twice.
    return Label("trim_m", f"{figure.lstrip('+-') if way else figure} {unit} {way}".strip())


def _or_from_footers(blocks: Sequence[Block], titles: list[Label | None], job: ImportJob) -> list[Label | None]:
    """The trim of each block, taken from under its table where a sheet ends with a trim and does not begin with one."""
    found: list[Label | None] = []
    for grid, group in groupby(zip(blocks, titles, strict=True), lambda pair: pair[0].grid):
        own_blocks, own = zip(*group, strict=True)
        footer = next(filter(None, map(_trim, own_blocks[-1].notes)), None)
        if footer and own[0] is None:
            job.summary.warn(f"{grid.place()}: each trim is taken from the note under its table.")
            below = [footer]
            for label in reversed(own[1:]):
                below.append(label or below[-1])
            own = tuple(reversed(below))
        found += own
    return found


def _trims_named(names: list[str], are_files: bool) -> list[Label | None]:
    """The trim that each sheet or file name gives.

    Sheets numbered 1, 2, 3 are not trims. "trim05", "trim-1" and a file called "trim2" are unclear.
    """
    if all(re.fullmatch(r"[1-9]\d*", name.strip()) for name in names):
        return [None] * len(names)
    unclear = r"trim[ _]?[-+]?0+[1-9]" + r"|trim[ _]?[1-9]\d*($|[ _-]\d)" * are_files
    if all(re.search(r"(?i)trim-", name) for name in names):
        if any(re.search(r"(?i)trim-[-+]", name) for name in names):
            names = [re.sub(r"(?i)trim-", "trim ", name) for name in names]
        else:
            unclear += r"|trim-[0.,]*[1-9]"
    lead = re.match(r"[^\d+-]*[_ ]", names[0])
    start = lead.end() if lead and len(set(names)) > 1 else 0
    shared = all(name[:start] == names[0][:start] for name in names) and any(
        re.search(r"\d[.,]\d|[-+]\d", name) for name in names
    )
    found = (_trim(name, bare=True) or (_trim(name[start:], bare=True) if shared else None) for name in names)
    return [
        _UNCLEAR_TRIM if re.search(unclear, name.lower()) else label for name, label in zip(names, found, strict=True)
    ]


def _require_agreement(block: Block, title: Label, name: Label | None, job: ImportJob) -> None:
    if name is None or not name.text or job.choices.fills("trim_m"):
        return
    first, second = (label.text.split() for label in (title, name))
    signed = all(len(words) == 1 or words[1:] == ["m"] for words in (first, second))
    if float(first[0]) != float(second[0]) if signed else abs(float(first[0])) != abs(float(second[0])):
        raise QuestionError(
            f"{block.grid.place()}: its name gives a trim of {name.text}, but its title gives {title.text}."
            " Which is right?",
            *(Answer(label.text, "fill", f"trim_m={label.text}@{block.grid.name}") for label in (title, name)),
            Answer("Another trim", "fill", f"trim_m={TYPED}@{block.grid.name}"),
        )


def _station(text: str) -> Label | None:
    found = _STATION.search(normalised(text))
    return found and Label(next(name for name in ("station", "frame", "x_m") if found[name]), found["figure"])


def _service(text: str) -> Label | None:
    return Label("service", service) if (service := service_in(normalised(text))) else None
