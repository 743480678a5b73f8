"""The limit state that a load belongs to."""

from ..language import marked, tr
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

    def words(self, has_ultimate_states: bool) -> str:
        """A method with no ultimate state checks every load against its one safe load."""
        return self.label if has_ultimate_states else tr("safe working load")
