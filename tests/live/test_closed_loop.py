from dataclasses import replace
from random import Random

import pytest

import rerail
from benchmarks.closed_loop import Advised, executed, first_come, peak_hours
from rerail.live.events import Closed, Delay, Position, Slowed
from rerail.live.state import Settings
from tests.scenarios import random_scenario


@pytest.mark.parametrize("name", ["courtrai", "valley"])
def test_following_the_advice_has_no_conflict_and_beats_first_come(name):
    advised, rule = 0, 0
    for seed, timetable in peak_hours(name, 2):
        advised += executed(timetable, seed, Advised(Settings(iterations=30)))
        rule += executed(timetable, seed, first_come)
    assert advised < rule


@pytest.mark.parametrize("seed", range(40))
def test_whatever_is_reported_there_is_a_checked_plan_or_a_reason(service, seed):
    random, scenario = Random(seed), random_scenario(seed)
    live = service(scenario, auto_accept=True)
    segments = list(scenario.layout.segment_named)
    for now in range(live.clock.now + 60, 1500, 90):
        live.set_clock(now, None, None)
        name, at = random.choice(scenario.trains).id, random.choice(segments)
        events = [
            Delay(train=name, seconds=random.randrange(400)),
            Closed(at=at, end=now + random.randrange(300)),
            Slowed(at=at, speed=20, end=now + 200),
            *([Position(train=name, at=at)] if seed % 2 else []),
        ]
        try:
            live.report(replace(random.choice(events), time=max(0, now - random.randrange(50))))
        except rerail.InputError:
            continue
        live.replan()
        outlook = live.snapshot.outlook
        assert outlook.in_force.findings.faults == [] if outlook.in_force else outlook.failure
        assert "passes the check" not in live.snapshot.view.proposal.message
