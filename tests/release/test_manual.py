import re


def pages(checkout):
    return [checkout / "README.md", *sorted((checkout / "docs").rglob("*.md"))]


def anchors(page):
    titles = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


def test_every_link_leads_somewhere(checkout):
    broken = []
    for page in pages(checkout):
        for path, anchor in re.findall(r"\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, path, anchor))
    assert broken == []


def test_the_readme_lists_every_page(checkout):
    readme = (checkout / "README.md").read_text(encoding="utf-8")
    paths = [page.relative_to(checkout).as_posix() for page in pages(checkout)[1:]]
    assert [path for path in paths if f"({path})" not in readme] == []


def test_every_algorithm_is_in_the_manual_and_has_its_help(checkout, provider):
    manual = (checkout / "docs/reference/algorithms.md").read_text(encoding="utf-8")
    for algorithm in provider.algorithms():
        assert f"`{algorithm.id()}`" in manual and algorithm.shortHelpString()
        assert [one.name() for one in algorithm.parameterDefinitions() if not one.help()] == [], algorithm.id()
