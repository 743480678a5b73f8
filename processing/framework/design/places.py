"""Where designs are made: at every boring, or at each of a layer's foundations."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from qgis.core import (
    QgsFeature,
    QgsFields,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import tr
from ....pmt_core.model.soils import Soil
from ....pmt_core.notice import Notice
from ....pmt_core.text import listed
from .. import compat
from ..base import Algorithm
from ..inputs.chosen_ground import crs_of, only_chosen, point_of, position_notices, profiles_of, read_whole
from ..inputs.default_soil import declare_default_soil, read_default_soil
from ..inputs.layered_ground import TYPED_PROFILE as TYPED_PROFILE
from ..inputs.layered_ground import declare_typed_profile, grounds_on_model, model_profiles
from ..inputs.shapes import Shapes
from ..run import Run
from ..vector_layers import column_of, name_of
from .inputs import FOUNDATIONS

if TYPE_CHECKING:
    from ....pmt_core.decisions.on_layers import Grounds
    from ....pmt_core.decisions.siting import Candidate
    from ....pmt_core.ground.profile import GroundProfile
    from ....pmt_core.model.site import Boring, Site

    Finder = Callable[[], list[Candidate]]

NEAREST, WORST, INTERPOLATED, MODEL = range(4)
ASSIGNABLE_SOILS = (Soil.CLAY, Soil.SILT, Soil.SAND, Soil.GRAVEL, Soil.CHALK, Soil.MARL, Soil.ROCK)
_ASSIGNED = {"FILL_AS": Soil.FILL, "PEAT_AS": Soil.PEAT}
SOIL_PARAMETERS = ("DEFAULT_SOIL", *_ASSIGNED)
_BORING_FIELDS = {q.BORING.field: str, "ground_level_m": float, "water_depth_m": float}


class Place(NamedTuple):
    name: str
    point: QgsGeometry | None
    """In the site's coordinate system."""
    feature: Any
    """What expressions are evaluated on."""
    candidates: Callable[[], list[Candidate]]
    notices: tuple[Notice, ...] = ()
    sides: Callable[[], tuple[float, float] | None] = lambda: None
    """The width and the length (m) of its footprint. None unless the feature is a polygon."""


def declare_places(algorithm: Algorithm) -> None:
    algorithm.add(
        QgsProcessingParameterFeatureSource(FOUNDATIONS, tr("Foundations"), [compat.ANY_GEOMETRY_SOURCE], None, True),
        tr(
            "Empty designs the same foundation at every boring. With a layer, each feature is designed at its "
            "centre, and the button beside an input takes that input from a field or an expression. Only a raft can "
            "take its size from the shapes."
        ),
    )
    grounds = [
        tr("Nearest boring"),
        tr("Worst boring within the radius"),
        tr("Interpolated profile"),
        tr("Ground model"),
    ]
    algorithm.add(
        QgsProcessingParameterEnum("GROUND", tr("Ground for each foundation"), grounds, False, NEAREST),
        tr(
            "An interpolated profile has the log of the nearest boring, and the geometric mean of the tests of up to "
            "six within the radius, weighted by the inverse square of their distance."
        )
        + " "
        + tr(
            "The ground model gives the formations at that place, with their retained values. It also applies with no "
            "foundations, at each boring."
        ),
    )
    declare_typed_profile(
        algorithm,
        tr("The name of a profile that is typed in the site. It needs no boring, and replaces any other ground."),
    )
    algorithm.add(
        QgsProcessingParameterNumber("RADIUS", tr("Radius (m)"), compat.DOUBLE, 50.0, False, 0.1, 100_000),
        tr("With no boring this close to a foundation's centre, the nearest is used, with a warning."),
    )


