"""Where a site and its borings are, in words."""

from __future__ import annotations

from ... import crs
from ...language import number, tr
from ...model.site import Boring, Site


def system_name(site: Site) -> str:
    return crs.name(site.crs_wkt) if site.crs_wkt else tr("not given")


def coordinates(site: Site, boring: Boring) -> tuple[str, str]:
    """In the site's own system, whatever the report's units."""
    if boring.position is None:
        return "–", "–"
    digits = ".7f" if site.crs_wkt and crs.is_geographic(site.crs_wkt) else ".2f"
    return number(boring.position[0], digits), number(boring.position[1], digits)


def position_text(site: Site, boring: Boring) -> str:
    if boring.position is None:
        return tr("The position is unknown.")
    x, y = coordinates(site, boring)
    return tr("Position: x = {x}, y = {y} ({system}).", x=x, y=y, system=system_name(site))
