"""Brings the plan in force up to date: same routes, same order, new times."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from rerail.advice.situation import Situation
from rerail.core import InvalidPlanError, NoPlanError, Objective, Schedule
from rerail.core.remainder import Past, Runs
from rerail.core.waits import waits
from rerail.live.events import Delay, Position
from rerail.live.facts import Facts
from rerail.live.horizon import AFTERMATH, leaving, start_of, starts_late, window
from rerail.live.state import Applied, Course, State
from rerail.live.tracking import Tracker
from rerail.railway import Scenario, Train, TrainPlan
from rerail.railway.check import Findings, examine
from rerail.railway.compiler import Compiled, compile_scenario
from rerail.railway.pins import Pin, trains_of
from rerail.railway.stops import completed, starts_at_rest
from rerail.railway.translation import explained, train_plans


@dataclass(frozen=True, slots=True)
class Verified:
    """A schedule that has passed the railway's own check, from the present on."""

    schedule: Schedule
    findings: Findings

    @property
    def course(self) -> Course:
        trains = {train.id: train for train in self.findings.trains}
        return Course(trains, tuple(self.findings.broken_connections))


@dataclass(frozen=True, slots=True)
class Outlook:
    """The railway at one moment. With no `in_force`, `failure` says why there is no plan."""

    state: State
    facts: Facts
    compiled: Compiled
    situation: Situation
    in_force: Verified | None
    failure: NoPlanError | None = None
    # The trains that have just left the horizon, and what the dispatcher should be told.
    left: Sequence[TrainPlan] = ()
    notices: Sequence[str] = ()

    @property
    def objective(self) -> Objective | None:
        return self.in_force.findings.objective if self.in_force else None

    def settled(self) -> dict[str, int]:
        """For each train under way, the last second that nothing can change."""
        workings = self.compiled.scenario.traffic.workings
        settled: dict[str, int] = {}
        for working, run in self.situation.past.runs.items():
            lasts = self.compiled.problem.trains[working][run[-1].operation].min_duration
            settled |= {train.id: run[-1].time + max(0, lasts - 1) for train in workings[working]}
        return settled

    def verified(self, schedule: Schedule) -> Verified:
        held = waits(self.compiled.problem, schedule)
        plans = [*map(_squeezed, train_plans(self.compiled, self.situation.runs(schedule), held))]
        findings = examine(self.compiled.scenario, plans, self.settled())
        if findings.faults:
            raise InvalidPlanError(findings.faults)
        return Verified(schedule, findings)

    def adopting(self, plan: Verified) -> "Outlook":
        return replace(self, state=replace(self.state, plan=plan.course), in_force=plan)


class Follower:
    def __init__(self, base: Scenario, horizon: int) -> None:
        self.base = base
        self._horizon = horizon
        self._setting = base.layout.route_setting_time if base.layout.model == "metric" else 0
        self._compiled: Compiled | None = None

    def start(self, facts: Facts, now: int) -> Outlook:
        """Trains that are due to have run by now are taken to have run as they came."""
        trains = facts.trains.values()
        gone = {it.id: 0 for it in trains if (it.stops[-1].arrival or 0) < now - AFTERMATH}
        first = min([now, *(start_of(it) - self._setting for it in trains if it.id not in gone)])
        state = State(max(0, first), gone=gone)
        return self.follow(self._step(state, facts, state.now).state, facts, now)

    def follow(self, state: State, facts: Facts, now: int) -> Outlook:
        """After a long pause it catches up in steps, so that every train gets its turn."""
        left: list[TrainPlan] = []
        while now - state.now > self._horizon and state.halted is None:
            outlook = self._step(state, facts, state.now + self._horizon)
            state = outlook.state
            left += outlook.left
        outlook = self._step(state, facts, max(now, state.now))
        return replace(outlook, left=[*left, *outlook.left])

    def with_pins(self, outlook: Outlook, pins: Mapping[str, Pin]) -> Outlook:
        state = replace(outlook.state, pins=pins, vetoes=())
        changed = self._step(state, outlook.facts, state.now)
        return replace(changed, left=[*outlook.left, *changed.left])

    def _step(self, before: State, facts: Facts, now: int) -> Outlook:
        frontier = now + self._setting
        until = before.halted or frontier
        state, left = self._moved_on(before, facts, now, until)
        compiled = self._compile(window(self.base, facts, state, self._horizon))
        tracker = Tracker(compiled, state.plan, until, frontier)
        positions, notices = _placed(tracker, compiled, state, facts)
        while True:
            past = tracker.past()
            past = replace(past, resumes=dict(_resumes(compiled, state, facts, past, tracker.runs)))
            situation = Situation(compiled.problem, compiled, past, tuple(state.pins.values()))
            outlook = Outlook(state, facts, compiled, situation, None, None, left, notices)
            try:
                outlook = _carried_on(outlook, tracker.runs)
            except NoPlanError as error:
                failure = explained(compiled, error)
                if tracker.doubt(failure.trains):
                    continue
                return replace(outlook, state=replace(state, halted=until), failure=failure)
            except InvalidPlanError as error:
                failure = NoPlanError(f"no plan passes the check: {error.faults[0]}")
                return replace(outlook, state=replace(state, halted=until), failure=failure)
            return replace(outlook, state=replace(outlook.state, halted=None, positions=positions))

    def _moved_on(
        self, state: State, facts: Facts, now: int, until: int
    ) -> tuple[State, list[TrainPlan]]:
        seen = {
            name
            for name, report in facts.positions.items()
            if report.number != state.positions.get(name, (0,))[0]
        }
        state = replace(state, now=now)
        left = [plan for plan in leaving(self.base, facts, state) if plan.id not in seen]
        gone = {name: delay for name, delay in state.gone.items() if name not in seen}
        gone |= {plan.id: plan.delay for plan in left}
        absent = gone.keys() | facts.cancelled
        delays = {
            name: heard
            if (heard := state.delays.get(name)) and heard.number == report.number
            else Applied(report.number, until)
            for name, report in facts.delays.items()
            if name not in absent
        }
        trains = {name: plan for name, plan in state.plan.trains.items() if name not in absent}
        state = replace(
            state,
            plan=replace(state.plan, trains=trains),
            gone=gone,
            delays=delays,
            pins={key: it for key, it in state.pins.items() if absent.isdisjoint(trains_of(it))},
            vetoes=state.vetoes if state.revision == facts.revision else (),
            revision=facts.revision,
        )
        return state, left

    def _compile(self, scenario: Scenario) -> Compiled:
        compiled = self._compiled
        if compiled is None or compiled.scenario != scenario:
            compiled = self._compiled = compile_scenario(scenario)
        return compiled


