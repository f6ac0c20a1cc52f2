"""The names of tanks and holds in titles and sheet names, and what else the titles say about them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from loadmaster.booklet.importing.find_tables.block import Block
from loadmaster.booklet.importing.find_tables.fixed_width_text import PAGE_NUMBER
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.read_columns.title_notes import DENSITY
from loadmaster.booklet.importing.vocabulary import QUANTITIES, normalised
from loadmaster.files.ship.ship_file import ShipFile, SpaceEntry

_SPACE = r"(?<!of )\b(?:tank|hold|compartment|space|舱)"
_VALUE = r" ?[:=：]\s*(.+?)(?=,? +\w[\w.]* ?[:=：]|,? +page \d|$)"
_X = r"(?: ?x)? ?[:=]? ?(-?\d+(?:\.\d+)?) ?m\b"
_FRAME = r"(?:(?:fr(?:ames?)?|肋位)\.? ?:? ?#?|#)"
_AT_FRAME = rf"(?: at)? {_FRAME}(-?\d+(?:\.\d+)?)"
_FIELDS = {
    name: re.compile(pattern, re.IGNORECASE)
    for name, pattern in {
        "id": rf"{_SPACE} ?(?:id|ident\w*|code){_VALUE}",
        "name": rf"{_SPACE}(?: ?(?:name|desc\w*|名))?{_VALUE}",
        "contents": r"\b(?:(?:contents?|purpose|service|liquid) ?[:=：]|capacity of)\s*(.+?)(?= +\w+ ?:|$)",
        "aft_m": rf"\baft(?:er)? end(?:[^(]{{0,25}}\()?{_X}",
        "aft_frame": rf"\baft(?:er)? end{_AT_FRAME}",
        "fore_frame": rf"\b(?:fore|fwd|forward) end{_AT_FRAME}",
        "fore_m": rf"\b(?:fore|fwd|forward) end(?:[^(]{{0,25}}\()?{_X}",
        "frames": rf"(?<!\w){_FRAME} ?(-?\d+(?:\.\d+)? ?(?:to|-|~|–) ?{_FRAME}?-?\d+(?:\.\d+)?)",
    }.items()
}
_PIPE = re.compile(rf"\bsounding (?:device|pipe)\b[^=]{{0,60}}?\bx{_X}", re.IGNORECASE)
_REFERENCE_HEIGHT = re.compile(
    r"\b(?:ref\w*|gaug\w+) height(?: (?P<before>[cm]?m))? (?P<figure>\d+(?:\.\d+)?)(?: ?(?P<after>[cm]?m)\b)?"
)
_CODE = r"[A-Z]{0,3}\d[\w.]{0,7}"
_NAMED_SPACE = re.compile(r"no ?\d.{0,30}\b(hold|tank|tk)\b.{0,8}|(cargo )?(hold|tank|tk) (no )?\d.{0,20}")
_NAMELESS = re.compile(
    r"(sheet|tabelle|feuil|hoja|лист|工作表|page|table|book) ?\d*|.*\b(tables?"
    r"|soundings?|data|capacit\w+)\b.*|(tank|hold)s?"
)
_HOLD_NUMBER = re.compile(r"(?:cargo|hold|no|h)*(\d+)(?:cargo|hold)*")
_SIDES = {"port": "p", "starboard": "s", "stbd": "s", "stb": "s", "centre": "c", "center": "c"}
_HOLD_FORMS = ("", ""), *(form for word in ("hold", "cargohold", "ch", "h") for form in ((word, ""), ("", word)))


def space_names(blocks: Sequence[Block], job: ImportJob) -> list[str | None]:
    """The tank or hold of each block, from its titles, the block above it, its sheet or its file.

    What else the titles say of each goes into `job.particulars`.
    """
    kind, ids = job.spec.group, space_ids(job.ship, job.spec.group)
    blocks = _with_footers(blocks, job)
    fields = [particulars_in(block.titles) for block in blocks]
    titled = [
        own.get("id") or _known(block, kind, ids) or own.get("name") for block, own in zip(blocks, fields, strict=True)
    ]
    if not (any(titled) and all(name or not block.titles for block, name in zip(blocks, titled, strict=True))):
        labelled = any(own.keys() & {"id", "name"} for own in fields)
        distinct = [None] * len(blocks) if labelled else _distinct_titles(blocks)
        titled = [name or other for name, other in zip(titled, distinct, strict=True)]
    sheets = Counter(grid.file for grid in {block.grid for block in blocks})
    names: list[str | None] = []
    for at, (block, own) in enumerate(zip(blocks, fields, strict=True)):
        grid, above = block.grid, names[-1] if at and blocks[at - 1].grid is block.grid else None
        stem = (
            grid.file.stem if sheets[grid.file] == 1 and (len(sheets) > 1 or space_key(grid.file.stem) in ids) else ""
        )
        others = grid.sheet or "", stem, *(text for text in block.titles if _NAMED_SPACE.fullmatch(normalised(text)))
        other = next((text.strip() for text in others if text and not _NAMELESS.fullmatch(normalised(text))), None)
        name = titled[at] or above or other
        if name and space_key(name) not in ids and (parts := _code_and_name(name)):
            name, own = parts[0], {"name": parts[1]} | own
        if name:
            job.particulars[name] = own | job.particulars.get(name, {})
        names.append(name)
    given = [name for name, where in job.choices.fills(kind) if not where]
    if given and len(set(names)) == 1:  # the user's own name for a file of one space comes before its title
        job.particulars[given[-1]] = job.particulars.get(names[0] or "", {})
        return [None] * len(blocks)
    return names


def _with_footers(blocks: Sequence[Block], job: ImportJob) -> list[Block]:
    """The blocks, titled by the text under them where a sheet ends with a name and does not begin with one."""

    def names(texts: Sequence[str]) -> bool:
        return bool(particulars_in(texts).keys() & {"id", "name"})

    found: list[Block] = []
    for grid, (*own,) in groupby(blocks, lambda block: block.grid):
        if names(own[-1].notes) and not names(own[0].titles):
            job.summary.warn(f"{grid.place()}: each {job.spec.group}'s name is taken from the note under its table.")
            below = [own[-1].notes]
            for block in own[:0:-1]:
                below.append(block.titles if names(block.titles) else below[-1])
            own = [replace(block, titles=titles) for block, titles in zip(own, reversed(below), strict=True)]
        found += own
    return found


def particulars_in(titles: Sequence[str]) -> dict[str, Any]:
    """What these titles say of a space: its id, name, contents, density, ends and sounding pipe, each as printed."""
    found: dict[str, Any] = {}
    for title in titles[-30:]:
        found |= {key: each[1].strip() for key, pattern in _FIELDS.items() if (each := pattern.search(title))}
        if density := DENSITY.search(normalised(title)) or re.search(r"\b(\d\.\d+) spec\w* grav", normalised(title)):
            of_moments = re.search(rf"(?:{QUANTITIES['fsm_tm'].names}).*{density[1]}", normalised(title))
            found["fsm_density_t_m3" if of_moments else "density_t_m3"] = float(density[1])
    if "aft_frame" in found and "fore_frame" in found:
        found["frames"] = f"{found['aft_frame']} to {found['fore_frame']}"
    if "name" in found:
        found["name"] = _without_frames(found["name"])
    if height := _REFERENCE_HEIGHT.search(normalised(" ".join(titles[-30:]))):
        sizes = {"mm": 0.001, "cm": 0.01, "m": 1.0}
        if unit := height["after"] or height["before"]:
            found["reference_height_m"] = float(height["figure"]) * sizes[unit]
    if pipe := _PIPE.search(" ".join(titles[-30:])):
        found["pipe_m"] = pipe[1]
    if "name" in found and "id" not in found:
        # A heading such as "8.7 T48 Ballast tank 4" gives the code of the tank that is named below it.
        codes = (re.search(rf"(?<!\S)([A-Z]{_CODE}) {re.escape(found['name'])}$", title) for title in titles[-30:])
        if code := next(filter(None, codes), None):
            found["id"] = code[1]
    return found


def _without_frames(name: str) -> str:
    return _FIELDS["frames"].sub("", name).replace("()", "").strip(" ,") or name


def space_key(name: str) -> str:
    """A name in a form for matching, so that "No. 1 D.B. (P)" equals "no1 db port". A gap between numbers stays."""
    words = (_SIDES.get(word, word) for word in re.findall(r"\d+|[^\W\d_]+", name.casefold()))
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words))


def spaces_of(ship: ShipFile, kind: str) -> Sequence[SpaceEntry]:
    return ship.tanks if kind == "tank" else ship.holds


def space_ids(ship: ShipFile, kind: str) -> dict[str, str]:
    """The id of each tank or hold, by each `space_key` that may name it. A key that two spaces share is left out."""
    ids: dict[str, set[str]] = {}
    spaces = spaces_of(ship, kind)
    for space in spaces:
        number = _HOLD_NUMBER.fullmatch(space_key(space.name)) if kind == "hold" else None
        forms = (
            (f"{before}{no}{number[1]}{after}" for before, after in _HOLD_FORMS for no in ("", "no")) if number else ()
        )
        for text in space.id, space.name, f"{space.id} {space.name}", f"{space.name} {space.id}", *forms:
            ids.setdefault(space_key(text), set()).add(space.id)
    return {key: each.pop() for key, each in ids.items() if len(each) == 1} | {space.id: space.id for space in spaces}


def _known(block: Block, kind: str, ids: dict[str, str]) -> str | None:
    """The id of the space whose name is one of a block's titles."""
    titles = (title for title in reversed(block.titles[-30:]) if not PAGE_NUMBER.fullmatch(title))
    texts = (text for title in titles for text in (title, re.sub(rf"(?i)^{kind}\b|\b{kind}$", "", title)))
    return next(filter(None, (ids.get(space_key(text)) for text in texts)), None)


