"""Which rule gave a settlement, and what another would give where the ground is near the limit between them."""

from __future__ import annotations

import math
from dataclasses import replace

from ...notice import Amount, Notice
from ...quantities import footings as f
from .response import Response
from .settlement import DOUBTFUL, NOTABLE, WORKING_SAFETY, fails_instead, step_notices
from .soft_layers import LEAST_CONTRAST, SoftLayer, Treatment, depth_ranges
from .thin_layer import LEAST_THICKNESS

FIRM_GROUND_RATIO = 1.25
"""Where the rule for a thin layer applies in full, the whole of B/2 must give over this multiple to earn a notice."""


def rule_notices(
    response: Response, net_pressure: float, limit: float | None = None, is_loaded: bool = True
) -> list[Notice]:
    """Under a net pressure in kPa. A pass within `limit` (m) is in doubt where another rule would fail it."""
    settlement, notices = response.settlement(net_pressure), _thin_layer_notices(response, net_pressure)
    if not 0 < settlement < math.inf:
        return notices
    parts = [*response.basic.parts, *(one.part for layer in response.thin_layers for one in layer.sublayers)]
    stepped = response.beyond_steps().settlement(net_pressure)
    return [
        *notices,
        *_buried_layer_notices(response, net_pressure, limit),
        *_narrow_footing_notices(response, net_pressure, limit),
        *_no_firm_ground_notices(response, net_pressure, limit),
        *step_notices(sorted(parts, key=lambda part: part.top), settlement, stepped, limit, is_loaded),
    ]


def other_settlement(notice: Notice) -> float | None:
    """The settlement (m) by another rule, if the notice gives one."""
    amount = notice.values.get("settlement")
    return amount.value if isinstance(amount, Amount) else None


def _buried_layer_notices(response: Response, net_pressure: float, limit: float | None) -> list[Notice]:
    if not response.may_have_soft_layers:
        return []
    notices = [
        Notice.note(
            "soft_layer_treated_apart",
            "The soft layer from {top:.3g} to {base:.3g} m is also treated apart, and the greater settlement is kept.",
            top=top,
            base=base,
        )
        for top, base in depth_ranges(response.soft_layers)
    ]
    if response.treatment is Treatment.USUAL:
        notices = [*_nearly_buried_notices(response, net_pressure, limit), *notices]
    other = replace(response, treatment=Treatment.BOTTOMLESS_TOO)
    settlement, greater = response.settlement(net_pressure), other.settlement(net_pressure)
    fails = fails_instead(settlement, greater, limit)
    if greater <= NOTABLE * settlement and not fails:
        return notices
    if response.treatment is Treatment.NONE:
        notice = Notice.doubt(
            "buried_soft_layer",
            "Treat the soft layers apart. One lies under stiffer ground, and the settlement may reach {settlement}.",
            settlement=_amount(greater),
        )
    else:
        notice = Notice.doubt(
            "buried_soft_layer",
            "Drill to firm ground under the soft ground that begins at {depth:.3g} m. With none, it is not fully "
            "treated as a buried soft layer, which would give {settlement}.",
            depth=_added(response, other)[0].top,
            settlement=_amount(greater),
        )
    return [notice.doubt_if(fails or greater >= DOUBTFUL * settlement), *notices]


def _nearly_buried_notices(response: Response, net_pressure: float, limit: float | None) -> list[Notice]:
    """Ground that is only twice as soft is ordinary, so it is a doubt only if it counts in part, or fails a pass."""
    other = replace(response, treatment=Treatment.NEARLY_SOFT_TOO)
    settlement, greater = response.settlement(net_pressure), other.settlement(net_pressure)
    fails = fails_instead(settlement, greater, limit)
    if greater <= NOTABLE * settlement and not fails:
        return []
    added = _added(response, other)
    notice = Notice.note(
        "nearly_buried_soft_layer",
        "Review the moduli between {top:.3g} and {base:.3g} m. That ground is nearly a buried soft layer. Treated as "
        "one in full, it gives {settlement}.",
        top=added[0].top,
        base=added[-1].base,
        settlement=_amount(greater),
    )
    counts = any(one.hard_modulus > LEAST_CONTRAST * one.modulus for one in added)
    return [notice.doubt_if(fails or (counts and greater >= DOUBTFUL * settlement))]


def _added(response: Response, other: Response) -> list[SoftLayer]:
    """The layers of which the other treatment takes more."""
    shares = {layer.top: layer.share for layer in response.soft_layers}
    return [one for one in other.soft_layers if one.share > shares.get(one.top, 0.0)] or list(other.soft_layers)


