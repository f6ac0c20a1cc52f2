"""Identifying the quantity in each column from its heading."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from loadmaster.booklet.importing.find_tables.block import Block
from loadmaster.booklet.importing.find_tables.cell_grids import Grid
from loadmaster.booklet.importing.find_tables.headings import Heading
from loadmaster.booklet.importing.find_tables.number_parsing import DIRECTIONS, is_blank, is_direction, is_number
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import Answer, QuestionError, Trial
from loadmaster.booklet.importing.specs import SOURCES
from loadmaster.booklet.importing.units import ANY_UNIT, unit_in
from loadmaster.booklet.importing.vocabulary import QUANTITIES, SERVICES, in_words, normalised, quantity_named
from loadmaster.formats.workbooks import Cell
from loadmaster.model.errors import some
from loadmaster.model.fields import SEA_WATER_T_M3

EXTREME = r"\b(ext\w*|bok|usk|(bottom|underside) of keel|keel draft|tk)\b|实际吃水"
STRICTEST = {"max_kg_m": min, "min_gm_m": max, "angle_deg": min}
"""The function that picks the strictest of several limits for one draft."""

_UPPER_DECK = r"\b(upper|main)\b|上甲板"
_PREFERRED = {
    "draft_m": (r"\b(mld|mou?lded|mid\w*|mean)\b|型", EXTREME + r"|\b(fwd|fore?|forward|aft|ap|fp)\b"),
    "displacement_t": (r"\b(ext\w*|total|full|shell|disp\w*)\b|总", r"\b(mld|mou?lded)\b|型"),
    "volume_m3": (r"\bv?net\b|净", r"\b(gross|mld|mou?lded|max\w*|total)\b"),
    "mass_t": (r"\b(gross|vgm|total)\b", r"\b(net|tare|unit|each|max\w*|cap\w*)\b"),
    "name": (r"\b(des|desc\w*|engl?\w*)\b|^(tank |hold )?name$", r"\b(no|hold|unit|ab|abbr\w*)\b"),
    "x_m": ("(?!)", r"\b(fp|proa|bow)\b"),
    "deck_y_m": (_UPPER_DECK, "(?!)"),
    "deck_z_m": (_UPPER_DECK, "(?!)"),
    "mct_tm_cm": ("(?!)", r"\bdeg"),
    "trim_m": ("(?!)", r"\bdeg|\bangle"),
    "tank": (r"\b(id|code)\b", "(?!)"),
    "km_m": (r"\b(kmt|tkm|trans\w*)\b", "(?!)"),
    "sounding_m": (r"\bsound", "(?!)"),
    "fsm_tm": ("(?!)", r"\bmax"),
    "inertia_m4": ("(?!)", r"\bmax"),
}
"""Patterns that count for and against a column, where several headings name the same quantity."""
_DIRECTION_WORDS = "|".join(words for ways in DIRECTIONS.values() for words in ways.values())
_FILLER = re.compile(rf"{ANY_UNIT.pattern}|{_DIRECTION_WORDS}|at|by|the|to|of|no|wl|水线|add|corr\w*|[#°/φθ]")
_LIMIT, _BARE = r"min|max|limit|allow|permiss|req", re.compile(r"(gm|g[o0]m|gmt|kg|vcg)( (m|ft))?")
_TELLING_UNIT = re.compile(r" ((t|mt|kn) ?m|(m|ft)[234])$")
_OF_TRIM = rf"{QUANTITIES['trim_m'].names}|keel|stern|head|bow|^[-+\d. m]+$"
_HEADING_NUMBER = re.compile(r"(?<![\d.])(?<!\bm)(?<!\bft)[-+]?\d*\.?\d+")


@dataclass(eq=False)
class Page:
    """All the rows of a sheet that are under the same headings."""

    blocks: list[Block]
    has_unlike: bool = False
    """Whether another page of the import has other headings, so that a column's letter is no sure name for it."""

    @property
    def grid(self) -> Grid:
        return self.blocks[0].grid

    @property
    def headings(self) -> tuple[Heading, ...]:
        return self.blocks[0].headings

    @cached_property
    def lines(self) -> list[int]:
        return [line for block in self.blocks for line in block.lines]

    @cached_property
    def titles(self) -> list[str]:
        """Its titles and the notes under it, as `normalised` text."""
        return list(
            dict.fromkeys(normalised(title) for block in self.blocks for title in (*block.titles, *block.notes))
        )

    def key_for(self, heading: Heading) -> str:
        """What `--column` should call one of its columns."""
        unique = heading.own and [each.text for each in self.headings].count(heading.text) == 1
        return heading.text if self.has_unlike and unique and "=" not in heading.text else heading.letter

    def column(self, at: int) -> list[Cell]:
        return [cell for block in self.blocks for cell in block.column(at)]


