import numpy as np
import openpyxl
import pytest

from mlelab import DataError, read_table
from mlelab.data import cells
from mlelab.data.dataset import load

CLEAN = "durée,event\n1250.5,1\n0.25,0\n-3,1\n"
NUMBERS = [[1250.5, 1], [0.25, 0], [-3, 1]]
FORMS = {
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": 'durée,event\n"1250,5",1\n"0,25",0\n-3,1\n',
    "spaces and decimal commas": "durée event\n1250,5 1\n0,25 0\n-3 1\n",
    "thousands": "durée;event\n1.250,5;1\n0,25;0\n−3;1\n",
    "aligned": "  durée   event\n 1250.5       1\n   0.25       0\n     -3       1\n",
    "write.table": '"durée" "event"\n"1" 1250.5 1\n"2" 0.25 0\n"3" -3 1\n',
    "write.table with tabs": "durée\tevent\na\t1250.5\t1\nb\t0.25\t0\nc\t-3\t1\n",
    "write.csv": '"","durée","event"\n"1",1250.5,TRUE\n"2",0.25,FALSE\n"3",-3,TRUE\n',
    "titles": "Bulb test 2026, site 3\nExported by the lab\n\n"
    + CLEAN.replace("0.25", "\n0.25")
    + "\nSource: us\n",
    "padded title": "Bulb test,\n,\n" + CLEAN + ",\n",
    "stray spaces": " durée , event \n 1250.5 , Yes\n0.25, no \n-3,YES",
    "declared": "sep=;\n" + CLEAN.replace(",", ";"),
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "Windows": CLEAN.replace("\n", "\r\n"),
}


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "table.csv").write_bytes(text.encode(encoding))
        return tmp_path / "table.csv"

    return save


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_every_form_gives_the_clean_numbers(saved, form, encoding):
    table = read_table(
        saved(FORMS[form].replace("−", "-") if encoding == "cp1252" else FORMS[form], encoding)
    )
    assert list(table.columns) == ["durée", "event"]
    assert table.values.tolist() == NUMBERS


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["A title"], [], ["durée", "event"], [1250.5, True], [1.125, False], [-3, True]]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert read_table(tmp_path / "a.xlsx").values.tolist() == [[1250.5, 1], [1.125, 0], [-3, 1]]
    book.create_sheet("more").append([7])
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(DataError, match="sheet"):
        read_table(tmp_path / "a.xlsx")
    assert read_table(tmp_path / "a.xlsx", sheet="more").values.tolist() == [[7]]


@pytest.mark.parametrize(
    "text",
    ["x\n1,5\n2\n7,25\n", '"x"\n"1" 1.5\n"2" 2\n"3" 7.25\n', "My list\n\nx\n1.5\n2\n7.25", "1.5\n2\n7.25\n"],
)
def test_one_column(saved, text):
    assert read_table(saved(text)).values.ravel().tolist() == [1.5, 2, 7.25]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\tb\n1,234\t1\n5,678\t0\n", "decimal"),
        ("12,5\n13,75\n", "one number or two"),
        ("a,b\n1,2\n3,4,5\n6,7\n", "line 3 has 3 cells"),
        ("a b c\n1 2 3\n4 5\n6 7 8\n", "line 3 has 2 cells"),
        ("a,a\n1,2\n", "two columns are named 'a'"),
        ('a,b\n1,2\n"3,4\n5,6\n7,8\n', "quotation mark on line 3"),
        ("id,b\n1,2\n2,3\nTotal,5\n", "summary"),
        ("a,b\n", "no rows"),
        ("", "no rows"),
    ],
)
def test_what_is_ambiguous_or_broken_is_refused(saved, text, message):
    with pytest.raises(DataError, match=message):
        read_table(saved(text))


def test_an_option_settles_the_decimal_mark(saved):
    path = saved("a\tb\n1,234\t1\n5,678\t0\n")
    assert read_table(path, decimal=",").a.tolist() == [1.234, 5.678]
    assert read_table(path, decimal=".").a.tolist() == [1234, 5678]


def test_a_large_file_is_refused_unread(saved):
    path = saved("")
    with path.open("wb") as file:
        file.truncate(cells.MAX_FILE_BYTES + 1)
    with pytest.raises(DataError, match="limit is 250 MB"):
        read_table(path)


def test_columns_are_found_whatever_their_case_and_choices_are_reported(saved):
    path = saved("ID, ADMIT ,GRE,Site\n1,yes,3,a\n2,no,NA,b\n3,no,5,a\n4,yes,6,b\n")
    data = load("logistic", {"data": path, "predictors": ["gre", "site"], "response": "admit"})
    assert data.y.tolist() == [1, 0, 1]
    assert data.X.to_dict("list") == {"intercept": [1, 1, 1], "GRE": [3, 5, 6], "Site: b": [0, 0, 1]}
    assert "The level yes counts as 1." in data.notes
    assert "1 of 4 rows have a missing value" in repr(data)


