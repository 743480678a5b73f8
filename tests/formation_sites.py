"""Small invented sites whose formations and values are given outright."""

from pressuremeter.pmt_core.model.enumerations import Source
from pressuremeter.pmt_core.model.formations import Span, including_those_named
from pressuremeter.pmt_core.model.result import Result
from pressuremeter.pmt_core.model.site import Boring, PressuremeterTest, Site


def reported_test(depth, modulus, limit, **others):
    """E_M and p_L* are in kPa."""
    return PressuremeterTest(depth, reported=Result(Source.REPORTED, modulus, net_limit_pressure=limit, **others))


def spans_down_to(*layers):
    """From (base, formation) layers."""
    tops = [0.0, *(base for base, _ in layers)]
    return tuple(Span(top, float(base), name) for top, (base, name) in zip(tops, layers))


def boring_through(name, position, *layers, values=None, **others):
    """`layers` are (base, formation). With `values`, which gives each formation (E_M, p_L*), each metre has a test."""
    spans = spans_down_to(*layers)
    depths = [metre + 0.5 for metre in range(int(spans[-1].base))] if values else []
    tests = tuple(reported_test(z, *values[next(one.formation for one in spans if z < one.base)]) for z in depths)
    return Boring(name, position, spans=spans, tests=tests, **others)


def site_of(*borings, formations=(), **others):
    return Site(borings, formations=including_those_named(formations, [one.spans for one in borings]), **others)
