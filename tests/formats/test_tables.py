import csv
import datetime as dt
import io
import zipfile

import openpyxl
import pytest

import rerail
from rerail.formats import tables

BY_TRAIN = """train,from,to,arrival,due,speed_kmh,category,passengers
007,T_MD,T_ED,07:05,07:08,40.5,passenger,300
Zé,T_FD,T_OD,07:05:30,07:09,60,freight,
"""
BY_STOP = """Train,Station,Arrival,Departure,Platform,Length (m)
1,Ashford,,23:50,1,120
,Brook,23:54,23:55,,
,Castle,00:01,,2,
"""


@pytest.fixture
def read(saved):
    def read(content, layout="courtrai", encoding="utf-8"):
        return rerail.read(saved(content, encoding=encoding), layout=layout).trains

    return read


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active["A3"].number_format = "000"
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def test_one_row_for_each_train(read):
    stops = [rerail.Stop("T_MD", arrival=25500), rerail.Stop("T_ED", arrival=25680)]
    expected = rerail.Train("007", speed=40.5, category="passenger", passengers=300, stops=stops)
    assert read(BY_TRAIN)[0] == expected
    assert read("train,from,to,arrival,due\n007,T_MD,T_ED,7:05,7:08")[0] == rerail.Train(
        "007", stops=stops
    )


def test_one_row_for_each_stop_across_midnight(read):
    [train] = read(BY_STOP, "valley")
    assert [(it.at, it.arrival, it.platform) for it in train.stops[1:]] == [
        ("Brook", 86040, None),
        ("Castle", 86460, "2"),
    ]
    assert read(BY_STOP.replace("00:01", "24:01"), "valley") == (train,)
    assert read(
        BY_STOP.replace("23:", "2026-03-01T23:").replace("00:01", "2026-03-02 0:01"), "valley"
    ) == (train,)


def test_trains_after_midnight_follow_those_before(read):
    with pytest.warns(rerail.InputWarning, match="run across midnight"):
        trains = read("train,from,to,arrival,due\na,T_MD,T_ED,0:02,0:05\nb,T_MD,T_ED,23:58,0:01")
    assert [[stop.arrival for stop in train.stops] for train in trains] == [
        [86520, 86700],
        [86280, 86460],
    ]


@pytest.mark.parametrize(
    "text",
    [
        BY_TRAIN.replace(",", ";").replace("40.5", "40,5"),
        BY_TRAIN.replace(",", "\t"),
        BY_TRAIN.replace(",", " , "),
        BY_TRAIN.replace("\n", "\r\n,,,\r\n\r\n"),
        "Morning peak, version 2\n\n" + BY_TRAIN,
        'timetable: unit_4 {"a": 1}\n' + BY_TRAIN,
        BY_TRAIN.replace("40.5", "4.05E+01").replace("007", "007.0").replace("t,\n", "t,-\n"),
        BY_TRAIN.upper().replace("ZÉ", "Zé"),
        BY_TRAIN.replace("T_MD", "t_md"),
        "\n".join(",".join(line.split(",")[::-1]) for line in BY_TRAIN.splitlines()),
        BY_TRAIN.replace("07:05,", "7h05,")
        .replace("07:08", "7:08 AM")
        .replace("07:09", "0.297917"),
        BY_TRAIN.replace(",07:", ",2026-03-01T07:"),
    ],
)
def test_files_as_people_save_them(read, text):
    assert read(text) == read(BY_TRAIN)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(read, recwarn, encoding):
    assert read(BY_TRAIN, encoding=encoding) == read(BY_TRAIN)


def test_a_workbook_with_time_cells(read):
    rows = [
        ["Morning peak"],
        BY_TRAIN.splitlines()[0].split(","),
        [
            7,
            "T_MD",
            "T_ED",
            dt.time(7, 5),
            dt.timedelta(hours=7, minutes=8),
            40.5,
            "Passenger",
            300.0,
        ],
        [],
        ["Zé", "T_FD", "T_OD", 25530 / 86400, "7:09", 60, "freight"],
    ]
    assert read(workbook(rows)) == read(BY_TRAIN)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "passengers",
            "pasengers",
            "line 1: there is no column pasengers. Did you mean passengers",
        ),
        (",due", ",note", "line 1: the header has no due"),
        ("T_OD", "T_0D", "line 3: .* no station or segment T_0D. Did you mean"),
        ("T_OD", "T_ED", "line 3: train Zé has no way from T_FD to T_ED"),
        ("freight", "frieght", "line 3: .* Did you mean freight"),
        ("Zé", "007", "line 3: train 007 is listed twice"),
        ("07:09", "", "line 3: the cell for due is empty"),
        ("07:09", "7.09", "line 3, due: '7.09' is not a time"),
        ("07:09", "01/02/2026 07:09", "line 3, due: the date .* is ambiguous"),
        ("07:09", "2026-03-01 07:09", "this time has no date"),
        ("300", "1.200", "line 2, passengers: '1.200' could be thousands or decimals"),
        ("300", "300,5", "line 2: '5' stands in column 9"),
    ],
)
def test_faults_name_file_and_line(read, old, new, message):
    with pytest.raises(rerail.InputError, match=rf"input\.txt, .*{message}"):
        read(BY_TRAIN.replace(old, new))


def test_limits(read, monkeypatch):
    with pytest.raises(rerail.InputError, match="more than 200,000 rows"):
        read(BY_TRAIN + "x\n" * 200_000)
    monkeypatch.setattr(tables, "MAX_UNPACKED_BYTES", 2**20)
    data = io.BytesIO(workbook([["train"]]))
    with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/more.xml", " " * 2**21)
    with pytest.raises(rerail.InputError, match="unpacks to more than 1 MB"):
        read(data.getvalue())
    with pytest.raises(rerail.InputError, match="not a workbook that can be read"):
        read(workbook([["train"]])[:500])


def test_a_name_that_looks_like_a_formula_stays_text_in_every_export(saved, tmp_path):
    scenario = rerail.read(saved(BY_TRAIN.replace("Zé", "=1+1")), layout="courtrai")
    plan = rerail.solve(scenario, method="fcfs")
    rerail.write(tmp_path / "plan.csv", plan)
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["train"] for row in rows] == ["007", "007", "'=1+1", "'=1+1"]
    assert (rows[1]["stop"], rows[1]["due"]) == ("T_ED", "07:08:00")
    rerail.write(tmp_path / "plan.xlsx", plan)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    named = [cell for sheet in book for row in sheet for cell in row if cell.value == "=1+1"]
    assert {cell.data_type for cell in named} == {"s"}
    assert (book["Stops"]["A2"].value, book["Stops"]["E3"].value) == (
        "007",
        dt.timedelta(seconds=25680),
    )
