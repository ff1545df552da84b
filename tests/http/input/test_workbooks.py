"""Workbooks as ECMA-376 has them, beyond what Excel itself saves."""
import datetime

import pytest

from packing import Raw, archive, styled, workbook, workbook_files
from reading import DATES, N, OTHERS, VALUES, batch, days, read, refused, replaced


def sheet(header, *columns):
    return {"a": [header, *map(list, zip(*columns))]}


def edited(sheets, part, old, new, **options):
    files = workbook_files(sheets, **options)
    assert old in files[part]
    return archive(files | {part: files[part].replace(old, new)})


def merged(sheets, *ranges):
    cells = "".join(f'<mergeCell ref="{each}"/>' for each in ranges)
    return edited(sheets, "xl/worksheets/s0.xml", "</sheetData>",
                  f"</sheetData><mergeCells>{cells}</mergeCells>")


def test_a_merged_label_holds_for_its_rows(server):
    sites = replaced([None] * 2 * N, {0: "north", N: "south"})
    body = merged(sheet(["site", "date", "y"], sites, DATES * 2, VALUES + OTHERS),
                  f"A{N + 2}:A{2 * N + 1}", f"A2:A{N + 1}")
    assert batch(server, body) == {"north": VALUES, "south": OTHERS}


def test_a_merged_name_holds_for_its_columns_and_a_title_does_not(server):
    rows = sheet([None, "min", "max", "min", "max"], DATES, *[OTHERS] * 3, VALUES)["a"]
    rows = [["Gauges"], ["date", "north", None, "south"], *rows]
    read(server, merged({"a": rows}, "A1:E1", "A2:A3", "B2:C2", "D2:E2"), "column=south+max")


def test_merges_that_make_no_sense_do_no_harm(server):
    body = merged(sheet(["date", "y"], DATES, VALUES), "B3:XFD1048576", "B4:A1", "A9", ":",
                  "Z9:Z99")
    read(server, body)


def test_a_cell_that_starts_with_a_hash_is_no_comment(server):
    read(server, workbook(sheet(["ticket", "y"], [f"#{i}" for i in range(N)], VALUES)))
    for cell in ("#SPILL!", Raw('t="e"><v>#GETTING_DATA</v>')):
        body = workbook(sheet(["y"], replaced(VALUES, {9: cell})))
        assert refused(server, body, "unreadable_cell")["line"] == 11


def test_a_comment_alone_in_its_row_is_one(server):
    rows = sheet(["date", "y"], DATES, VALUES)["a"]
    read(server, workbook({"a": [["# made up"], *rows[:9], ["# moved, then mended"], *rows[9:]]}))


@pytest.mark.parametrize("asks, results, believed", [
    (True, [0, 0], False), (False, [0, 0], True), (True, [0, 7], True)])
def test_zeros_for_formulas_that_were_never_calculated(server, asks, results, believed):
    changes = dict(zip((4, 9), results))
    cells = replaced(VALUES, {row: Raw(f"><f>B2</f><v>{y}</v>") for row, y in changes.items()})
    body = edited(sheet(["date", "y"], DATES, cells), "xl/workbook.xml", "</workbook>",
                  f'<calcPr fullCalcOnLoad="{int(asks)}"/></workbook>')
    if believed:
        read(server, body, values=replaced(VALUES, changes))
    else:
        problem = refused(server, body, "unreadable_cell")
        assert problem["line"] == 6 and "save it again" in problem["detail"]


def test_days_across_the_start_of_1900(server):
    times = days(start="1899-12-10", days=3)
    serials = [styled((time - datetime.datetime(1899, 12, 30)).days) for time in times]
    body = edited(sheet(["date", "y"], serials, VALUES), "xl/workbook.xml", "<workbookPr",
                  '<fileVersion appName="Calc"/><workbookPr')
    assert read(server, body)["time"] == [f"{time:%F}" for time in times]


@pytest.mark.parametrize("seconds, drift, step", [
    (0.25, 0, "0.25 seconds"), (2.5, 0, "2.5 seconds"), (1, 0.002, "1 second"),
    (3600, 0.005, "1 hour")])
def test_fractions_of_a_second_count_only_as_steps(server, seconds, drift, step):
    serials = [styled(45000.5 + i * (seconds + drift) / 86400) for i in range(N)]
    facts = read(server, workbook(sheet(["time", "y"], serials, VALUES), style=22))["input"]
    assert facts["time_step"] == step


def test_times_of_day_run_past_midnight(server):
    serials = [styled((20 + i) / 24) for i in range(N)]
    body = workbook(sheet(["time", "y"], serials, VALUES), style=20)
    assert read(server, body)["time"] == [f"{(20 + i) % 24:02}:00:00" for i in range(N)]


def test_escapes_in_text(server):
    header = ["date", "sea_x000D_\nlevel", "H_x00F6_he_x005F_x0041_"]
    assert batch(server, workbook(sheet(header, DATES, VALUES, OTHERS))) == {
        "sea level": VALUES, "Höhe_x0041_": OTHERS}


def relations(**targets):
    return "<Relationships>" + "".join(
        f'<Relationship Id="r0" Type="http://example.org/{kind}" Target="{target}"/>'
        for kind, target in targets.items()) + "</Relationships>"


def test_parts_are_found_through_their_relationships(server):
    files = workbook_files(sheet(["when", "y"], [styled(44237 + i) for i in range(N)], VALUES))
    reply = read(server, archive({
        "_rels/.rels": relations(officeDocument="/a/b/book.xml"),
        "a/b/_rels/book.xml.rels": relations(worksheet="../../rows.xml", styles="./c/looks.xml",
                                             sharedStrings="/a/words.xml"),
        "a/b/book.xml": files["xl/workbook.xml"], "rows.xml": files["xl/worksheets/s0.xml"],
        "a/b/c/looks.xml": files["xl/styles.xml"], "a/words.xml": files["xl/sharedStrings.xml"]}))
    assert (reply["input"]["column"], reply["time"]) == ("y", DATES)


def test_another_office_file_is_no_workbook(server):
    refused(server, archive({"[Content_Types].xml": "<Types/>", "word/document.xml": "<document/>",
                             "_rels/.rels": relations(officeDocument="word/document.xml")}),
            "unsupported_format")
