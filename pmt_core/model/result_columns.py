"""Which quantity each attribute of a result, and of the values derived from it, is shown as."""

from .. import quantities as q

MAIN = {
    "modulus": q.MODULUS,
    "limit_pressure": q.LIMIT_PRESSURE,
    "net_limit_pressure": q.NET_LIMIT_PRESSURE,
    "creep_pressure": q.CREEP_PRESSURE,
    "net_creep_pressure": q.NET_CREEP_PRESSURE,
    "at_rest_pressure": q.AT_REST_PRESSURE,
}
LOWER_BOUNDS = {
    "modulus_is_lower_bound": q.MODULUS_IS_LOWER_BOUND,
    "limit_is_lower_bound": q.LIMIT_IS_LOWER_BOUND,
    "creep_is_lower_bound": q.CREEP_IS_LOWER_BOUND,
}
DETAILS = {
    "elastic_start": q.ELASTIC_START,
    "elastic_end": q.ELASTIC_END,
    "contact_pressure": q.CONTACT_PRESSURE,
    "limit_method": q.LIMIT_METHOD,
    "reciprocal_limit": q.RECIPROCAL_LIMIT,
    "hyperbola_limit": q.HYPERBOLA_LIMIT,
    "log_volume_limit": q.LOG_VOLUME_LIMIT,
    "unload_modulus": q.UNLOAD_MODULUS,
    "reload_modulus": q.RELOAD_MODULUS,
    "creep_exponent": q.CREEP_EXPONENT,
}
DERIVED = {
    "modulus_ratio": q.MODULUS_RATIO,
    "strength_ratio": q.STRENGTH_RATIO,
    "k0": q.K0,
    "alpha": q.ALPHA,
    "baud_gambin_alpha": q.BAUD_GAMBIN_ALPHA,
    "young_modulus": q.YOUNG_MODULUS,
    "shear_modulus": q.SHEAR_MODULUS,
    "undrained_strength": q.UNDRAINED_STRENGTH,
    "undrained_strength_by_factor": q.UNDRAINED_STRENGTH_BY_FACTOR,
    "friction_angle": q.FRICTION_ANGLE,
    "consistency": q.CONSISTENCY,
    "soil_hint": q.SOIL_HINT,
    "blow_count": q.BLOW_COUNT,
    "cone_resistance": q.CONE_RESISTANCE,
    "menard_cone_resistance": q.MENARD_CONE_RESISTANCE,
    "is_self_bearing": q.IS_SELF_BEARING,
    "yearly_settlement": q.YEARLY_SETTLEMENT,
}
