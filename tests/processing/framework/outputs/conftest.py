import resource
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from shapely.geometry import LineString, Point, box

PLACES = {"A": (0, 0), "B": (40, 0), "C": (0, 40), "D": (40, 40), "E": (15, 25)}
EAST, NORTH = 652000, 6861000


@pytest.fixture
def job(run, layer, tmp_path):
    """A log, its site, a layer of each kind, and an empty folder."""
    rows = (
        f"{name},{EAST + x},{NORTH + y},50,{depth},{10 + 3 * number + depth},{1 + 0.3 * number + 0.1 * depth:.1f},"
        f"{'Upper' if depth < 10 else 'Lower'}\n"
        for number, (name, (x, y)) in enumerate(PLACES.items())
        for depth in range(1, 22, 2)
    )
    log, out = tmp_path / "log.csv", tmp_path / "out"
    headings = "boring,x,y,ground level (m),depth (m),EM (MPa),net limit pressure (MPa),formation\n"
    log.write_text(headings + "".join(rows))
    out.mkdir()
    run("import", INPUTS=[log], CRS="EPSG:2154", SITE=tmp_path / "site.gpkg")
    points = [
        (Point(EAST + x, NORTH + y), {"boring": name, "ws_mm": 2 + x / 9 + y / 7}) for name, (x, y) in PLACES.items()
    ]
    return SimpleNamespace(
        folder=tmp_path,
        log=log,
        out=out,
        site=tmp_path / "site.gpkg",
        points=layer("Point", *points),
        shapes=layer("Polygon", (box(EAST - 1, NORTH - 1, EAST + 41, NORTH + 41), {"name": "Hall"})),
        line=layer("LineString", (LineString([(EAST - 5, NORTH), (EAST + 45, NORTH)]), {})),
    )


@pytest.fixture(scope="session")
def files_in():
    """The content of every file in a folder, hidden ones too."""
    return lambda folder: {
        str(path.relative_to(folder)): path.read_bytes() for path in sorted(folder.rglob("*")) if path.is_file()
    }


@pytest.fixture(scope="session")
def room_for():
    """As `ulimit -f`: within the block, no file grows beyond so many bytes."""

    @contextmanager
    def limited(size):
        before = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)

    return limited
