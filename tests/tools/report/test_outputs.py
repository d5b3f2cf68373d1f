"""Outputs that come from other libraries are set as JupyterLab shows them."""

import base64
import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from IPython.core.formatters import DisplayFormatter
from IPython.display import HTML, Javascript, Latex, Math
from nbformat.v4 import new_output, new_raw_cell

from pages import build, code, png, shown

pytestmark = pytest.mark.slow


def displayed(thing):
    return code("thing", shown(DisplayFormatter().format(thing)[0]))


def test_html_outputs_are_set_in_both_formats(tmp_path, capsys):
    x = np.arange(30.0)
    summary = sm.OLS(x + np.sin(x), sm.add_constant(x)).fit().summary()
    nested = pd.DataFrame(
        [[4711, 2], [3, 4]],
        index=pd.MultiIndex.from_product([["outer"], ["p", "q"]]),
        columns=pd.MultiIndex.from_product([["top"], ["<b>", "d"]]),
    )
    wide = pd.DataFrame(np.arange(100_000, 101_200).reshape(60, 20))
    styler = pd.DataFrame({"styled": [1.5, 9.25]}).style
    things = [
        summary,
        nested,
        wide,
        styler.highlight_max(color="#ff0000").set_caption("Peaks"),
        HTML(r"<h3>Big</h3><p>Some <b>bold</b> \(x^2\)<div>"),
        Math(r"\alpha"),
        Latex(r"Let $a*b*c$ be"),
        HTML("<style>p { color: red }</style>"),
    ]
    only_html = code("x", shown({"text/html": "<i>Alone</i>"}))
    cells = [*map(displayed, things), only_html, new_raw_cell("<raw> #cell")]
    built = build(tmp_path, ["# One", *cells])
    phrases = ["OLS Regression Results", "R-squared:", "4711", "<b> d", "101199"]
    for seen in built.text, built.printed:
        for words in *phrases, "Peaks":
            assert words in seen
        assert "Some bold" in seen
        assert "Alone" in seen
        assert "<raw> #cell" in seen
        assert not re.search(r"\\|\$|object|Styler", seen)
    assert "#ff0000" in built.soup.find("td", string=re.compile("9.25"))["style"]
    assert any(
        b"1 0 0 scn" in sheet.get_contents().get_data() for sheet in built.sheets
    )
    assert not built.soup.select("main style")
    assert capsys.readouterr().err == ""


def test_printed_text_and_errors(tmp_path):
    pieces = ["\x1b[31mred\x1b[0m <b> ", "$a$\n10%\r", "100%\n"]
    printed = code("print()", *(new_output("stream", text=piece) for piece in pieces))
    traceback = ["\x1b[0;31mZeroDivisionError\x1b[0m: no"]
    error = new_output("error", ename="E", evalue="v", traceback=traceback)
    failed = code("1 / 0", error, tags="raises-exception")
    built = build(tmp_path, ["# One", printed, failed])
    for seen in built.text, built.printed:
        assert "red <b> $a$ 100% ZeroDivisionError: no" in seen
    assert built.soup.select_one(".ansi-red-fg").text == "red"


def test_a_picture_keeps_its_size_unless_it_is_too_wide(tmp_path):
    def plot(width, /, **metadata):
        picture = base64.b64encode(png(width, 20)).decode()
        data = {"image/png": picture, "text/plain": "<Figure>"}
        output = new_output("display_data", data=data, metadata={"image/png": metadata})
        return code("plot()", output)

    built = build(tmp_path, ["# One", plot(40), plot(200, width=100), plot(3000)])
    drawn = b"".join(sheet.get_contents().get_data() for sheet in built.sheets)
    # A PDF scales an image by a matrix, whose first entry is the width in points.
    scalings = re.findall(rb"([\d.]+)(?: [-\d.]+){5} cm\s*/\w+ Do", drawn)
    widths = [float(width) for width in scalings]
    assert widths == pytest.approx([30, 75, 459.2], abs=0.1)
    assert [image.get("width") for image in built.soup.select("img")] == [
        None,
        "100",
        None,
    ]


@pytest.mark.parametrize(
    ("cell", "warning"),
    [
        (displayed(HTML("<script>draw()</script>")), "cannot set a <script>"),
        (displayed(Javascript("draw()")), "type application/javascript"),
        (
            displayed(HTML("<video src='a.mp4'></video>")),
            "the PDF leaves out a <video>",
        ),
        (displayed(Latex(r"\begin{tabular}{l} a \end{tabular}")), "cannot be set"),
        (
            code("x", shown({"application/vnd.jupyter.widget-view+json": {}})),
            "a widget",
        ),
        (code("x", new_output("stream", name="stderr", text="Careful")), "Careful"),
        ("```mermaid\ngraph TD\n```", "Mermaid"),
    ],
)
def test_what_cannot_be_set_is_named(tmp_path, capsys, cell, warning):
    injected = code("seed = 1", tags="injected-parameters")
    build(tmp_path, ["# One", injected, cell], pdf=False)
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("mlelab: 01_test, cell 2: ")
    assert warning in line
