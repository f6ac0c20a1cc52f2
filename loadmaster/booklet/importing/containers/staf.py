"""A slot plan in STAF: text with tabs, in sections for the ship, her bays, stacks, tiers and single cells."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from loadmaster.booklet.importing.containers.cells import SlotCell
from loadmaster.booklet.importing.find_tables.cell_grids import Grid
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.formats.csv_file import MAX_ROWS
from loadmaster.model.containers.container import cell_from
from loadmaster.model.containers.sizes import STANDARD_HEIGHT_M
from loadmaster.model.errors import LoadmasterError

USUAL_VCG_PERCENT = 45.0
_LENGTHS_FT = 20, 24, 40, 45, 48
_ORIGINS = {"AP": 0.0, "MS": 0.5, "FP": 1.0}


class _Line(NamedTuple):
    path: Path
    number: int
    cells: dict[str, str]

    def text(self, name: str) -> str:
        return "" if (text := self.cells.get(name, "")) == "-" else text

    def figure(self, name: str, section: "_Line | None" = None, name_there: str = "") -> float | None:
        """A number, or None for a blank. A % stands for the figure of its section."""
        if (text := self.text(name)) == "%" and section:
            return section.figure(name_there or name)
        if text and not re.fullmatch(r"[-+]?[0-9]{0,6}([.,][0-9]+)?", text):
            raise self.error(f'{name} is "{text[:20]}", which is not a number')
        return float(text.replace(",", ".")) if text.strip("+") else None

    def whole(self, name: str) -> int:
        if not re.fullmatch("[0-9]{1,3}", self.text(name)):
            raise self.error(f"{name} must be a whole number")
        return int(self.text(name))

    def one_of(self, name: str, *choices: str) -> str:
        if self.text(name) not in choices:
            raise self.error(f'{name} is "{self.text(name)[:20]}", and only {" or ".join(choices)} can be read')
        return self.text(name)

    @property
    def section(self) -> tuple[int, str]:
        return self.whole("STAF BAY"), self.one_of("LEVEL", "A", "B")

    def error(self, problem: str) -> LoadmasterError:
        return LoadmasterError(f"{self.path}, line {self.number}: {problem}.")


def is_staf(text: str) -> bool:
    return re.search(r"^\*SHIP\s*\n\*\*", text[:2000], re.MULTILINE) is not None


def staf_cells(path: Path, text: str, job: ImportJob) -> Iterator[SlotCell]:
    """Each cell, for each length that it takes, in her own axes."""
    parts, grid = _sections(path, text), Grid(path, None, [], [])
    ship, axes = parts["SHIP"][0], job.ship.axes
    ship.one_of("UNITS", "METRIC")
    origin_m = job.ship.particulars.lpp_m * _ORIGINS[ship.one_of("LCG REF PT", *_ORIGINS)]
    x_sign = 1 if ship.one_of("LCG + DIR", "F", "A") == "F" else -1
    y_sign = 1 if ship.one_of("TCG + DIR", "STBD", "PORT") == "STBD" else -1
    tier_first = ship.text("POSITION FORMAT") == "BAY-TIER-STACK"
    sections = {line.section: line for line in parts["SECTION"]}
    vcgs_m = {(*line.section, line.whole("ISO TIER")): line.figure("TIER VCG") for line in parts.get("TIER", ())}
    singles = {_place(line, tier_first): line for line in parts.get("SLOT", ())}
    iso_tiers = _iso_tiers(parts, job)
    percent = job.ship.containers.vcg_percent or USUAL_VCG_PERCENT
    job.summary.files.append(f"{path.name}: STAF, for the class {ship.text('CLASS')[:40]}")
    job.summary.heading_rows[grid] = ()
    if any(vcgs_m.values()):
        job.summary.note(f"A tier's VCG is taken as that of an 8 ft 6 in box, at {percent:g} % of its height.")
    for stack in parts["STACK"]:
        if (section := sections.get(stack.section)) is None:
            raise stack.error("its bay is not under *SECTION")
        (bay, level), row = stack.section, stack.whole("ISO STACK")
        bottom, top = (iso_tiers.get((bay, level, own), own) for own in map(stack.whole, ("BOTTOM TIER", "TOP TIER")))
        for tier in range(bottom, top + 1, 2):
            single, vcg_m = singles.get((bay, row, tier), stack), vcgs_m.get((bay, level, tier))
            floor_m = stack.figure("BOTTOM VCG")
            for feet in _LENGTHS_FT:
                if (single.text(f"ACCEPTS {feet}") or stack.text(f"ACCEPTS {feet}")) != "Y":
                    continue
                lcg, tcg = _for_length(stack, section, "LCG", feet), stack.figure("TCG")
                if lcg is None or tcg is None or not (floor_m or vcg_m):
                    raise stack.error(f"it takes {feet} ft boxes, but has no LCG, TCG or VCG for them")
                own_bay = bay if feet < 30 or bay % 2 == 0 else _even_bay(stack, section, x_sign)
                base_m = (vcg_m or 0.0) - percent / 100 * STANDARD_HEIGHT_M
                yield SlotCell(
                    *(own_bay, row, "deck" if level == "A" else "hold", feet, tier),
                    lcg_m=axes.x_out(origin_m + x_sign * lcg),
                    tcg_m=axes.y(y_sign * tcg),
                    base_m=floor_m + (tier - bottom) / 2 * STANDARD_HEIGHT_M if floor_m else base_m,
                    max_t=_for_length(stack, section, "STACK WT", feet),
                    max_height_m=stack.figure("MAX HT", section, "MAX HEIGHT"),
                    has_plug=single.text("REEFER TYPE") not in ("", "N"),
                    grid=grid,
                    line=stack.number,
                )


def _iso_tiers(parts: dict[str, list[_Line]], job: ImportJob) -> dict[tuple[int, str, int], int]:
    """The ISO tier for each of her own, in a bay whose stacks can only be in her own numbers."""
    tiers = [line for line in parts.get("TIER", ()) if line.text("CUSTOM TIER").isdecimal()]
    own = {(*line.section, line.whole("CUSTOM TIER")): line.whole("ISO TIER") for line in tiers}
    iso = {(*line.section, line.whole("ISO TIER")) for line in parts.get("TIER", ())}
    ends = {(*line.section, line.whole(name)) for line in parts["STACK"] for name in ("BOTTOM TIER", "TOP TIER")}
    sections = {key[:2] for key in (ends & own.keys()) - iso}
    for bay, _ in sorted(sections):
        job.summary.warn(f"The stacks of bay {bay:02} have her own tier numbers. They are changed to the ISO ones.")
    return {key: tier for key, tier in own.items() if key[:2] in sections}


def _for_length(stack: _Line, section: _Line, name: str, feet: int) -> float | None:
    """A stack's figure for one length. Where it has none for 45 or 48 ft, that for 40 ft holds."""
    names = [f"{name} {each}" for each in (feet, *[40] * (feet > 40))]
    figures = (line.figure(each, section) for each in names for line in (stack, section))
    return next((each for each in figures if each is not None), None)


