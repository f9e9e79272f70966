import json
from pathlib import Path

import jsonschema
import pytest

import rerail
from rerail.formats.scenario_file import json_schema, scenario_document
from tests.scenarios import random_scenario

SCENARIO = """format: rerail-scenario
version: 1
layout:
  segments:
    - {name: west, length: 1000}
    - {name: P1, length: 300, station: NO, platform: 1}
  tracks: [[west, P1]]
  signals: [{name: S, at: west, towards: P1}]
trains:
  - id: 007
    speed: 80
    stops:
      - {at: west, departure: 12:30}
      - {at: NO, arrival: 12:35}
disruptions:
  - {type: late, train: 007, by: 5 min}
"""


def test_unquoted_values_are_not_turned_into_numbers_or_truth_values(saved):
    scenario = rerail.read(saved(SCENARIO))
    [train] = scenario.trains
    assert (train.id, train.stops[0].departure, train.stops[1].at) == ("007", 45000, "NO")
    assert scenario.disruptions == (rerail.Late("007", 300),)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_encodings_and_line_ends(saved, encoding):
    assert rerail.read(saved(SCENARIO.replace("\n", "\r\n"), "other", encoding)) == rerail.read(
        saved(SCENARIO)
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "speed:",
            "sped:",
            r"line 11 \(trains\[0\].sped\): there is no key sped. Did you mean speed",
        ),
        ("arrival:", "arival:", "line 14 .* Did you mean arrival"),
        ("disruptions:", "disruption:", "line 15 .* Did you mean disruptions"),
        ("by:", "bye:", "line 16 .* Did you mean by"),
        ("type: late", "type: lat", "line 16 .* Did you mean late"),
        ("train: 007", "train: 07", "line 16 .* there is no train 07. Did you mean 007"),
        ("at: west, dep", "at: wets, dep", "line 13 .* Did you mean west"),
        ("[[west, P1]]", "[[west, P2]]", "line 7 .* there is no segment P2"),
        ("speed: 80", "speed: fast", "line 11 .* speed is 'fast'. Give a number"),
        ("speed: 80", "speed: 0", "line 11 .* train 007 has speed 0"),
        ("speed: 80", "category: goods", "line 11 .* category is 'goods'"),
        ("speed: 80", "id: 8", "line 11: the key id is given twice"),
        ("12:35", "1235", "line 14 .* '1235' is not a time of day"),
        ("5 min", "5:00", "line 16 .* '5:00' is not a duration"),
        (", length: 1000", "", "line 5 .* length is missing"),
        ("towards: P1", "towards: west", "line 8 .* no track leads from west to west"),
        ("at: NO", "at: west", "line 14 .* train 007 has no way from west to west"),
        ("version: 1", "version: 2", "line 2 .* Upgrade rerail"),
        ("version: 1\n", "", "Start it with"),
        ("    speed", "\tspeed", "line 11, column 1: it is not valid YAML"),
        ("80", "[" * 5000 + "]" * 5000, "nested more than 20 deep"),
    ],
    ids=lambda value: value[:20],
)
def test_faults_name_line_cause_and_remedy(saved, old, new, message):
    with pytest.raises(rerail.InputError, match=rf"input\.txt.*{message}"):
        rerail.read(saved(SCENARIO.replace(old, new)))


def test_aliases_work_but_cannot_expand_past_the_limit(saved):
    shared = SCENARIO.replace("- id", "- &first\n    id").replace(
        "disruptions", "  - {<<: *first, id: 8}\ndisruptions"
    )
    assert [train.id for train in rerail.read(saved(shared)).trains] == ["007", "8"]
    bomb = "".join(f"k{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
    with pytest.raises(rerail.InputError, match="values, aliases included"):
        rerail.read(saved(f"{SCENARIO}k0: &a0 x\n{bomb}"))


def test_a_scenario_can_name_its_layout_and_its_timetable(saved):
    saved(SCENARIO, "track.yaml")
    saved("train,from,to,arrival,due\n1,west,NO,7:00,7:05\n2,west,ON,7:00,7:05", "trains.csv")
    text = "format: rerail-scenario\nversion: 1\nlayout: track.yaml\ntimetable: trains.csv\n"
    with pytest.raises(
        rerail.InputError, match=r"trains\.csv, line 3: .* no station or segment ON"
    ):
        rerail.read(saved(text))
    saved("train,from,to,arrival,due\n1,west,NO,7:00,7:05", "trains.csv")
    assert [train.id for train in rerail.read(saved(text)).trains] == ["1"]
    with pytest.raises(rerail.InputError, match="name one another"):
        rerail.read(saved(text.replace("track.yaml", "input.txt")))


def test_the_published_schema_is_current_and_accepts_what_is_written():
    published = json.loads(
        (Path(__file__).parents[2] / "docs" / "scenario.schema.json").read_text()
    )
    assert published == json.loads(json.dumps(json_schema()))
    validator = jsonschema.Draft202012Validator(published)
    for scenario in (rerail.example("valley"), *map(random_scenario, range(10))):
        validator.validate(scenario_document(scenario))
    assert not validator.is_valid(scenario_document(rerail.example()) | {"train": []})
