"""The rules for a pile's load-transfer curves. Each is one module, whose `RULE` is a subclass of `SpringRule`.

Scripts choose a rule by its index, so a new one goes at the end.
"""

from .....language import marked
from ...kinds import Option

SPRING_RULES = (
    FRANK_ZHAO := Option(marked("Frank and Zhao"), f"{__name__}.frank_zhao"),
    FHWA_SPRINGS := Option(marked("FHWA"), f"{__name__}.fhwa"),
)
