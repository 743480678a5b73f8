"""The report's title block, and the ground and the boundary of its maps."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingMultiStepFeedback,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsProcessingUtils,
)

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError, SiteError
from ....pmt_core.language import marked, tr
from ....pmt_core.model.soils import DEFAULT_SOIL, Soil
from ....pmt_core.notice import sentences
from ....pmt_core.quantities.site import OBSTACLE
from ....pmt_core.site.founding import DEFINITION
from ....pmt_core.site.point_status import PointStatus
from ....pmt_core.text import listed
from ...cases.report import FOLLOWED
from ...framework import compat
from ...framework.base import Algorithm
from ...framework.inputs.chosen_ground import crs_of
from ...framework.inputs.founding import USUAL_DEPTH, declare_founding, read_level_raster
from ...framework.inputs.shapes import Shapes
from ...framework.run import Run
from ...project.map_settings import SUBSTRATUM, MapSettings
from ..borings.specific_settlement import SpecificSettlement

if TYPE_CHECKING:
    from ....pmt_core.model.site import Site
    from ....pmt_core.reports.site_report.site_map import Settlements

TITLE_FIELDS = {
    "JOB": marked("Job number"),
    "CLIENT": marked("Client"),
    "REVISION": marked("Revision"),
    "AUTHOR": marked("Author"),
    "CHECKER": marked("Checked by"),
}
FORGET = "-"
LONGEST_FIELD = 300
FOUNDING = ("DEPTH", "LEVEL", "LEVEL_RASTER")


def declare_title_block(algorithm: Algorithm) -> None:
    for name, title in TITLE_FIELDS.items():
        algorithm.add(
            QgsProcessingParameterString(name, tr(title), optional=True),
            tr('For the title block. The site remembers it: empty takes what was last given, and "-" clears it.'),
        )


def read_title_fields(run: Run) -> tuple[dict[str, str], dict[str, str]]:
    """Every field, and those that the site does not yet remember as they are."""
    from ....pmt_core.reports.document.rich_text import unmarked
    from ....pmt_core.store.title_block import read_title_block

    stored = read_title_block(Path(run.text("SITE")))
    typed = {name: text for name in TITLE_FIELDS if (text := " ".join(unmarked(run.text(name)).split()))}
    given = {name: "" if text == FORGET else text for name, text in typed.items()}
    if long := [tr(TITLE_FIELDS[name]) for name, text in given.items() if len(text) > LONGEST_FIELD]:
        raise CalculationError(
            tr("{names}: the title block has room for {most} characters.", names=listed(long), most=LONGEST_FIELD)
        )
    fields = {name: given.get(name, stored.get(name, "")[:LONGEST_FIELD]) for name in TITLE_FIELDS}
    if kept := [f'{tr(TITLE_FIELDS[name])} "{text}"' for name, text in fields.items() if text and name not in given]:
        run.tell(tr("The title block keeps what was last given: {fields}.", fields=listed(kept)))
    return fields, {name: text for name, text in given.items() if text != stored.get(name, "")}


def remember_title_fields(run: Run, fields: dict[str, str]) -> None:
    from ....pmt_core.store.title_block import store_title_block

    try:
        if fields:
            store_title_block(Path(run.text("SITE")), fields)
    except SiteError as error:
        run.warn(tr("The report is written, but the site cannot remember its title block. {reason}", reason=error))


def declare_maps(algorithm: Algorithm) -> None:
    declare_founding(algorithm)
    for definition in map(algorithm.parameterDefinition, FOUNDING):
        definition.setFlags(definition.flags() | compat.ADVANCED | compat.OPTIONAL)
    depth = algorithm.parameterDefinition("DEPTH")
    depth.setDefaultValue(None)
    depth.setHelp(tr("With no depth and no level, the report takes those of the project's maps, or else 1 m deep."))
    soils = [soil.label.capitalize() for soil in Soil]
    algorithm.add(
        QgsProcessingParameterEnum("DEFAULT_SOIL", tr("Soil where none is logged"), soils, optional=True),
        tr("Empty takes that of the project's maps, or else silt."),
        advanced=True,
    )
    for name, title in zip(SUBSTRATUM, (tr("Substratum: depth (m)"), tr("Substratum: modulus (MPa)"))):
        algorithm.add(
            QgsProcessingParameterNumber(name, title, compat.DOUBLE, optional=True, minValue=0.001),
            tr("Give both the depth and the modulus. Empty takes the substratum of the project's maps, if any."),
            advanced=True,
        )
    algorithm.add(
        QgsProcessingParameterFeatureSource("BOUNDARY", tr("Boundary"), [compat.POLYGON_SOURCE], optional=True),
        tr("Polygons to which the maps are clipped. Empty takes the boundary of the project's contours, if any."),
        advanced=True,
    )
    algorithm.add(
        QgsProcessingParameterBoolean("AS_PROJECT", tr("Follow the project's maps"), True),
        tr("Turn it off, and the title, the ground and the boundary of the maps are only those that you give here."),
        advanced=True,
    )
    followed = QgsProcessingParameterString(FOLLOWED, tr("Left to the project"), optional=True)
    followed.setFlags(followed.flags() | compat.HIDDEN)
    algorithm.add(followed, tr("The report sets it, so that an update knows which parameters follow the project."))


def left_to_project(run: Run) -> list[str]:
    """The parameters of the maps that were left empty. Those that give one thing go together."""
    groups = (["DEFAULT_SOIL"], SUBSTRATUM, ["BOUNDARY"], FOUNDING)
    return [name for names in groups if not any(map(run.has, names)) for name in names]


def taken_from_project(run: Run, settings: MapSettings, left: Sequence[str]) -> dict[str, Any]:
    """Those of the parameters `left` that the project's maps have."""
    if settings.boundary_warning and "BOUNDARY" in left:
        run.warn(settings.boundary_warning)
    own = Run(run.algorithm, {"DEPTH": USUAL_DEPTH, **settings.parameters}, run.context, run.feedback)
    if "DEPTH" not in left and _founding(own) != _founding(run):
        run.warn(
            tr(
                'The report and the layer "{layer}" have different founding levels, so their values differ. The '
                "report's is among its advanced parameters.",
                layer=settings.layer,
            )
        )
    return {name: settings.parameters[name] for name in left if settings.parameters.get(name, "") != ""}


