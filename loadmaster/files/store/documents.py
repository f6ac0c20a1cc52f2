"""Plans, draft surveys and inclining tests: finding, reading and saving them."""

import os
from pathlib import Path
from typing import TypeVar

from loadmaster.files.locations import files_in, find_among, find_condition
from loadmaster.files.store.conditions import load_condition
from loadmaster.files.user_folder import data_folder
from loadmaster.formats.text_files import read_text, write_atomically
from loadmaster.formats.toml_file import read_toml, toml_text
from loadmaster.model.condition import Condition
from loadmaster.model.errors import LoadmasterError, naming
from loadmaster.model.plan import Plan
from loadmaster.model.survey import Inclining, Survey

Document = Plan | Survey | Inclining
Kind = TypeVar("Kind", bound=Document)

FOLDERS: dict[type[Document], str] = {Plan: "plans", Survey: "surveys", Inclining: "inclinings"}


def own_folder(kind: type[Document], ship_folder: Path) -> Path:
    """The folder for the user's own documents of this kind. It is never inside the ship's folder."""
    return data_folder() / FOLDERS[kind] / ship_folder.resolve().name


def listed(kind: type[Document], ship_folder: Path) -> tuple[dict[str, Path], dict[str, Path]]:
    """The paths, by name, of the documents that came with the ship, and of the user's own."""
    return files_in(ship_folder / FOLDERS[kind]), files_in(own_folder(kind, ship_folder))


def find(kind: type[Document], ship_folder: Path, name: str) -> Path:
    return find_among(listed(kind, ship_folder), name, f"one of this ship's {FOLDERS[kind]}")


def load(kind: type[Kind], path: Path) -> Kind:
    return read_toml(path, kind, name=path.stem[:200])


def save(document: Document, path: Path) -> None:
    with naming(path):
        text = toml_text(document, terse=True)
    write_atomically(path, text.encode("utf-8"))


def start_condition(plan: Plan, path: Path, ship_folder: Path) -> Condition:
    """The condition from which a plan starts.

    A file beside the plan comes before a condition of the same name. The current folder is never searched.
    """
    if plan.condition is not None or plan.start is None:
        return plan.condition or Condition()
    beside = (path.parent / name for name in (plan.start.replace("\\", "/"), f"{plan.start}.toml"))
    try:
        file = next((each for each in beside if os.path.isfile(each) and not each.samefile(path)), None)  # noqa: PTH113
        return load_condition(file or find_condition(ship_folder, plan.start, by_name_only=True))
    except LoadmasterError as error:
        raise LoadmasterError(f"{path}: start: {error}") from None


def matches_file(path: Path, document: Document) -> bool:
    """Whether a file is exactly as `save` would write this document: with no comment, and no change by anyone else."""
    try:
        return read_text(path) == toml_text(document, terse=True)
    except LoadmasterError:
        return False
