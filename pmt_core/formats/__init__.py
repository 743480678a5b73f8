"""Files to the data model, and back."""

from .export.writing import Exported, ExportFormat, export_site, write_templates
from .importing import import_files, import_pasted, import_rows
from .options import ImportOptions
from .outcome import Imported
from .previewing import Preview, preview
from .tables.wording.mapping import ColumnChoice, Mapping

__all__ = [
    "ColumnChoice",
    "ExportFormat",
    "Exported",
    "ImportOptions",
    "Imported",
    "Mapping",
    "Preview",
    "export_site",
    "import_files",
    "import_pasted",
    "import_rows",
    "preview",
    "write_templates",
]
