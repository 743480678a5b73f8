"""The order of the work: dig to just under each anchor, stress it, and dig on."""

from __future__ import annotations

from dataclasses import dataclass

from ...notice import Phrase, phrase
from .wall import Anchor, Wall


@dataclass(frozen=True)
class Stage:
    number: int
    depth: float
    """Of the excavation (m)."""
    anchors: tuple[Anchor, ...]
    """Those that were locked before this stage, and are springs in it."""
    stressed: Anchor | None = None
    """It is a force in this stage."""

    @property
    def work(self) -> Phrase:
        if self.stressed:
            return phrase("Stress anchor {number}", number=self.stressed.number)
        return phrase("Dig to {depth:.4g} m", depth=self.depth)


def stages_of(wall: Wall) -> list[Stage]:
    """An anchor with no preload is only locked, which moves nothing and needs no stage."""
    stages: list[Stage] = []
    anchors = tuple(sorted(wall.anchors, key=lambda anchor: anchor.depth))
    for index, anchor in enumerate((*anchors, None)):
        depth = min(wall.height, anchor.depth + wall.overdig) if anchor else wall.height
        if not stages or depth > stages[-1].depth:
            stages.append(Stage(len(stages) + 1, depth, anchors[:index]))
        if anchor and anchor.preload:
            stages.append(Stage(len(stages) + 1, depth, anchors[:index], anchor))
    return stages


def digs_of(wall: Wall) -> list[Stage]:
    """The stages in which ground is taken away. The last reaches the full height."""
    return [stage for stage in stages_of(wall) if stage.stressed is None]
