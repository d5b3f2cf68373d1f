"""`read_table` on small files, as people save them."""

import openpyxl
import pytest

from mlelab import DataError, read_table
from mlelab.tools.data.reading import cells

CLEAN = "durée,event\n1250.5,1\n0.25,0\n-3,1\n"
NUMBERS = [[1250.5, 1], [0.25, 0], [-3, 1]]
TITLES = "Bulb test 2026, site 3\nExported by the lab\n\n"
FORMS = {
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": 'durée,event\n"1250,5",1\n"0,25",0\n-3,1\n',
    "spaces and decimal commas": "durée event\n1250,5 1\n0,25 0\n-3 1\n",
    "thousands": "durée;event\n1.250,5;1\n0,25;0\n−3;1\n",
    "aligned": "  durée   event\n 1250.5       1\n   0.25       0\n     -3       1\n",
    "write.table": '"durée" "event"\n"1" 1250.5 1\n"2" 0.25 0\n"3" -3 1\n',
    "write.table with tabs": "durée\tevent\na\t1250.5\t1\nb\t0.25\t0\nc\t-3\t1\n",
    "write.table with commas": '"durée","event"\n"7",1250.5,1\n"2",0.25,0\n"4",-3,1\n',
    "bare row numbers": "durée,event\n0,1250.5,1\n1,0.25,0\n2,-3,1\n",
    "bare row names": "durée,event\nMr A,1250.5,1\nMr B,0.25,0\nMr C,-3,1\n",
    "write.csv": '"","durée","event"\n"1",1250.5,TRUE\n"2",0.25,FALSE\n"3",-3,TRUE\n',
    "titles": TITLES + CLEAN.replace("0.25", "\n0.25") + "\nSource: us\n",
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
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]
)
def test_every_form_gives_the_clean_numbers(saved, form, encoding):
    text = FORMS[form]
    if encoding == "cp1252":  # which has no minus sign
        text = text.replace("−", "-")
    table = read_table(saved(text, encoding))
    assert list(table.columns) == ["durée", "event"]
    assert table.values.tolist() == NUMBERS


def test_a_workbook(tmp_path):
    path = tmp_path / "a.xlsx"
    book = openpyxl.Workbook()
    opening = [["A title"], [], ["durée", "event"]]
    for row in [*opening, [1250.5, True], [1.125, False], [-3, True]]:
        book.active.append(row)
    book.save(path)
    assert read_table(path).values.tolist() == [[1250.5, 1], [1.125, 0], [-3, 1]]
    book.create_sheet("more").append([7])
    book.save(path)
    with pytest.raises(DataError, match="sheet"):
        read_table(path)
    assert read_table(path, sheet="more").values.tolist() == [[7]]


