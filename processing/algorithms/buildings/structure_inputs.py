"""What describes a building or a support: each value is a constant, a field, or a constant for a field's gaps."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from qgis.core import QgsProcessingParameterBoolean, QgsProcessingParameterEnum, QgsProcessingParameterField

from ....pmt_core import quantities as q
from ....pmt_core.errors import CalculationError
from ....pmt_core.language import marked, tr
from ....pmt_core.notice import distinct
from ....pmt_core.site.differential import ALLOWABLES, RIGIDITIES
from ....pmt_core.text import listed
from ...framework.base import Algorithm, optional_number
from ...framework.inputs.chosen_ground import profiles_of
from ...framework.inputs.default_soil import declare_default_soil, read_default_soil
from ...framework.inputs.feature_values import FeatureReader, InputSource, field_or_constant, finite_number
from ...framework.inputs.layered_ground import TYPED_PROFILE, declare_typed_profile, grounds_on_model, model_profiles
from ...framework.inputs.shapes import Shapes
from ...framework.run import Run
from ...framework.vector_layers import column_of

if TYPE_CHECKING:
    from ....pmt_core.decisions.explored import ExploredGround
    from ....pmt_core.decisions.structure import Structure
    from ....pmt_core.model.site import Site

GROUND_MODEL = "GROUND_MODEL"
DECISIONS = ("decisions", marked("Decisions"))


class StructureInput(NamedTuple):
    """The parameters `key` and `key`_FIELD, which fill the attribute of a Structure that has their name."""

    key: str
    title: str
    help: str
    """Both are marked, and not yet translated."""
    usual_field: str = ""
    """Read where the user gives neither parameter."""
    size: float | None = None
    """Of a number's unit, in the core's. None for text, which has a constant only if it has `choices`."""
    choices: tuple[str, ...] = ()
    advanced: bool = False
    default: float | None = None

    @property
    def has_constant(self) -> bool:
        return bool(self.size or self.choices)


NAME = StructureInput("NAME", marked("Name"), marked("Names each row and its label."), q.NAME.field, advanced=True)
GROUP = StructureInput(
    "GROUP", marked("Structure"), marked("Only supports with the same value are compared. Empty compares them all.")
)
RIGIDITY = StructureInput(
    "RIGIDITY",
    marked("Rigidity"),
    marked(
        "Low (kn = 0.8), typical (kn = 1.1), stiffened (kn = 1.5). A field holds one of these words, or kn "
        "itself. With none, typical is assumed, with a warning."
    ),
    "rigidity",
    choices=tuple(RIGIDITIES),
)
USE = StructureInput(
    "USE",
    marked("Use"),
    marked(
        "Sets the allowable value: dwelling, fragile partitions (3 mm); dwelling, normal (5 mm); dwelling, flexible "
        'joints (7 mm); industrial, weak infill (8 mm); industrial, no infill (15 mm). With none, "dwelling, normal" '
        "is assumed, with a warning."
    ),
    q.USE.field,
    choices=tuple(ALLOWABLES),
)
ALLOWABLE = StructureInput(
    "ALLOWABLE",
    marked("Allowable differential settlement (mm)"),
    marked("Over 10 m, in place of the use's. An ordinary industrial frame needs it."),
    size=q.ALLOWABLE.size,
    advanced=True,
)
FOUNDATION = (
    StructureInput(
        "PRESSURE",
        marked("Bearing pressure (kPa)"),
        marked("The service pressure on the footing's base. The weight of the ground removed is taken off it."),
        q.PRESSURE.field,
        1.0,
    ),
    StructureInput("WIDTH", marked("Footing's width (m)"), marked("Its shorter side."), q.FOOTING_WIDTH.field, 1.0),
    StructureInput(
        "LENGTH",
        marked("Footing's length (m)"),
        marked("With none, it is a strip."),
        q.FOOTING_LENGTH.field,
        1.0,
        advanced=True,
    ),
    StructureInput(
        "DEPTH",
        marked("Founding depth (m)"),
        marked("Below the ground at each boring. With none, it is 1 m."),
        q.FOUNDING_DEPTH.field,
        1.0,
        default=1.0,
    ),
    StructureInput(
        "SETTLEMENT",
        marked("Known settlement (mm)"),
        marked("Used in place of the footing's, which then needs no pressure or size."),
        size=q.SETTLEMENT.size,
        advanced=True,
    ),
)


def usual_fields(inputs: Sequence[StructureInput]) -> list[str]:
    return [one.usual_field for one in inputs if one.usual_field and one is not NAME]


def declare_structures(algorithm: Algorithm, layer: str, inputs: Sequence[StructureInput]) -> None:
    for one in inputs:
        title, help_text = tr(one.title), tr(one.help)
        if one.choices:
            titles = [tr(choice).capitalize() for choice in one.choices]
            algorithm.add(QgsProcessingParameterEnum(one.key, title, titles, optional=True), help_text, one.advanced)
        elif one.size:
            algorithm.add(optional_number(one.key, title), help_text, one.advanced)
        if one.has_constant:
            help_text = tr("A value for each feature. The constant fills its empty cells.")
            if one.usual_field:
                help_text += " " + tr(
                    'With neither, a field named "{field}" is read if there is one.', field=one.usual_field
                )
        field = QgsProcessingParameterField(
            f"{one.key}_FIELD", tr("{title}: field", title=title), None, layer, optional=True
        )
        algorithm.add(field, help_text, one.advanced)
    declare_default_soil(algorithm, tr("The soil sets α, and the weights of the specific settlement."))


def declare_layered_ground(algorithm: Algorithm) -> None:
    algorithm.add(
        QgsProcessingParameterBoolean(GROUND_MODEL, tr("Settle on the ground model"), False, True),
        tr("The footing settles on the formations at its place, with their retained values, and not on the borings."),
    )
    declare_typed_profile(
        algorithm, tr("The name of a profile that is typed in the site, on which the footing settles.")
    )


def is_on_layers(run: Run) -> bool:
    return run.switch(GROUND_MODEL) or bool(run.text(TYPED_PROFILE).strip())


def settled(run: Run, site: Site, structures: Sequence[Structure], over_footprint: bool) -> Sequence[Structure]:
    """With their settlements on the ground model or the typed profile, if the run asks for either."""
    from ....pmt_core.decisions.explored import FAR
    from ....pmt_core.decisions.on_layers import settled_on_layers
    from ....pmt_core.decisions.siting import on_typed
    from ....pmt_core.formations.profiles import typed_ground, typed_profile_named

    if not is_on_layers(run):
        return structures
    soil, progress = read_default_soil(run), run.spend(0.3)
    if (name := run.text(TYPED_PROFILE)).strip():
        find = partial(on_typed, typed_ground(site, typed_profile_named(site, name), default_soil=soil))
        return settled_on_layers(structures, lambda points: [find] * len(points), False, progress)
    grounds = grounds_on_model(model_profiles(run, site, FAR, default_soil=soil))
    return settled_on_layers(structures, grounds, over_footprint, progress)


def ground_cells(run: Run, structure: Structure) -> dict[q.Quantity, Any]:
    return {q.GROUND_USED: structure.ground} if is_on_layers(run) else {}


def read_ground(run: Run, site: Site, bandwidth: float | None = None) -> ExploredGround:
    """The ground that the chosen borings explore."""
    from ....pmt_core.decisions.explored import ExploredGround

    profiles = list(profiles_of(site, run.progress.part(0, 0.2), default_soil=read_default_soil(run)))
    ground = ExploredGround(profiles, site.crs_wkt or "", bandwidth)
    if ground.left_out:
        run.warn(tr("Left out, with no position or no usable modulus: {names}.", names=listed(ground.left_out)))
    return ground


def read_structures(run: Run, shapes: Shapes, inputs: Sequence[StructureInput]) -> list[tuple[Any, Structure]]:
    """Each feature with its description. A value that cannot be read stops only its own feature."""
    from ....pmt_core.decisions.structure import Structure

    sources = [_source_of(run, shapes.source, one) for one in inputs]
    given = {source.key for source in sources if source.expression is not None or source.constant is not None}
    if "SETTLEMENT" not in given and not {"PRESSURE", "WIDTH"} <= given:
        raise CalculationError(tr("Give a bearing pressure and a footing's width, or a known settlement."))
    reader, structures = FeatureReader(sources, shapes.source.fields()), []
    for feature in shapes.some_features():
        values, notices, faults = reader.read(feature)
        described: dict[str, Any] = {"name": tr("feature {id}", id=feature.id()), "outline": None}
        described |= {key.lower(): value for key, value in values.items() if value is not None}
        try:
            described["outline"] = shapes.outline(feature)
        except CalculationError as error:
            faults = (*faults, error)
        structure = Structure(**described, faults=tuple(map(str, faults)), notices=distinct(shapes.notices, notices))
        structures.append((feature, structure))
    return structures


def _source_of(run: Run, layer: Any, one: StructureInput) -> InputSource:
    constant: Any = None
    if one.has_constant and run.has(one.key):
        constant = run.number(one.key) if one.size else one.choices[run.choice(one.key)]
    chosen, usual = run.text(f"{one.key}_FIELD"), one.usual_field if constant is None else ""
    field, has_field = chosen or usual, column_of(layer, chosen, usual) >= 0
    if has_field and not chosen:
        run.tell(tr('{title} is read from the field "{field}".', title=tr(one.title), field=field))
    constant = one.default if constant is None else constant
    parse = partial(_parsed, one, field)
    return field_or_constant(one.key, tr(one.title), field if has_field else None, constant, parse)


def _parsed(one: StructureInput, field: str, cell: Any) -> str | float:
    text = str(cell).strip()
    if one.size is None:
        return text
    if (number := finite_number(text)) is None:
        raise CalculationError(tr('"{text}" in the field "{field}" is not a number.', text=text, field=field))
    return number * one.size


def foundation_cells(structure: Structure) -> dict[q.Quantity, Any]:
    """The inputs, for a row of results. The size of a footing that a known settlement has replaced is left blank."""
    size = {q.FOOTING_WIDTH: structure.width, q.FOOTING_LENGTH: structure.length}
    used = size if structure.settlement is None or structure.ground else dict.fromkeys(size)
    return {q.PRESSURE: structure.pressure, **used, q.FOUNDING_DEPTH: structure.depth}
