"""Made-up disruptions that come to light one by one, as the clock runs."""

from collections import Counter
from dataclasses import replace

from rerail.live.events import Closed, Delay, Event
from rerail.live.horizon import start_of
from rerail.railway import Late, Scenario
from rerail.railway.conflicts import unhindered
from rerail.railway.generator import random_delays

_CLOSED_FOR = 240


def script(scenario: Scenario, seed: int, warning: int, *, closure: bool = False) -> list[Event]:
    """Events in time order. Each is known `warning` seconds before it has any effect."""
    trains = scenario.traffic.trains
    events: list[Event] = [
        Delay(train=it.train, seconds=it.by, time=max(0, start_of(trains[it.train]) - warning))
        for it in random_delays(scenario, seed=seed).disruptions[len(scenario.disruptions) :]
        if isinstance(it, Late)
    ]
    if closure and trains:
        steps = [step for plan in unhindered(scenario).trains for step in plan.steps[1:-1]]
        used = Counter(it.element for it in steps if it.element in scenario.layout.segment_named)
        start = sorted(map(start_of, trains.values()))[len(trains) // 2]
        events += [
            Closed(at=at, start=start, end=start + _CLOSED_FOR, time=max(0, start - warning))
            for at, _ in used.most_common()[len(used) // 3 :][:1]
        ]
    events.sort(key=lambda event: event.time or 0)
    return [replace(event, id=f"simulated-{number}") for number, event in enumerate(events, 1)]
