"""The rules for a pile's load-transfer curves. Each is one module, whose `RULE` is a subclass of `SpringRule`.

Scripts choose a rule by its index, so a new one goes at the end.
"""

from .....language import marked

SPRING_RULES = {
    "frank_zhao": marked("Frank and Zhao"),
    "fhwa": marked("FHWA"),
}
DEFAULT_SPRING_RULE = next(iter(SPRING_RULES))
