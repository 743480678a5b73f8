"""The note of the ground's settlement under fills, slabs and excavations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ... import quantities as q
from ...decisions.ground_settlement.load_verdict import LoadVerdict, WeightedSum
from ...decisions.ground_settlement.site_settlement import Profile, Refused, SiteSettlement
from ...design.classes import SURFACE_FACTOR
from ...design.footings.settlement import yield_factor
from ...design.steps import Step
from ...figures.settlement import draw_plan, draw_profile
from ...ground.slices import slice_at
from ...language import tr
from ...loaded_areas.ground import ModelledGround, SiteGround
from ...quantities import loaded_areas as a
from ...text import plain
from ...verdict import Verdict, greatest_utilisation
from .calculation_note import CalculationNote

SHOWN_SHARE = 0.25
"""A boring's sum is given layer by layer if it has the greatest share, or this one."""


def method_words(ground: SiteGround) -> str:
    if not isinstance(ground, ModelledGround):
        source = tr("The ground is interpolated between the borings, by depth.")
        end = tr("Each boring's sum stops under its last test.")
    else:
        source = tr("The ground is the ground model, with its retained values.")
        end = tr("The sum stops at {depth:.3g} m, under the last test of the deepest boring.", depth=ground.depth)
    if ground.substratum is not None:
        end = tr("The sum stops at the substratum, {depth:g} m deep.", depth=ground.substratum)
    method = tr(
        "The ground is compressed with the modulus EM/α, under Boussinesq's stress from all the loads together."
    )
    return f"{method} {source} {end}"


def left_out_words() -> str:
    return tr(
        "Not counted: the stiffness of a slab, which evens out its settlement; the time that consolidation takes, and "
        "creep; the stability of the slopes; and the compression of the fill itself."
    )


def summary_words(found: SiteSettlement) -> str:
    verdicts = [one.verdict for one in found.verdicts]
    passed, failed = verdicts.count(Verdict.PASS), verdicts.count(Verdict.FAIL)
    others = len(found.rows) - passed - failed
    words = [tr("Pass: {passed}. Fail: {failed}. Not assessed: {others}.", passed=passed, failed=failed, others=others)]
    settled = [one for one in found.verdicts if one.greatest is not None and one.greatest > 0]
    if settled and found.map.failed.is_empty and all(one.greatest is not None for one in found.verdicts):
        worst = max(settled, key=lambda one: one.greatest or 0.0)
        value = a.GREATEST.text(worst.greatest or 0.0)
        words.append(tr('The greatest settlement is {value}, under "{name}".', value=value, name=worst.load.name))
    return " ".join(words)


def explain_site(note: CalculationNote, found: SiteSettlement, most: int) -> None:
    """The summary and the map, and then the calculation of the `most` worst loads."""
    shown = sorted(found.verdicts, key=_severity, reverse=True)[:most]
    profiles = [found.profile_of(one) for one in shown]
    note.heading(tr("Summary"))
    add_summary(note, found, profiles)
    note.left_out(len(found.verdicts) - len(shown))
    for number, (verdict, profile) in enumerate(zip(shown, profiles), 1):
        _explain_load(note, found, verdict, profile, number)


def add_summary(note: CalculationNote, found: SiteSettlement, profiles: Sequence[Profile] = ()) -> None:
    note.paragraph(summary_words(found))
    note.paragraph(method_words(found.site.ground))
    note.paragraph(left_out_words())
    columns = [q.NAME, a.APPLIED, a.GREATEST, a.LEAST, a.DIFFERENTIAL, a.SAFETY, q.UTILISATION, q.VERDICT, q.IN_DOUBT]
    note.rows(columns, map(_summary_row, found.rows))
    note.notices([*found.notices, *(one.notice.about(one.name) for one in found.rows if isinstance(one, Refused))])
    grid = found.map.contours.grid
    height = min(max(0.55 + 4.8 * grid.rows / grid.columns, 2.9), 5.0)
    caption = tr("The settlement of the ground under all the loads together. A heave is negative.")
    note.plot(caption, draw_plan, found, [one.ends for one in profiles], height=height)


def _severity(verdict: LoadVerdict) -> tuple[float, float]:
    return greatest_utilisation(verdict.checks) or 0.0, abs(float(verdict.at_place.compression[0]))


def _summary_row(one: LoadVerdict | Refused) -> list[object]:
    if isinstance(one, Refused):
        return [one.name, *[None] * 6, tr("not designed"), None]
    found = (one.greatest, one.least, one.differential, one.safety, greatest_utilisation(one.checks))
    return [one.load.name, one.load.net_pressure, *found, one.verdict, one.is_in_doubt]


