"""The type of a `map` that may work on several items at once."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

T = TypeVar("T")
R = TypeVar("R")


class Each(Protocol):
    """A map over items that may share the work among processes."""

    def __call__(self, work: Callable[[T], R], items: Sequence[T], size: Callable[[T], int] = ...) -> list[R]:
        """The items of the greatest `size` are begun first."""


def one_by_one(work: Callable[[T], R], items: Sequence[T], size: Callable[[T], int] = lambda _: 0) -> list[R]:
    """Do the work on each item in this process."""
    return [work(item) for item in items]
