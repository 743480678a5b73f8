"""Every output of every algorithm, as the provider lists them: none harms an input, and none is left in part."""

import os
import re
from itertools import cycle, islice
from pathlib import Path

import pytest
from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback

from pressuremeter.pmt_core.store.sites import content_stamp
from pressuremeter.processing.algorithms.data.assess import RENEWED_FILES
from pressuremeter.processing.example_models import MODELS, ExampleModel
from pressuremeter.processing.provider import algorithm_classes

NAMES = sorted([one.NAME for one in algorithm_classes()] + [ExampleModel(stem).name() for stem in MODELS])
ONLY_THE_SITE = ["proposeformations"]
"""They write no file but the site."""
NAMING_ITS_FILES = ["runcases"]
"""It has no output to choose. The tests of the cases try its files."""
FILE_TYPES = ("file", "multilayer", "source", "raster")
SETTINGS = {"FIELD": "ws_mm", "CRS": "EPSG:2154", "CELL_SIZE": 4, "NOTE_CASES": 0, "PARTS": [1]}
SETTINGS_OF = {
    "acceptance": {"LEAST_LIMIT": 1, "BASE": 4},
    "differentialsettlement": {"PRESSURE": 100, "WIDTH": 1},
    "supportsettlement": {"PRESSURE": 100, "WIDTH": 1},
    "groundsettlement": {"PRESSURE": 50},
    "fillsettlementmap": {"HEIGHT": 2},
    "suggestborings": {"COUNT": 1},
}


def test_the_names_are_all_the_providers(provider):
    assert sorted({algorithm.name() for algorithm in provider.algorithms()}) == NAMES


class Trial:
    def __init__(self, algorithm, job):
        self.algorithm, self.job = algorithm, job
        self.outputs = {one.name(): one for one in algorithm.destinationParameterDefinitions()}
        self.inputs = {one.name(): one for one in algorithm.parameterDefinitions() if one.type() in FILE_TYPES}
        files = {"SITE": job.site, "INPUT": job.points, "SUPPORTS": job.points, "LINE": job.line}
        files |= {"BUILDINGS": job.shapes, "ZONES": job.shapes, "LOADS": job.shapes}
        self.given = {name: str(path) for name, path in files.items() if name in self.inputs}
        self.given |= {"INPUTS": [str(job.log)], **SETTINGS, **SETTINGS_OF.get(algorithm.name(), {})}
        if algorithm.parameterDefinition("LOADS_PRESSURE"):
            self.given["LOADS_PRESSURE"] = 1
        if "SCHEDULE" in self.outputs:
            self.given["FOUNDATIONS"] = f"{job.points}|subset=boring = 'A'"
        if "FOUNDATIONS" in self.inputs and algorithm.name() != "pile":
            self.given["BORINGS"] = f"{job.points}|subset=boring = 'A'"
        self.places = {
            name: str(job.out / f"{number}{self.suffixes(name)[0]}") for number, name in enumerate(self.outputs)
        }

    def suffixes(self, name):
        output = self.outputs[name]
        if output.type() == "fileDestination":
            return re.findall(r"\*(\.\w+)", output.fileFilter())
        # A model maps its own layer of results, which must so keep its positions.
        sink = ".geojson" if isinstance(self.algorithm, ExampleModel) else ".csv"
        return [{"sink": sink, "rasterDestination": ".tif", "folderDestination": ""}[output.type()]]

    def is_site(self, name):
        return self.suffixes(name) == [".gpkg"]

    def is_needed_file(self, name):
        return self.outputs[name].type() == "fileDestination" and not self.outputs[name].checkValueIsAcceptable(None)

    def run(self, parameters):
        context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
        algorithm, parameters = self.algorithm.create(), {**self.given, **parameters}
        try:
            algorithm.prepareAlgorithm(parameters, context, feedback)
            algorithm.processAlgorithm(parameters, context, feedback)
        except QgsProcessingException as error:
            return f"{error}\n{feedback.textLog()}"
        return "done"

    def with_output(self, name, place, **inputs):
        return self.run({**self.places, name: str(place), **inputs})

    def files_of(self, name):
        """Values of the output, each with a file that it would write: its own, or one beside it."""
        kind, place = self.outputs[name].type(), self.job.out / "taken"
        if kind == "folderDestination":
            return [(place, place / file) for file in RENEWED_FILES]
        if kind == "sink":
            return [(place, place.with_suffix(".gpkg")), (place.with_suffix(".shp"), place.with_suffix(".dbf"))]
        return [
            (f"{place}{suffix}", Path(f"{place}-borings.csv" if suffix == ".csv" else f"{place}{suffix}"))
            for suffix in self.suffixes(name)
        ]


