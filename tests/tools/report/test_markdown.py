"""What JupyterLab shows of a Markdown cell, the report shows, in both formats."""

import base64
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from itertools import product

import pytest
from nbconvert.filters.markdown_mistune import markdown2html_mistune

from mlelab.tools.common.escaping import plain
from pages import SVG, build, code, png, said, text
from reading import page

pytestmark = pytest.mark.slow


def chapter_of(built):
    """The elements between the first chapter's title and the next title."""
    after_title = built.html.partition('<h1 id="chapter-1"')[2].partition("</h1>")[2]
    return page(after_title.partition("<h1")[0])


# Each of these opens something that it does not close, or closes what it did not open.
GREEDY = [
    "<h4><b><h2>",
    "[x](#x) <div style='display: none'><a name=x>",
    "<pre><a name=y></a><img>",
    "---\nBelow a rule",
    "---\ntitle: x",
    "<div>",
    "<div hidden><div style='display: none'>",
    "</div></main>",
    "<details><summary>Open",
    "<table><tr><td>a<td>b",
    "<ul><li>a<li>b",
    "<b><i>",
    "<a href='#x'>",
    "<pre>",
    "```python\nx = 1",
    "~~~",
    "`tick",
    "$x",
    "\\begin{align} x",
    "[link](",
    "<textarea>",
    "<plaintext>",
    "<!-- note",
    "$$ x^2",
    "<script>let a",
    "<style>p { display: none }",
    "<svg>",
    "<![CDATA[",
    "<?php",
    "<iframe>",
    "<img src='",
    "<title>",
    "::: note",
    "<noscript>",
    "<select>",
    "<h1>",
    "<table>x",
    "<li>",
]


def test_no_cell_swallows_another(tmp_path, capsys):
    cells = []
    for k, source in enumerate(GREEDY):
        cells += [source, f"Survivor{k}x"]
    built = build(tmp_path, ["# One", *cells], ["# Two", "The last word."])
    top = [paragraph.text for paragraph in built.soup.select("main > p")]
    for k, source in enumerate(GREEDY):
        assert f"Survivor{k}x" in top, source
        assert f"Survivor{k}x" in built.printed, source
    assert "The last word." in top
    assert built.soup.select_one("main > h1#chapter-2")
    assert "Below a rule" in built.printed
    warnings = capsys.readouterr().err
    unclosed = {"<!-- note": "<!--", "$$ x^2": "$$", "<script>let a": "<script"}
    for source, mark in unclosed.items():
        cell = 2 + 2 * GREEDY.index(source)
        assert f"01_test, cell {cell}: a {mark} is not closed" in warnings


NO_MARKUP = "y~a+b~c and e^x+e^y, a_b_c, @name, #5, --flag, 1/2 // x"
BLOCKS = [
    "Text\n## Heading",
    "Text\n> quoted",
    "Text\n| a | b |\n|---|--:|\n| 1 | 2 |",
    "Text\n- one\n  - nested\n- two\n\n3. three\n4. four",
    "Setext\n---\nText\n\n---\nBelow",
    "## The function `fit`",
    f"{NO_MARKUP}, ~~gone~~, <sub>low</sub> <kbd>Tab</kbd>",
    "    indented $code$ \\_\n\n```\n$a$ # not a heading\n```\n\n`$b$` and ``a`b``",
    "A [link][1] and https://example.org/a_b.\n\n[1]: https://example.org",
]


def test_blocks_are_read_as_nbconvert_reads_them(tmp_path, capsys):
    def outline(soup):
        blocks = "h2, blockquote, td, th, li, hr"
        tags = soup.select(f"{blocks}, del, sub, sup, em, code, math, a[href^=http]")
        return [(tag.name, " ".join(tag.text.strip("#¶").split())) for tag in tags]

    built = build(tmp_path, ["# One", *BLOCKS])
    expected = page("".join(map(markdown2html_mistune, BLOCKS)))
    assert outline(chapter_of(built)) == outline(expected)
    ours = chapter_of(built).get_text().replace("#\n", "\n").split()
    download_link = ["Download", "this", "chapter", "as", "a", "notebook"]
    assert ours == download_link + expected.get_text().replace("¶", " ").split()
    for words in NO_MARKUP, "The function fit", "3. three":
        assert words in built.printed
    assert "|" not in built.printed
    assert capsys.readouterr().err == ""


