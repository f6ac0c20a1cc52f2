"""The open condition: its result, its history and its file."""

import asyncio
import contextlib
from collections import deque
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from loadmaster.evaluation import add_damage_cases, evaluate_deferring_damage, is_pending
from loadmaster.files.locations import (
    file_stem,
    is_protected,
    path_from_stored,
    saved_folder,
    ship_conditions,
    stored_path,
)
from loadmaster.files.store.conditions import keep_a_copy, load_condition, save_condition
from loadmaster.files.store.recovery import UnsavedWork
from loadmaster.files.user_folder import locked
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError, LoadmasterError, naming
from loadmaster.model.result import Result
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import Unknown
from loadmaster.rules.rule_sets import required_gm

UNDO_STEPS = 500


class ChangedOnDiskError(LoadmasterError):
    """Saving would replace something that the officer has not seen."""


class Spot(NamedTuple):
    """The cell in which an edit was made."""

    page: str
    row: tuple[str, str]
    column: str


class Change(NamedTuple):
    """What an edit is called, with the results before and after it if it changed anything."""

    label: str
    results: tuple[Result, Result] | None = None
    spot: Spot | None = None
    """Where an edit that is undone or redone was made."""


class Step(NamedTuple):
    condition: Condition
    label: str
    spot: Spot | None


