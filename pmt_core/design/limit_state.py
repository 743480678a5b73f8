"""The limit state that a load belongs to."""

from ..language import marked
from ..model.enumerations import Term


class LimitState(Term):
    """The values are those of an output's field. The piles' tables of factors are in this order."""

    ULS = marked("ULS, fundamental")
    ACCIDENTAL = marked("ULS, accidental")
    CHARACTERISTIC = marked("SLS, characteristic")
    PERMANENT = marked("SLS, quasi-permanent")

    @property
    def is_ultimate(self) -> bool:
        return self in (LimitState.ULS, LimitState.ACCIDENTAL)
