"""A key for a cache that compares objects by identity."""

from collections.abc import Sequence
from typing import Generic, TypeVar

T = TypeVar("T")


class Same(Generic[T]):
    """Equal to another only if it holds the very same objects, in order. They must be ones that cannot change.

    That is far quicker than comparing thousands of records by value. It keeps them alive, so no id is used again.
    """

    def __init__(self, objects: Sequence[T]) -> None:
        self.objects, self._ids = objects, tuple(map(id, objects))

    def __hash__(self) -> int:
        return hash(self._ids)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and self._ids == other._ids
