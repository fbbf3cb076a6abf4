"""The type of a `map` that may work on several items at once."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

T = TypeVar("T")
R = TypeVar("R")

LOT = 40  # items of one group that a process takes at a time: an ordinary assembly has fewer joints


class Each(Protocol):
    """A map over items that may share the work among processes."""

    def __call__(self, work: Callable[[T], R], items: Sequence[T], size: Callable[[T], int] = ...) -> list[R]:
        """The items of the greatest `size` are begun first."""


def one_by_one(work: Callable[[T], R], items: Sequence[T], size: Callable[[T], int] = lambda _: 0) -> list[R]:
    """Do the work on each item in this process."""
    return [work(item) for item in items]


def each_of_groups(each: Each, work: Callable[[int, int], R], sizes: Sequence[int]) -> list[list[R]]:
    """Return `work(group, item)` for the items of groups of these sizes. A large group is shared out in lots."""
    lots = [
        (group, range(start, min(start + LOT, size)))
        for group, size in enumerate(sizes)
        for start in range(0, size, LOT)
    ]
    done = each(lambda lot: [work(lot[0], item) for item in lot[1]], lots, lambda lot: len(lot[1]))
    results: list[list[R]] = [[] for _ in sizes]
    for (group, _), own in zip(lots, done, strict=True):
        results[group] += own
    return results
