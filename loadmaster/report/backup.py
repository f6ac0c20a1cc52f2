"""What a backup holds, and what a restore would change."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from loadmaster.files.backup.archive import Contents
from loadmaster.files.backup.restore import Changes
from loadmaster.files.user_folder import data_folder
from loadmaster.report import words
from loadmaster.report.section import Section


def written(path: Path, contents: Contents) -> str:
    """The sentence that ends a backup."""
    size = f"{_files(len(contents.files))}, {max(path.stat().st_size / 1e6, 0.1):.1f} MB"
    advice = "The office opens it with Ctrl+K, Restore." if contents.sent else "Keep it on another disk."
    return f"Wrote and checked {path}: {size}. {advice}"


def restore_sections(changes: Changes) -> list[Section]:
    """The preview. Every file that would be replaced is named; those that would be added are counted by folder."""
    contents, same = changes.contents, len(changes.contents.files) - len(changes.added) - len(changes.replaced)
    about = [
        ("Made", f"{words.timestamp(contents.time)}, by {contents.program}. Every checksum is right."),
        ("Holds", _holds(contents)),
        ("Unchanged", f"{_files(same)} of the backup, and " * bool(same) + "whatever else you have"),
    ]
    replaced = [
        ("!" * (yours > entry.modified), f"{entry.path}" + ": yours is newer" * (yours > entry.modified))
        for entry, yours in changes.replaced
    ]
    aside = [("!", f"{name}: the backup of this ship does not have it") for name in changes.set_aside]
    added = [(str(count), folder) for folder, count in _by_folder(entry.path for entry in changes.added).items()]
    return [
        Section("The backup", "ll", (), about),
        Section("To be replaced", "ll", (), replaced + aside, f"Your copies are kept in {data_folder() / 'replaced'}"),
        Section("Files to be added", "rl", (), added),
    ]


def restored(changes: Changes, kept: Path | None) -> str:
    """The sentence that ends a restore."""
    if changes.is_empty:
        return "You already have every file of this backup."
    new = _files(len(changes.added) + len(changes.replaced))
    return f"Restored {new}." + f" The old ones are kept in {kept}" * bool(kept)


def _holds(contents: Contents) -> str:
    sent = contents.sent
    if sent is None:
        return f"A whole folder: {_files(len(contents.files))}"
    return f"The ship {sent.ship}" + f", and her condition {sent.condition}" * bool(sent.condition)


def _by_folder(paths: Iterable[str]) -> Counter[str]:
    return Counter("/".join(path.split("/")[:-1][:2]) or path for path in paths)


def _files(count: int) -> str:
    return f"{count} file{'s' * (count != 1)}"