@pytest.mark.parametrize(
    ("example", "text", "settings", "message"),
    [
        ("bulbs_gamma", "time,status\n1,1\n2,2\n", {}, "coded 1/2.*level"),
        ("bulbs_gamma", "time,censored\n1,1\n2,0\n", {}, "level=0"),
        ("bulbs_gamma", "time,flag\n1,1\n2,0\n", {}, "event=flag"),
        (
            "bulbs_gamma",
            "time,event\n1,1\nabc,0\n3,1\n",
            {},
            r"row 2 \(line 3 of the file\), column 'time': 'abc'",
        ),
        ("bulbs_gamma", "time\n#DIV/0!\n2\n3\n", {}, "row 1 .* column 'time'"),
        ("bulbs_gamma", "time,event\n1,1\n-2,0\n", {}, "row 2 .* negative"),
        ("bulbs_gamma", "time,event\n1,1\n2,0\n3,1\n4,0\n5,9\n", {}, "row 5 .* column 'event'"),
        ("bulbs_gamma", "1\n2\n", {"units": 5}, "both units .* and cutoff"),
        ("bulbs_gamma", "1\n9\n", {"units": 5, "cutoff": 3}, "beyond the cutoff"),
        ("bulbs_gamma", "1\n2\n", {"units": 1, "cutoff": 3}, "units is 1"),
        ("logistic", "x,y\nabc,no\n1,yes\n2,no\n3,no\n", {}, "row 1 .* column 'x'"),
        ("logistic", "a,b,x\n0,1,2\n1,0,3\n1,1,4\n", {}, "response=NAME"),
        ("logistic", "y,gre\n0,1\n1,2\n", {"predictors": ["gree"]}, "did you mean 'gre'"),
        ("coins", "heads,tosses\n3,10\n11,10\n", {}, "row 2 .* more than"),
    ],
)
def test_a_chapters_data_are_refused_with_the_cause(saved, example, text, settings, message):
    with pytest.raises(DataError, match=message):
        load(example, {"data": saved(text), **settings})


def test_level_settles_the_coding(saved):
    assert load("bulbs_gamma", {"data": saved("time,status\n1,1\n2,2\n"), "level": 2}).event.tolist() == [
        0,
        1,
    ]


@pytest.mark.parametrize(
    "text", ["1.5 2 3\n4\n", "1.5\n2\n3\n4\n", "1.5, 2, 3, 4", '"x"\n"1" 1.5\n"2" 2\n"3" 3\n"4" 4\n']
)
def test_a_bare_list_of_failures(saved, text):
    data = load("bulbs_gamma", {"data": saved(text), "units": 6, "cutoff": 5})
    assert np.column_stack([data.y, data.event]).tolist() == [
        [1.5, 1],
        [2, 1],
        [3, 1],
        [4, 1],
        [5, 0],
        [5, 0],
    ]


@pytest.mark.parametrize(
    ("column", "options", "expected", "note"),
    [
        ("-|+|++|NA", {}, ["-", "+", "++", None], "'-' (1 cell) is a level"),
        ("–|1+|2+|trace", {}, ["–", "1+", "2+", "trace"], "'–' (1 cell) is a level"),
        ("-|+|++", {"missing": ["-"]}, [None, "+", "++"], "'-' (1 cell) is taken as missing"),
        ("-|18-64|65+|0-17", {}, [None, "18-64", "65+", "0-17"], "'-' (1 cell) is taken as missing"),
        ("NA|EU|AS", {}, ["NA", "EU", "AS"], "'NA' (1 cell) is a level"),
        ("NA|ZA||BW", {}, ["NA", "ZA", None, "BW"], "'NA' (1 cell) is a level"),
        ("NA|US|NA|UK", {}, [None, "US", None, "UK"], "'NA' (2 cells) is taken as missing"),
        ("NA|US|UK", {"missing": []}, ["NA", "US", "UK"], None),
        ("?|red|blue", {}, [None, "red", "blue"], "'?' (1 cell) is taken as missing"),
        ("None|mild|severe", {}, ["None", "mild", "severe"], None),
        ("?|yes|no", {}, [None, 1, 0], "yes is 1"),
        ("-|1|2|+", {}, [None, 1, 2, "+"], None),
    ],
)
def test_a_mark_among_words_is_a_level_or_is_said_to_be_missing(saved, column, options, expected, note):
    table = read_table(saved("y,g\n" + "".join(f"1,{cell}\n" for cell in column.split("|"))), **options)
    assert table.g.astype(object).where(table.g.notna(), None).tolist() == expected
    assert note in " ".join(table.attrs["notes"]) if note else not table.attrs["notes"]