class SourceColumn(NamedTuple):
    """A recognised column of a page: its quantity's name, its heading and its cells."""

    name: str
    heading: Heading
    cells: list[Cell]
    letters: list[Cell] | None = None
    """The next column, where that gives the direction of each number."""
    figure: str | None = None
    """The number in a numeric heading, such as an angle or a trim."""
    service: str | None = None
    across: str = ""
    """The quantity that `figure` is."""
    titles: Sequence[str] = ()

    @property
    def label(self) -> str:
        """Its heading, as a message gives it."""
        return self.heading.text or f"column {self.heading.letter}"

    @property
    def words(self) -> str:
        """Its heading as `normalised` text."""
        return normalised(self.heading.text)


def recognise_columns(page: Page, job: ImportJob) -> list[SourceColumn]:
    """The columns of a page whose headings are recognised. One with a numeric heading has the name ""."""
    uses, titles = [], page.titles
    figures = [_figure_in(heading, job) for heading in page.headings]
    if job.spec.across == ("trim_m",) and sum(map(bool, figures)) == 1:
        # A lone heading such as "GM 0.15" names a criterion, and not a trim.
        figures = [
            each if re.search(_OF_TRIM, normalised(own.text)) else None
            for each, own in zip(figures, page.headings, strict=True)
        ]
    over_figures = {heading.over for heading, figure in zip(page.headings, figures, strict=True) if figure}
    for at, heading in enumerate(page.headings):
        chosen = heading.chosen(job.choices)
        if not chosen and re.search(job.spec.excluded, normalised(heading.text)):
            continue
        chosen, _, said = (chosen or "").partition("@")
        figure = said or (None if chosen else figures[at])
        # A group heading over trims or angles says nothing of a column beside them.
        name = (
            ""
            if figure
            else chosen or _named(heading._replace(over="") if heading.over in over_figures else heading, job)
        )
        if name is None or name == "ignore" or name in job.choices.all("without"):
            continue
        at = _under(page, at)
        if all(map(is_blank, cells := page.column(at))):
            continue
        beside = page.column(at + 1) if name and QUANTITIES[name].kind in DIRECTIONS else []
        lettered = all(is_direction(cell) or is_blank(cell) for cell in beside) and any(map(is_direction, beside))
        service = service_in(normalised(heading.text)) if "service" in job.spec.quantities else None
        uses.append(SourceColumn(name, heading, cells, beside if lettered else None, figure, service, titles=titles))
    # Beside "Min GM", a plain "GM" may be the one that she has, and no limit.
    limits = {use.name for use in uses if use.name in STRICTEST and re.search(_LIMIT, use.words)}
    uses = [
        use
        for use in uses
        if use.name not in limits or use.heading.chosen(job.choices) or not _BARE.fullmatch(use.words)
    ]
    # Among "WL 1", "WL 2" and so on, a column headed "Design WL" is one more of them, and not their key.
    across = {quantity_named(re.sub(r"[\d.]+", " ", use.heading.own), job.spec.across) for use in uses if use.figure}
    first = next((at for at, use in enumerate(uses) if use.figure), len(uses))
    return [use for at, use in enumerate(uses) if at < first or use.name not in across]


def best_columns(uses: Sequence[SourceColumn], page: Page, job: ImportJob) -> list[SourceColumn]:
    """The best column for each quantity, without columns that are only needed when another is missing."""
    rivals: defaultdict[tuple[str, str | None], list[SourceColumn]] = defaultdict(list)
    names = {use.name for use in uses}
    described = "id" in job.spec.quantities and "id" not in names and any(re.match("des", use.words) for use in uses)
    for use in uses:
        # Beside a description, a name is a short one.
        own = use._replace(name="id") if described and use.words == "name" else use
        rivals[own.name, own.service].append(own)
    spare = {source for name in names for sources in SOURCES.get(name, ()) for source in sources}
    spare &= {
        "volume_m3",
        "bm_m",
        "bml_m",
        "kml_m",
        "fsm_tm",
        "station",
        "height_m",
        "aft_frame",
        "fore_frame",
        "frames",
        "bending",
    }
    spare |= {"spacing_m", "from_frame", "to_frame"} if {"frame", "x_m"} <= names else set()
    spare |= {"percent"} if job.spec.is_sounding_table or ("volume_m3" in names and not job.spec.is_list) else set()
    if "kn_m" in job.spec.values and "displacement_t" in names:
        spare.add("draft_m")
    kept = (each if not name else _best(each, page, job) for (name, _), each in rivals.items() if name not in spare)
    return [use for each in kept for use in each]


def water_density_in(words: str) -> float | None:
    """The water density that a heading or title states or implies, in t/m³."""
    if found := re.search(r"(?<![\d.])(1\.0[0-3]\d|1\.00?(?= ?t))0*(?![\d.])", words):
        return float(found[1])
    if re.search(r"\b(d?sw|salt|sea ?water)\b|海水", words):
        return SEA_WATER_T_M3
    return 1.0 if re.search(r"\b(d?fw|fresh)\b|淡水", words) else None