def declare_ground(algorithm: Algorithm) -> None:
    algorithm.add(
        QgsProcessingParameterField("NAME_FIELD", tr("Name of each foundation"), None, FOUNDATIONS, optional=True),
        tr('Empty reads a field called "name", if there is one.'),
        advanced=True,
    )
    declare_default_soil(algorithm, tr("Every result that rests on it says so."))
    titles = [soil.label.capitalize() for soil in ASSIGNABLE_SOILS]
    for key, title in zip(_ASSIGNED, (tr("Design fill as"), tr("Design peat as"))):
        algorithm.add(
            QgsProcessingParameterEnum(key, title, titles, optional=True),
            tr("The methods give no bearing factor and no friction in this ground unless you assign it a soil."),
            advanced=True,
        )


class Places:
    LAYERS: ClassVar[tuple[str, ...]] = (FOUNDATIONS,)
    """On a typed profile, the first of these that is given lends its coordinate system to a site that has none."""

    def __init__(self, run: Run, needs_curves: bool, site: Site | None = None) -> None:
        """`site` takes the place of the parameters SITE and BORINGS, if it is read already."""
        self._run = run
        self._whole_site = site or read_whole(run)
        self._site = site or only_chosen(run, self._whole_site)
        self._needs_curves = needs_curves
        self.system = crs_of(self._site)
        self._profile_name = self._typed_name()
        if self._profile_name and not self.system.isValid() and (layers := list(filter(run.has, self.LAYERS))):
            self.system = run.source(layers[0]).sourceCrs()
        if needs_curves and is_on_layers(run):
            from ....pmt_core.ground.layered import no_curves_message

            raise CalculationError(no_curves_message())
        self._shapes = Shapes(run, FOUNDATIONS, self.system) if run.has(FOUNDATIONS) else None
        self.fields = self._shapes.source.fields() if self._shapes else _boring_fields()
        if self._shapes and needs_curves and run.choice("GROUND") == INTERPOLATED:
            raise CalculationError(
                tr("This method needs whole test curves, which are not interpolated. Choose the nearest or the worst.")
            )

    def _typed_name(self) -> str:
        """A site that holds nothing but one typed profile has that for its ground model."""
        name, site = self._run.text(TYPED_PROFILE), self._site
        if not name.strip() and is_on_layers(self._run) and not site.borings and len(site.typed_profiles) == 1:
            return site.typed_profiles[0].name
        return name if name.strip() else ""

    @cached_property
    def system_wkt(self) -> str:
        return self._site.crs_wkt or (self.system.toWkt() if self.system.isValid() else "")

    @property
    def are_on_layers(self) -> bool:
        return is_on_layers(self._run)

    @property
    def are_foundations(self) -> bool:
        return self._shapes is not None

    def titled(self, title: str) -> str:
        """Tells a run on a layer of foundations from one at the borings."""
        return f"{self._shapes.source.sourceName()} · {title}" if self._shapes else title

    def all(self) -> list[Place]:
        run = self._run
        assigned = {soil: ASSIGNABLE_SOILS[run.choice(key)] for key, soil in _ASSIGNED.items() if run.has(key)}
        soils = {"default_soil": read_default_soil(run), "assigned_soils": assigned}
        if self._profile_name:
            return self._on_typed(soils)
        if self.are_on_layers:
            return self._on_model(soils)
        profiles = list(profiles_of(self._site, run.progress.part(0, 0.2), self._needs_curves, **soils))
        if not profiles:
            raise CalculationError(tr("The site has no borings."))
        return self._on_borings(profiles)

    def _on_typed(self, soils: dict[str, Any]) -> list[Place]:
        from ....pmt_core.decisions.siting import on_typed
        from ....pmt_core.formations.profiles import typed_ground, typed_profile_named

        profile = typed_ground(self._site, typed_profile_named(self._site, self._profile_name), **soils)
        find = partial(on_typed, profile)
        if self._shapes:
            return self._foundations(self._shapes, lambda centres: [find] * len(centres), find)
        return [self._at_boring(profile.boring, find)._replace(notices=())]

    def _on_model(self, soils: dict[str, Any]) -> list[Place]:
        from ....pmt_core.decisions.siting import on_model

        radius = self._run.number("RADIUS")
        if self._shapes:
            model = model_profiles(self._run, self._site, radius, **soils)
            return self._foundations(self._shapes, grounds_on_model(model))
        # The chosen borings only say where to design, so that a row is the same whichever others are chosen.
        model = model_profiles(self._run, self._whole_site, radius, **soils)
        grounds = dict(zip((boring.name for boring in self._whole_site.borings), model.at_borings()))
        return [self._at_boring(one, partial(on_model, grounds[one.name], radius)) for one in self._site.borings]

    def _on_borings(self, profiles: list[GroundProfile]) -> list[Place]:
        from ....pmt_core.decisions.siting import Candidate, Siting

        if not self._shapes:
            return [self._at_boring(one.boring, partial(list, [Candidate(one, 0.0, "")])) for one in profiles]
        run = self._run
        siting = Siting(profiles, self._site.crs_wkt or "", run.number("RADIUS"))
        if siting.left_out:
            run.warn(tr("Left out, with no position or no usable test: {names}.", names=listed(siting.left_out)))
        find = (siting.nearest, siting.all_within, siting.interpolated)[run.choice("GROUND")]
        return self._foundations(
            self._shapes, lambda centres: [partial(siting.candidates, find, spot) for spot in siting.spots(centres)]
        )

    def _at_boring(self, boring: Boring, candidates: Finder) -> Place:
        feature = QgsFeature(self.fields)
        feature.setAttributes([boring.name, boring.ground_level, boring.water_depth])
        if (point := point_of(boring)) is not None:
            feature.setGeometry(point)
        return Place(boring.name, point, feature, candidates, position_notices(boring))

    def _foundations(
        self,
        shapes: Shapes,
        finders_at: Grounds,
        unplaced: Finder | None = None,
    ) -> list[Place]:
        """`unplaced` gives the ground of a feature that has no shape, which is otherwise refused."""
        features = shapes.some_features()
        centres = [_centre(shapes, feature) for feature in features]
        finders = iter(finders_at([centre for centre in centres if centre]))
        column = column_of(shapes.source, self._run.text("NAME_FIELD"), q.NAME.field)
        return [
            Place(
                name_of(feature, column),
                QgsGeometry.fromPointXY(QgsPointXY(*centre)) if centre else None,
                feature,
                next(finders) if centre else unplaced or _refuse_unplaced,
                shapes.notices,
                partial(_sides, shapes, feature, centre, self.system_wkt),
            )
            for feature, centre in zip(features, centres)
        ]


