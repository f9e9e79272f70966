from dataclasses import replace

import pytest

import rerail
from rerail import InputError, Scenario, Stop
from rerail.live.events import Cancelled, Closed, Delay, Extra, Position, Slowed
from rerail.live.proposing import RefusalError
from rerail.railway.pins import HoldPin, OrderPin, RoutePin
from tests.scenarios import dead_end, single_line, slow_ahead_of_fast, train


def after(live, *events, time=None):
    if time is not None:
        live.set_clock(time, None, None)
    for event in events:
        live.report(event)
    live.replan()
    return live.snapshot.view


def steps(live, name):
    """When the plan in force has a train's head reach each place."""
    return {it.element: it.start for it in live.snapshot.outlook.state.plan.trains[name].steps}


def alone(**parts):
    only = train("1", Stop("west", arrival=1000), Stop("east", arrival=1400))
    return Scenario(single_line(), [only], **parts)


def test_a_proposal_changes_nothing_until_it_is_accepted(service):
    live = service(slow_ahead_of_fast())
    view = after(live)
    assert (view.objective, view.proposal.objective, view.proposal.saves) == ((504,), (0,), (504,))
    assert [conflict.trains for conflict in view.conflicts] != []
    live.decide(view.proposal.id, accept=True)
    view = after(live)
    assert (view.objective, view.proposal.status) == ((0,), "none")


def test_a_proposal_stays_the_same_while_nothing_happens(service):
    live = service(slow_ahead_of_fast())
    assert len({after(live, time=time).proposal.id for time in range(800, 1000, 40)}) == 1


def test_no_action_is_due_in_the_past(service):
    live = service(rerail.example("courtrai"))
    views = [after(live, time=time) for time in range(27_060, 27_400, 60)]
    margins = [it.time - view.time for view in views for it in view.proposal.actions]
    assert min(margins) >= 0


def test_a_gain_below_the_threshold_is_not_proposed(service):
    live = service(slow_ahead_of_fast(), threshold=504)
    assert after(live).proposal.status == "none"
    live.configure(503, None)
    assert after(live).proposal.status == "open"


def test_rejected_advice_does_not_come_back_until_there_is_news(service):
    live = service(slow_ahead_of_fast())
    first = after(live).proposal
    live.decide(first.id, accept=False)
    assert {it.text for it in after(live).proposal.actions}.isdisjoint(
        it.text for it in first.actions
    )
    assert after(live, Delay(train="fast", seconds=1)).proposal.objective == (0,)


def test_a_proposal_that_an_event_has_overtaken_is_refused_with_it(service):
    live = service(slow_ahead_of_fast())
    proposal = after(live).proposal
    live.report(Delay(train="fast", seconds=900))
    with pytest.raises(RefusalError, match=r"overtaken.*fast is 15 min late"):
        live.decide(proposal.id, accept=True)
    assert live.store.decisions(0, 9) == []


def test_a_proposal_that_the_trains_have_overtaken_is_refused(service):
    live = service(slow_ahead_of_fast())
    proposal = after(live).proposal
    live.set_clock(1010, None, None)
    with pytest.raises(RefusalError, match=r"overtaken: train slow"):
        live.decide(proposal.id, accept=True)


def test_the_past_and_a_route_that_is_set_do_not_change(service):
    live = service(alone())
    before = steps(live, "1")
    after(live, Delay(train="1", seconds=300), time=before["Aw"] + 1)
    now = steps(live, "1")
    assert [now[at] for at in ("west", "Aw", "A1")] == [before[at] for at in ("west", "Aw", "A1")]
    assert now["east"] >= before["east"] + 300


def test_a_position_overrules_the_plan(service):
    live = service(alone())
    assert "A1" in steps(live, "1")
    after(live, Position(train="1", at="A2"), time=1500)
    assert steps(live, "1")["A2"] == 1500
    assert steps(live, "1")["east"] > 1600