def service_in(words: str) -> str | None:
    """ "sea" or "harbour", if the text names exactly one of them."""
    found = [service for service, pattern in SERVICES.items() if re.search(pattern, words)]
    return found[0] if len(found) == 1 else None


def _named(heading: Heading, job: ImportJob) -> str | None:
    among = job.spec.quantities
    if not heading.own or (alias := dict(job.spec.aliases).get(heading.own.lower())):
        return alias if heading.own else None
    own, whole = quantity_named(heading.own, among), quantity_named(heading.text, among)
    if re.search(r"\bmoments?\b", normalised(heading.over)) and own in ("lcg_m", "tcg_m", "vcg_m"):
        return None
    # "Min" and "From" say too little alone.
    name = whole if whole and whole.startswith(("shear", "aft_f", "fore_f", "deck")) else own or whole
    # A unit says more than a name does: "IY*RHO tm" is no density.
    words = normalised(heading.own)
    if name and QUANTITIES[name].kind != "text" and name != heading.own and _TELLING_UNIT.search(words):
        return name if unit_in(words, QUANTITIES[name].kind) else None
    return name


def _figure_in(heading: Heading, job: ImportJob) -> str | None:
    if not job.spec.across:
        return None
    text = re.sub(r"(?<=\d)(?: (?=\d{3}\b)|,(?=\d{3}\.\d)|\.(?=\d{3},\d))", "", heading.own)  # between thousands
    text = re.sub(r"(?i)^(wl|st[an]?)-", r"\1 ", text)  # a hyphen, and no minus sign
    words = re.sub(r"\b(even ?keel|e ?k|upright)\b|平吃水", "0", normalised(text))
    figures = _HEADING_NUMBER.findall(words)
    if len(set(figures)) != 1:
        return None
    rest = " ".join(word for word in _HEADING_NUMBER.sub(" ", words).split() if not _FILLER.fullmatch(word))
    named = quantity_named(rest, (*job.spec.across, *job.spec.values))
    both_ways = re.search(r"\b(port|ps)\b", words) and re.search(r"\b(stbd?|starboard|sb)\b", words)
    if both_ways or "%" in words or (rest and not named) or (named == "displacement_t" and water_density_in(words)):
        return None
    figure: str = figures[0]
    return figure


def _under(page: Page, at: int) -> int:
    """The index of the column that holds a heading's numbers. In a merged cell, a heading may be one column off."""
    first = next((block.rows[0] for block in page.blocks if block.rows), [])

    def holds_a_figure(column: int) -> bool:
        return 0 <= column < min(len(first), len(page.headings)) and is_number(first[column])

    if holds_a_figure(at) or not all(map(is_blank, page.column(at))):
        return at
    return next((near for near in (at + 1, at - 1) if holds_a_figure(near) and not page.headings[near].own), at)


def _best(rivals: list[SourceColumn], page: Page, job: ImportJob) -> list[SourceColumn]:
    name = rivals[0].name
    liked, disliked = _PREFERRED.get(name, ("(?!)", "(?!)"))

    def merit(use: SourceColumn) -> tuple[bool, bool, int, bool]:
        in_other_water = water_density_in(use.words) not in (None, job.ship.conventions.table_density_t_m3)
        score = bool(re.search(liked, use.words)) - 2 * bool(re.search(disliked, use.words))
        score -= bool(name == "draft_m" and re.search(r"\blcf\b", use.words))
        imperial = re.search(r"\b(ft[234]?|feet|lt|long tons?|tpi|mt[1i]|bbls?)\b", use.words)
        chosen = use.heading.chosen(job.choices) and name not in STRICTEST  # one limit never hides another
        return bool(chosen), not in_other_water, score, not imperial

    best = [use for use in rivals if merit(use) == max(map(merit, rivals))] if rivals[1:] else rivals
    if name in STRICTEST:
        return best
    if QUANTITIES[name].kind == "text" or all(use.cells == best[0].cells for use in best):
        return best[:1]
    labels = some([f'"{use.label}" (column {use.heading.letter})' for use in best])
    by_trim = " If each is for a trim or a heel, give every one its figure, as in --column D=volume_m3@-1.5."
    by_trim *= name in job.spec.values and job.spec.is_sounding_table
    raise QuestionError(
        f"{page.grid.place()}: {labels} could each be {name}.{by_trim} Which is it?",
        *(column_answer(use.label, page.key_for(use.heading), name, "adopt") for use in best),
    )


def column_answer(label: str, key: str, name: str, trial: Trial) -> Answer:
    """The answer that reads a column as this quantity. `key` is its heading or its letter."""
    where = f" (column {key})" * (key not in label)
    return Answer(f"“{label}”{where} is {in_words(name)}", "column", f"{key}={name}", trial=trial)
