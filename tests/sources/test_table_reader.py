import re
import zipfile

import pytest
import xlsxwriter

from projector.sources.table import read_rows

CLEAN = """place,year,tfr,prevalence_pct,effectiveness,marriage_index
C\u00f4te d'Ivoire,2011,5.0,18.2,0.85,0.7
NA,2017,3.6,55.8,0.9,
"""


@pytest.fixture
def rows(cli_json, write):
    return lambda content, *more: cli_json("indices", write(content, "t.csv"), *more)["rows"]


@pytest.fixture
def refused(cli, write):
    def refused(content, *more):
        result = cli("indices", write(content, "t.csv"), *more)
        assert result.exit_code == 2
        return result.stderr

    return refused


def test_the_clean_table(rows):
    first, second = rows(CLEAN)
    assert (first["place"], second["place"], second["year"]) == ("C\u00f4te d'Ivoire", "NA", 2017)
    assert (second["contraception_index"], second["marriage_index"]) == (pytest.approx(1 - 1.08 * 0.558 * 0.9), None)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("cp1252"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        "Table 1: TFR by place, year\n,,,\n" + CLEAN.replace("\n", "\n\n") + "Source: a survey\n",
        CLEAN.replace("place,year,tfr,prevalence_pct", " Place , YEAR,TFR\u00a0,Prevalence pct"),
        CLEAN.replace("55.8", "55.8 %").replace("0.9,", "90%,.."),
        CLEAN.replace("2017", "2017\u201318").replace("2011", "2011/2012"),
        CLEAN.replace("18.2", '"18,2"').replace("\n", ",\n"),
        CLEAN.replace("index\n", "index\n#loc,#date,,,,\n"),
    ],
    ids=range(9),
)
def test_saved_another_way(rows, content):
    assert rows(content) == rows(CLEAN)


def workbook(path, corner=(0, 0), sheets=("Data",), extra=None):
    with xlsxwriter.Workbook(path) as book:
        percent = book.add_format({"num_format": "0.0%"})
        book.add_worksheet("Read me").write(0, 0, "Some notes")
        for name in sheets:
            sheet, (top, left) = book.add_worksheet(name), corner
            sheet.write_blank(0, 0, None, percent)
            sheet.write_formula(1, 0, '=""', None, "")
            sheet.write_row(top, left, CLEAN.splitlines()[0].split(","))
            sheet.write_row(top + 1, left, ["C\u00f4te d'Ivoire", 2011, 5.0, 18.2, 0.85, 0.7])
            sheet.write_row(top + 2, left, ["NA", "2017-18", 3.6, None, 0.9])
            sheet.write(top + 2, left + 3, 0.558, percent)
            if extra:
                sheet.write(*extra)
    return path.read_bytes()


@pytest.mark.parametrize("corner", [(0, 0), (3, 2)])
def test_a_workbook_with_cells_formatted_as_percent(rows, tmp_path, corner):
    assert rows(workbook(tmp_path / "w.xlsx", corner)) == rows(CLEAN)


def test_workbooks_that_need_a_word(rows, refused, tmp_path):
    path = tmp_path / "w.xlsx"
    assert "Choose one with --sheet" in refused(workbook(path, sheets=("A", "B")))
    assert rows(workbook(path, sheets=("A", "B")), "--sheet", "B") == rows(CLEAN)
    assert "XFD1000000, past the limit" in refused(workbook(path, extra=("XFD1000000", 1)))
    assert 'line 2, "C\u00f4te d\'Ivoire", tfr: "#DIV/0!"' in refused(
        workbook(path, extra=("C2", "=1/0", None, "#DIV/0!"))
    )
    assert "damaged" in refused(workbook(path)[:-300])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("18.2", "18,2"), "decimal comma"),
        (CLEAN.replace("55.8", "55,8"), "decimal comma"),
        (CLEAN.replace("C\u00f4te", '"C\u00f4te'), "quotation mark"),
        (CLEAN.replace("2011", "Dec-11"), "turn it into a date"),
        (CLEAN.replace("2011", "2011-05"), "is not a year"),
        (CLEAN.replace("effectiveness", "TFR"), "2 columns named tfr"),
        (CLEAN.replace("place", "where"), "no column named place"),
        (CLEAN.replace("5.0", "5%"), '"5%" is not a number'),
        (CLEAN + "na,2017,3,,,\n", "same place and year as line 3"),
        ("place,in_union_pct_15\nA,5\n", "give all seven ages"),
        ("place,method_mix_pct_pill\nA,90\n", "add up to 90"),
        ("place,tfr\n" + "A,1\n" * 200_100, "limit"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "old xls"),
        (CLEAN.encode("mac_roman"), "Save the file as UTF-8"),
        (CLEAN.encode("cp850"), "Save the file as UTF-8"),
        ("place,year\nA,2000\n\n" + CLEAN, "two headers"),
    ],
    ids=range(16),
)
def test_what_is_ambiguous_or_wrong_is_named(refused, content, cause):
    assert cause in refused(content)


def test_unknown_columns_and_proportions_are_reported(cli_json, write):
    table = write("place,prevalance_pct,in_union_pct\nA,50,0.7\n", "t.csv")
    warnings = "\n".join(cli_json("indices", table)["warnings"])
    assert "Did you mean prevalence_pct?" in warnings and "Did you mean 70?" in warnings


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r'<c (r="\w+") (s="\d+")', r"<c \2  \1", xml),
        lambda xml: xml.replace('"', "'"),
        lambda xml: re.sub(r'<c r="[B-F]3"', "<c", xml),
    ],
    ids=["order", "quotes", "no addresses"],
)
def test_a_percent_format_is_found_however_the_xml_is_written(tmp_path, change):
    workbook(tmp_path / "a.xlsx")
    with zipfile.ZipFile(tmp_path / "a.xlsx") as source, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as target:
        for name in source.namelist():
            target.writestr(name, change(source.read(name).decode()) if "sheets/" in name else source.read(name))
    assert read_rows(tmp_path / "b.xlsx", (), "Data")[2][1][3] == "55.8%"
