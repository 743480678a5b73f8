"""Small invented AGS files, written without the code under test."""


def quoted(line):
    return ",".join(f'"{cell}"' for cell in line.split("|"))


def group(name, headings, units, *rows):
    lines = [f"GROUP|{name}", f"HEADING|{headings}", f"UNIT|{units}", *(f"DATA|{row}" for row in rows)]
    return "\r\n".join(map(quoted, lines)) + "\r\n\r\n"


def group3(name, headings, units, *rows):
    """`units` are those of all headings but the first."""
    lines = [f"**{name}", "|".join(f"*{heading}" for heading in headings.split("|")), f"<UNITS>|{units}", *rows]
    return "\r\n".join(map(quoted, lines)) + "\r\n\r\n"


TESTS = {("A1", "2.00"): (4, 900), ("A1", "5.00"): (6, 1500), ("B2", "3.00"): (10, 2100)}
"""Moduli in MPa, and limit pressures in kPa."""
HOLES = ("A1|412300.0|287650.0|7.35", "B2|412340.0|287610.0|8.10")
STRATA = ("A1|0.00|4.20|Firm CLAY", "A1|4.20|9.00|Dense SAND", "B2|0.00|6.00|Soft SILT")


def _rows(row_of, count=1):
    return [row_of(*key, *values, step) for key, values in TESTS.items() for step in range(1, count + 1)]


_KEY4, _KEY3 = "LOCA_ID|PMMG_DPTH|PMMG_TESN", "HOLE_ID|PRTD_TREF|PRTD_DPTH"
SITE4 = (
    group("LOCA", "LOCA_ID|LOCA_NATE|LOCA_NATN|LOCA_GL", "|m|m|m", *HOLES)
    + group("GEOL", "LOCA_ID|GEOL_TOP|GEOL_BASE|GEOL_DESC", "|m|m|", *STRATA)
    + group("SAMP", "LOCA_ID|SAMP_TOP|SAMP_REF", "|m|", "A1|1.00|1")
    + group(
        "PMMG",
        f"{_KEY4}|PMMG_VC|PMMG_EM|PMMG_MPL",
        "|m||cm3|MPa|MPa",
        *_rows(lambda hole, depth, modulus, limit, _: f"{hole}|{depth}|1|535|{modulus}|{limit / 1000}"),
    )
    + group(
        "PMMC",
        f"{_KEY4}|PMMC_CYNO|PMMC_EMCY",
        "|m|||MPa",
        *_rows(lambda hole, depth, modulus, _, loop: f"{hole}|{depth}|1|{loop}|{modulus * (loop + 2)}", 2),
    )
    + group(
        "PMMD",
        f"{_KEY4}|PMMD_SEQ|PMMD_CP|PMMD_CVOL",
        "|m|||MPa|cm3",
        *_rows(lambda hole, depth, _, limit, n: f"{hole}|{depth}|1|{n}|{limit * n / 5000:.2f}|{70 * n}", 4),
    )
)
SITE3 = (
    group3("HOLE", "HOLE_ID|HOLE_NATE|HOLE_NATN|HOLE_GL", "m|m|m", *HOLES)
    + group3("GEOL", "HOLE_ID|GEOL_TOP|GEOL_BASE|GEOL_DESC", "m|m|", *STRATA)
    + group3("SAMP", "HOLE_ID|SAMP_TOP|SAMP_REF", "m|", "A1|1.00|1")
    + group3(
        "PRTG",
        f"{_KEY3}|PRTD_TYPE|PRTD_DIA|PRTG_GIAA|PRTG_PLAA",
        "|m||mm|MN/m2|kN/m2",
        *_rows(lambda hole, depth, modulus, limit, _: f"{hole}|1|{depth}|MPM|60|{modulus}|{limit}"),
    )
    + group3(
        "PRTL",
        f"{_KEY3}|PRTL_LNO|PRTL_GAA",
        "|m||MN/m2",
        *_rows(lambda hole, depth, modulus, _, loop: f"{hole}|1|{depth}|{loop}|{modulus * (loop + 2)}", 2),
    )
    + group3(
        "PRTD",
        f"{_KEY3}|PRTD_SEQ|PRTD_TPC1|PRTD_ARM1|PRTD_ARM2",
        "|m||kN/m2|mm|mm",
        *_rows(lambda hole, depth, _, limit, n: f"{hole}|1|{depth}|{n}|{limit * n // 5}|{n}.0|{2 * n}.0", 4),
    )
)


def line_of(text, part):
    (number,) = (number for number, line in enumerate(text.splitlines(), 1) if part in line)
    return number


def edited(text, old, new):
    """`old` and `new` are cells between bars, or else text as it stands in the file."""
    old, new = (quoted(part) if "|" in part else part for part in (old, new))
    assert text.count(old) == 1
    return text.replace(old, new)


def contents(site):
    """Each thing that a site holds, by what it is and where."""
    found = {}
    for boring in site.borings:
        found["position", boring.name], found["level", boring.name] = boring.position, boring.ground_level
        found.update({("stratum", boring.name, s.top): (s.base, s.soil, s.description) for s in boring.strata})
        for test in boring.tests:
            for name in ("modulus", "limit_pressure", "reload_modulus"):
                found[name, boring.name, test.depth] = getattr(test.reported, name, None)
            readings = test.readings
            for pressure, *sizes in zip(readings.pressure, readings.volume, readings.radial_strain):
                if pressure == pressure and (known := [round(size, 9) for size in sizes if size == size]):
                    found["reading", boring.name, test.depth, pressure] = known
    return {key: value for key, value in found.items() if value is not None}


def losses(site):
    return [(boring.name, entry.part.value, entry.depth) for boring in site.borings for entry in boring.set_aside]
