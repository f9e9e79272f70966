"""Which trains are planned for now, and the scenario that they make."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from rerail.live.events import Delay
from rerail.live.facts import Facts
from rerail.live.state import Applied, State
from rerail.railway import Category, Disruption, Late, LongerDwell, Scenario, Train, TrainPlan

# A train stays this many seconds after it has left, to be seen and to be corrected by a report.
AFTERMATH = 900


def start_of(train: Train) -> int:
    origin = train.stops[0]
    return min(time for time in (origin.arrival, origin.departure) if time is not None)


def leaving(base: Scenario, facts: Facts, state: State) -> Iterator[TrainPlan]:
    """The trains that are long gone, and that no other still waits for."""
    plans, past = state.plan.trains, (state.halted or state.now) - AFTERMATH
    ended = {
        *facts.cancelled,
        *state.gone,
        *(it for it in plans if plans[it].steps[-1].end < state.now),
    }
    awaited = {tie.arriving for tie in base.turnarounds if tie.departing not in ended}
    running = plans.keys() - ended
    awaited |= {tie.arriving for tie in base.connections if tie.departing in running}
    return (it for it in plans.values() if it.steps[-1].end < past and it.id not in awaited)


def window(base: Scenario, facts: Facts, state: State, horizon: int) -> Scenario:
    """Stock does not vanish, so each train brings the next one that its stock runs."""
    running = {
        name: train
        for name, train in facts.trains.items()
        if name not in facts.cancelled and name not in state.gone
    }
    near = {name for name, train in running.items() if start_of(train) <= state.now + horizon}
    near |= facts.positions.keys()
    near |= {tie.departing for tie in base.turnarounds if tie.arriving in near}
    near |= {tie.arriving for tie in base.connections if tie.departing in near}
    trains = {name: it for name, it in running.items() if name in near or name in state.plan.trains}
    if base.has_categories:
        trains = {
            name: train if train.category else replace(train, category=Category.PASSENGER)
            for name, train in trains.items()
        }
    since = min([state.now, *(plan.steps[0].start for plan in state.plan.trains.values())])
    return replace(
        base,
        trains=list(trains.values()),
        turnarounds=[it for it in base.turnarounds if {it.arriving, it.departing} <= trains.keys()],
        connections=[it for it in base.connections if {it.arriving, it.departing} <= trains.keys()],
        disruptions=[*_delays(base, facts, state, trains), *facts.works_after(since)],
    )


def starts_late(state: State, train: str, heard: Applied) -> bool:
    """Otherwise the train was under way when its delay was heard of."""
    return train not in state.plan.trains or state.plan.trains[train].steps[0].start >= heard.time


def _delays(
    base: Scenario, facts: Facts, state: State, trains: Mapping[str, Train]
) -> Iterator[Disruption]:
    late = {
        name: event.seconds
        for name, heard in state.delays.items()
        if name in trains
        and starts_late(state, name, heard)
        and isinstance(event := facts.delays[name].event, Delay)
    }
    for given in base.disruptions:
        if isinstance(given, Late | LongerDwell) and given.train in trains:
            is_start = isinstance(given, Late) and given.at in (
                None,
                trains[given.train].stops[0].at,
            )
            if not (is_start and given.train in late):
                yield given
    yield from (Late(name, seconds) for name, seconds in late.items())
