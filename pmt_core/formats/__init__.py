"""Files to the data model, and back."""

from .importing import import_files
from .mapping import ColumnChoice, Mapping
from .options import Imported, ImportOptions

__all__ = ["ColumnChoice", "ImportOptions", "Imported", "Mapping", "import_files"]