def check_sites_are_spared(trial, files_in):
    """`test_destinations.py` tries the other spellings of a path."""
    job, site = trial.job, trial.job.site.read_bytes()
    for name in (one for one in trial.outputs if not trial.is_site(one)):
        if trial.outputs[name].type() == "sink":
            assert "for itself" in trial.with_output(name, f"ogr:dbname='{job.site}' table=\"results\" (geom)")
        assert re.search("cannot be|End its name", trial.with_output(name, os.path.relpath(job.site)))
        for place, file in trial.files_of(name):
            file.parent.mkdir(exist_ok=True)
            file.write_bytes(site)
            assert "replace a site" in trial.with_output(name, place), file
            assert list(files_in(job.out).values()) == [site]
            file.unlink()
    assert job.site.read_bytes() == site


def check_inputs_are_spared(trial, files_in):
    """Each output meets each input, and each of its files meets one."""
    job, content = trial.job, b"boring,x,y\nA,1,2\n"
    link, inputs = job.folder / "link.csv", [one for one in trial.inputs if one != "SITE"]
    for name in (one for one in trial.outputs if inputs and not trial.is_site(one)):
        files = trial.files_of(name)
        for read, (place, file) in islice(zip(cycle(inputs), cycle(files)), max(len(inputs), len(files))):
            file.write_bytes(content)
            link.symlink_to(file)
            given = [str(link)] if trial.inputs[read].type() == "multilayer" else str(link)
            assert "replace an input" in trial.with_output(name, place, **{read: given}), (name, read, file)
            assert list(files_in(job.out).values()) == [content]
            file.unlink()
            link.unlink()


def check_outputs_are_apart(trial):
    for name, other in zip(trial.outputs, list(trial.outputs)[1:]):
        if trial.suffixes(name) == trial.suffixes(other):
            taken = Path(trial.places[other])
            assert "both go there" in trial.with_output(name, f"{taken.parent}/../out/{taken.name.upper()}")


def check_names(trial):
    for name, output in trial.outputs.items():
        long = trial.job.out / ("é" * 200 + trial.suffixes(name)[0])
        assert "its name is too long" in trial.with_output(name, long)
        if output.type() in ("fileDestination", "rasterDestination") and not trial.is_site(name):
            assert "End its name with" in trial.with_output(name, trial.job.out / "lie.docm")


def check_full_disk(trial, files_in, room_for):
    job = trial.job
    assert trial.run(trial.places) == "done"
    earlier = files_in(job.out)
    for name, place in trial.places.items():
        own = [content for file, content in earlier.items() if re.match(Path(place).stem + r"\b", file)]
        assert own, name
        # Where the run can do without the other files, it is this one that meets the limit.
        others = {
            one: "memory:" if out.type() == "sink" and out.createByDefault() else None
            for one, out in trial.outputs.items()
        }
        others |= {one: trial.places[one] for one in trial.outputs if trial.is_site(one) or trial.is_needed_file(one)}
        fresh = {name: str(job.out / "new.gpkg")} if trial.is_site(name) else {name: place}
        with room_for(max(map(len, own)) // 2):
            said = trial.run({**others, **fresh})
        assert "the disk is full" in said, name
        assert _but_sites(files_in(job.out), trial) == _but_sites(earlier, trial), name


def _but_sites(files, trial):
    """A run that reduces a site writes its results again."""
    sites = {"0/site.gpkg", *(Path(trial.places[name]).name for name in trial.outputs if trial.is_site(name))}
    return {name: content_stamp(trial.job.out / name) if name in sites else one for name, one in files.items()}


@pytest.mark.parametrize("name", ONLY_THE_SITE)
def test_a_full_disk_leaves_the_site_as_it_was(provider, job, room_for, name):
    trial, stamp = Trial(provider.algorithm(name).create(), job), content_stamp(job.site)
    assert not trial.outputs
    with room_for(1000):
        assert trial.run({"REPLACE": True}) != "done"
    assert content_stamp(job.site) == stamp
    assert trial.run({"REPLACE": True}) == "done" and content_stamp(job.site) != stamp


@pytest.mark.parametrize("name", [name for name in NAMES if name not in ONLY_THE_SITE + NAMING_ITS_FILES])
def test_no_output_harms_an_input_or_is_left_in_part(provider, job, files_in, room_for, name):
    trial = Trial(provider.algorithm(name).create(), job)
    inputs, stamp = (
        {path: path.read_bytes() for path in (job.log, job.points, job.shapes, job.line)},
        content_stamp(job.site),
    )
    assert trial.outputs
    check_sites_are_spared(trial, files_in)
    check_inputs_are_spared(trial, files_in)
    check_outputs_are_apart(trial)
    check_names(trial)
    assert not files_in(job.out)
    check_full_disk(trial, files_in, room_for)
    assert {path: path.read_bytes() for path in inputs} == inputs and content_stamp(job.site) == stamp
