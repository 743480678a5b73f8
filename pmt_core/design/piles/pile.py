"""A pile's type and section. Lengths are in m, areas in m² and unit weights in kN/m³."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from ...errors import CalculationError
from ...language import tr
from ...quantities import piles as pq
from ..limits import require
from .kinds import (
    DRIVEN_CAST,
    GROUTED,
    H_PILES,
    OPEN_SECTIONS,
    OPEN_TUBE,
    STEEL,
    UNGROUTED_MICROPILES,
    PileType,
    Section,
)

USUAL_STEEL_THICKNESS = 0.012
CONCRETE_WEIGHT, STEEL_WEIGHT = 25.0, 77.0
MICROPILE_DIAMETER = 0.3
"""A grouted pile that is thinner is a micropile."""
USUAL_SOCKET_WIDTHS, USUAL_SOCKET = 3, 1.5
"""A pile usually enters its bearing layer this far, in widths and in m: whichever is the less."""
EXPANDED_AREA = 1.05
"""A driven cast pile has an expanded base if the area entered is over this many times its shaft's."""
_CATEGORIES = {Section.TUBE: (OPEN_TUBE,), Section.H: H_PILES, Section.BARRETTE: (1, 2, 5)}
_VIBRATED = (12, 13, 14, 16)


@dataclass(frozen=True)
class Pile:
    """`width` is a diameter, a side, the width of an H's flanges or a barrette's thickness."""

    kind: PileType
    width: float
    section: Section = Section.ROUND
    breadth: float | None = None
    """An H's depth, or a barrette's length in plan."""
    given_thickness: float | None = None
    given_area: float | None = None
    given_perimeter: float | None = None
    given_material_area: float | None = None
    given_unit_weight: float | None = None
    is_vibrated: bool = False
    boring_technique: PileType | None = None
    """How a micropile of type I or II is bored."""
    expanded_diameter: float | None = None
    """That of a base which is rammed out, as a Franki pile's is."""

    def __post_init__(self) -> None:
        require(pq.DIAMETER, self.width, 0.05, 10)
        if self.section is Section.BARRETTE:
            require(pq.BREADTH, self.breadth, self.width, 100)
        elif self.section is Section.H:
            require(pq.BREADTH, self.breadth, 0.05, 10, optional=True)
        elif self.breadth is not None:
            raise CalculationError(tr("A second side is given, but the section is neither an H nor a barrette."))
        if self.is_steel:
            require(pq.STEEL_THICKNESS, self.steel_thickness, 0.001, min(self.sides) / 2)
        require(pq.TIP_AREA, self.given_area, 1e-4, 1000, optional=True)
        require(pq.PERIMETER, self.given_perimeter, 0.05, 250, optional=True)
        require(pq.MATERIAL_AREA, self.given_material_area, 1e-5, 1000, optional=True)
        require(pq.PILE_UNIT_WEIGHT, self.given_unit_weight, 0, 100, optional=True)
        if self.kind.category not in (allowed := _CATEGORIES.get(self.section, (self.kind.category,))):
            raise CalculationError(
                tr(
                    'The section "{section}" does not go with the type "{pile}". Its categories are: {categories}.',
                    section=self.section.label,
                    pile=self.kind.label,
                    categories=", ".join(map(str, allowed)),
                )
            )
        if self.is_vibrated and self.kind.category not in _VIBRATED:
            raise CalculationError(tr("Only the steel piles of categories 12, 13, 14 and 16 are driven by vibration."))
        require(pq.EXPANDED_DIAMETER, self.expanded_diameter, self.width + 0.01, 10, optional=True)
        if self.expanded_diameter and self.given_area:
            raise CalculationError(tr("Give the diameter of an expanded base or the area of the tip, not both."))
        is_plain = self.section is Section.ROUND and self.kind.category not in OPEN_SECTIONS and not self.is_micropile
        if self.expanded_diameter and not is_plain:
            raise CalculationError(tr("A pile with an expanded base is round and closed, and is no micropile."))

    @property
    def is_round(self) -> bool:
        return self.section in (Section.ROUND, Section.TUBE)

    @property
    def is_steel(self) -> bool:
        return self.kind.category in STEEL

    @property
    def is_micropile(self) -> bool:
        category = self.kind.category
        return category in UNGROUTED_MICROPILES or (category in GROUTED and self.width < MICROPILE_DIAMETER)

    @property
    def sides(self) -> tuple[float, float]:
        return self.width, self.breadth or self.width

    @property
    def aspect_ratio(self) -> float:
        """B/L of a barrette, from 0 for a wall to 1. Other sections count as square."""
        return self.sides[0] / self.sides[1] if self.section is Section.BARRETTE else 1.0

    @property
    def usual_socket(self) -> float:
        return min(USUAL_SOCKET_WIDTHS * self.width, USUAL_SOCKET)

    @property
    def steel_thickness(self) -> float:
        return USUAL_STEEL_THICKNESS if self.given_thickness is None else self.given_thickness

    @cached_property
    def area(self) -> float:
        """The area of the tip."""
        if self.expanded_diameter:
            return math.pi / 4 * self.expanded_diameter**2
        return self.given_area or self.enclosed_area

    @property
    def enclosed_area(self) -> float:
        """The area that the shaft's section encloses."""
        return math.prod(self.sides) * (math.pi / 4 if self.is_round else 1)

    @property
    def has_expanded_base(self) -> bool:
        is_implied = self.kind.category == DRIVEN_CAST and self.area > EXPANDED_AREA * self.enclosed_area
        return bool(self.expanded_diameter) or is_implied

    @property
    def base_width(self) -> float:
        return self.width * math.sqrt(self.area / self.enclosed_area) if self.has_expanded_base else self.width

    @cached_property
    def outline(self) -> float:
        """The perimeter that encloses the section."""
        return math.pi * self.width if self.is_round else 2 * sum(self.sides)

    @cached_property
    def perimeter(self) -> float:
        """The perimeter in contact with the ground: the outside of a tube, and all round the steel of an H."""
        between_flanges = 2 * (self.width - self.steel_thickness) if self.section is Section.H else 0.0
        return self.given_perimeter or self.outline + between_flanges

    @cached_property
    def diameter(self) -> float:
        """The equivalent diameter, 4A/P of the enclosing shape. FHWA eq. 70."""
        width, breadth = self.sides
        return 2 * width * breadth / (width + breadth)

    @cached_property
    def material_area(self) -> float:
        if self.given_material_area or not self.is_steel:
            return self.given_material_area or (self.enclosed_area if self.has_expanded_base else self.area)
        (width, breadth), thickness = self.sides, self.steel_thickness
        if self.section is Section.H:
            return thickness * (2 * width + breadth - 2 * thickness)
        return (math.pi if self.is_round else 4) * thickness * (width - thickness)

    @property
    def shape_formulas(self) -> tuple[str, str]:
        """How `area` and `perimeter` are found, for a note."""
        area, perimeter = {
            Section.SQUARE: ("B^2", "4B"),
            Section.H: ("B·B′", "4B + 2B′ − 2t"),
            Section.BARRETTE: ("B·B′", "2(B + B′)"),
        }.get(self.section, ("π·B^2/4", "π·B"))
        area = "π·B_b^2/4" if self.expanded_diameter else area
        return tr("as entered") if self.given_area else area, tr("as entered") if self.given_perimeter else perimeter

    @property
    def material_formula(self) -> str:
        """How `material_area` is found, for a note."""
        if self.given_material_area:
            return tr("as entered")
        if not self.is_steel:
            return ("π·B^2/4" if self.is_round else "B^2") if self.has_expanded_base else "A_b"
        formula = "t(2B + B′ − 2t)" if self.section is Section.H else "π·t(B − t)" if self.is_round else "4t(B − t)"
        return tr("{formula}, with t = {thickness:g} mm", formula=formula, thickness=1000 * self.steel_thickness)

    @property
    def unit_weight(self) -> float:
        if self.given_unit_weight is None:
            return STEEL_WEIGHT if self.is_steel else CONCRETE_WEIGHT
        return self.given_unit_weight
