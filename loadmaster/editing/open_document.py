"""The plan, survey or test that is open. Every change is saved at once, so there is nothing to lose."""

from collections.abc import Callable
from itertools import count
from pathlib import Path

from loadmaster.files.locations import file_stem
from loadmaster.files.store import documents
from loadmaster.files.store.documents import Document
from loadmaster.files.user_folder import locked
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.plan import Plan
from loadmaster.model.ship import Ship


class OpenDocument:
    """A document with its undo history. A file from elsewhere is never changed: the first edit makes a copy."""

    def __init__(self, ship: Ship, document: Document, path: Path | None = None) -> None:
        self.ship, self.document, self.path = ship, document, path
        self._earlier: list[Document] = []

    @classmethod
    def open(cls, ship: Ship, kind: type[Document], path: Path) -> "OpenDocument":
        """Reads a document. A plan's starting condition is copied into it, so that it depends on no other file."""
        document = documents.load(kind, path)
        if isinstance(document, Plan):
            start = documents.start_condition(document, path, ship.folder).model_copy(
                update={"approved": None, "regression": None}
            )
            document = document.model_copy(update={"start": None, "condition": start})
        return cls(ship, document, path)

    def save(self, document: Document, check: Callable[[Document], object] = lambda _: None) -> None:
        """Saves a change, unless `check` raises for it. A document that failed `check` before may still be edited."""
        try:
            check(self.document)
        except LoadmasterError:
            pass
        else:
            check(document)
        before = self.document
        self._write(document)
        self._earlier.append(before)

    def write(self) -> None:
        """Saves a new document as it is."""
        self._write(self.document)

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    def undo(self) -> bool:
        if not self.can_undo:
            return False
        self._write(self._earlier[-1])
        self._earlier.pop()
        return True

    @locked()
    def _write(self, document: Document) -> None:
        folder, path = documents.own_folder(type(document), self.ship.folder), self.path
        if path is None or path.parent.resolve() != folder.resolve() or not documents.matches_file(path, self.document):
            names = (f"{file_stem(document.name)}{f'-{number}' * (number > 1)}" for number in count(1))
            taken = {name for home in documents.listed(type(document), self.ship.folder) for name in home}
            path = folder / f"{next(name for name in names if name not in taken)}.toml"
        documents.save(document, path)
        self.document, self.path = document, path
