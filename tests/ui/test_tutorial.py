import re


def show(session, boring, depth):
    session.show_boring(next(number for number, name in session.names.items() if name == boring))
    session.show_test([test.depth for test in session.boring.tests].index(depth))
    return session.view.result


def test_the_figures_in_bold_are_what_a_reader_sees(commands, user, run, rows_of, checkout, tmp_path):
    examples, site, seen = checkout / "examples", tmp_path / "site.gpkg", []

    def results(algorithm, key, **parameters):
        outputs = run(algorithm, SITE=site, OUTPUT=tmp_path / f"{len(seen)}.gpkg", **parameters)
        return outputs, {row[key]: row for row in rows_of(outputs["OUTPUT"])}

    imported = run("import", INPUTS=[examples / "invented_site"], SITE=site)
    seen += [f"{imported['BORINGS_ADDED']} new borings", f"{imported['TESTS_ADDED']} new tests"]

    figures, before = results("specificsettlement", "boring")
    assert max(before, key=lambda name: before[name]["ws_mm"]) == "SP12"
    seen += [f"{figures['MEAN']:.1f} mm", f"{figures['INDEX']:.3f}", f"{before['SP12']['ws_mm']:.1f} mm"]

    commands.open_site(site)
    user.wait()
    session = commands.workbench.session
    first = show(session, "SP13", 1.5)
    seen += [f"{first.modulus / 1000:.2f} MPa", f"{first.limit_pressure / 1000:.3f} MPa"]

    seen.append(f"{results('reduce', 'boring')[0]['TO_REVIEW']} tests")
    doubtful = show(session, "SP22", 18)
    elastic = session.view.reduction.elastic
    session.pick(elastic_first=elastic.start.step + 1, elastic_last=elastic.end.step)
    assert doubtful.flags and not session.view.result.flags
    seen += [f"{result.modulus / 1000:.1f} MPa" for result in (doubtful, session.view.result)]
    show(session, "SP3", 4.5)
    session.pick(rejected=True)
    user.wait()
    seen += [f"{rows['SP3']['ws_mm']:.1f} mm" for rows in (before, results("specificsettlement", "boring")[1])]

    _, buildings = results("differentialsettlement", "name", BUILDINGS=examples / "invented_buildings.geojson")
    warehouse = buildings.pop("Warehouse")
    assert warehouse["verdict"] == "fail"
    assert [(row["verdict"], row["reservations"]) for row in buildings.values()] == [("pass", True)] * 3
    seen += [f"{warehouse['dw_mm']:.1f} mm", f"{warehouse['allowable_mm']:g} mm"]

    _, footings = results("footing", "boring", SETTLEMENT_LIMIT=25, NOTE_CASES=0)
    worst, *_, best = sorted(footings.values(), key=lambda row: row["q_allow_kpa"])
    assert (worst["boring"], best["boring"]) == ("SP6", "SP9")
    seen += [f"{row['q_allow_kpa']:.0f} kPa" for row in (worst, best)]
    seen += [f"{worst['ple_kpa']:.1f} kPa", f"{worst['kp']:.4f}", f"{worst['q_net_kpa']:.1f} kPa"]

    sizes = {"FOUNDATIONS": examples / "invented_columns.geojson", "WIDTH": "field:width_m", "LOAD": "field:load_kn"}
    _, columns = results("footing", "name", ADD_WEIGHT=True, SETTLEMENT_LIMIT=25, NOTE_CASES=0, **sizes)
    seen += [f"{len(columns)} footings", " and ".join(name for name in columns if columns[name]["verdict"] == "fail")]
    seen += [f"{columns['B2'][field]:.0f} kPa" for field in ("q_applied_kpa", "q_allow_kpa")]

    assert re.findall(r"\*\*(.+?)\*\*", (checkout / "docs/using/tutorial.md").read_text(encoding="utf-8")) == seen
