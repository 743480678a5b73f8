"""Models and scripts rely on the names in public_names.txt. A line is added when it is released, and never removed."""

from pathlib import Path

RELEASED = Path(__file__).with_name("public_names.txt")


def public_names(provider):
    """Each is a line: an algorithm, a kind of name, and the names of that kind."""
    for algorithm in provider.algorithms():
        parameters = algorithm.parameterDefinitions()
        yield algorithm.id(), "parameters", [one.name() for one in parameters]
        yield algorithm.id(), "outputs", [one.name() for one in algorithm.outputDefinitions()]
        if columns := getattr(algorithm, "COLUMNS", None):
            yield algorithm.id(), "fields", [quantity.field for quantity in columns]
        for one in parameters:
            if one.type() == "enum":
                yield algorithm.id(), one.name(), [f"{index}={title}" for index, title in enumerate(one.options())]


def test_no_released_name_is_lost_and_no_option_moves(provider):
    present = {(algorithm, kind): set(names) for algorithm, kind, names in public_names(provider)}
    lost = []
    for line in RELEASED.read_text(encoding="utf-8").splitlines():
        algorithm, kind, *names = line.split(" | ")
        lost += [(algorithm, kind, name) for name in names if name not in present.get((algorithm, kind), ())]
    assert lost == []
