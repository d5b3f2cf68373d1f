"""Rules that every lesson's cells obey, collapsed or open. No cell is run here."""

import ast
import builtins
import re
import symtable

import pytest

from mlelab.tools.data.examples import DATA_PARAMETERS
from notebook_runs import NUMBERS, cells_of, code_of

pytestmark = pytest.mark.parametrize("number", NUMBERS)
LONGEST_CELL = 28


def nodes(cell):
    return ast.walk(ast.parse(cell.source))


def bound(cell):
    """The global names that a cell assigns, defines or imports."""
    symbols = symtable.symtable(cell.source, "cell", "exec").get_symbols()
    return {s.get_name() for s in symbols if s.is_assigned() or s.is_imported()}


def read(cell):
    """The global names that a cell uses, in its functions too."""
    names = set()
    scopes = [symtable.symtable(cell.source, "cell", "exec")]
    for scope in scopes:
        scopes += scope.get_children()
        for symbol in scope.get_symbols():
            if symbol.is_referenced() and symbol.is_global():
                names.add(symbol.get_name())
    return names - set(dir(builtins))


def parameters_of(number):
    (cell,) = [cell for cell in code_of(number) if "parameters" in cell.tags]
    return [statement.target.id for statement in ast.parse(cell.source).body]


def test_it_has_the_parts_of_a_lesson_in_order(number):
    prose = "\n".join(cell.source for cell in cells_of(number) if not cell.is_code)
    headings = re.findall(r"(?m)^## (.*)", prose)
    usual = ["The problem", "What to take away", "Exercises", "References"]
    assert [heading for heading in headings if heading in usual] == usual
    assert headings[0] == "The problem"
    if "data" in parameters_of(number):
        assert headings[1] == "The data"
    last = cells_of(number)[-1]
    assert last.source.startswith("lesson.audit(")
    assert last.tags == {"audit", "course"}


def test_no_cell_asks_whose_data_it_is_or_checks_a_claim(number):
    code = "\n".join(cell.source for cell in code_of(number))
    banned = r"\.bundled|if_published|\.suit\w*\(|claims\.|Chapter\(|compat|studies|\._"
    assert re.findall(rf"{banned}|data is (?:not )?None|counts=", code) == []


def test_every_cell_is_short_and_a_collapsed_one_has_a_label(number):
    for cell in code_of(number):
        lines = cell.source.splitlines()
        assert max(map(len, lines)) <= 88, cell.label
        if "parameters" not in cell.tags:
            assert len(lines) <= LONGEST_CELL, cell.label
        if cell.collapsed:
            assert re.match(r"# \w", cell.label)
            assert "show" not in cell.tags, cell.label


def fault_of_style(node):
    match node:
        case ast.Assign(targets=[ast.Tuple()], value=ast.Tuple()):
            return "several assignments on a line"
        case ast.Assign(value=ast.Lambda()):
            return "a stored lambda"
        case ast.NamedExpr():
            return "an assignment inside an expression"
        case ast.BinOp(op=ast.Mult(), left=ast.Constant(value=str()) | ast.JoinedStr()):
            return "a string times a number"
        case ast.IfExp(body=ast.Constant(value=str()) | ast.JoinedStr()):
            return "code that chooses words"
        case ast.ListComp() | ast.DictComp() | ast.GeneratorExp():
            inner = [n for n in ast.walk(node) if isinstance(n, ast.comprehension)]
            return "a nested comprehension" if len(inner) > 1 else None
    return None


def test_the_code_is_plain(number):
    faults = []
    for cell in code_of(number):
        faults += [(cell.label, f) for f in map(fault_of_style, nodes(cell)) if f]
    assert faults == []


def test_the_options_for_reading_a_file_come_last(number):
    about_files = [name in DATA_PARAMETERS for name in parameters_of(number)]
    assert about_files == sorted(about_files)


def test_parameters_are_overwritten_only_in_the_open_cell_of_settings(number):
    reserved = {*parameters_of(number), *DATA_PARAMETERS, "given"}
    others = [cell for cell in code_of(number) if "parameters" not in cell.tags]
    deriving = [cell for cell in others if "lesson.setting(" in cell.source]
    assert len(deriving) <= 1
    for cell in others:
        derived = set(re.findall(r'(\w+) = lesson\.setting\(\s*"\1"', cell.source))
        assert bound(cell) & reserved == derived, cell.label
        assert not (derived and cell.collapsed)


def test_a_collapsed_cell_rebinds_nothing_from_an_open_one(number):
    opened = set()
    for cell in code_of(number):
        if not cell.collapsed:
            opened |= bound(cell)
    for cell in code_of(number):
        if cell.collapsed:
            assert bound(cell) & opened == set(), cell.label


def test_words_take_their_settings_from_the_runs(number):
    """Or a caption would name a new setting over runs that were made with the old."""
    parameters = set(parameters_of(number))
    for cell in code_of(number):
        if not cell.collapsed:
            continue
        quoted = set()
        for text in nodes(cell):
            if isinstance(text, ast.JoinedStr):
                quoted |= {n.id for n in ast.walk(text) if isinstance(n, ast.Name)}
        assert quoted & parameters == set(), cell.label


def test_printed_code_uses_only_names_that_were_printed_before(number):
    known = set(parameters_of(number)) - set(DATA_PARAMETERS)
    for cell in code_of(number):
        if "parameters" in cell.tags:
            assert "show" in cell.tags
        elif "show" in cell.tags or cell.label.startswith("# Solution"):
            known |= bound(cell)
            unseen = read(cell) - known
            checks = {name for name in unseen if name.startswith("check_")}
            assert unseen == checks, cell.label


def test_solutions_are_folded(number):
    for cell in cells_of(number):
        if "solution" in cell.tags:
            assert cell.collapsed or cell.source.startswith("<details>")
