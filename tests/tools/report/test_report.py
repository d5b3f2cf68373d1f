"""The whole report, as built from the bundled data."""

import base64
import json
import re

import nbformat
import pytest
from pypdf import PdfReader

from cases import ROOT
from mlelab.tools.common.outputs import MIME
from reading import page, visible_text

pytestmark = pytest.mark.slow

HW11 = ["data", "fit", "newton-history", "scoring-history", "covariance", "starts"]
HW11 += ["loglik-surface", "distance-surface"]
PUBLISHED = [
    *(f"hw3-figure-{k}" for k in range(1, 10)),
    *(f"hw3-table-{k}" for k in range(1, 17)),
    *(f"hw11-{name}" for name in HW11),
    "hw4-figure-1",
    "hw4-figure-2",
    "lab11-tangents",
    "lab11-em-trace",
    "tut2-coin-data",
]


@pytest.fixture(scope="module")
def soup(report):
    return page(report.html)


@pytest.fixture(scope="module")
def sheets(report):
    """The text of each page of the PDF."""
    pages = PdfReader(report.out / "report.pdf").pages
    return [" ".join(sheet.extract_text().split()) for sheet in pages]


@pytest.fixture(scope="module")
def printed(sheets):
    return " ".join(sheets)


def outputs(report):
    for path in report.out.glob("notebooks/*.ipynb"):
        for cell in json.loads(path.read_bytes())["cells"]:
            yield from cell.get("outputs", [])


def groups(soup):
    """The first page's count of items in each group."""
    rows = soup.select_one("#ledger ~ .scroll").select("tbody tr")
    return {row.td.text: int(row.select("td")[1].text) for row in rows}


def test_the_build_warns_of_nothing(report):
    assert report.log.stderr == ""
    assert "[13/13]" in report.log.stdout


def test_all_38_items_are_shown_and_checked(report, soup):
    assert len(PUBLISHED) == 38
    for item in PUBLISHED:
        assert soup.select(f"figure#{item} :is(img, table)"), item
    assert set(PUBLISHED) <= {row["item"] for row in report.ledger}


def test_no_claim_is_a_mismatch_or_unchecked(report):
    bad = ("mismatch", "not applicable")
    assert [row for row in report.ledger if row["verdict"] in bad] == []
    fields = ("item", "chapter", "claim", "published", "computed", "verdict", "note")
    assert {tuple(row) for row in report.ledger} == {fields}


def test_the_first_page_counts_the_38_items_and_the_index_finds_them(
    report, soup, sheets
):
    assert sum(groups(soup).values()) == 38
    index = [link["href"][1:] for link in soup.select("#index + .scroll a")]
    assert sorted(index) == sorted(PUBLISHED)
    errors = set()
    for output in outputs(report):
        content = output.get("data", {}).get(MIME, {})
        if content.get("kind") == "ledger":
            errors |= {
                r["error"] for r in content["rows"] if r["verdict"] == "corrected"
            }
    for seen in visible_text(report.html), sheets[0]:
        assert f"{len(errors)} distinct errors" in seen
        assert "Which method, when" in seen
    assert sheets[1].startswith("Contents"), "the first page overflows"


def test_the_readme_gives_the_first_pages_counts(report, soup):
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert re.search(r"\d+ distinct errors", visible_text(report.html))[0] in readme
    listed = re.search(r"Of the 38, (.*?)\.", readme)[1]
    assert [int(count) for count in re.findall(r"\d+", listed)] == [
        *groups(soup).values()
    ]


def test_each_chapter_has_its_answers_on_its_first_page(sheets, soup):
    with_answers = [text for text in sheets[2:] if re.search(r"\bAnswers\b", text)]
    numbers = [int(text.partition(" ")[0]) for text in with_answers]
    assert numbers == list(range(1, 14))
    for text, box in zip(with_answers, soup.select(".answers"), strict=True):
        last_heading = box.select("p > a:first-child")[-1].text
        assert last_heading.replace(" ", "") in text.replace(" ", "")