def _explain_load(
    note: CalculationNote, found: SiteSettlement, verdict: LoadVerdict, profile: Profile, number: int
) -> None:
    load, limits = verdict.load, verdict.limits
    note.heading(load.name, new_page=True)
    note.subheading(tr("Inputs"))
    note.steps(
        [
            Step(a.PRESSURE, load.pressure),
            Step(a.HEIGHT, load.height),
            Step(a.SIDE_SLOPE, load.side_slope or None),
            Step(a.UNIT_WEIGHT, load.unit_weight if load.height else None),
            Step(a.SETTLEMENT_LIMIT, limits.settlement),
            Step(a.DIFFERENTIAL_LIMIT, limits.differential),
            Step(a.LEAST_SAFETY, limits.safety_of(load)),
        ]
    )
    if limits.are_for_slab(load):
        note.formula(
            tr(
                "The limits are those of DTU 13.3 for a slab: a settlement of L_1/2000 + 20 mm, with L_1 its shorter "
                "side, and a difference of L_2/2000 + 10 mm between two points L_2 apart."
            )
        )
    note.subheading(tr("Profile {number}, along the worst line", number=number))
    caption = tr("The pressure on the ground, and its settlement, through the two points whose difference governs.")
    note.plot(caption, draw_profile, profile, verdict, height=3.0)
    _explain_sum(note, found, verdict)
    note.subheading(q.WARNINGS.label)
    note.notices(verdict.notices)
    if not verdict.notices:
        note.paragraph(tr("There are none."))
    note.subheading(q.VERDICT.label)
    note.verdict(verdict.checks, verdict.is_in_doubt)


def _explain_sum(note: CalculationNote, found: SiteSettlement, verdict: LoadVerdict) -> None:
    note.subheading(tr("The sum at the worst point"))
    ((east, north),) = found.site.explored.frame.to_layer(verdict.place[None, :])
    note.paragraph(tr("It lies at {east:.9g}; {north:.9g}.", east=_coordinate(east), north=_coordinate(north)))
    is_model, here = isinstance(found.site.ground, ModelledGround), verdict.at_place
    for one in (verdict.sums[0], *(one for one in verdict.sums[1:] if one.weight >= SHOWN_SHARE)):
        if not is_model:
            note.paragraph(tr("On the ground of boring {name}:", name=one.found.profile.boring.name))
        _layers(note, one, is_model)
    if not is_model and (rest := 1 - sum(one.weight for one in verdict.sums)) + len(verdict.sums) > 1.001:
        rows = [(one.found.profile.boring.name, one.weight, one.found.compression) for one in verdict.sums]
        note.paragraph(tr("Each boring's own sum counts by its share:"))
        note.rows([q.BORING, a.SHARE, a.COMPRESSION], [*rows, *[(tr("Others"), rest, None)] * (rest > 0.001)])
    safety, stress = float(here.safety[0]), float(here.stress[0])
    is_checked, factor = safety < 1e6, yield_factor(safety)
    weakest = tr("from {top:.3g} to {base:.3g} m", top=float(here.weak_top[0]), base=float(here.weak_base[0]))
    note.steps(
        [
            Step(replace(a.COMPRESSION, symbol="w_0"), float(here.compression[0]), "Σ α·Δσ·Δz/E", "D.60 §4.4.1"),
            Step(a.WEAK_LIMIT, safety * stress / SURFACE_FACTOR if is_checked else None, weakest),
            Step(a.WEAK_STRESS, stress if is_checked else None),
            Step(a.SAFETY, safety if is_checked else None, f"{plain(SURFACE_FACTOR)}·p_Le*/Δσ", "FHWA §7.5"),
            Step(a.YIELD_FACTOR, factor, "(2/3)·F/(F − 1)" if safety < 3 else "F ≥ 3", "FHWA (64)"),
            Step(a.GROUND_SETTLEMENT, factor and float(here.settlement[0]), "β·w_0", "FHWA (63)"),
            Step(a.SUM_DEPTH, verdict.mean("base")),
            Step(a.STRESS_LEFT, verdict.mean("stress_left")),
            Step(a.AFTER_DIGGING, verdict.after_digging, source="D.60 §4.7"),
            Step(a.LOAD_SAFETY, verdict.safety if verdict.safety and verdict.safety < 0.999 * safety else None),
        ]
    )


def _coordinate(value: float) -> float:
    """To the decimetre, in metres or in degrees."""
    return round(float(value), 1 if abs(value) > 360 else 6)


def _layers(note: CalculationNote, own: WeightedSum, is_model: bool) -> None:
    layers = own.found.layers
    limits = [slice_at(own.found.profile, one.top).limit for one in layers]
    note.columns(
        [
            (q.FROM_DEPTH, [one.top for one in layers]),
            (q.TO_DEPTH, [one.base for one in layers]),
            (q.NAME, [one.piece.layer.name if is_model else None for one in layers]),
            (q.SOIL, [one.piece.soil for one in layers]),
            (a.MODULUS, [one.modulus for one in layers]),
            (q.NET_LIMIT_PRESSURE, [one and one.value for one in limits]),
            (q.ALPHA, [one.alpha for one in layers]),
            (a.STRESS, [one.stress for one in layers]),
            (a.COMPRESSION, [one.compression for one in layers]),
        ]
    )
