"""Sending one ship, or one condition with its ship, as a single file; and proving that it gives the same results."""

import math
from datetime import datetime
from pathlib import Path

from loadmaster.evaluation import evaluate
from loadmaster.files.backup.archive import Contents, Sent, Source, write_archive
from loadmaster.files.backup.backup import files_under, require_backup_path
from loadmaster.files.locations import file_stem, find_condition, installed_ships, ship_conditions
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.store.conditions import load_condition
from loadmaster.files.user_folder import locked
from loadmaster.formats.toml_file import toml_text
from loadmaster.model.condition import Condition
from loadmaster.model.errors import LoadmasterError, some
from loadmaster.model.result import Result
from loadmaster.model.ship import Ship

FIGURES = ("displacement_t", "kg_m", "gm_fluid_m", "draft_aft_m", "draft_fore_m", "heel_to_starboard_deg")
SAME_WITHIN = 0.0005
"""Half the last digit that a report prints."""


def send(path: Path, ship: Ship, condition: Condition | None, time: datetime) -> Contents:
    """Writes an archive that `restore` takes."""
    require_backup_path(path, for_sending=True)
    name = ship.folder.resolve().name
    with locked():
        own = {key: file for key, file in files_under(ship.folder) if not key.startswith("replaced/")}
        copy = load_ship(ship.folder)  # as the other end will read her
        if copy.sha256 != ship.sha256:
            raise LoadmasterError(f"The data of {ship.name} has changed since she was opened. Open her again.")
        sources: dict[str, Source] = {f"ships/{name}/{key}": file for key, file in own.items()}
        if condition is None:
            return write_archive(path, sources, time, Sent(ship=name))
        stem = file_stem(condition.name)
        stem += "-sent" * (stem in ship_conditions(ship.folder))
        sources[f"conditions/{name}/{stem}.toml"] = toml_text(condition).encode("utf-8")
        return write_archive(path, sources, time, _results(name, stem, evaluate(copy, condition)))


def compare_results(sent: Sent) -> tuple[bool, str]:
    """Whether a condition that was just restored gives the sender's results here, with a sentence that says so."""
    ship = load_ship(_installed(sent.ship))
    if sent.condition is None:
        return True, f"{ship.name} is installed as {sent.ship}."
    result = evaluate(ship, load_condition(find_condition(ship.folder, sent.condition, by_name_only=True)))
    here = _results(sent.ship, sent.condition, result)
    differing = [
        key
        for key in FIGURES
        if not math.isclose(here.figures.get(key, math.inf), sent.figures.get(key, math.inf), abs_tol=SAME_WITHIN)
    ]
    differing += ["the verdict"] * (here.verdict != sent.verdict) + ["the checks"] * (here.failing != sent.failing)
    subject = f"{ship.name}, {sent.condition}: {result.verdict.upper()}"
    if differing:
        return False, f"✗ {subject}. It differs from the sender's in {some(differing, 8)}. Use the same version."
    return True, f"✓ {subject}, with the same results as the sender had."


def _installed(name: str) -> Path:
    if name not in (ships := installed_ships()):
        raise LoadmasterError(f'The file was to hold the ship "{name}", but does not. Ask for it to be sent again.')
    return ships[name]


def _results(ship: str, condition: str, result: Result) -> Sent:
    figures = {key: value for key in FIGURES if (value := getattr(result, key)) is not None}
    failing = tuple(check.id for check in result.checks if check.status == "fail")
    return Sent(ship=ship, condition=condition, verdict=result.verdict, failing=failing, figures=figures)