def test_the_pdf_has_every_table_and_figure_as_vectors(report, soup, printed):
    labels = [label.text for label in soup.select("figcaption a > strong")]
    assert len(labels) == len(set(labels)) == len(soup.select("figure")) > 38
    for label in labels:
        word, number = label.split()
        assert re.search(rf"{word}\s?{re.escape(number)}\b", printed), label
    assert not any(sheet.images for sheet in PdfReader(report.out / "report.pdf").pages)


def test_nothing_raw_reaches_the_reader(report, printed):
    markup = r"\\[a-z]{3,}|\$|\]\(#|\*\*[A-Za-z]\w+\*\*|Warning|Traceback"
    python = r" at 0x|np\.float|\bnan\b|\bNone\b(?! is| of)|array\(|\{'"
    prose = page(report.html)
    for listing in prose.select("pre.code, code"):
        listing.decompose()
    assert re.findall(f"{markup}|{python}", visible_text(str(prose))) == []
    assert re.findall(markup, printed) == []  # the PDF's listings hold Python
    assert "agrees with the library" not in printed
    for folder in ROOT, report.folder:
        assert str(folder) not in report.html + printed


def test_no_cell_ends_in_a_stray_value(report):
    kinds = {output["output_type"] for output in outputs(report)}
    assert kinds == {"display_data", "stream"}


def test_the_page_is_self_contained_and_its_links_work(report, soup):
    assert len(report.html.encode()) < 10_000_000
    ids = [element["id"] for element in soup.select("[id]")]
    assert len(ids) == len(set(ids))
    for element in soup.select("[href], [src]"):
        address = element.get("href") or element["src"]
        inside = address.startswith("data:") or address[1:] in ids
        assert inside or (report.out / address).is_file(), address
    assert all(image.get("alt") for image in soup.select("img"))
    assert all(heading.select(".anchor") for heading in soup.select("h1, h2, h3"))


def test_every_cross_reference_in_the_notebooks_has_a_target(soup):
    paths = [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("notebooks/audits/*.py")]
    sources = "".join(path.read_text(encoding="utf-8") for path in paths)
    targets = {element["id"] for element in soup.select("[id]")}
    for heading in soup.select("h2, h3"):
        targets.add(heading.text.removesuffix("#").replace(" ", "-"))
    assert set(re.findall(r"\]\(#([\w-]+)\)", sources)) <= targets


def test_downloads(report, soup):
    files = {}
    for link in soup.select("a[download]"):
        files[link["download"]] = base64.b64decode(link["href"].partition(",")[2])
    for table in soup.select("figure.table"):
        name = f"{table['id']}.csv"
        assert files[name] == (report.out / "tables" / name).read_bytes()
    for path in ROOT.glob("notebooks/*.ipynb"):
        nbformat.validate(nbformat.reads(files[path.name].decode(), 4))
        nbformat.validate(report.executed(path.stem))


def test_each_chapter_has_exercises_with_folded_solutions(report):
    for html in report.html.split('<h1 id="chapter-')[1:]:
        chapter = page(html)
        asked = chapter.find_all("strong", string=re.compile(r"^Exercise \d"))
        solutions = chapter.select("details.answer:not([open])")
        assert len(asked) == len(solutions) >= 2, html[:60]
        assert chapter.find("summary", string="Starter"), html[:60]


@pytest.mark.parametrize(
    ("chapter", "phrase"),
    [
        ("06", "244.9014"),
        ("06", "451.66"),
        ("09", "−0.0833333333"),
        ("09", "0.0011737089"),
        ("13", "no evidence of two coins"),
    ],
)
def test_reference_values_that_only_a_chapter_computes(report, chapter, phrase):
    (path,) = report.out.glob(f"notebooks/{chapter}_*")
    cells = json.loads(path.read_bytes())["cells"]
    shown = json.dumps([cell.get("outputs") for cell in cells], ensure_ascii=False)
    assert phrase in shown


def test_two_builds_differ_only_in_timings(report, project):
    project.copy("12")
    project.run("report", "--no-pdf")
    first = report.executed("12_weibull_newton").cells
    second = project.executed("12_weibull_newton").cells
    different = [
        ours for ours, theirs in zip(first, second, strict=True) if ours != theirs
    ]
    assert [cell.source for cell in different if "seconds" not in cell.source] == []
