"""PROJ with its networking on, and a server of grids that is down. The server is the test's own, on loopback."""

import json
import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from pytest import approx

from pressuremeter.pmt_core import crs

IMPORT = """
import json, runpy, sys
from pathlib import Path
runpy.run_path(sys.argv[1])["load"]()
from pressuremeter.pmt_core import crs
from pressuremeter.pmt_core.errors import PressuremeterError
from pressuremeter.pmt_core.formats import ImportOptions, import_files
from pressuremeter.pmt_core.model.site import Site
from pressuremeter.pmt_core.site.plan.frame import Frame

try:
    made = import_files([Path("log.csv")], Site(), ImportOptions(crs="EPSG:27700", strict=True))
    points = [boring.position for boring in made.site.borings]
    system = Frame.around(points, made.site.crs_wkt).metric_system
    print(json.dumps({"points": points, "system": crs.name(system), "warnings": list(map(str, made.warnings))}))
except PressuremeterError as error:
    print(json.dumps({"refusal": str(error)}))
"""


@pytest.fixture
def import_offline(checkout, tmp_path):
    asked = []

    class Down(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

        do_CONNECT = do_GET

    def run_import(table):
        (tmp_path / "log.csv").write_text(table)
        address = f"http://127.0.0.1:{server.server_port}"
        environment = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
        # As a proxy, it also takes any request that would not follow the endpoint.
        environment.update(PROJ_NETWORK="ON", PROJ_NETWORK_ENDPOINT=address, all_proxy=address)
        environment.update(PROJ_USER_WRITABLE_DIRECTORY=str(tmp_path))
        command = [sys.executable, "-c", IMPORT, checkout / "benchmarks/_plugin.py"]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout), asked

    with HTTPServer(("127.0.0.1", 0), Down) as server:
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        yield run_import
        server.shutdown()


def test_the_british_grid_is_imported(import_offline):
    seen, _ = import_offline("boring,x,y,depth (m),EM (MPa)\nA,530000,180000,2,10\nB,530040,180000,2,20\n")
    assert seen.get("points") == [[530000, 180000], [530040, 180000]], seen
    assert "British National Grid" in seen["system"] and not seen["warnings"]


def test_a_change_of_datum_is_refused_for_its_true_reason_and_not_done_roughly(import_offline):
    seen, asked = import_offline("boring,longitude,latitude,depth (m),EM (MPa)\nA,-0.128,51.504,2,10\n")
    assert "OSTN15" in asked[0] and "PROJ_NETWORK=OFF" in seen["refusal"] and "outside" not in seen["refusal"]


@pytest.mark.parametrize(
    ("system", "point", "degrees"),
    [
        # The natural origins of the projections. The second is counted from Paris, in grads.
        ("EPSG:27700", (400_000, -100_000), (-2, 49)),
        ("EPSG:27572", (600_000, 2_200_000), (2.33722917, 46.8)),
        ("EPSG:4807", (0, 52), (2.33722917, 46.8)),
        ("EPSG:7405", (400_000, -100_000), (-2, 49)),
    ],
)
def test_rough_degrees_are_counted_from_greenwich(system, point, degrees):
    assert crs.rough_degrees([point], system) == [approx(degrees, abs=1e-6)]
