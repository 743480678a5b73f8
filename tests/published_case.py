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


class Origin(NamedTuple):
    """Where an expected value comes from, if it is not as a book prints it.

    Each `published.py` has these in `ORIGINS`, under a case's name, or under a source for all its cases.
    """

    kind: str
    """Its section of the validation page: "quoted" from a public account, "corrected", or "worked" here."""
    printed: str = ""
    """What the book or the account has, if that is not the expected value."""
