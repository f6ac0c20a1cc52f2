"""Typing a test condition's approved results as her booklet prints them, a page at a time."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from loadmaster.model import parse
from loadmaster.model.condition import Condition, KnownResults
from loadmaster.model.errors import EntryError
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import known
from loadmaster.model.validation import validate
from loadmaster.report import words
from loadmaster.tui.dialogs.form import Field, Form, field_named
from loadmaster.tui.interface import ConsoleScreen

FRAMES_A_PAGE = 12

_NOTE = "Type what her booklet prints for this condition. Leave the rest blank."
_DATUMS = {"": "moulded, at the perpendiculars", "_extreme": "extreme, at the perpendiculars", "_mark": "at her marks"}
_AREAS = {"area-0-30": "Area to 30°", "area-0-40": "Area to 40°", "area-30-40": "Area, 30° to 40°"}


class _Page(NamedTuple):
    title: str
    fields: list[Field]


async def type_results(screen: ConsoleScreen, ship: Ship, condition: Condition) -> tuple[str, KnownResults] | None:
    """The condition's name and results. Esc goes back a page and keeps what was typed; None if it leaves the first."""
    pages, typed, at = list(_pages(ship, condition)), {"name": condition.name}, 0

    def submit(texts: dict[str, str]) -> None:
        if not texts.get("name", "named").strip():
            raise EntryError("name", "Give it the name that it has in the booklet.")
        results = _results(typed | texts, ship, condition)
        if at == len(pages) - 1 and results == KnownResults():
            raise EntryError("", "Type at least one result. Esc goes back a page.")
        typed.update(texts)

    while 0 <= at < len(pages):
        title, fields = pages[at]
        fields = [each._replace(value=typed.get(each.key, "")) for each in fields]
        verb = "Next" if pages[at + 1 :] else "Keep"
        form = Form(f"Approved results, {at + 1} of {len(pages)}: {title}", fields, submit, _NOTE, verb)
        at += 1 if await screen.dialog(form) else -1
    return (typed["name"][:200], _results(typed, ship, condition)) if at > 0 else None


def _pages(ship: Ship, condition: Condition) -> Iterator[_Page]:
    axes, units = ship.axes, words.force_units(ship)
    datums = {key or "moulded": label for key, label in _DATUMS.items() if key != "_mark" or ship.draft_marks_x_m}
    yield _Page(
        "drafts",
        [
            Field("name", "Name"),
            Field("displacement_t", "Displacement", hint="t"),
            Field("lcg_m", "LCG", hint=f"m {axes.x_words}"),
            Field("datum", "The drafts are", choices=datums),
            Field("aft", "Draft aft", hint="m"),
            Field("mid", "Draft amidships", hint="m"),
            Field("fore", "Draft forward", hint="m"),
            Field("trim_by_stern_m", "Trim", hint=f"m, positive by the {'stern' if axes.trim_sign > 0 else 'head'}"),
            Field("heel_to_starboard_deg", "Heel", hint=f"°, {axes.y_words}"),
        ],
    )
    heights = {
        "kg_m": "KG, solid",
        "kg_fluid_m": "KG, fluid",
        "km_m": "KM",
        "free_surface_correction_m": "Free-surface correction",
    }
    yield _Page("GM", [Field(key, label, hint="m") for key, label in (heights | {"gm_fluid_m": "GM, fluid"}).items()])
    if curves := known(ship.cross_curves):
        levers = [
            Field(f"gz-{angle}", f"GZ at {angle}°", hint="m")
            for angle in range(10, 61, 10)
            if angle <= curves.angles_deg[-1]
        ]
        yield _Page("GZ", levers + [Field(key, label, hint="m·rad") for key, label in _AREAS.items()])
    frames = _frames(ship, condition)
    for start in range(0, len(frames), FRAMES_A_PAGE):
        for load, title, unit, positive in (
            ("shear", "shear force", units.force, "with more weight than buoyancy aft"),
            ("bending", "bending moment", units.moment, "when she hogs"),
        ):
            own = list(enumerate(frames))[start : start + FRAMES_A_PAGE]
            fields = [Field(f"{load}-{at}", f"Frame {frame}", hint=unit) for at, frame in own]
            if not start:
                signs = {"same": positive, "other": "the other way"}
                fields.insert(0, Field(f"sign-{load}", "It is positive", choices=signs))
            yield _Page(title, fields)


def _frames(ship: Ship, condition: Condition) -> tuple[str, ...]:
    limits = ship.strength_limits.get(condition.service)
    return limits.frames if limits and known(ship.buoyancy) else ()


def _results(texts: Mapping[str, str], ship: Ship, condition: Condition) -> KnownResults:
    """What was typed, in the program's own axes."""
    axes, units, found = ship.axes, words.force_units(ship), dict[str, Any]()
    converters = {"lcg_m": axes.x_in, "trim_by_stern_m": axes.trim, "heel_to_starboard_deg": axes.y}
    for key, text in texts.items():
        if not text.strip() or key in ("name", "datum") or key.startswith("sign-"):
            continue
        kind, _, which = key.partition("-")
        with field_named(key):
            value = parse.in_unit("t" if kind in ("shear", "bending", "displacement_t") else "m", text)
        if kind in ("shear", "bending"):
            name = f"{kind}_{(units.force if kind == 'shear' else units.moment).replace('·', '').lower()}"
            sign = -1 if texts[f"sign-{kind}"] == "other" else 1
            found.setdefault(name, {})[_frames(ship, condition)[int(which)]] = sign * value
        elif kind == "gz" or key in _AREAS:
            found.setdefault("gz_m" if kind == "gz" else "checks", {})[which if kind == "gz" else key] = value
        elif key in ("aft", "mid", "fore"):
            found[f"draft_{key}{texts['datum'].replace('moulded', '')}_m"] = value
        else:
            found[key] = round(converters[key](value), 6) if key in converters else value
    return validate(KnownResults, found)
