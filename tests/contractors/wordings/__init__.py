"""How invented contractors word their sheets: by language, then by meaning, with " | " between alternatives.

Each set was written without sight of the reader's word list, and the reader has since been mended against it. Only a
new set measures how the reader does on wordings that it has never met.
"""

from . import first, second, third

WORDING_SETS = (first.WORDINGS, second.WORDINGS, third.WORDINGS)
