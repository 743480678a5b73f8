import re

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsVectorLayer

from pressuremeter.pmt_core.reduction.quality.review import accepting
from pressuremeter.pmt_core.store.cases import read_cases
from pressuremeter.processing.cases import library


def show(session, boring, depth):
    session.show_boring(next(number for number, name in session.names.items() if name == boring))
    session.show_test([test.depth for test in session.boring.tests].index(depth))
    return session.view.result


def test_the_figures_in_bold_are_what_a_reader_sees(commands, project, user, run, rows_of, checkout, tmp_path):
    examples, site, seen = checkout / "examples", tmp_path / "site.gpkg", []

    def results(algorithm, key, **parameters):
        outputs = run(algorithm, SITE=site, OUTPUT=tmp_path / f"{len(seen)}.gpkg", **parameters)
        return outputs, {row[key]: row for row in rows_of(outputs["OUTPUT"])}

    def keep(algorithm, parameters):
        context = QgsProcessingContext()
        context.setProject(project)
        given = {**parameters, "SITE": str(site), "NOTE_CASES": 0}
        return library.save_case(algorithm, given, context, QgsProcessingFeedback())

    imported = run("import", INPUTS=[examples / "invented_site"], SITE=site)
    seen += [f"{imported['BORINGS_ADDED']} new borings", f"{imported['TESTS_ADDED']} new tests"]

    commands.open_site(site)
    user.wait()
    session = commands.workbench.session
    seen.append(f"{results('reduce', 'boring')[0]['TO_REVIEW']} tests")
    doubtful = show(session, "SP22", 18)
    elastic = session.view.reduction.elastic
    session.pick(elastic_first=elastic.start.step + 1, elastic_last=elastic.end.step)
    assert doubtful.flags and not session.view.result.flags
    seen += [f"{result.modulus / 1000:.1f} MPa" for result in (doubtful, session.view.result)]
    flagged = show(session, "SP12", 3)
    session.store(accepting(session.view.test, flagged))
    show(session, "SP3", 4.5)
    session.pick(rejected=True)
    user.wait()

    figures, points = results("specificsettlement", "boring")
    assert max(points, key=lambda name: points[name]["ws_mm"]) == "SP12"
    seen += [f"{figures['MEAN']:.1f} mm", f"{figures['INDEX']:.3f}", f"{points['SP12']['ws_mm']:.1f} mm"]

    _, formations = results("formations", "formation")
    soft = formations["Soft alluvium"]
    seen += [f"{len(formations)} formations", f"{soft['em_char_mpa']:.2f} MPa", f"{soft['pl_net_char_mpa']:.3f} MPa"]

    show(session, "SP13", 1.5)
    tab = commands.workbench.dock.pages.open("design")
    tab.grounds.choose_model()
    tab.kind_buttons["pile"].click()
    tab.form.change({"PERMANENT_LOAD": 900, "VARIABLE_LOAD": 400})
    user.wait(lambda: not tab.is_busy)
    assert tab.calculator.answer.design.verdict.value == "fail"
    tab.size_button.click()
    user.wait(lambda: not tab.is_busy)
    seen += [f"{tab.form.fields['LENGTH'].value():g} m", f"{tab.calculator.answer.design.utilisation:.3f}"]
    keep("pile", {**tab.kind.for_design({**tab.form.parameters(()), **tab.grounds.parameters}), "CASE": "Pile"})
    (pile,) = read_cases(site)
    seen.append(f"{sum(row.verdict == 'pass' for row in pile.verdicts)} borings")

    columns = QgsVectorLayer(str(examples / "invented_columns.geojson"))
    loads = {"PERMANENT_LOAD": "field:permanent_kn", "VARIABLE_LOAD": "field:variable_kn"}
    keep("sizefooting", {"CASE": "Pads", "FOUNDATIONS": columns, "SETTLEMENT_LIMIT": 25, **loads})
    pads = read_cases(site)[1].verdicts
    sizes = sorted({row.size for row in pads})
    assert all(row.in_doubt for row in pads)
    seen += [f"{len(pads)} footings", f"{len(sizes)} types", f"{sizes[0]:g} m", f"{sizes[-1]:g} m"]

    fields = {"PRESSURE": "pressure_kpa", "HEIGHT": "height_m", "SIDE_SLOPE": "side_slope"}
    fields = {key: f"field:{name}" for key, name in {**fields, "SETTLEMENT_LIMIT": "limit_mm"}.items()}
    _, areas = results("groundsettlement", "name", LOADS=examples / "invented_platform.geojson", CELL_SIZE=2, **fields)
    assert [row["verdict"] for row in areas.values()] == ["pass", "fail"]
    seen += [f"{row['max_settlement_mm']:.0f} mm" for row in areas.values()]

    run("import", INPUTS=[examples / "invented_later_boring"], SITE=site)
    run("runcases", SITE=site)
    pile, pads_after = (case.verdicts for case in read_cases(site))
    (failing,) = (row for row in pile if row.verdict == "fail")
    wider = [after for before, after in zip(pads, pads_after) if after.size > before.size]
    seen += [failing.name, f"{failing.utilisation:.2f}", f"{len(wider)} footings"]

    assert re.findall(r"\*\*(.+?)\*\*", (checkout / "docs/using/tutorial.md").read_text(encoding="utf-8")) == seen
