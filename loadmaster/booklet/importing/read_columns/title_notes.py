"""What a title or a footnote says about the numbers: their unit, datum, density or assumed KG."""

import re
from collections.abc import Sequence

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import Answer, QuestionError
from loadmaster.booklet.importing.read_columns.column_names import EXTREME, Page, SourceColumn
from loadmaster.booklet.importing.records import Records
from loadmaster.booklet.importing.units import FOOT_M, UNITS, Unit, dimension, unit_in
from loadmaster.booklet.importing.vocabulary import QUANTITIES, in_words, normalised
from loadmaster.model.errors import some
from loadmaster.model.tables import Array

CORRECTION = r"\bcorr\w*|修正|поправ\w*"

_CALLED = {
    **dict.fromkeys(("add_m", "add_m3", "add_ullage_m"), CORRECTION),
    **dict.fromkeys(("hog", "sag"), QUANTITIES["bending"].names),
    "shear_min": QUANTITIES["shear_max"].names,
}
_EVERY_LENGTH = r"\b(?:distances|dimensions|lengths)"
_FACTOR = re.compile(
    r"(?:\b(?:values|figures|all)\b.{0,30}\bx(?= ?10+\b)|^x(?= ?1000$)|\b(?:to|must|shall|should) be multiplied by"
    r"|\bmultiply\b.{0,40}\bby) ?(?P<factor>\d{1,6}(?:\.\d{1,6})?)(?![\d.])|\bin (?P<thousands>thousands)"
)
_LINK = r"\w*(?: (?:are|is|in|values?|given|forces?|moments?|(?:to|for|of) \w+))* "
_NOT_FROM_BASELINE = re.compile(
    r"\b(above|abv|ab|from|over) (the )?(\w+ ){0,2}?(deck|dk|hatch|tank ?top|tank bottom|floor|skids?)\b"
    r"|\b(its|own) (base|bottom)|\b(base|bottom) of (the )?(cargo|unit|item|piece|tank)|距甲板"
)
DENSITY = re.compile(
    r"(?<!sea water )(?<!sw )\b(?:sg|rd|rho|dens\w*|spec\w* grav\w*|密度|比重)(?: of| is)? (\d\.\d+|1(?! ?[\d.]))()"
)
ANGLE = re.compile(r"(?<![\w.])(\d+(?:\.\d+)?)() ?(?:°|deg)")
_SLICE_LENGTH = re.compile(r"^(?:d ?[lx]|slice length|length of (?:each |a )?slices?)(?: m)? (\d+(?:\.\d+)?)()( m)?$")
_ASSUMED_KG = re.compile(
    r"(?:^|\b(?:assumed|for|at|arms in \w+|heel|trim) )(?:kg|vcg|pole height)"
    r"(?: assumed)?(?: of| is)? (\d+(?:\.\d+)?) ?(ft|feet)?"
)


def unit_in_titles(use: SourceColumn) -> Unit | None:
    """The unit that a title gives after the quantity's name, as in "Corrections in mm"."""
    kind = dimension(QUANTITIES[use.name].kind)
    units = "|".join(unit.pattern for unit in UNITS[kind] if ".*" not in unit.pattern)
    for called in _called(use), *[_EVERY_LENGTH] * (kind == "length" and not use.name.startswith("add_")):
        pattern = re.compile(rf"(?:{called}){_LINK}(?P<unit>(?:{units})(?![\w/])(?: x ?10 ?\d+)?)")
        if found := {unit_in(each["unit"], kind) for title in use.titles for each in pattern.finditer(title)}:
            return found.pop() if len(found) == 1 else None
    return None


def _called(use: SourceColumn) -> str:
    return _CALLED.get(use.name, QUANTITIES[use.name].names)


def require_factors(uses: Sequence[SourceColumn], page: Page, job: ImportJob) -> None:
    """Raises a question if a note says that figures are to be multiplied or subtracted, and no option settles it."""
    figures = [use for use in uses if QUANTITIES[use.name].kind not in ("text", "plain", "x", "trim")]
    figures = [use for use in figures if use.name not in job.spec.keys or job.spec.is_list]
    for title in page.titles:
        if found := _FACTOR.search(title):
            factor = found["factor"] or "1000"
            named = [use for use in figures if re.search(_called(use), title)]
            moments = [use for use in figures if QUANTITIES[use.name].kind in ("moment", "inertia")]
            large = [use for use in figures if dimension(QUANTITIES[use.name].kind) != "length"]
            meant = named or (moments if "moment" in title else []) or large or figures
            meant = [use for use in meant if not ((unit := unit_in_titles(use)) and unit.name[:1].isdigit())]
        elif re.search(r"subtract|deduct", title) and not re.search(r"\badd", title):
            factor, meant = "-1", [use for use in figures if use.name.startswith("add_")]
        else:
            continue
        names = list(dict.fromkeys(use.name for use in meant))
        if names and float(factor) and not set(names) & {*job.choices.pairs("multiply")}:
            words = some([in_words(name) for name in names])
            labels = {factor: f"Multiply by {factor}: {words}", "1": "The figures are right as they are printed"}
            raise QuestionError(
                f'{page.grid.place()}: a note says "{title[:120]}". Are these to be multiplied by {factor}: {words}?',
                *(
                    Answer(
                        label, "multiply", f"{names[0]}={by}", tuple(("multiply", f"{name}={by}") for name in names[1:])
                    )
                    for by, label in labels.items()
                ),
            )