def test_a_late_event_does_not_overwrite_a_newer_one(service):
    live = service(alone())
    live.report(Delay(train="1", seconds=100, time=700))
    assert live.report(Delay(train="1", seconds=900, time=600)).status == "outdated"
    after(live)
    assert steps(live, "1")["west"] == 1100


def test_a_closure_holds_a_train_until_it_is_lifted(service):
    live = service(alone())
    after(live, Closed(at="A-line", end=3000))
    assert steps(live, "1")["Ae"] == 3000
    after(live, Closed(at="A-line", end=2000), time=2000)
    assert steps(live, "1")["Ae"] == 2000


def test_a_speed_restriction_slows_a_train(service):
    live = service(alone())
    before = steps(live, "1")["east"]
    after(live, Slowed(at="A-line", speed=18))
    assert steps(live, "1")["east"] == before + 100


def test_trains_are_cancelled_and_added(service):
    live = service(alone())
    extra = replace(alone().trains[0], id="2")
    view = after(live, Cancelled(train="1"), Extra(train=extra))
    assert [it.id for it in view.trains] == ["2"]
    after(live, time=1200)
    with pytest.raises(InputError, match="has set off"):
        live.report(Cancelled(train="2"))


def test_the_horizon_moves(service):
    later = train("2", Stop("west", arrival=9000), Stop("east", arrival=9400))
    live = service(replace(alone(), trains=[*alone().trains, later]))
    assert [it.id for it in after(live).trains] == ["1"]
    assert [it.id for it in after(live, time=6000).trains] == ["2"]
    assert live.store.run("1").steps[0].start == 1000


def test_with_no_plan_it_says_why_and_recovers(service):
    there = train("1", Stop("T", departure=1000, present=True), Stop("west", arrival=1300))
    live = service(Scenario(dead_end(), [there]))
    view = after(live, Extra(train=replace(there, id="2")))
    assert view.status == "no plan"
    assert "trains 1 and 2" in view.proposal.message
    assert after(live, Cancelled(train="2")).status == "ok"


@pytest.mark.parametrize(
    ("pin", "is_kept"),
    [
        (RoutePin("fast", via="A2"), lambda of: "A2" in of("fast")),
        (RoutePin("fast", avoid="A1"), lambda of: "A1" not in of("fast")),
        (OrderPin("fast", "slow", at="A-line"), lambda of: of("fast")["Bw"] < of("slow")["Ae"]),
        (HoldPin("fast", at="B", until=2500), lambda of: of("fast")["Bw"] >= 2500),
    ],
)
def test_a_pin_holds_in_every_later_plan_until_it_is_undone(service, pin, is_kept):
    live = service(slow_ahead_of_fast(), auto_accept=True)
    key = live.pin(pin).id
    after(live, Delay(train="fast", seconds=600))
    assert is_kept(lambda name: steps(live, name))
    assert live.unpin(key)
    assert after(live).pins == []
    assert not live.unpin(key)


def test_a_pin_that_comes_too_late_is_refused(service):
    live = service(alone())
    after(live, time=1120)
    with pytest.raises(RefusalError, match="no way left via A2"):
        live.pin(RoutePin("1", via="A2"))


def test_a_what_if_leaves_the_live_plan_alone(service):
    live = service(alone())
    before = after(live)
    answer = live.what_if([Delay(train="1", seconds=600)], [])
    assert (answer.live, answer.best) == ((0,), (500,))
    assert (after(live).trains, live.store.events(0, 9)) == (before.trains, [])


def test_a_restart_goes_on_with_the_same_plan_pins_and_settings(service):
    live = service(slow_ahead_of_fast())
    live.decide(after(live).proposal.id, accept=True)
    live.pin(HoldPin("slow", at="A", until=1400))
    live.configure(77, None)
    before = after(live, Slowed(at="A-line", speed=30), time=1050)
    again = after(service())
    assert replace(again, replans=0, log=()) == replace(before, replans=0, log=())


def test_a_database_is_not_used_for_another_scenario(service):
    service(alone())
    with pytest.raises(InputError, match="another scenario"):
        service(rerail.example())
