"""Peak hours in which each delay comes to light only when its train should start."""

from argparse import ArgumentParser
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from statistics import fmean

import rerail
from benchmarks.runs import print_table
from rerail import Scenario, TrainPlan
from rerail.advice.actions import Choice
from rerail.live.deciding import accepted
from rerail.live.events import Report
from rerail.live.facts import Facts
from rerail.live.following import Follower, Outlook
from rerail.live.horizon import start_of
from rerail.live.proposing import propose
from rerail.live.simulation import script
from rerail.live.state import Settings
from rerail.railway.check import check
from rerail.railway.pins import OrderPin, Pin
from rerail.study.estimates import mean

# With no news, the plan is looked at again after this many seconds.
TICK = 300


@dataclass
class Advised:
    """Accepts every proposal, and counts the actions that undo an earlier one."""

    settings: Settings
    actions: list[Choice] = field(default_factory=list)
    reversed: int = 0

    def __call__(self, outlook: Outlook) -> Outlook:
        if (proposal := propose(outlook, None, self.settings)) is None:
            return outlook
        undoing = {_gist(pin) for choice in self.actions for pin in choice.opposite}
        self.reversed += sum(not undoing.isdisjoint(map(_gist, it.pins)) for it in proposal.choices)
        self.actions += proposal.choices
        return accepted(outlook, proposal)


def first_come(outlook: Outlook) -> Outlook:
    """FCFS afresh from where the trains are, so that nobody waits for a train that is late."""
    return outlook.adopting(outlook.verified(outlook.situation.carried_on()))


def executed(timetable: Scenario, seed: int, dispatch: Callable[[Outlook], Outlook]) -> int:
    """The seconds of delay in what the trains did. Raises an error if any of it conflicts."""
    follower, facts = Follower(timetable, Settings().horizon), Facts.of(timetable)
    # A route that is being set can no longer be taken back.
    setting = timetable.layout.route_setting_time
    events = deque(script(timetable, seed, setting))
    now = min(map(start_of, timetable.trains)) - setting
    outlook, done = follower.start(facts, now), list[TrainPlan]()
    while len(done) < len(timetable.trains):
        while events and (events[0].time or 0) <= now:
            facts = facts.after(Report(facts.count + 1, now, events.popleft()))
        outlook = follower.follow(outlook.state, facts, now)
        if outlook.failure:
            raise outlook.failure
        done += outlook.left
        outlook = dispatch(outlook)
        now = min(now + TICK, events[0].time or 0) if events else now + TICK
    findings = check(rerail.random_delays(timetable, seed=seed), done)
    return sum(train.delay for train in findings.trains)


def peak_hours(name: str, count: int) -> Iterator[tuple[int, Scenario]]:
    example = rerail.example(name)
    alike = [replace(train, category=None, passengers=1) for train in example.trains]
    return ((seed, replace(example, trains=alike, disruptions=())) for seed in range(count))


def _gist(pin: Pin) -> object:
    """An order counts as undone wherever the two trains meet."""
    return (pin.first, pin.second) if isinstance(pin, OrderPin) else pin


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=int, default=30)
    parser.add_argument("--threshold", type=int, default=Settings().threshold)
    arguments = parser.parse_args()
    settings = Settings(threshold=arguments.threshold, iterations=100)
    rows = []
    for name in ("courtrai", "valley"):
        delays, advisers = [], []
        for seed, timetable in peak_hours(name, arguments.hours):
            advisers.append(Advised(settings))
            known = rerail.random_delays(timetable, seed=seed)
            hindsight = rerail.solve(known, iterations=500, workers=1).total_delay
            followed = [executed(timetable, seed, it) for it in (first_come, advisers[-1])]
            delays.append([*followed, hindsight])
        rule, ours, best = (fmean(column) / 60 for column in zip(*delays, strict=True))
        saved = mean([100 * (1 - it[1] / it[0]) for it in delays])
        actions = sum(len(it.actions) for it in advisers)
        undone = sum(it.reversed for it in advisers)
        rows.append(
            [
                name,
                *(f"{it:.0f}" for it in (rule, ours, best)),
                f"{saved.value:.1f}% ({saved.low:.1f} to {saved.high:.1f})",
                sum(it[1] > it[0] for it in delays),
                f"{undone} of {actions} ({undone / actions:.0%})",
            ]
        )
    headings = ["FCFS, min", "rerail, min", "with hindsight, min", "saved", "hours worse"]
    print_table(f"{arguments.hours} peak hours", ["", *headings, "actions reversed"], rows)


if __name__ == "__main__":
    main()
