"""The plugin in real QGIS, on an invented site of 1,000 borings of 20 tests: a click, and its commands.

It starts QGIS under Xvfb with a clean profile, and QGIS runs this file again. A command's figure is the longest that
the window went without handling an event. Give a folder to keep the site for the next run. It takes about
ten minutes. With `--design` it measures only the click and the Design tab, on 100 borings.
"""

import gc
import os
import statistics
import sys
import tempfile
import time
import traceback
from pathlib import Path

CLICKS = 30
DESIGNS = {
    "footing": {},
    "sizefooting": {"LOAD": 1000},
    "raft": {},
    "loadsettlement": {},
    "pile": {},
    "sizepile": {"LOAD": 1000},
    "pilesettlement": {},
    "pilegroup": {},
    "lateralpile": {},
    "wall": {},
}
CHANGES = {"footing": "WIDTH", "raft": "WIDTH", "pile": "LENGTH", "lateralpile": "SHEAR", "wall": "EMBEDMENT"}
watched = set()


def launch(folder, scratch, is_brief):
    from _desktop import install, run_qgis
    from _plugin import ROOT, load

    load()
    from pressuremeter.pmt_core.invented.field_files import write_field_files
    from pressuremeter.pmt_core.invented.site import invented_site

    if not (folder / "files").exists():
        write_field_files(invented_site(borings=100 if is_brief else 1000, tests=20).site, folder / "files")
    install(scratch)
    variables = {"PMT_BENCHMARK": str(folder), "PMT_BRIEF": "1" * is_brief}
    return run_qgis(scratch, ROOT / "benchmarks/interface.py", **variables).returncode


def say(text):
    os.write(1, f"{text}\n".encode())


def clocks():
    """The wall's, and the processor time of the window's thread, in ms."""
    return 1000 * time.perf_counter(), 1000 * time.thread_time()


def timed(work):
    began = clocks()
    work()
    return [end - start for start, end in zip(began, clocks())]


def watch(title, command):
    from qgis.core import QgsApplication
    from qgis.PyQt.QtCore import QEventLoop, QTimer

    beats, idle, loop, timer = [clocks()], [0], QEventLoop(), QTimer()

    def beat():
        beats.append(clocks())
        is_busy = QgsApplication.taskManager().countActiveTasks() or QgsApplication.activeModalWidget()
        idle[0] = 0 if is_busy else idle[0] + 1
        if idle[0] > 20:
            loop.quit()

    collections = []
    gc.callbacks.append(lambda *_: collections.append(clocks()[1]))
    timer.timeout.connect(beat)
    timer.start(10)
    outcome = command()
    idle[0] = 0
    loop.exec()
    timer.stop()
    gc.callbacks.pop()
    collecting = max((end - start for start, end in zip(collections[::2], collections[1::2])), default=0)
    wall, cpu = (max(after[clock] - before[clock] for before, after in zip(beats, beats[1:])) for clock in (0, 1))
    took = (beats[-1][0] - beats[0][0]) / 1000
    say(
        f"{title}: {took:.1f} s, with the window still for at most {wall:.0f} ms, {cpu:.0f} ms of CPU; "
        f"longest garbage collection, which stops every thread, {collecting:.0f} ms"
    )
    return outcome


def watch_algorithm(name, **parameters):
    """As its dialog runs it, and loads and styles its layers."""
    from processing.gui.Postprocessing import handleAlgorithmResults
    from qgis.core import (
        QgsApplication,
        QgsProcessingAlgRunnerTask,
        QgsProcessingContext,
        QgsProcessingFeedback,
        QgsProject,
    )

    context, feedback, ended = QgsProcessingContext(), QgsProcessingFeedback(), []
    context.setProject(QgsProject.instance())

    def start():
        algorithm = QgsApplication.processingRegistry().algorithmById(f"pmt:{name}")
        task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
        task.executed.connect(lambda *outcome: ended.extend(outcome))
        task.executed.connect(lambda: handleAlgorithmResults(algorithm, context, feedback))
        QgsApplication.taskManager().addTask(task)
        return task

    watch(f"pmt:{name}", start)
    watched.add(name)
    assert ended[0], feedback.textLog()
    return ended[1]


def watch_model(name, **parameters):
    """Through its own dialog, since QGIS 3.22 runs a model on the main thread."""
    import processing
    from qgis.PyQt.QtCore import QTimer

    dialog = processing.createAlgorithmDialog(f"pmt:{name}", parameters)
    dialog.show()
    watch(f"pmt:{name}", lambda: QTimer.singleShot(50, dialog.runAlgorithm))
    assert dialog.results(), name
    dialog.close()
    watched.add(name)