@pytest.mark.parametrize(
    "text",
    [
        "x\n1,5\n2\n7,25\n",
        '"x"\n"1" 1.5\n"2" 2\n"3" 7.25\n',
        "My list\n\nx\n1.5\n2\n7.25",
        "1.5\n2\n7.25\n",
    ],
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


@pytest.mark.parametrize("mark", [";", "|", "\t", "; 2", ";;"])
@pytest.mark.parametrize("title", ["", "Returns; spring\n"])
@pytest.mark.parametrize("rows", [1, 30])
def test_another_delimiter_in_the_first_cell_is_part_of_it(saved, mark, title, rows):
    text = f"{title}note,time,event\nseal worn{mark},12,1\n" + "fine,30,0\n" * rows
    table = read_table(saved(text))
    assert table.iloc[0].tolist() == [f"seal worn{mark}".strip(), 12, 1]
    assert len(table) == 1 + rows


@pytest.mark.parametrize("title", ["Pump report\n\n", "Site 3\nMade by: us,,\n"])
def test_titles_are_skipped_above_a_table_that_has_only_dates(saved, title):
    rows = "2021-03-01,2022-01-15,yes\n2021-03-14,2023-06-02,no\n" * 3
    table = read_table(saved(f"{title}installed,removed,failed\n{rows}"))
    assert list(table) == ["installed", "removed", "failed"]
    assert len(table) == 6


@pytest.mark.parametrize(
    "text",
    [
        "time,weight,date\n5,71,Jan 15, 2022\n9,64,Feb 3, 2022\n12,80,Mar 1, 2022\n",
        "id,time,name\n1,71,Smith, A\n2,64,Jones, B\n3,80,Young, C\n",
        "date,time\nJan 15, 2022,5\nFeb 3, 2022,9\nMar 1, 2022,12\n",
        "time,cost\n5,1,200\n9,2,350\n12,1,875\n",
        "id,cost\n1,1,200\n2,12,350.5\n3,$1,875\n",
        "site,cost,event\nGraz,1,200,1\nLeeds,2,350,0\n",
        "time,weight\n5,71,5\n9,64,25\n12,80,5\n",
        "from,to,event\nJan 15, 2022,Mar 4, 2022,1\nFeb 3, 2022,Mar 8, 2022,0\n",
    ],
)
def test_a_cell_split_by_its_comma_does_not_shift_the_columns(saved, text):
    with pytest.raises(DataError, match=r"line 2 has .* in double quotes"):
        read_table(saved(text))


def test_doubtful_row_names_are_read_once_the_advice_is_taken(saved):
    text = "time,cost\n5,1,200\n9,2,350\n"
    with pytest.raises(DataError, match="begin the header with a comma"):
        read_table(saved(text))
    table = read_table(saved("," + text))
    assert table.to_dict("list") == {"time": [1, 2], "cost": [200, 350]}


def test_a_quoted_comma_casts_no_doubt_on_row_names(saved):
    table = read_table(saved('time,note\na,5,"worn, badly"\nb,9,new\n'))
    assert table.to_dict("list") == {"time": [5, 9], "note": ["worn, badly", "new"]}


def test_a_number_between_spaces_may_begin_with_its_decimal_comma(saved):
    table = read_table(saved("time dose\n5 0,25\n9 ,5\n"))
    assert table.to_dict("list") == {"time": [5, 9], "dose": [0.25, 0.5]}


def test_row_names_are_skipped_with_a_note(saved):
    (note,) = read_table(saved(FORMS["write.table"])).attrs["notes"]
    assert "row names" in note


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


@pytest.mark.parametrize(
    ("column", "options", "expected", "note"),
    [
        ("-|+|++|NA", {}, ["-", "+", "++", None], "'-' (1 cell) is a level"),
        ("–|1+|2+|trace", {}, ["–", "1+", "2+", "trace"], "'–' (1 cell) is a level"),
        ("-|+|++", {"missing": ["-"]}, [None, "+", "++"], "'-' (1 cell) is taken"),
        (
            "-|18-64|65+|0-17",
            {},
            [None, "18-64", "65+", "0-17"],
            "'-' (1 cell) is taken",
        ),
        ("NA|EU|AS", {}, ["NA", "EU", "AS"], "'NA' (1 cell) is a level"),
        ("NA|ZA||BW", {}, ["NA", "ZA", None, "BW"], "'NA' (1 cell) is a level"),
        ("NA|US|NA|UK", {}, [None, "US", None, "UK"], "'NA' (2 cells) is taken"),
        ("NA|US|UK", {"missing": []}, ["NA", "US", "UK"], None),
        ("?|red|blue", {}, [None, "red", "blue"], "'?' (1 cell) is taken as missing"),
        ("None|mild|severe", {}, ["None", "mild", "severe"], None),
        ("?|yes|no", {}, [None, 1, 0], "yes is 1"),
        ("-|1|2|+", {}, [None, 1, 2, "+"], None),
    ],
)
def test_a_mark_among_words_may_be_a_level(saved, column, options, expected, note):
    rows = "".join(f"1,{cell}\n" for cell in column.split("|"))
    table = read_table(saved(f"y,g\n{rows}"), **options)
    assert table.g.astype(object).where(table.g.notna(), None).tolist() == expected
    notes = " ".join(table.attrs["notes"])
    if note:
        assert note in notes
    else:
        assert not notes