def test_tables_may_be_ragged_nested_or_hold_bars(tmp_path):
    ragged = "a | b\n-|-\n$|x|$ | `p\\|q`\n| short |\n| 1 | 2 | 3 |"
    nested = "> | c |\n> |---|\n> | quoted |\n\n- [x] done"
    built = build(tmp_path, ["# One", ragged, nested])
    cells = [cell.text for cell in chapter_of(built).select("td")]
    assert cells == ["|x|", "p|q", "short", "", "1", "2", "quoted"]
    assert "☑ done" in built.text
    assert "p|q short 1 2" in built.printed


FORMULAS = [
    "\\begin{align}\na &= b \\\\\n- c &= d \\nonumber\n\\end{align}",
    r"\begin{equation} a = b \end{equation}",
    r"\begin{equation*} a = b \end{equation*}",
    r"\begin{gather} a = b \end{gather}",
    r"\begin{multline} a = b \end{multline}",
    r"\begin{eqnarray} a &=& b \\ c &=& d \end{eqnarray}",
    r"\begin{pmatrix} a & b \end{pmatrix}",
    "$ x^2 $",
    "$a*b*c_1 + d_2$",
    r"\\(x\\)",
    r"\\[x\\]",
    r"$$a \\ b$$",
    "> $$\n> a\n> $$",
    "$a < b > c$",
    r"${\rm Var}(x) + {\bf x {\it y}} + {\cal N}$",
    r"$\rm d x$",
    r"${a \over b} + {n \choose k}$",
    r"$\text{if $x$ is}$",
    r"$\mbox{a} \hbox{b} \boldsymbol\beta \mathbb{R}$",
    "$$x % remark\n+ y$$",
    r"$a \cap b \oplus c \otimes d \bigcap e \oslash \circledast$",
    r"$\langle f \rangle \hbar \partial$",
    r"$\operatorname*{arg\,max}\limits_x \overset{iid}{\sim}$",
    r"$\stackrel{d}{\to} \xrightarrow{p}$",
    r"$\begin{cases} 1 & x \\ 0 & y \end{cases}$",
    r"$\left. f \right|_0 \Big[ x \Big) \boxed{y} \$$",
    r"$\def\half{\frac12} \half$",
    r"$\DeclareMathOperator{\tr}{tr} \tr A$",
    r"$\displaystyle {}^tA$",
]


def test_formulas_that_mathjax_sets(tmp_path, capsys):
    prices = r"It costs $5 or $6, and \$x\$ is text."
    built = build(tmp_path, ["# One", *FORMULAS, prices])
    assert capsys.readouterr().err == ""
    assert len(chapter_of(built).select("math")) == len(FORMULAS)
    assert "\\" not in built.text + built.printed
    for shown in built.text, built.printed:
        assert "It costs $5 or $6, and $x$ is text." in shown


def test_the_words_in_a_formula_are_left_alone(tmp_path):
    words = "one sect, a dot.circle and cases(x)"
    formula = r"$A \cap B \text{one sect, a dot.circle and cases(x)}$"
    built = build(tmp_path, ["# One", formula])
    assert words in built.printed
    assert "∩" in built.printed


def test_definitions_last_for_their_chapter(tmp_path, capsys):
    first = [
        "# One",
        r"$\newcommand{\E}[1]{{\rm Mean}(#1)}$",
        r"$\E{x}$",
        r"$\newcommand{\E}{\text{Anew}}\E$",
    ]
    built = build(tmp_path, first, ["# Two", r"$\E{y}$"])
    formulas = [formula.text for formula in chapter_of(built).select("math")]
    assert formulas == ["Mean(x)", "Anew"]
    assert "Mean(" in built.printed
    warning = capsys.readouterr().err
    assert warning.startswith(r"mlelab: 02_test, cell 2: the formula \E{y} cannot")


def test_tags_labels_and_references(tmp_path, capsys):
    built = build(
        tmp_path,
        [
            "# One",
            r"See \eqref{later}, $\eqref{b}$, \ref{plain}, "
            r"$x \overset{\eqref{b}}= y$, [(1.1)](#eq-1-1).",
            "$$\na \\tag{1.1} \\label{later}\n$$",
            r"\begin{equation} c \label{plain} \end{equation}",
            r"\begin{align} a &= 1 \tag{A} \\ b &= 2 \label{b} \tag{B} \end{align} "
            r"\eqref{lost}",
        ],
    )
    paragraph = chapter_of(built).select("p")[1]
    links = [(link.text, link["href"]) for link in paragraph.select("a")]
    assert links == [
        ("(1.1)", "#eq-1-1"),
        ("(B)", "#eq-B"),
        ("1", "#eq-1"),
        ("(1.1)", "#eq-1-1"),
    ]
    assert all(built.soup.select(target) for _, target in links)
    assert "See (1.1), (B), 1," in built.printed
    assert "(A)" in built.printed
    (warning,) = capsys.readouterr().err.splitlines()
    assert warning == "mlelab: 01_test, cell 5: no equation has the label lost"