class Session:
    """The open condition, with its result, its undo history and its file.

    The result is always for the present condition: an edit that cannot be evaluated is not made.
    Damage cases are deferred, so the verdict is incomplete until `whole_result` has calculated them.
    """

    def __init__(self, ship: Ship, condition: Condition, path: Path | None = None) -> None:
        self.ship = ship
        self.path = path
        self.result = evaluate_deferring_damage(ship, condition)
        self.stored = condition
        """The condition as it was last read or saved."""
        self.locked: set[str] = set()
        """Tanks that advice is to leave alone. They are no part of the condition."""
        self.is_live = False
        """Whether its tanks follow her gauges."""
        self._calculating = asyncio.Lock()
        self._undo: deque[Step] = deque(maxlen=UNDO_STEPS)
        self._redo: deque[Step] = deque()

    @classmethod
    def open(cls, ship: Ship, path: Path) -> "Session":
        condition = load_condition(path)
        with naming(path):
            return cls(ship, condition, path.absolute())

    @classmethod
    def first(cls, ship: Ship) -> "Session":
        """The first of her own conditions that can be read, or else an empty one."""
        for path in ship_conditions(ship.folder).values():
            with contextlib.suppress(LoadmasterError):
                return cls.open(ship, path)
        return cls.empty(ship)

    @classmethod
    def empty(cls, ship: Ship) -> "Session":
        return cls(ship, Condition(name="New condition", ship=ship.name))

    @property
    def condition(self) -> Condition:
        return self.result.figures.condition

    @property
    def history(self) -> list[Condition]:
        """The conditions that undo can reach, oldest first, and then the present one."""
        return [*(step.condition for step in self._undo), self.condition]

    @property
    def unsaved(self) -> bool:
        return self.condition != self.stored

    @property
    def protected(self) -> bool:
        """Whether its file is the ship's own or a signed record, so that changes can only be saved as a copy."""
        return self.path is not None and (is_protected(self.path) or self.stored.approved is not None)

    @property
    def unsaved_work(self) -> UnsavedWork | None:
        if not self.unsaved:
            return None
        return UnsavedWork(
            ship_folder=stored_path(self.ship.folder),
            file=None if self.path is None else stored_path(self.path),
            time=datetime.now().astimezone(),
            condition=self.condition,
            stored=self.stored,
        )

    @classmethod
    def recovered(cls, ship: Ship, work: UnsavedWork) -> "Session":
        """A session with recovered work. One undo goes back to what was last saved."""
        session = cls(ship, work.stored, path_from_stored(work.file) if work.file else None)
        session.apply(work.condition, "the recovered work")
        return session

    def apply(self, condition: Condition, label: str, spot: Spot | None = None) -> Change:
        """Makes an edit, and says what it changed."""
        before = self.condition
        if condition == before:
            return Change(label)
        summary = self._change_to(condition, label)
        self._undo.append(Step(before, label, spot))
        self._redo.clear()
        return summary

    async def whole_result(self) -> Result:
        """The result with her damage cases. They are calculated in another thread, and again if she is edited."""
        async with self._calculating:
            while is_pending(asked := self.result):
                done = await asyncio.to_thread(_with_damage_cases, asked)
                self.result = done if self.result is asked else self.result
        return self.result

    def follow(self, result: Result) -> None:
        """Takes new readings of her gauges. They are no edit: they cannot be undone, and need no saving."""
        was_saved, self.result = not self.unsaved, result
        self.stored = self.condition if was_saved else self.stored

    def use(self, ship: Ship) -> None:
        """Changes to the ship's new data. Earlier conditions may not fit it, so the undo history is cleared."""
        self.result, self.ship = evaluate_deferring_damage(ship, self.condition), ship
        self._undo.clear()
        self._redo.clear()

    def mark_outdated(self, reason: str) -> None:
        """Stops every check from passing, when her files have changed and cannot be read again."""
        self.use(replace(self.ship, outdated=Unknown(reason)))

    def undo(self) -> Change:
        return self._undo_or_redo(self._undo, self._redo, "Undid") if self._undo else Change("Nothing to undo")

    def redo(self) -> Change:
        return self._undo_or_redo(self._redo, self._undo, "Redid") if self._redo else Change("Nothing to redo")

    def save(self, overwrite: bool = False) -> None:
        """Saves the condition to the file that it came from."""
        if self.path is None or self.protected:
            raise LoadmasterError("This condition has no file of its own yet. Save it under a name.")
        if not self.path.parent.is_dir():
            raise LoadmasterError(f"The folder {self.path.parent} cannot be found.")
        with locked():
            if self._changed_on_disk(self.path):
                if not overwrite:
                    raise ChangedOnDiskError(f"{self.path.name} was changed by someone else after you opened it.")
                keep_a_copy(self.path, self.ship.folder)
            save_condition(self.condition, self.path)
        self.stored = self.condition

    def save_as(self, name: str, overwrite: bool = False, folder: Path | None = None) -> None:
        """Saves the condition under a new name, in the user's folder unless another is given."""
        path = path_for(self.ship, name, folder)
        copy_keys = as_a_copy(self.ship, self.condition, name)
        condition = self.condition.model_copy(update=copy_keys)
        with locked():
            if path.exists():
                if not overwrite:
                    raise ChangedOnDiskError(f"There is already a condition saved as {path.name}.")
                keep_a_copy(path, self.ship.folder)
            save_condition(condition, path)
        self.path, self.stored, self.result = path, condition, evaluate_deferring_damage(self.ship, condition)
        for steps in (self._undo, self._redo):  # undoing an edit must not undo the name
            for index, step in enumerate(list(steps)):
                steps[index] = step._replace(condition=step.condition.model_copy(update=copy_keys))

    def _undo_or_redo(self, source: deque[Step], target: deque[Step], verb: str) -> Change:
        condition, label, spot = source.pop()
        if self.is_live:  # its readings are old, until they are taken again
            held = (
                each if each.state != "live" else each.model_copy(update={"state": "stale"})
                for each in condition.gauges
            )
            condition = condition.model_copy(update={"gauges": tuple(held)})
        target.append(Step(self.condition, label, spot))
        return self._change_to(condition, f"{verb} {label}")._replace(spot=spot)

    def _change_to(self, condition: Condition, label: str) -> Change:
        before, self.result = self.result, evaluate_deferring_damage(self.ship, condition)
        return Change(label, (before, self.result))

    def _changed_on_disk(self, path: Path) -> bool:
        try:
            return path.exists() and load_condition(path) != self.stored
        except LoadmasterError:
            return True


def _with_damage_cases(result: Result) -> Result:
    required_gm((result := add_damage_cases(result)).figures)  # which is remembered, and would hold up the next repaint
    return result


def as_a_copy(ship: Ship, condition: Condition, name: str) -> dict[str, object]:
    """The keys that change when a condition is saved under a new name. A copy is not a test condition, nor signed."""
    return {"name": name.strip(), "ship": condition.ship or ship.name} | dict.fromkeys(
        ("approved", "regression", "signature")
    )


def path_for(ship: Ship, name: str, folder: Path | None = None) -> Path:
    """The file in which a condition of this name is saved."""
    if not name.strip():
        raise EntryError("", "Give the condition a name.")
    if file_stem(name) in ship_conditions(ship.folder):
        raise EntryError("", "One of the ship's own conditions has that name. Choose another.")
    path = (folder or saved_folder(ship.folder)).absolute() / f"{file_stem(name)}.toml"
    if is_protected(path):
        raise EntryError("", "That folder holds a ship's own data or signed records. Choose another.")
    return path