def is_on_layers(run: Run) -> bool:
    """Whether the run designs on the ground model or on a typed profile."""
    return run.choice("GROUND") == MODEL or bool(run.text(TYPED_PROFILE).strip())


def _boring_fields() -> QgsFields:
    fields = QgsFields()
    for name, kind in _BORING_FIELDS.items():
        fields.append(compat.field(name, kind))
    return fields


def _centre(shapes: Shapes, feature: Any) -> tuple[float, float] | None:
    try:
        outline = shapes.outline(feature)
    except CalculationError:
        return None
    geometry = QgsGeometry()
    geometry.fromWkb(outline or b"")
    centre = geometry.centroid()
    return None if centre.isEmpty() else (centre.asPoint().x(), centre.asPoint().y())


def _sides(shapes: Shapes, feature: Any, centre: tuple[float, float] | None, system: str) -> tuple[float, float] | None:
    from ....pmt_core.site.plan.frame import Frame
    from ....pmt_core.site.plan.sampling import footprint_sides

    if centre is None:
        return None
    footprint = Frame.around([centre], system).area_within([shapes.outline(feature) or b""])
    return None if footprint.is_empty else footprint_sides(footprint)


def _refuse_unplaced() -> list[Candidate]:
    raise CalculationError(tr("The feature has no shape, or none that converts to the borings' coordinate system."))
