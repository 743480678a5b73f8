"""The public Python API, for what Processing cannot give a script. It needs no QGIS. See docs/reference/python-api.md.

Names here keep their meaning in every release. Records may gain fields, and functions may gain optional keywords.
"""

from .arguments import Error
from .calculations import design_footing, design_pile, specific_settlement
from .formations import read_formations
from .profiles import Profile, layered_profile, read_profiles
from .records import (
    Boring,
    Calibration,
    Flag,
    FootingDesign,
    Formation,
    Layer,
    Notice,
    PileDesign,
    PressuremeterTest,
    Reading,
    Result,
    Site,
    Span,
    SpecificSettlement,
    Stratum,
)
from .reduction import reduce_test
from .sites import read_site

__all__ = [
    "Boring",
    "Calibration",
    "Error",
    "Flag",
    "FootingDesign",
    "Formation",
    "Layer",
    "Notice",
    "PileDesign",
    "PressuremeterTest",
    "Profile",
    "Reading",
    "Result",
    "Site",
    "Span",
    "SpecificSettlement",
    "Stratum",
    "design_footing",
    "design_pile",
    "layered_profile",
    "read_formations",
    "read_profiles",
    "read_site",
    "reduce_test",
    "specific_settlement",
]