def test_one_formula_or_picture_that_typst_refuses_loses_nothing_else(tmp_path, capsys):
    (tmp_path / "torn.svg").write_text("<svg><g></svg>")
    cells = ["$a^2$", r"$\sqrt{}^{}_{} \hat{}$", "![Torn](torn.svg)", "The end."]
    built = build(tmp_path, ["# One", *cells])
    assert "[Torn] The end." in built.printed
    warnings = capsys.readouterr().err
    assert "01_test, cell 4: the PDF cannot show the picture torn.svg" in warnings


def test_links_to_headings_and_anchors(tmp_path):
    links = (
        "[a](#My-heading) [b](#Why-%60x%60?) [c](#Why-x?) "
        "[d](#own) [e](#spot) [f](02_test.ipynb#My-heading)"
    )
    cells = [
        "## My heading",
        "## Why `x`?",
        "## Named {#own}",
        '<a name="spot"></a>"Quoted", it\'s.',
    ]
    second = ["# Two", "## My heading", "[g](#My-heading)"]
    built = build(tmp_path, ["# One", links, *cells], second)
    inward = built.soup.select("main p > a[href^='#']")
    targets = {link.text: link["href"] for link in inward}
    assert {word: targets.get(word) for word in "acdefg"} == {
        "a": "#s1-my-heading",
        "c": "#s1-why-x",
        "d": "#own",
        "e": "#spot",
        "f": "#s2-my-heading",
        "g": "#s2-my-heading",
    }
    assert built.soup.select_one("#own").text == "Named#"
    assert "“Quoted”, it’s." in built.text
    assert "“Quoted”, it’s." in built.printed


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def test_pictures_from_files_attachments_and_the_web(tmp_path, capsys):
    (tmp_path / "my plot.png").write_bytes(png(40, 20))
    (tmp_path / "old.bmp").write_bytes(png(41, 20, "bmp"))
    attached = {"a b.png": {"image/png": base64.b64encode(png(42, 20)).decode()}}
    handler = partial(QuietHandler, directory=tmp_path)
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        cells = [
            "![](my%20plot.png) <img src='old.bmp' width=20>",
            text(
                "![](attachment:a%20b.png) ![x.png](attachment:a b.png)",
                attachments=attached,
            ),
            f"![](http://127.0.0.1:{server.server_port}/old.bmp) {SVG}",
            "![Lost](lost.png)",
        ]
        built = build(tmp_path, ["# One", *cells])
        server.shutdown()
    kinds = [image["src"].partition(";")[0] for image in built.soup.select("img")]
    assert kinds == [*["data:image/png"] * 5, "data:image/svg+xml"]
    widths = set()
    for sheet in built.sheets:
        widths |= {picture.image.width for picture in sheet.images}
    assert widths == {40, 41, 42}
    warning = capsys.readouterr().err
    assert warning.startswith("mlelab: 01_test, cell 5: the picture lost.png cannot")


USERS_TEXT = [
    '<img src=x onerror="alert(1)"> &amp; &#35; <!-- a',
    "#panic(\"x\") $\\frac{a$ `b` *c* _d_ @e ~~f~~ 'g' -- ...",
    "=1+1 [e](#overview) | {{ 7*7 }} www.example.org https://example.org",
    r"$$x$$ \(y\) \\[z\\] \begin{align}a\end{align} \eqref{b} \$ @@0@@ {#id}",
    "1. x",
    "# x",
]


def test_plain_text_stays_text(tmp_path, capsys):
    forms = ["{}", "| a |\n|---|\n| {} |", "### {}", "**{}** `code` $x$"]
    cells = []
    for words, form in product(USERS_TEXT, forms):
        cells.append(code("x", said(form.format(plain(words)))))
    built = build(tmp_path, ["# One", *cells])
    for words in USERS_TEXT:
        assert chapter_of(built).get_text().count(words) == len(forms), words
        unspaced = built.printed.replace(" ", "")
        assert unspaced.count(words.replace(" ", "")) == len(forms), words
        in_nbconvert = markdown2html_mistune(plain(words).replace("\\&", "&amp;"))
        assert page(in_nbconvert).select("img, a, em") == []
    assert len(chapter_of(built).select("math")) == len(USERS_TEXT)
    assert capsys.readouterr().err == ""
