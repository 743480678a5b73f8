"""The search for a footing's least width."""

from __future__ import annotations

from ....design.footings.sizing import SizedFooting, pressure_chart
from ....figures.footing_charts import draw_pressure_chart
from ....ground.profile import GroundProfile
from ....language import tr
from ..calculation_note import CalculationNote, value_text
from .footing import explain_footing


def explain_sizing(note: CalculationNote, profile: GroundProfile, sized: SizedFooting) -> None:
    note.subheading(tr("Allowable pressure against width"))
    caption = tr("A width passes where the pressure applied lies under both limits.")
    if sized.sizing.case.loading.service:
        caption = tr(
            "The pressure applied must lie under the limit of bearing capacity, and that in service under the limit "
            "of settlement. Bearing capacity in service is checked too, and is not drawn."
        )
    loading = sized.sizing.case.loading
    if loading.is_eccentric or loading.is_inclined or any(loading.service_eccentricities):
        caption = f"{caption} {tr('Eccentricity and sliding are checked too, and are not drawn.')}"
    note.chart(caption, draw_pressure_chart, pressure_chart(profile, sized), sized.width, height=3.2)
    failing = sized.failing
    if sized.width is not None:
        note.paragraph(tr("The least width that passes is {width:g} m. Its calculation follows.", width=sized.width))
    if failing is not None and failing.checks:
        worst = max(failing.checks, key=lambda check: check.utilisation)
        note.paragraph(
            tr(
                "A width of {width:g} m fails. {check}: {value} against {limit}.",
                width=failing.case.footing.width,
                check=worst.title,
                value=f"{value_text(worst.quantity, worst.demand)} {worst.quantity.unit}".strip(),
                limit=value_text(worst.quantity, worst.limit),
            )
        )
    if shown := sized.design or failing:
        explain_footing(note, profile, shown)
