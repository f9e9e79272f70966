"""One published state. It never changes, so that it can be read while the next is worked out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from rerail.live.following import Outlook
from rerail.live.horizon import AFTERMATH
from rerail.live.proposing import Proposal
from rerail.live.views import StateView
from rerail.plots import results
from rerail.plots.occupation import occupation
from rerail.plots.picture import Picture, picture_of_plan, timetabled
from rerail.plots.schematic import Schematic
from rerail.plots.style import DARK, Figure, TimeAxis, Trace
from rerail.plots.time_distance import time_distance
from rerail.railway import Scenario, TrainPlan
from rerail.railway.check import Findings, examine

FIGURES = ("schematic", "time_distance", "occupation", "delays")


@dataclass(frozen=True)
class Snapshot:
    """`numbers` give each train its colour."""

    outlook: Outlook
    proposal: Proposal | None
    view: StateView
    numbers: Mapping[str, int]

    def figure(self, name: str, proposed: bool) -> Figure:
        if name == "schematic":
            return self._schematic.at(self._shown(self.view.time))
        if name == "delays":
            rivals = (
                {"proposal": _minutes(self.proposal.plan.findings.trains)} if self.proposal else {}
            )
            in_force = _minutes(self._findings.trains)
            return results.delays("plan in force", in_force, rivals, "minutes of delay", DARK)
        findings = self.proposal.plan.findings if proposed and self.proposal else self._findings
        picture = self._picture(findings)
        if name == "occupation":
            return occupation(picture, DARK)
        return time_distance(replace(picture, planned=timetabled(self._scenario)), DARK)

    def moment(self, time: int) -> list[Trace]:
        return self._schematic.moment(self._shown(time))

    def _shown(self, time: int) -> int:
        """With no plan, nobody knows where the trains go on to."""
        return min(time, self.outlook.state.halted or time)

    @cached_property
    def _scenario(self) -> Scenario:
        """With no plan, only the trains that the last one had."""
        scenario, plans = self.outlook.compiled.scenario, self.outlook.state.plan.trains
        if self.outlook.in_force is not None:
            return scenario
        trains = [train for train in scenario.trains if train.id in plans]
        closures = {it: None for own in scenario.traffic.closures.values() for it in own}
        return Scenario(scenario.layout, trains, rules=scenario.rules, disruptions=list(closures))

    @cached_property
    def _findings(self) -> Findings:
        if self.outlook.in_force is not None:
            return self.outlook.in_force.findings
        return examine(self._scenario, list(self.outlook.state.plan.trains.values()))

    @cached_property
    def _schematic(self) -> Schematic:
        return Schematic(self._picture(self._findings), DARK)

    def _picture(self, findings: Findings) -> Picture:
        picture, now = picture_of_plan(self._scenario, findings, ()), self.view.time
        start = max(now - AFTERMATH, min(now, picture.time.start))
        end = max(now + AFTERMATH, min(picture.time.end, now + 4 * AFTERMATH))
        return replace(picture, time=TimeAxis(start, end, True, now), numbers=self.numbers)


def _minutes(trains: Sequence[TrainPlan]) -> dict[str, float]:
    return {train.id: train.delay / 60 for train in trains}