def is_from_the_keel(use: SourceColumn) -> bool:
    """Whether a draft column is measured from the underside of the keel.

    A title such as "Summer draft extreme 7.2 m" says nothing about the table's own drafts.
    """
    if re.search(r"\b(mld|mou?lded)\b|型", use.words) or use.heading.own.strip() == use.name:
        return bool(re.search(EXTREME, use.words))
    about = (title for title in use.titles if re.search(r"(draft|draught)(?!\D{0,20}\d)", title))
    said = [title for title in about if not re.search(r"\b(mld|mou?lded|base ?line|add|deduct|subtract)\b", title)]
    with_keel = r"\b(?<!not )(includ\w*|incl|with|from|above) (the )?(\w+ ){0,3}?(?<!even )(?<!level )(?<!top of )keel"
    return bool(re.search(EXTREME, use.words)) or any(re.search(f"{EXTREME}|{with_keel}", text) for text in said)


def is_of_one_side(use: SourceColumn) -> bool:
    """Whether a column of section areas is for one side of the ship only."""
    halved = r"\bhalf (\w+ ){0,2}areas?\b|\bareas? .*\b(one side|half)\b|半.*面积"
    return any(re.search(halved, text) for text in (use.words, *use.titles))


def require_from_the_baseline(use: SourceColumn, page: Page, job: ImportJob) -> None:
    """Raises a question if a height is measured from a deck or floor, not from the baseline.

    A height above the deck, read as above the keel, would put the weight a whole depth too low.
    """
    said = (title for title in use.titles if re.search(r"\b(vcg|kg|cog|heights?)\b", title))
    if not use.heading.chosen(job.choices) and any(map(_NOT_FROM_BASELINE.search, (use.words, *said))):
        raise QuestionError(
            f'{page.grid.place()}: "{use.label}" is not measured from the baseline.'
            " In the file, add the height of the deck or floor that it is measured from."
            f" Name it as {use.name} only if that is done.",
            Answer("Leave out that column", "column", f"{use.heading.letter}=ignore"),
            Answer("It is measured from the baseline", "column", f"{use.heading.letter}={use.name}"),
        )


def supply_densities(records: Records, page: Page) -> None:
    """Adds the density that a title gives for free-surface moments, where no column shows it."""
    if "fsm_tm" in records and "tank" in records and "mass_t" not in records:
        records.fill_blanks("density_t_m3", _for_each_row(page, DENSITY))


def supply_angles(records: Records, page: Page) -> None:
    """Adds the angle of heel that a title gives for a curve of KN."""
    if "kn_m" in records and "angle_deg" not in records:
        records.fill_blanks("angle_deg", _for_each_row(page, ANGLE))


def supply_slice_length(records: Records, page: Page) -> None:
    """Adds the length that a title gives for slices of buoyancy."""
    if "x_m" in records and any(map(_SLICE_LENGTH.search, page.titles)):
        records.fill_blanks("slice_length_m", _for_each_row(page, _SLICE_LENGTH))


def levers_for_assumed_kg(levers_m: Array, angles_deg: Array | float, page: Page, job: ImportJob) -> Array:
    """Cross-curve levers, in m, converted from the KG that a title gives to the assumed KG in ship.toml."""
    own_m, stated_m = job.ship.conventions.cross_curves_kg_m, _for_each_row(page, _ASSUMED_KG)
    printed = None if np.isnan(stated_m[:1]).all() else f"{stated_m[0]:g}"
    if (said := job.settled("assumed-kg", printed)) and job.choices.one("assumed-kg"):
        stated_m[:] = 0.0 if said.lower() == "km" else float(said)  # KM is added once the drafts are known
    rise_m = np.nan_to_num(stated_m - own_m)
    for kg_m in np.unique(stated_m[np.abs(rise_m) > 0.001]):
        job.summary.warn(
            f"The cross curves assume a KG of {kg_m:g} m. They are converted to the {own_m:g} m in ship.toml."
        )
    brought_m: Array = levers_m + np.where(np.abs(rise_m) > 0.001, rise_m, 0.0) * np.sin(np.radians(np.abs(angles_deg)))
    return brought_m


def _for_each_row(page: Page, pattern: re.Pattern[str]) -> Array:
    """For each row, the number in the last title above it that matches the pattern.

    Before the first such title, it is the number in a footnote, or NaN.
    """

    def stated(texts: Sequence[str], otherwise: float) -> float:
        found = next(filter(None, (pattern.search(normalised(text)) for text in texts)), None)
        return float(found[1]) * (FOOT_M if found[2] else 1.0) if found else otherwise

    values = [stated(page.blocks[-1].notes, np.nan)]
    for block in page.blocks:
        values.append(stated(block.titles[::-1], values[-1]))
    return np.repeat(values[1:], [len(block.rows) for block in page.blocks])
