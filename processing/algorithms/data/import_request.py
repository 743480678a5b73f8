"""One import: files, and perhaps a layer of points, merged into a site in one step."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ....pmt_core import crs
from ....pmt_core.errors import InputError, PressuremeterError, SiteExistsError
from ....pmt_core.formats import Imported, ImportOptions, import_files, import_rows
from ....pmt_core.formats.findings import Lack, Question
from ....pmt_core.language import tr
from ....pmt_core.model.site import Site
from ....pmt_core.outputs.paths import check_length
from ....pmt_core.progress import Progress
from ....pmt_core.reduction.in_use import reduce_site
from ....pmt_core.store.geopackage import is_new
from ....pmt_core.store.sites import create_site, read_site, typed_result_warnings, update_site
from ...framework import compat

POINT_HEADINGS = {"NAME_FIELD": "boring", "LEVEL_FIELD": "ground_level (m)", "WATER_FIELD": "water_depth (m)"}
_NEW_SITE = Site(arrivals=())


@dataclass(frozen=True)
class PointTable:
    name: str
    headings: list[str]
    rows: list[list[Any]]
    crs: str | None

    @classmethod
    def of(cls, source: Any, fields: Mapping[str, str]) -> PointTable:
        """`fields` names the layer's field for each key of POINT_HEADINGS that it has."""
        name, given = source.sourceName(), {key: field for key, field in fields.items() if field}
        if "NAME_FIELD" not in given:
            raise InputError(name, tr("choose the field that holds the borings' names."))
        if missing := [field for field in given.values() if source.fields().lookupField(field) < 0]:
            raise InputError(name, tr('it has no field "{field}".', field=missing[0]))
        rows = []
        for feature in source.getFeatures():
            points = [] if feature.geometry().isEmpty() else list(feature.geometry().vertices())
            if len(points) > 1:
                raise InputError(
                    tr("{layer}, feature {id}", layer=name, id=feature.id()),
                    tr("it has several points. Give each boring one."),
                )
            position = [points[0].x(), points[0].y()] if points else [None, None]
            rows.append([*position, *(compat.python_value(feature[field]) for field in given.values())])
        system = source.sourceCrs()
        headings = ["x", "y", *(POINT_HEADINGS[key] for key in given)]
        return cls(name, headings, rows, system.toWkt(compat.PREFERRED_WKT) if system.isValid() else None)


@dataclass(frozen=True)
class ImportRequest:
    site: Path | None
    files: Sequence[Path]
    points: PointTable | None
    options: ImportOptions

    @property
    def is_empty(self) -> bool:
        """With no files and no layer, an import can still give a site its coordinate system."""
        return not self.files and self.points is None and not (self.options.crs and self._stored_site)

    @property
    def _stored_site(self) -> Path | None:
        if self.site is None:
            return None
        check_length(self.site)
        return None if is_new(self.site) else self.site

    def questions_about_the_site(self) -> list[Question]:
        system = read_site(self._stored_site, []).crs_wkt if self._stored_site and not self.options.crs else None
        return [Question(Lack.COORDINATE_SYSTEM)] if system and crs.is_local(system) else []

    def rehearse(self, progress: Progress) -> Imported:
        """What the import would do. Nothing is reduced, and nothing is written."""
        if (path := self._stored_site) is None:
            return self._merge(_NEW_SITE, progress)
        site = read_site(path, progress=progress.part(0, 0.3), with_arrivals=True)
        return _warning_too(self._merge(site, progress.part(0.3, 1)), typed_result_warnings(path))

    def carry_out(self, progress: Progress) -> Imported:
        if self.site is None:
            raise PressuremeterError(tr("Choose the site's GeoPackage: a new file, or a site to add to."))
        check_length(self.site)
        accounts: list[Imported] = []
        writing = progress.part(0.8, 1)

        def merged(site: Site) -> Site:
            account = self._merge(site, progress.part(0.1, 0.5))
            accounts.append(replace(account, site=reduce_site(account.site, progress=progress.part(0.5, 0.8))))
            return accounts[-1].site

        if is_new(self.site):
            # If another import makes the site meanwhile, this one adds to it.
            with suppress(SiteExistsError):
                create_site(self.site, merged(_NEW_SITE), writing)
                return accounts[-1]
        typed = typed_result_warnings(self.site)
        update_site(self.site, merged, reading=progress.part(0, 0.1), writing=writing, with_arrivals=True)
        return _warning_too(accounts[-1], typed)

    def _merge(self, site: Site, progress: Progress) -> Imported:
        if self.is_empty:
            raise PressuremeterError(tr("Choose files to import, or a layer of points."))
        if self.points is None:
            return import_files(self.files, site, self.options, progress)
        points = self.points
        options = ImportOptions(
            points.crs or self.options.crs, replace=self.options.replace, decimal_mark=".", strict=self.options.strict
        )
        first = import_rows(points.name, points.headings, points.rows, site, options)
        if not self.files:
            return first
        second = import_files(self.files, first.site, self.options, progress)
        sums = (
            "notes",
            "warnings",
            "borings_added",
            "tests_added",
            "tests_changed",
            "rows_read",
            "set_aside",
            "questions",
        )
        return replace(second, **{name: getattr(first, name) + getattr(second, name) for name in sums})


def _warning_too(account: Imported, warnings: Sequence[str]) -> Imported:
    return replace(account, warnings=(*account.warnings, *warnings))