def _even_bay(stack: _Line, section: _Line, x_sign: int) -> int:
    """A long box is filed under one of its two odd bays."""
    bay, paired = stack.section[0], section.text("PAIRED BAY")
    if re.fullmatch("[0-9]{3,5}", name := stack.text("40 ISO STK")) and abs(int(name[:-2]) - bay) == 1:
        return int(name[:-2])
    if paired in ("F", "A"):
        return bay - 1 if paired == "F" else bay + 1
    short, long = (_for_length(stack, section, "LCG", feet) for feet in (20, 40))
    if short is None or long is None or short == long:
        raise stack.error("it takes 40 ft boxes, but does not say which bay it is paired with")
    return bay - 1 if x_sign * (long - short) > 0 else bay + 1


def _place(line: _Line, tier_first: bool) -> tuple[int, int, int]:
    if (cell := cell_from(line.text("SLOT"))) is None:
        raise line.error("SLOT is not a bay, a row and a tier")
    second, third = int(cell[3:5]), int(cell[5:])
    return (int(cell[:3]), third, second) if tier_first else (int(cell[:3]), second, third)


def _sections(path: Path, text: str) -> dict[str, list[_Line]]:
    if text.count("\n") > MAX_ROWS:
        raise LoadmasterError(f"{path}: has more than the limit of {MAX_ROWS:,} rows.")
    parts: dict[str, list[_Line]] = {}
    lines, names = list[_Line](), list[str]()
    for number, line in enumerate(text.split("\n"), 1):
        cells = [each.strip().upper() for each in line.strip("\r").split("\t")]
        if line.startswith("**"):
            names = [cells[0][2:], *cells[1:]]
        elif line.startswith("*"):
            lines = parts.setdefault(cells[0][1:], [])
        elif any(cells) and not line.startswith("#"):
            lines.append(_Line(path, number, dict(zip(names, cells, strict=False))))
    if "END" not in parts:
        raise LoadmasterError(f"{path}: is cut short: it has no *END. Ask for the file again.")
    for name in (name for name in ("SHIP", "SECTION", "STACK") if not parts.get(name)):
        raise LoadmasterError(f"{path}: has nothing under *{name}. Ask for the file again.")
    return parts