def _code_and_name(text: str) -> tuple[str, str] | None:
    """The two parts of "Fore peak (201)" or "R2.01 - Fore peak". A hold's number in brackets is part of its name."""
    if found := re.fullmatch(rf"(.*\S) ?\(((?=\w{{3}}){_CODE})\)", text):
        return found[2], found[1]
    found = re.fullmatch(rf"({_CODE}) [-–] (.+)", text)
    return found and (found[1], found[2])


def _distinct_titles(blocks: Sequence[Block]) -> list[str | None]:
    """The name of each block on a sheet of many spaces, from the title that differs between blocks."""

    def candidates(block: Block) -> list[str]:
        plain = (_without_frames(title) for title in block.titles if not PAGE_NUMBER.search(title))
        return [title for title in plain if not re.search("[:=]", title)]

    by_grid: dict[object, list[set[str]]] = {}
    for block in blocks:
        by_grid.setdefault(block.grid, []).extend([set(titles)] if (titles := candidates(block)) else [])
    common = {grid: set.intersection(*sets) if sets else set() for grid, sets in by_grid.items()}
    distinct = [[title for title in candidates(block) if title not in common[block.grid]] for block in blocks]
    distinct = [[each for each in own if not _NAMELESS.fullmatch(normalised(each))] or own for own in distinct]
    names = [re.sub(r"(?i)\W*\bcont(inued|'?d)?\W*$", "", titles[-1]) if titles else "" for titles in distinct]
    return [name or None for name in names]
