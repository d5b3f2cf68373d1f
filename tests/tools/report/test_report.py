"""The whole report, as built from the bundled data."""

import base64
import json
import re

import nbformat
import pytest
from pypdf import PdfReader

from cases import ROOT
from mlelab.tools.common.outputs import MIME
from reading import page, pdf_text, visible_text

pytestmark = pytest.mark.slow

HW11 = "data fit newton-history scoring-history covariance starts loglik-surface distance-surface"
PUBLISHED = [
    *(f"hw3-figure-{k}" for k in range(1, 10)),
    *(f"hw3-table-{k}" for k in range(1, 17)),
    *(f"hw11-{name}" for name in HW11.split()),
    *["hw4-figure-1", "hw4-figure-2", "lab11-tangents", "lab11-em-trace", "tut2-coin-data"],
]


@pytest.fixture(scope="module")
def soup(report):
    return page(report.html)


@pytest.fixture(scope="module")
def printed(report):
    return pdf_text(report.out / "report.pdf")


def contents(report, kind):
    for path in report.out.glob("notebooks/*.ipynb"):
        for cell in nbformat.read(path, 4).cells:
            found = (output.get("data", {}).get(MIME, {}) for output in cell.get("outputs", []))
            yield from (content for content in found if content.get("kind") == kind)


def test_the_build_warns_of_nothing(report):
    assert report.log.stderr == ""
    assert "[13/13]" in report.log.stdout


def test_all_38_items_are_shown_and_checked(report, soup):
    assert len(PUBLISHED) == 38
    assert [item for item in PUBLISHED if not soup.select(f"figure#{item} :is(img, table)")] == []
    assert set(PUBLISHED) <= {row["item"] for row in report.ledger}


def test_no_claim_is_a_mismatch_or_unchecked(report):
    assert [row for row in report.ledger if row["verdict"] in ("mismatch", "not applicable")] == []
    assert {tuple(row) for row in report.ledger} == {
        ("item", "chapter", "claim", "published", "computed", "verdict", "note")
    }


def test_the_front_page_counts_and_indexes_the_38_items(report, soup, printed):
    counts = soup.select_one("#ledger ~ .scroll").select("tbody td:nth-child(2)")
    assert sum(int(cell.text) for cell in counts) == 38
    index = [link["href"][1:] for link in soup.select("#index ~ details table a")]
    assert set(PUBLISHED) <= set(index)
    assert {f"chapter-{k}" for k in range(1, 14)} <= set(index)
    errors = {
        row["error"]
        for content in contents(report, "ledger")
        for row in content["rows"]
        if row["verdict"] == "corrected"
    }
    for seen in visible_text(report.html), printed:
        assert f"{len(errors)} distinct errors" in seen
        assert "Three data sets were regenerated" in seen


def test_the_readme_gives_the_front_pages_counts(report, soup):
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    assert re.search(r"\d+ distinct errors", visible_text(report.html))[0] in readme
    rows = [row.select("td") for row in soup.select_one("#ledger ~ .scroll").select("tbody tr")]
    listed = re.search(r"its weakest claim: (.*?)\.", readme)[1]
    assert re.findall(r"\d+", listed) == [row[1].text for row in rows if row[1].text != "0"]


def test_the_pdf_has_every_table_and_figure_as_vectors(report, soup, printed):
    labels = [
        " ".join(figure.select_one("figcaption strong").text.split()) for figure in soup.select("figure")
    ]
    assert len(labels) == len(set(labels)) > 38
    assert [
        label for label in labels if not re.search(re.escape(label).replace(r"\ ", r"\s?") + r"\b", printed)
    ] == []
    assert not any(sheet.images for sheet in PdfReader(report.out / "report.pdf").pages)
    assert "Contents" in printed


def test_nothing_raw_reaches_the_reader(report, printed):
    markup, python = r"\\[a-z]{3,}|\$|\]\(#|\*\*\w+\*\*", r" at 0x|np\.float|\bnan\b|\bNone\b(?! is)"
    raw = f"{markup}|{python}|Warning|Traceback|" + r"array\(|\{'"
    prose = page(report.html)
    for listing in prose.select("pre.code"):
        listing.decompose()
    assert re.findall(raw, visible_text(str(prose))) == []
    assert re.findall(f"{markup}|Warning|Traceback", printed) == []  # the PDF's listings hold Python
    for folder in ROOT, report.folder:
        assert str(folder) not in report.html + printed


def test_no_cell_ends_in_a_stray_value(report):
    strays = [
        (path.name, cell.id)
        for path in report.out.glob("notebooks/*.ipynb")
        for cell in nbformat.read(path, 4).cells
        if any(output.output_type != "display_data" for output in cell.get("outputs", []))
    ]
    assert strays == []


def test_the_page_is_self_contained_and_its_links_work(report, soup):
    assert len(report.html.encode()) < 10_000_000
    ids = [element["id"] for element in soup.select("[id]")]
    assert len(ids) == len(set(ids))
    targets = [element.get("href") or element["src"] for element in soup.select("[href], [src]")]
    beside = [url for url in targets if not url.startswith("data:") and url[1:] not in ids]
    assert [url for url in beside if not (report.out / url).is_file()] == []
    assert all(image.get("alt") for image in soup.select("img"))
    assert all(heading.select(".anchor") for heading in soup.select("h1, h2, h3"))


def test_every_cross_reference_in_the_notebooks_has_a_target(soup):
    sources = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("notebooks/*.ipynb"))
    targets = {element["id"] for element in soup.select("[id]")}
    targets |= {heading.text.removesuffix("#").replace(" ", "-") for heading in soup.select("h2, h3")}
    assert set(re.findall(r"\]\(#([\w-]+)\)", sources)) <= targets


def test_downloads(report, soup):
    files = {
        link["download"]: base64.b64decode(link["href"].partition(",")[2])
        for link in soup.select("a[download]")
    }
    for table in soup.select("figure.table"):
        assert files[f"{table['id']}.csv"] == (report.out / f"tables/{table['id']}.csv").read_bytes()
    for path in ROOT.glob("notebooks/*.ipynb"):
        nbformat.validate(nbformat.reads(files[path.name].decode(), 4))
        nbformat.validate(nbformat.read(report.out / "notebooks" / path.name, 4))


def test_each_chapter_has_exercises_with_folded_solutions(report):
    for html in report.html.split('<h1 id="chapter-')[1:]:
        chapter = page(html)
        asked = chapter.find_all("strong", string=re.compile(r"^Exercise \d"))
        assert len(asked) == len(chapter.select("details.answer:not([open])")) >= 2, html[:60]
        assert chapter.find("summary", string="Starter"), html[:60]


@pytest.mark.parametrize(
    ("chapter", "phrase"),
    [
        ("06", "244.9014"),
        ("09", "−0.0833333333"),
        ("09", "0.0011737089"),
        ("11", "1.955709"),
        ("13", "no evidence of two coins"),
    ],
)
def test_reference_values_that_only_a_chapter_computes(report, chapter, phrase):
    assert phrase in next(report.out.glob(f"notebooks/{chapter}_*")).read_text(encoding="utf-8")


def test_two_builds_differ_only_in_timings(report, project):
    def untimed(folder):
        cells = json.loads((folder / "notebooks/11_censored_regression_em.ipynb").read_bytes())["cells"]
        return [cell for cell in cells if "timed(" not in "".join(cell["source"])]

    project.copy("11")
    project.run("report", "--no-pdf")
    assert untimed(project.out) == untimed(report.out)
