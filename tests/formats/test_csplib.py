import pytest

import rerail

LAYOUT = """/* A made-up station. */
[TRACKSEGMENT] T_A 20
[TRACKSEGMENT] S_A -1
[TRACKSEGMENT] T_B 30
[TRACKSEGMENT] T_C 10
[ROUTE] R_A_C T_A S_A T_B T_C
[ITINERARY] IT_A_C T_A T_C R_A_C
"""
TRAINS = "007 5 12:3 12:10 12:40 IT_A_C\nZé 10 12:05 12:05 13:00 IT_A_C\n"


@pytest.fixture
def read(saved):
    def read(trains=TRAINS, layout=LAYOUT, encoding="utf-8"):
        files = saved(trains, "trains.dat", encoding), saved(layout, "layout.txt", encoding)
        return rerail.read(files[0], layout=files[1])

    return read


def test_a_train_is_read_whole(read):
    stops = [
        rerail.Stop("T_A", arrival=43380, departure=43800),
        rerail.Stop("T_C", arrival=45600, itinerary="IT_A_C"),
    ]
    assert read().trains[0] == rerail.Train("007", speed=5, stops=stops)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_encodings(read, encoding):
    assert read(encoding=encoding).trains == read().trains


@pytest.mark.parametrize(
    ("old", "new"),
    [("\n", "\r\n"), ("\n", "\n\n"), (" ", "\t"), (" ", ";"), ("IT_A", "it_a"), ("13:00", "13h00")],
)
def test_spellings(read, old, new):
    assert read(TRAINS.replace(old, new)).trains == read().trains


@pytest.mark.parametrize(
    ("trains", "encoding", "warning"),
    [
        (TRAINS, "cp1252", "line 2: this is not UTF-8"),
        ("Morning peak\n" + TRAINS, "utf-8", "line 1: .* title"),
        ("[" + TRAINS, "utf-8", r"line 1: the stray '\['"),
    ],
)
def test_harmless_faults_get_a_warning(read, trains, encoding, warning):
    with pytest.warns(rerail.InputWarning, match=warning):
        trains = read(trains, encoding=encoding).trains
    assert trains == read().trains


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("13:00 IT_A_C", "13:00 IT_A_D", "line 2: .* no itinerary IT_A_D. Did you mean IT_A_C"),
        ("Zé 10", "Zé 0", "line 2: train Zé has speed 0"),
        ("Zé", "007", "line 2: train 007 is listed twice, first on line 1"),
        ("12:40", "12:60", "line 1: '12:60' is not a time"),
        ("12:40 ", "", "line 1: the line has 5 fields"),
        ("Zé", "Zé FRIEGHT 0", "line 2: .* Did you mean FREIGHT"),
        ("Zé", "Zé FREIGHT 0", "line 2: some trains have a category"),
        ("Zé", "/* Zé", "line 2: a comment is never closed"),
    ],
)
def test_faults_in_a_timetable_name_file_and_line(read, old, new, message):
    with pytest.raises(rerail.InputError, match=rf"trains\.dat, {message}"):
        read(TRAINS.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("T_B 30", "T_B long", "line 4: the length of T_B is 'long'"),
        ("T_B 30", "T_A 30", "line 4: T_A is listed twice"),
        ("S_A T_B", "S_A T_BB", "line 6: .* Did you mean T_B"),
        ("T_A S_A T_B", "S_A T_B", "line 6: route R_A_C does not run from a segment to"),
        ("[ROUTE]", "[ROUTES]", r"line 6: .* Did you mean \[ROUTE\]"),
        ("T_C R_A_C", "T_C R_A_D", "line 7: .* unknown route R_A_D"),
    ],
)
def test_faults_in_a_layout_name_file_and_line(read, old, new, message):
    with pytest.raises(rerail.InputError, match=rf"layout\.txt, {message}"):
        read(layout=LAYOUT.replace(old, new))


def test_the_faults_of_the_published_files(courtrai, recwarn):
    assert len(courtrai("homo_15").trains) == 15
    assert "line 35: the stray '['" in str(recwarn.pop(rerail.InputWarning).message)
    assert not courtrai("hetero_20").has_categories
    assert len(courtrai("homo_5").layout.routes_of("IT_23D_FD")) == 1
    with pytest.raises(rerail.InputError, match="it holds no trains"):
        courtrai("hetero_25")
