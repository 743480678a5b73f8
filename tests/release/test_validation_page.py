import runpy


def test_the_manuals_validation_table_is_up_to_date(checkout):
    script = runpy.run_path(str(checkout / "scripts/validation.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["page"](), "Run scripts/validation.py."
