"""The ZIP file that holds a Word document's parts, with their types and their relationships."""
# untranslated file

from __future__ import annotations

import zipfile

from .markup import OFFICE, PROLOGUE, RELATIONS, part, picture, plain
from .styles import locale

_WORD_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_PACKAGE_TYPE = "application/vnd.openxmlformats-package"
_SIDE_PARTS = ("styles", "settings", "header", "footer")
"""The document refers to each by this name."""
_WORD_2013 = '<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._relations = {"document": [(name, f"{RELATIONS}/{name}", f"{name}.xml") for name in _SIDE_PARTS]}
        self._pictures = 0
        types = {"/word/document.xml": f"{_WORD_TYPE}.document.main+xml"}
        types |= {f"/word/{name}.xml": f"{_WORD_TYPE}.{name}+xml" for name in _SIDE_PARTS}
        types["/docProps/core.xml"] = f"{_PACKAGE_TYPE}.core-properties+xml"
        endings = {"rels": f"{_PACKAGE_TYPE}.relationships+xml", "xml": "application/xml", "png": "image/png"}
        entries = [f'<Default Extension="{ending}" ContentType="{kind}"/>' for ending, kind in endings.items()]
        entries += [f'<Override PartName="{name}" ContentType="{kind}"/>' for name, kind in types.items()]
        self._write("[Content_Types].xml", _listing("Types", "content-types", entries))
        properties = f"{OFFICE}/package/2006/relationships/metadata/core-properties"
        roots = [
            ("main", f"{RELATIONS}/officeDocument", "word/document.xml"),
            ("core", properties, "docProps/core.xml"),
        ]
        self._write("_rels/.rels", _relationships(roots))

    def picture(self, png: bytes, size: tuple[float, float], description: str, owner: str = "document") -> str:
        """It goes to the file at once. Returns the run that shows it in the part `owner`."""
        self._pictures += 1
        name = f"image{self._pictures}"
        self._archive.writestr(f"word/media/{name}.png", png, zipfile.ZIP_STORED)
        self._relations.setdefault(owner, []).append((name, f"{RELATIONS}/image", f"media/{name}.png"))
        return picture(self._pictures, name, size, description)

    def finish(self, title: str, parts: dict[str, str], has_page_references: bool) -> None:
        """`parts` are the document, its styles, its header and its footer."""
        # Only the word processor knows on which page a heading falls.
        update = '<w:updateFields w:val="true"/>' * has_page_references
        settings = part("settings", f"{update}<w:compat>{_WORD_2013}</w:compat>")
        for name, content in {**parts, "settings": settings}.items():
            self._write(f"word/{name}.xml", content)
        for owner, relations in self._relations.items():
            self._write(f"word/_rels/{owner}.xml.rels", _relationships(relations))
        self._write(
            "docProps/core.xml",
            f'{PROLOGUE}<cp:coreProperties xmlns:cp="{OFFICE}/package/2006/metadata/core-properties" '
            f'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{plain(title[:255])}</dc:title>'
            f"<dc:language>{locale()}</dc:language></cp:coreProperties>",
        )

    def _write(self, name: str, content: str) -> None:
        self._archive.writestr(name, content, zipfile.ZIP_DEFLATED)


def _relationships(relations: list[tuple[str, str, str]]) -> str:
    entries = [f'<Relationship Id="{key}" Type="{kind}" Target="{target}"/>' for key, kind, target in relations]
    return _listing("Relationships", "relationships", entries)


def _listing(root: str, namespace: str, entries: list[str]) -> str:
    return f'{PROLOGUE}<{root} xmlns="{OFFICE}/package/2006/{namespace}">{"".join(entries)}</{root}>'
