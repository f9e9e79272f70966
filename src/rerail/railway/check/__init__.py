"""Checks a plan in the railway's own terms. It knows nothing of the compiler or of any solver."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from rerail.core import InvalidPlanError, Objective
from rerail.core.errors import listed
from rerail.railway.check.clashes import Conflict, find_conflicts
from rerail.railway.check.metric import trace_metric
from rerail.railway.check.stepwise import trace_stepwise
from rerail.railway.check.trace import Blocking, OffTrackError, Trace
from rerail.railway.clock import format_duration, format_time
from rerail.railway.plan import Plan, TrainPlan
from rerail.railway.scenario import Scenario
from rerail.railway.stops import starts_at_rest
from rerail.railway.ties import Connection


@dataclass(frozen=True, slots=True)
class Findings:
    """`trains` have their calls filled in. `faults` include the conflicts that are not allowed."""

    trains: Sequence[TrainPlan]
    objective: Objective
    broken_connections: Sequence[Connection]
    conflicts: Sequence[Conflict]
    faults: Sequence[str]
    blockings: Sequence[Blocking]

    def as_plan(self, scenario: Scenario) -> Plan:
        """With no bound, since a check proves nothing about other plans."""
        return Plan(
            objective=self.objective,
            bound=(0,) * len(self.objective),
            trains=self.trains,
            broken_connections=self.broken_connections,
            rules=scenario.rules,
            entry_order=scenario.entry_order,
        )


def check(scenario: Scenario, plans: Sequence[TrainPlan]) -> Findings:
    """Raises an `InvalidPlanError` with every fault, if there is one."""
    findings = examine(scenario, plans)
    if findings.faults:
        raise InvalidPlanError(findings.faults)
    return findings


def examine(
    scenario: Scenario, plans: Sequence[TrainPlan], settled: Mapping[str, int] | None = None
) -> Findings:
    """Raises an `InvalidPlanError` only if some train's steps cannot be followed at all.

    What a train has begun by its time in `settled` has happened, and is not judged.
    """
    traffic = scenario.traffic
    traces = _traces(scenario, plans)
    by_id = {plan.id: plan for plan in plans}
    past = defaultdict(lambda: -1, settled or {})
    faults = [
        f"train {name} {fault}"
        for name, trace in traces.items()
        for time, fault in trace.faults
        if time > past[name]
    ]
    stock = {train.id: at for at, working in enumerate(traffic.workings) for train in working}
    closed = {name: [(it.start, it.end) for it in each] for name, each in traffic.closures.items()}
    blockings = [
        it._replace(settled=True) if by_id[name].steps[it.taken_with].start <= past[name] else it
        for name, trace in traces.items()
        for it in trace.blockings
    ]
    conflicts = find_conflicts(blockings, closed, stock)
    faults += map(_describe, conflicts)
    faults += _faults_in_starts(scenario, traces, past)
    faults += _faults_in_entry_order(scenario, traces, past)
    broken = {}
    for transfer in traffic.transfers:
        tie = transfer.connection
        ready = traces[tie.arriving].calls[transfer.arrival].arrival + tie.time
        if (leaves := traces[tie.departing].calls[transfer.departure].departure) < ready:
            broken[tie] = Conflict(
                "connection", (tie.arriving, tie.departing), (tie.at,), leaves, ready
            )
    faults += [
        f"{tie} is missed by {format_duration(it.end - it.start)}"
        for tie, it in broken.items()
        if tie.cost is None and it.start > past[tie.departing]
    ]
    return Findings(
        trains=tuple(replace(by_id[name], calls=tuple(it.calls)) for name, it in traces.items()),
        objective=_objective(scenario, traces, list(broken)),
        broken_connections=tuple(broken),
        conflicts=sorted([*conflicts, *broken.values()], key=lambda conflict: conflict.start),
        faults=faults,
        blockings=blockings,
    )


def _traces(scenario: Scenario, plans: Sequence[TrainPlan]) -> dict[str, Trace]:
    trains = scenario.traffic.trains
    counts = Counter(plan.id for plan in plans)
    faults = [
        f"train {name} is in the plan but does not run" for name in counts if name not in trains
    ]
    by_id = {plan.id: plan for plan in plans}
    follow = trace_metric if scenario.layout.model == "metric" else trace_stepwise
    traces = {}
    for name, train in trains.items():
        try:
            if counts[name] != 1:
                raise OffTrackError(
                    f"is in the plan {counts[name]} times" if counts[name] else "is not in the plan"
                )
            _check_steps_join(by_id[name])
            traces[name] = follow(scenario, train, by_id[name])
        except OffTrackError as error:
            faults.append(f"train {name} {error}")
    if faults:
        raise InvalidPlanError(faults)
    return traces


def _check_steps_join(plan: TrainPlan) -> None:
    if not plan.steps:
        raise OffTrackError("has no steps")
    for step in plan.steps:
        if not 0 <= step.start <= step.end:
            raise OffTrackError(
                f"is on {step.element} from second {step.start} to second {step.end}"
            )
    for step, later in pairwise(plan.steps):
        if step.end != later.start:
            leaves = f"leaves {step.element} at {format_time(step.end)}"
            raise OffTrackError(
                f"{leaves} but reaches {later.element} at {format_time(later.start)}"
            )


def _describe(conflict: Conflict) -> str:
    time, (first, *others) = format_time(max(0, conflict.start)), conflict.places
    also = f" (also {listed(others, 4)})" if others else ""
    if conflict.kind == "closure":
        return f"train {conflict.trains[0]} holds {first} at {time}, while it is closed{also}"
    if conflict.start == conflict.end and others:
        return (
            f"trains {listed(conflict.trains)} pass through each other on {first} at {time}{also}"
        )
    holder, taker = conflict.trains[:2]
    return f"train {taker} takes {first} at {time}, while train {holder} holds it{also}"


def _faults_in_starts(
    scenario: Scenario, traces: Mapping[str, Trace], past: Mapping[str, int]
) -> Iterator[str]:
    for name, train in scenario.traffic.trains.items():
        start, origin = traces[name].calls[0], train.stops[0]
        expected, when = origin.arrival or 0, format_time(start.arrival)
        if (tie := scenario.traffic.turnarounds.get(name)) is None:
            is_off = start.arrival < expected or (origin.present and start.arrival > expected)
            if is_off and start.arrival > past[name]:
                yield f"train {name} starts at {when}, but is there at {format_time(expected)}"
            continue
        end = traces[tie.arriving].calls[-1]
        until = format_time(end.departure)
        if (start.segment, start.arrival) != (end.segment, end.departure):
            left = f"{tie.arriving} leaves its stock on {end.segment} at {until}"
            yield f"train {name} starts on {start.segment} at {when}, but {left}"
        if past[name] < start.departure < end.arrival + tie.time:
            needed = format_duration(tie.time)
            yield f"train {name} leaves less than {needed} after train {tie.arriving} arrives"


def _faults_in_entry_order(
    scenario: Scenario, traces: Mapping[str, Trace], past: Mapping[str, int]
) -> Iterator[str]:
    queues = defaultdict(list)
    for name, train in scenario.traffic.trains.items() if scenario.entry_order else ():
        if not starts_at_rest(scenario.layout, origin := train.stops[0]):
            queues[origin.at].append((origin.arrival, traces[name].calls[0].arrival, name))
    for segment, queue in queues.items():
        groups = [list(group) for _, group in groupby(sorted(queue), lambda entry: entry[0])]
        for (*_, (_, first_time, first)), ((_, time, second), *_) in pairwise(groups):
            if past[second] < time <= first_time:
                enters = f"train {second} enters {segment} at {format_time(time)}"
                yield f"{enters}, but must do so after train {first} ({format_time(first_time)})"


def _objective(
    scenario: Scenario, traces: Mapping[str, Trace], broken: Sequence[Connection]
) -> Objective:
    seconds: Counter[str] = Counter()
    for tie in broken:
        seconds[tie.departing] += tie.cost or 0
    totals = [0] * scenario.traffic.levels
    for name, train in scenario.traffic.trains.items():
        for stop, call in zip(train.stops, traces[name].calls, strict=True):
            is_changed = not stop.passes and stop.platform not in (None, call.platform)
            seconds[name] += call.delay + scenario.platform_change_cost * is_changed
        level, weight = scenario.traffic.level_and_weight(train)
        totals[level] += weight * seconds[name]
    return tuple(totals)