def measure_clicks(bench, points):
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure
    from qgis.PyQt.QtCore import QPoint, Qt
    from qgis.PyQt.QtTest import QTest
    from qgis.PyQt.QtWidgets import QApplication

    drawn = set()
    for canvas in (bench.dock.log, bench.dock.curve):
        canvas.mpl_connect("draw_event", lambda event: drawn.add(event.canvas))

    def click(feature):
        at = bench.canvas.getCoordinateTransform().transform(feature.geometry().asPoint())
        drawn.clear()
        pixel = QPoint(round(at.x()), round(at.y()))
        QTest.mouseClick(bench.canvas.viewport(), Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, pixel)
        while len(drawn) < 2:
            QApplication.processEvents()
        QApplication.processEvents()
        assert bench.session.boring.name == feature["boring"]

    def plain_figure():
        figure = Figure((11, 3.5))
        for axes in figure.subplots(1, 5):
            axes.plot(range(20), "o-")
        FigureCanvasAgg(figure).draw()

    def after_a_look(feature):
        QTest.qWait(500)
        return timed(lambda: click(feature))

    # The peer comes afterwards, so that its garbage is not collected in a click.
    clicks = [after_a_look(one) for one in points[17 :: len(points) // CLICKS]]
    QTest.qWait(500)
    times = [one + timed(plain_figure) for one in clicks]
    wall, cpu, _, peer = (statistics.median(column) for column in zip(*times))
    say(
        f"A click, until the log and the curve are drawn: median {wall:.0f} ms, {cpu:.0f} ms of CPU; at worst "
        f"{max(one[0] for one in times):.0f} ms; {cpu / peer:.2f} of the time of five plain matplotlib plots"
    )
    return cpu


def measure_design(bench, click):
    """From a key in an input until the figure and the verdict are painted. `click` is a click's processor time."""
    from qgis.PyQt.QtTest import QTest
    from qgis.PyQt.QtWidgets import QApplication

    tab, whole = bench.dock.pages.open("design"), []
    tab.figure.mpl_connect("draw_event", whole.append)

    def change(field, text):
        field.box.selectAll()
        QTest.keyClicks(field.box, text)
        while tab.calculator.answer is None:
            QApplication.processEvents()
        QApplication.processEvents()
        tab.repaint()
        assert tab.calculator.answer.design.values[field.key] == float(text)

    for kind in tab.kinds:
        tab.choose(kind)
        field, times, redraws = tab.form.fields[CHANGES[kind.name]], [], 0
        usual = field.value()
        for step in range(12):
            if step % 4 == 0:
                bench.session.show_boring(list(bench.session.names)[6 * step])
            QTest.qWait(300)
            while tab.is_busy:
                QTest.qWait(50)
            whole.clear()
            # Any thread may have made the design, so this is the processor time of the whole process.
            began = time.process_time()
            change(field, f"{usual * (0.75, 1.1, 1.25, 1.6)[step % 4]:.2f}")
            times.append(1000 * (time.process_time() - began))
            redraws += bool(whole)
        median = statistics.median(times)
        say(
            f"A changed input of a {kind.title.lower()}, until it is redrawn with its verdict: median {median:.0f} ms "
            f"of CPU, {median / click:.2f} of a click; at worst {max(times):.0f} ms; {redraws} of 12 needed new axes"
        )
    bench.dock.pages.open("tests")


def measure(folder):
    from qgis import utils
    from qgis.core import QgsGeometry, QgsProject

    utils.iface.mainWindow().resize(1600, 1000)
    commands, project, out = utils.plugins["pressuremeter"].commands, QgsProject.instance(), folder / "out"
    if not (out / "site.qgz").exists():
        watch_algorithm("assess", INPUTS=[str(folder / "files")], FOLDER=str(out))
    watch("The panel's first use", lambda: commands.workbench)
    watch("Open the Project", lambda: commands.open_project(out / "site.qgz"))
    from pressuremeter.ui.entry.dialogs import BoringDialog

    bench, (layer,) = commands.workbench, project.mapLayersByName("Specific settlement at the borings")
    points = list(layer.getFeatures())
    measure_design(bench, measure_clicks(bench, points))
    if os.environ["PMT_BRIEF"]:
        return
    watch("A pick", lambda: bench.session.pick(remark=str(time.time())))
    layer.selectByIds([one.id() for one in points[:30]])
    watch("Compare, with 30 borings", bench.compare).close()
    line = QgsGeometry.fromPolylineXY([points[index].geometry().asPoint() for index in (0, 31)])
    watch("Draw a Section, through 30 borings", lambda: bench.show_section(line)).close()
    dialog = BoringDialog(bench.session, line.interpolate(20).asPoint(), layer.crs(), None)
    dialog.name.setText(str(time.time()))
    watch("Add a Boring", dialog.accept)
    watch("Refresh Maps", bench.refresh_maps)
    said = [message.text() for message in utils.iface.messageBar().items()]
    assert any(text.startswith("Refreshed") for text in said), said
    measure_algorithms(folder, layer, line)


def measure_algorithms(folder, points, line):
    from qgis.core import QgsApplication, QgsFeature, QgsProcessingOutputLayerDefinition, QgsProject, QgsVectorLayer

    project, site = QgsProject.instance(), folder / "out/site.gpkg"

    def loaded(name):
        return QgsProcessingOutputLayerDefinition(str(folder / f"{name}.gpkg"), project)

    def layer_of(kind, shapes):
        layer = QgsVectorLayer(f"{kind}?crs={points.crs().authid()}", kind, "memory")
        for shape in shapes:
            feature = QgsFeature()
            feature.setGeometry(shape)
            layer.dataProvider().addFeatures([feature])
        return project.addMapLayer(layer, False).id()

    for name, inputs in DESIGNS.items():
        watch_algorithm(name, OUTPUT=loaded(name), NOTE=str(folder / f"{name}.html"), **inputs)
        (styled,) = (one for one in project.mapLayers().values() if str(folder / f"{name}.gpkg") in one.source())
        assert styled.labelsEnabled()
    for name in ("reduce", "specificsettlement", "parameter", "depthtostrength"):
        watch_algorithm(name, OUTPUT=loaded(name))
    for name in ("contour", "variability", "gradient"):
        watch_algorithm(name, INPUT=points.id(), BANDS=loaded(f"{name}_bands"), LINES=loaded(f"{name}_lines"))
    for name in ("zones", "suggestborings"):
        watch_algorithm(name, INPUT=points.id(), OUTPUT=loaded(name))
    footprints = layer_of("Polygon", [one.geometry().buffer(15, 1) for one in list(points.getFeatures())[::50]])
    for name, key in (("differentialsettlement", "BUILDINGS"), ("supportsettlement", "SUPPORTS")):
        watch_algorithm(name, PRESSURE=150, WIDTH=1, OUTPUT=loaded(name), **{key: footprints})
    watch_algorithm("section", LINE=layer_of("LineString", [line]), OUTPUT=str(folder / "section.pdf"))
    watch_algorithm("templates", OUTPUT=str(folder / "blank.xlsx"))
    watch_algorithm("export", OUTPUT=str(folder / "site.ags"))
    pages = watch_algorithm("report", PARTS=[0, 1], OUTPUT=str(folder / "logs.pdf"))["PAGES"]
    say(f"  The summary and the logs take {pages} pages.")
    chosen = f"{site}|layername=borings|subset=fid <= 20"
    pages = watch_algorithm("report", BORINGS=chosen, PARTS=[2], OUTPUT=str(folder / "sheets.pdf"))["PAGES"]
    say(f"  The test sheets of 20 borings take {pages} pages.")
    watch_algorithm("import", INPUTS=[str(folder / "files")])
    watch_model("pilelengthmap")
    watch_model("allowablepressuremap", INPUTS=sorted(map(str, (folder / "files").iterdir())))
    names = {one.name() for one in QgsApplication.processingRegistry().providerById("pmt").algorithms()}
    assert names == watched | {"assess"}, names - watched


def inside_qgis():
    def fail(*error):
        say("".join(traceback.format_exception(*error)))
        os._exit(1)

    sys.excepthook = fail
    measure(Path(os.environ["PMT_BENCHMARK"]))
    os._exit(0)


if "PMT_BENCHMARK" in os.environ:
    from qgis.PyQt.QtCore import QTimer

    QTimer.singleShot(0, inside_qgis)
elif __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        kept = [one for one in sys.argv[1:] if one != "--design"]
        sys.exit(launch(Path(kept[0] if kept else temporary).resolve(), Path(temporary), "--design" in sys.argv))