def _thin_layer_notices(response: Response, net_pressure: float) -> list[Notice]:
    thin, general, notices = response.thin(net_pressure), response.general(net_pressure), []
    if thin is None:
        return []
    if thin.settlement is None:
        return [
            Notice.doubt(
                "soft_layer_fails",
                "The pressure exceeds the ultimate capacity of the soft layer, so there is no settlement.",
            )
        ]
    if thin.settlement <= general:
        return []
    footing = response.basic.footing
    if thin.is_carried_forward:
        notices.append(
            Notice.note(
                "thin_layer_carried_forward",
                "The soft ground, down to {depth:.3g} m, is thicker than half the width. It is taken to settle no less "
                "than a layer of that thickness, which gives {thin}. Ménard's general formula gives {general}.",
                depth=thin.firm_depth,
                thin=_amount(thin.settlement),
                general=_amount(general),
            )
        )
    else:
        notices.append(
            Notice.note(
                "thin_layer_governs",
                "The soft layer on the firm ground at {depth:.3g} m gives {thin} by the rule for a thin layer. "
                "Ménard's general formula gives {general}.",
                depth=thin.firm_depth,
                thin=_amount(thin.settlement),
                general=_amount(general),
            )
        )
    if thin.base - footing.depth > footing.width / 2 + LEAST_THICKNESS:
        notices.append(
            Notice.note(
                "soft_layer_too_thick",
                "The soft layer is thicker than half the width, which is beyond the rule for thin layers.",
            )
        )
    if thin.safety is not None and thin.safety < WORKING_SAFETY:
        notices.append(
            Notice.note(
                "soft_layer_low_safety",
                "The soft layer has a safety of only {safety:.2f}, under the usual 3.",
                safety=thin.safety,
            )
        )
    if response.reloading:
        notices.append(
            Notice.note(
                "soft_layer_reloading_left_out",
                "The thin soft layer is taken to be on first loading, despite the excavation.",
            )
        )
    return notices


def _narrow_footing_notices(response: Response, net_pressure: float, limit: float | None) -> list[Notice]:
    """For a layer that is within the rule in every way, under a footing that is too narrow for it to apply in full."""
    layers = [one for one in response.thin_layers if one.contrast_weight == 1 and not one.is_carried_forward]
    if not layers or layers[0].width_weight == 1:
        return []
    layer = replace(layers[0], width_weight=1.0, net_pressure=net_pressure)
    if layer.settlement is None:
        return [
            Notice.doubt(
                "thin_soft_layer",
                "Put the base on the firm ground at {depth:.3g} m. The pressure may crush the soft ground above it.",
                depth=layer.firm_depth,
            )
        ]
    settlement, greater = response.settlement(net_pressure), layer.settlement
    fails = fails_instead(settlement, greater, limit)
    if greater <= NOTABLE * settlement and not fails:
        return []
    notice = Notice.doubt(
        "thin_soft_layer",
        "Put the base on the firm ground at {depth:.3g} m, or allow for {settlement}. The soft ground above it settles "
        "that much by the rule for a thin layer, which is meant for wider foundations.",
        depth=layer.firm_depth,
        settlement=_amount(greater),
    )
    return [notice.doubt_if(fails or greater >= DOUBTFUL * settlement)]


def _no_firm_ground_notices(response: Response, net_pressure: float, limit: float | None) -> list[Notice]:
    """No rule joins the two formulas, which differ by up to five times under a wide raft on deep soft ground."""
    if response.thickest_layer is None:
        return []
    layer, settlement = response.thickest_layer.under(net_pressure), response.settlement(net_pressure)
    greater = layer.raised(response.general(net_pressure))
    if math.isinf(greater):
        return [
            Notice.doubt(
                "upper_ground_overloaded",
                "Check the ground down to {depth:.3g} m on its own. As a thin layer, it would fail under the pressure.",
                depth=layer.limit_pressure.base if layer.limit_pressure else layer.base,
            )
        ]
    thin, fails = response.thin(net_pressure), fails_instead(settlement, greater, limit)
    if thin and thin.contrast_weight == 1 and greater <= FIRM_GROUND_RATIO * settlement:
        return []
    is_fading = thin is not None and thin.contrast_weight < 1
    if greater <= (1.0 if is_fading else NOTABLE) * settlement and not fails:
        return []
    notice = Notice.note(
        "nearly_thin_soft_layer",
        "Allow for {settlement}, or confirm by another method. The ground down to {depth:.3g} m would settle that much "
        "by the rule for a thin layer, which applies in full only over ground that is four times stiffer.",
        depth=layer.base,
        settlement=_amount(greater),
    )
    return [notice.doubt_if(fails)]


def _amount(settlement: float) -> Amount:
    return Amount(f.SETTLEMENT, settlement)
