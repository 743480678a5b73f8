"""What the reader of a map must know of the value at one of its points."""

from __future__ import annotations

from enum import Enum, auto

from ..notice import Names, Notice


class PointStatus(Enum):
    IN_DOUBT = auto()
    LOW_COVERAGE = auto()
    LOWER_BOUND = auto()
    MAY_BE_SHALLOWER = auto()
    NOT_REACHED = auto()
    NOT_FOUNDED = auto()
    FORMATION_ABSENT = auto()
    FORMATION_NOT_REACHED = auto()

    def notice(self, names: Names) -> Notice:
        """For all the points that have this status."""
        return {
            PointStatus.IN_DOUBT: Notice.note("points_in_doubt", "The value is in doubt at {names}.", names=names),
            PointStatus.LOW_COVERAGE: Notice.note("low_coverage", "The coverage is low at {names}.", names=names),
            PointStatus.LOWER_BOUND: Notice.note(
                "lower_bound", "The value is only a lower bound at {names}, and is used as it stands.", names=names
            ),
            PointStatus.MAY_BE_SHALLOWER: Notice.note(
                "may_be_shallower", "The strong ground may be shallower than is shown at {names}.", names=names
            ),
            PointStatus.NOT_REACHED: Notice.note(
                "strength_not_reached",
                "The strong ground is not reached at {names}. It is deeper there than the other points suggest, or "
                "absent.",
                names=names,
            ),
            PointStatus.NOT_FOUNDED: Notice.note(
                "points_not_founded",
                "The ground at {names} may be much worse than the other points suggest: the founding level gives no "
                "value there.",
                names=names,
            ),
            PointStatus.FORMATION_ABSENT: Notice.note(
                "formation_absent",
                "The formation is absent at {names}. Near there, the map shows ground that may not exist.",
                names=names,
            ),
            PointStatus.FORMATION_NOT_REACHED: Notice.note(
                "formation_not_reached",
                "The boring ends too high to give a value at {names}. The map there comes from the other points, and "
                "may show the formation too shallow.",
                names=names,
            ),
        }[self]
