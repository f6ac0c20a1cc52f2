"""Errors whose messages can be shown to an officer as they are."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager


class LoadmasterError(Exception):
    """Input that cannot be used. The message names the place, the cause and the fix."""

    @property
    def lines(self) -> list[str]:
        """The message, with a line for each problem if it has several."""
        return [str(self)]


class EntryError(LoadmasterError):
    """A wrong value under one key. The console shows `problem` alone, since its cursor marks the place."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(key, problem)
        self.key = key
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.key}: {self.problem}" if self.key else self.problem


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Put the name of the file in front of any `EntryError` raised inside."""
    try:
        yield
    except EntryError as error:
        raise LoadmasterError(f"{source}: {error}") from None


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the known name nearest to `word`, or else lists them."""
    import difflib  # only a mistake pays for this import

    names = {name.casefold(): name for name in known}
    if not names:
        return "There are none."
    typed = word.casefold()[:100]
    nearest = difflib.get_close_matches(typed, names, n=1) or [name for name in names if name.startswith(typed)]
    if nearest:
        return f'Did you mean "{names[nearest[0]]}"?'
    listed = list(names.values())
    return f"Choose from: {', '.join(listed[:20])}{', …' if len(listed) > 20 else '.'}"


def some(names: Sequence[str], most: int = 4) -> str:
    """The first few names as a phrase, like "A, B, C and 5 more"."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
