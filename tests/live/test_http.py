import json
from itertools import islice

import pytest

import rerail
from benchmarks.served import Served
from rerail.live.guard import MAX_BODY
from tests.scenarios import slow_ahead_of_fast

DELAY = {"id": "e1", "type": "delay", "train": "2317", "seconds": 300}


def test_an_event_is_stored_once_and_leads_to_a_proposal(served):
    assert served.report(**DELAY)["status"] == "open"
    assert served.api.post("events", json=DELAY).json()["status"] == "repeated"
    assert served.api.post("events", json=DELAY | {"seconds": 1}).status_code == 409
    [stored] = [event for event in served.get("events") if event["id"] == "e1"]
    assert stored.items() >= DELAY.items()
    assert served.get("trains/2317")["steps"][0]["start"] >= rerail.parse_time("7:36")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"train": "2317a"}, "Did you mean 2317?"),
        ({"type": "dealy"}, "Did you mean delay?"),
        ({"seconds": -5}, "seconds"),
        ({"seconds": 10**30}, "seconds"),
        ({"seconds": None}, "seconds"),
        ({"minutes": 5}, "minutes"),
        ({"time": "23:00"}, "in the future"),
        ({"id": "\ud800"}, "called"),
        ({"train": ["2317"]}, "train"),
    ],
)
def test_a_bad_event_gets_its_cause_and_changes_nothing(served, change, cause):
    before = served.get("events")
    body = json.dumps(DELAY | {"id": "bad"} | change)
    answer = served.api.post("events", content=body, headers={"content-type": "application/json"})
    assert (answer.status_code, served.get("events")) == (422, before)
    assert cause.lower() in answer.json()["detail"].lower()


@pytest.mark.parametrize("body", [b"", b"{", b"[]", b"\xff", b"[" * 100_000])
def test_a_body_that_is_no_event_is_refused(served, body):
    answer = served.api.post("events", content=body, headers={"content-type": "application/json"})
    assert answer.status_code in (400, 422)
    assert answer.json()["detail"]


def test_decisions_go_through_and_are_listed(served):
    proposal = served.report(type="delay", train="5561", seconds=400)
    assert served.api.post("proposal/p0/accept").status_code == 409
    assert served.api.post(f"proposal/{proposal['id']}/accept").status_code == 200
    assert served.get("plan")["objective"] == proposal["objective"]
    pin = served.api.post(
        "pins", json={"type": "hold", "train": "709", "at": "S_HD", "until": "7:50"}
    )
    assert served.get("pins") == [pin.json()]
    assert served.api.delete(f"pins/{pin.json()['id']}").status_code == 204
    assert [it["type"] for it in served.get("decisions")] == ["accept", "pin", "unpin"]


def test_the_stream_sends_the_state_and_then_the_clock(served):
    with served.api.stream("GET", "stream") as stream:
        names = (line for line in stream.iter_lines() if line.startswith("event:"))
        assert list(islice(names, 2)) == ["event: state", "event: clock"]


def test_every_route_that_only_reads_is_in_the_openapi_document_and_answers(served):
    paths = served.get("openapi.json")["paths"]
    plain = [path[8:] for path, it in paths.items() if "get" in it and "{" not in path]
    assert {"health", "events", "proposal"} < set(plain)
    for path in {*plain, "figures/schematic", "figures/occupation", "figures/delays"} - {"stream"}:
        assert served.api.get(path).status_code == 200


def test_a_posted_scenario_is_solved_apart_from_the_live_state(served, scenario_file):
    before = served.get("events")
    answer = served.api.post("solve", content=scenario_file().read_bytes()).json()
    assert (answer["status"], answer["objective"], served.get("events")) == ("optimal", [0], before)
    naming = f"format: rerail-scenario\nversion: 1\nlayout: {scenario_file()}"
    assert "names another file" in served.api.post("solve", content=naming).json()["detail"]
    assert served.api.post("solve?time_limit=31", content=b"{}").status_code == 422


@pytest.mark.parametrize(
    "headers",
    [
        {"host": "rebound.example"},
        {"host": "localhost.example"},
        {"origin": "http://other.example"},
        {"origin": "http://127.0.0.1:1"},
        {"origin": "null"},
        {"sec-fetch-site": "cross-site"},
    ],
)
def test_another_site_can_neither_read_nor_drive_it(served, headers):
    assert served.api.get("state", headers=headers).status_code == 403
    assert served.api.post("events", json=DELAY, headers=headers).status_code == 403


def test_a_request_that_is_too_large_is_refused_whether_or_not_it_says_so(served):
    for content in (b" " * (MAX_BODY + 1), iter([b" " * MAX_BODY, b" "])):
        assert served.api.post("events", content=content).status_code == 413


def test_a_token_is_needed_once_it_is_set(scenario_file):
    with Served(scenario_file(slow_ahead_of_fast()), "--token", "secret") as guarded:
        statuses = [
            guarded.api.get("state", headers={"authorization": given}).status_code
            for given in ("x", "Bearer wrong", "Bearer secret")
        ]
        assert (statuses, guarded.get("health")["status"]) == ([401, 401, 200], "ok")


def test_it_will_not_start_where_it_cannot_listen_safely(command, served):
    assert "--token" in command("serve", "--host", "0.0.0.0", status=2).stderr
    assert "the port is in use" in command("serve", "--port", served.port, status=2).stderr
