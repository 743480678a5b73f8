"""A value from a book, with the way to compute it here. The tests and the manual's validation table share these."""

from collections.abc import Callable
from typing import NamedTuple


class Published(NamedTuple):
    source: str
    quantity: str
    published: float
    unit: str
    compute: Callable[[], float]
    tolerance: float
    """Relative."""
    remark: str = ""
    """Why `published` differs from what the book prints, if it does."""

    def __str__(self):
        return f"{self.source}: {self.quantity}"