def _founding(run: Run) -> tuple[str, float | None]:
    name = next((name for name in ("LEVEL_RASTER", "LEVEL") if run.has(name)), "DEPTH")
    return name, None if name == "LEVEL_RASTER" else run.number(name)


def read_settlements(run: Run, site: Site, units: q.UnitSystem, followed: str) -> Settlements:
    """They come from the algorithm that maps them. `followed` names the layer whose settings were taken, if any."""
    from ....pmt_core.reports.site_report.site_map import BoringSettlement, Settlements

    read_level_raster(run)
    if sum(map(run.has, SUBSTRATUM)) == 1:
        raise CalculationError(tr("A substratum needs both its depth and its modulus."))
    outlines, boundary = None, None
    if run.has("BOUNDARY"):
        shapes = Shapes(run, "BOUNDARY", crs_of(site))
        run.warn_all(sentences(shapes.notices))
        outlines, boundary = [outline for _, outline in shapes.outlines()], shapes.source.sourceName()
    soil = list(Soil)[run.choice("DEFAULT_SOIL")] if run.has("DEFAULT_SOIL") else DEFAULT_SOIL
    settings = _settings_in_words(run, soil, boundary, units, followed)
    parameters = {**run.parameters, "DEFAULT_SOIL": list(Soil).index(soil), "OUTPUT": "memory:"}
    parameters["DEPTH"] = run.number("DEPTH") if run.has("DEPTH") else USUAL_DEPTH
    try:
        made = SpecificSettlement.as_step(parameters, run.context, QgsProcessingMultiStepFeedback(20, run.feedback))
    except CalculationError as error:
        lack = tr("There is no specific settlement. {reason}", reason=error)
        run.warn(lack)
        return Settlements({}, lack)
    run.tell(settings)
    points = QgsProcessingUtils.mapLayerFromString(made.results["OUTPUT"], run.context)
    found, founded = {}, ""
    for point in points.getFeatures():
        row = dict(zip(points.fields().names(), map(compat.python_value, point.attributes())))
        millimetres, founded = row[q.SPECIFIC_SETTLEMENT.field], row[q.FOUNDED.field]
        found[row[q.BORING.field]] = BoringSettlement(
            None if millimetres is None else millimetres * q.SPECIFIC_SETTLEMENT.size,
            row[q.COVERAGE.field],
            bool(row[q.LOW_COVERAGE.field]),
            bool(row[q.IN_DOUBT.field]),
            row[q.WARNINGS.field] or "",
            (PointStatus.NOT_FOUNDED,) if row[OBSTACLE.field] else (),
        )
    return Settlements(found, tr(DEFINITION, level=founded), settings, outlines)


def _settings_in_words(run: Run, soil: Soil, boundary: str | None, units: q.UnitSystem, followed: str) -> str:
    from ....pmt_core.reports.result_words import length_text

    said = [tr("Soil where none is logged: {soil}.", soil=soil.label)]
    if run.has("SUBSTRATUM_DEPTH"):
        depth, modulus = map(run.number, SUBSTRATUM)
        said.append(
            tr(
                "Substratum: {modulus} below {depth}, where there are no tests.",
                modulus=q.MODULUS.in_units(units).text(modulus * q.MODULUS.size),
                depth=length_text(depth, units),
            )
        )
    else:
        said.append(tr("No substratum is assumed."))
    if boundary is None:
        said.append(tr("The maps have no boundary but a margin around the borings."))
    else:
        said.append(tr('The maps are clipped to the boundary "{layer}".', layer=boundary))
    if followed:
        said.append(tr('Unless given for this report, these settings are those of the map "{layer}".', layer=followed))
    return " ".join(said)