def _squeezed(plan: TrainPlan) -> TrainPlan:
    """A report can show that a train was quicker than the model allows."""
    if all(step.start <= step.end for step in plan.steps):
        return plan
    times = [*(step.start for step in plan.steps), plan.steps[-1].end]
    times = list(accumulate(reversed(times), min))[::-1]
    periods = zip(plan.steps, pairwise(times), strict=True)
    return replace(plan, steps=tuple(replace(it, start=a, end=b) for it, (a, b) in periods))


def _placed(
    tracker: Tracker, compiled: Compiled, state: State, facts: Facts
) -> tuple[dict[str, Applied], list[str]]:
    positions, notices = dict(state.positions), []
    for name, report in sorted(facts.positions.items(), key=lambda item: item[1].age):
        assert isinstance(report.event, Position)
        is_new = report.number != positions.get(name, (0,))[0]
        positions[name] = Applied(report.number, report.time)
        if name not in compiled.scenario.traffic.trains:
            continue
        if not is_new:
            tracker.confirm(name, report.time)
        elif not tracker.place(name, report.event.at, report.time):
            notices.append(f"The report that {report.event} fits no way that the train can take.")
    return positions, notices


def _resumes(
    compiled: Compiled, state: State, facts: Facts, past: Past, runs: Runs
) -> Iterator[tuple[int, int]]:
    """A train that is under way takes its delay at the next place where it can wait."""
    for working, settled in past.runs.items():
        upcoming = runs[working][len(settled) :]
        journey = compiled.journeys[working]
        if not upcoming or not journey.operations[upcoming[0].operation].successors:
            continue
        name = journey.train_of(upcoming[0].operation)
        heard = state.delays.get(name)
        if not heard or starts_late(state, name, heard):
            continue
        has_left = any(
            event.time >= heard.time and journey.waits_at(before.operation)
            for before, event in pairwise(settled)
        )
        event = facts.delays[name].event
        if not has_left and isinstance(event, Delay):
            train = completed(compiled.scenario.layout, facts.trains[name])
            due = _timetabled(compiled.scenario, train, state.plan.trains[name], upcoming[0].time)
            yield working, due + event.seconds


def _timetabled(scenario: Scenario, train: Train, plan: TrainPlan, moving: int) -> int:
    """When the timetable has the move that the plan has at the time `moving`."""
    origin, first = train.stops[0], plan.steps[0]
    entering = 0 if starts_at_rest(scenario.layout, origin) else first.end - first.start
    published = max(origin.departure or 0, (origin.arrival or 0) + entering)
    left = plan.calls[0].departure
    for stop, call in zip(train.stops[1:], plan.calls[1:], strict=True):
        if stop.departure is not None and call.departure <= moving:
            published, left = stop.departure, call.departure
    held = sum(hold.end - hold.start for hold in plan.holds if left < hold.end <= moving)
    return published + max(0, moving - left - held)


def _carried_on(outlook: Outlook, runs: Runs) -> Outlook:
    """Reality wins: first closures wait for the trains that are there, and then pins are lifted."""
    pins = outlook.state.pins
    attempts = [outlook.situation]
    if outlook.situation.problem.closures:
        attempts.append(replace(outlook.situation, yielding=True))
    attempts += [replace(attempts[-1], pins=attempts[0].pins[:n]) for n in range(len(pins))][::-1]
    for situation in attempts:
        try:
            schedule = situation.carried_on(runs)
        except NoPlanError:
            if situation is attempts[-1]:
                raise
            continue
        kept = dict(list(outlook.state.pins.items())[: len(situation.pins)])
        lifted = [
            f"The pin that {pin} is lifted: no plan keeps it."
            for key, pin in pins.items()
            if key not in kept
        ]
        state, notices = replace(outlook.state, pins=kept), [*outlook.notices, *lifted]
        outlook = replace(outlook, situation=situation, state=state, notices=notices)
        break
    return outlook.adopting(outlook.verified(schedule))
