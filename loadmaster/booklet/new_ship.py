"""Creating a ship: the questions to ask, and the folder that is made from the answers."""

import contextlib
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from loadmaster.booklet.importing.origins_and_signs import ORIGINS, POSITIVE_DIRECTIONS
from loadmaster.files.locations import file_stem, installed_ships, require_own_ship
from loadmaster.files.ship.schemas import KN_PATTERN, SCHEMAS
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.files.user_folder import data_folder
from loadmaster.formats.text_files import write_atomically
from loadmaster.formats.toml_file import FORMAT
from loadmaster.model import parse
from loadmaster.model.axes import Conventions
from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.model.fields import Record
from loadmaster.model.ship import LoadLine, Particulars
from loadmaster.model.validation import validate
from loadmaster.rules.rule_sets import LISTED

_PARTS: dict[str, type[Record]] = {"particulars": Particulars, "load_line": LoadLine, "conventions": Conventions}
_YES_OR_NO = {"yes": "Yes", "no": "No"}

_LESS_USUAL = ("tank_gauges", "shifting_moments", "buoyancy", "slots")
"""The tables of which a new ship gets no blank."""


class Prompt(NamedTuple):
    """One question about a new ship."""

    key: str
    """Its id. With dashes for underscores, it is also the command's option."""
    place: str
    """The table and key in ship.toml that it sets, or the rule set that it switches on."""
    label: str
    hint: str = ""
    choices: Mapping[str, str] | None = None
    default: str | None = None
    """The default answer: None if it must be answered, and "" if it may be left blank."""


class Step(NamedTuple):
    """One page of questions."""

    title: str
    note: str
    prompts: tuple[Prompt, ...]


STEPS = (
    Step(
        "Main particulars",
        "From the first pages of her stability booklet.",
        (
            Prompt("name", "name", "Ship's name"),
            Prompt("lpp", "particulars.lpp_m", "Length between perpendiculars", "m"),
            Prompt("breadth", "particulars.breadth_m", "Breadth, moulded", "m"),
            Prompt("depth", "particulars.depth_m", "Depth, moulded", "m"),
            Prompt("summer", "load_line.summer_m", "Summer draft, moulded", "m, or blank", default=""),
            Prompt("keel", "particulars.keel_thickness_m", "Thickness of the keel", "m, or blank", default=""),
        ),
    ),
    Step(
        "Origin and signs",
        "See the booklet's sign convention. In the hydrostatic table, an LCB near half her"
        " length is measured from a perpendicular. An LCB near zero is measured from midships.",
        (
            Prompt("x_origin", "conventions.x_origin", "LCB and LCG are measured", choices=ORIGINS),
            Prompt("x_positive", "conventions.x_positive", "Along the ship", choices=POSITIVE_DIRECTIONS["x"]),
            Prompt("y_positive", "conventions.y_positive", "Across the ship", choices=POSITIVE_DIRECTIONS["y"]),
            Prompt("trim_positive", "conventions.trim_positive", "Trim is", choices=POSITIVE_DIRECTIONS["trim"]),
            Prompt("density", "conventions.table_density_t_m3", "Water density of the tables", "t/m³", default="1.025"),
            Prompt(
                "assumed_kg", "conventions.cross_curves_kg_m", "Cross curves assume a KG of", "m; 0 for KN", default="0"
            ),
        ),
    ),
    Step(
        "Lightship",
        "From the inclining report. Use the origin and signs that you just gave.",
        (
            Prompt("lightship", "lightship.mass_t", "Lightship mass", "t"),
            Prompt("lcg", "lightship.lcg_m", "Lightship LCG", "m"),
            Prompt("tcg", "lightship.tcg_m", "Lightship TCG", "m; 0 on the centreline"),
            Prompt("vcg", "lightship.vcg_m", "Lightship VCG", "m above the baseline"),
        ),
    ),
    Step(
        "Criteria in the booklet",
        "The general stability criteria and the load line are always checked. If you are not sure, answer yes."
        " No condition can then pass until you add the table for that check.",
        (
            Prompt("weather", "weather", "Severe wind and rolling criterion", choices=_YES_OR_NO, default="yes"),
            Prompt("limit_curve", "limit-curve", "Maximum KG or minimum GM curve", choices=_YES_OR_NO, default="yes"),
            Prompt("strength", "strength", "Limits on shear and bending", choices=_YES_OR_NO, default="yes"),
        ),
    ),
)
PROMPTS = {prompt.key: prompt for step in STEPS for prompt in step.prompts}


def ship_data(answers: Mapping[str, str]) -> dict[str, Any]:
    """The contents of ship.toml, from the answers so far. A wrong answer raises `EntryError` with its prompt's key."""
    rules = {"general", "load-line", *(PROMPTS[key].place for key, text in answers.items() if text == "yes")}
    data: dict[str, Any] = {"name": "", "rules": [name for name in LISTED if name in rules]}
    for key, text in answers.items():
        prompt = PROMPTS[key]
        table, _, name = prompt.place.rpartition(".")
        try:
            value = _value(prompt, text.strip())
        except EntryError as error:
            raise EntryError(key, error.problem) from None
        if value is not None and prompt.choices is not _YES_OR_NO:
            (data.setdefault(table, {}) if table else data)[name] = value
    try:
        if "lightship" in data:
            validate(ShipFile, data)
        for name in filter(data.__contains__, _PARTS):
            validate(_PARTS[name], data[name])
    except EntryError as error:
        words = f"{error.key} {error.problem}"
        keys = (key for key, each in PROMPTS.items() if "." in each.place and each.place.partition(".")[2] in words)
        raise EntryError(next(keys, ""), error.problem) from None
    return data


def folder_for(name: str, folder: Path | None = None) -> Path:
    """The folder for a new ship: `folder` if given, else one among the installed ships. Raises if it is in use."""
    if folder is None and file_stem(name) in installed_ships():
        raise EntryError("name", f'A ship is already installed as "{file_stem(name)}". Choose another name.')
    folder = folder or data_folder() / "ships" / file_stem(name)
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise LoadmasterError(f"{folder}: already exists, and is not an empty folder. Choose another.")
    require_own_ship(folder)
    return folder


def start_ship(answers: Mapping[str, str], folder: Path | None = None) -> Path:
    """Creates a ship's folder, with ship.toml and blank tables, and returns it."""
    data = ship_data(answers)
    folder = folder_for(data["name"], folder)
    was_there = folder.exists()
    try:
        for name, schema in SCHEMAS.items():
            angles = [f"kn_{angle}" for angle in (5, 10, 15, 20, 30, 40, 50, 60) if schema.pattern == KN_PATTERN]
            header = [need.partition("|")[0] for need in schema.required] + angles + list(schema.optional[:4])
            if not schema.sparse and name not in _LESS_USUAL:
                write_atomically(folder / f"{name}.csv", ",".join(header).encode() + b"\n")
        write_atomically(folder / "ship.toml", tomli_w.dumps({"format": FORMAT} | data).encode("utf-8"))
    except LoadmasterError:
        shutil.rmtree(folder, ignore_errors=True)
        with contextlib.suppress(OSError):
            if was_there:
                folder.mkdir()
        raise
    return folder


def _value(prompt: Prompt, text: str) -> str | float | None:
    if not text:
        if prompt.default == "":
            return None
        if prompt.choices or prompt.key == "name":
            raise EntryError("", "This must be answered.")
    if prompt.choices and text not in prompt.choices:
        raise EntryError("", f"Give {' or '.join(prompt.choices)}.")
    if prompt.choices or prompt.key == "name":
        return text
    return parse.for_key(prompt.place, text)
