"""How long work reports its progress and learns that it was cancelled."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from .errors import CancelledError

Item = TypeVar("Item")


@dataclass(frozen=True)
class Progress:
    report: Callable[[float], None] = lambda fraction: None
    is_cancelled: Callable[[], bool] = lambda: False

    def reach(self, fraction: float) -> None:
        """Report the share of the work that is done; raise if the user has cancelled."""
        if self.is_cancelled():
            raise CancelledError
        self.report(fraction)

    def part(self, start: float, end: float) -> Progress:
        return Progress(lambda done: self.report(start + done * (end - start)), self.is_cancelled)

    def shared_among(self, items: Collection[Item]) -> Iterator[tuple[Item, Progress]]:
        """Each item, with an equal part."""
        for index, item in enumerate(items):
            self.reach(index / len(items))
            yield item, self.part(index / len(items), (index + 1) / len(items))

    def over(self, items: Sequence[Item]) -> Iterator[Item]:
        stride = max(1, len(items) // 200)
        for index, item in enumerate(items):
            if index % stride == 0:
                self.reach(index / len(items))
            yield item
        self.reach(1.0)


SILENT = Progress()
