"""Takes events and decisions from any thread, stores them, and re-plans on a thread of its own."""

import logging
import secrets
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from threading import Event as Signal
from threading import Lock, Thread
from typing import Any

from rerail.advice.measure import Measure
from rerail.core import InputError
from rerail.live import describing
from rerail.live.clock import Clock, SimulatedClock
from rerail.live.deciding import accepted, imagined, pinned, rejected
from rerail.live.events import Event, Position, Report
from rerail.live.facts import Facts
from rerail.live.following import Follower, Outlook
from rerail.live.horizon import start_of
from rerail.live.intake import check_event
from rerail.live.proposing import Proposal, RefusalError, propose, with_savings
from rerail.live.snapshot import Snapshot
from rerail.live.state import Settings
from rerail.live.store import Decision, Store
from rerail.live.views import Entry, PinView, Receipt, StateView, WhatIfView
from rerail.railway import Scenario
from rerail.railway.pins import Pin

# With no news it re-plans after this many of the railway's seconds, but at most once a second.
_TICK = 15
# Events that come within this many seconds of one another are taken together, for so long.
_LULL = 0.04
_LONGEST_BURST = 0.5
_LOG_LENGTH = 30
_STALLED_AFTER = 30

_log = logging.getLogger("rerail")


class Service:
    snapshot: Snapshot

    def __init__(
        self,
        scenario: Scenario,
        store: Store,
        clock: Clock,
        settings: Settings,
        script: Sequence[Event] = (),
    ) -> None:
        """`script` has made-up events, each of which is reported when the clock reaches it."""
        self.scenario, self.store, self.clock, self.settings = scenario, store, clock, settings
        self._script = deque(script)
        self._follower = Follower(scenario, settings.horizon)
        self._intake, self._planning = Lock(), Lock()
        self._news, self._hurry, self._closing = Signal(), Signal(), Signal()
        self._entries: deque[Entry] = deque(maxlen=_LOG_LENGTH)
        self._thread = Thread(target=self._run, name="rerail-planner", daemon=True)
        self._replans, self._ticked, self._beat = 0, 0.0, time.monotonic()
        self._heard = 0.0
        self._facts = self._recalled()
        state = store.state()
        if state is None:
            self._think(self._follower.start(self._facts, clock.now), None)
        else:
            self._think(self._follower.follow(state, self._facts, clock.now), None)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._closing.set()
        self._hurry.set()

    def close(self) -> None:
        self.stop()
        if self._thread.is_alive():
            self._thread.join()
        self.store.close()

    @property
    def is_closing(self) -> bool:
        return self._closing.is_set()

    @property
    def is_stalled(self) -> bool:
        return time.monotonic() - self._beat > _STALLED_AFTER + 4 * self.settings.thinking

    def report(self, event: Event) -> Receipt:
        event = replace(event, id=event.id or f"e{secrets.token_hex(6)}")
        assert event.id is not None
        with self._intake:
            if known := self.store.report(event.id):
                if known.event != event:
                    cause = f"the id {event.id} is taken by the report that {known.event}"
                    raise RefusalError(f"{cause}. Give this event another id.")
                return Receipt(event.id, known.number, "repeated")
            facts, now = self._facts, self.clock.now
            check_event(self.scenario, facts, self.snapshot.outlook.state, now, event)
            report = Report(facts.count + 1, now, event)
            self.store.add(report)
            self._facts = facts.after(report)
            self._note(report)
            self._heard = time.monotonic()
        self._wake()
        return Receipt(
            event.id, report.number, "outdated" if facts.is_outdated(report) else "stored"
        )

    def decide(self, proposal_id: str, accept: bool) -> None:
        with self._deciding() as outlook:
            proposal = self.snapshot.proposal
            try:
                if proposal is None or proposal.id != proposal_id:
                    news = outlook.facts.news
                    latest = f"; the latest report is that {news.event}" if news else ""
                    raise RefusalError(f"it is not the current one{latest}")
                decided = (accepted if accept else rejected)(outlook, proposal)
            except RefusalError as error:
                cause = f"proposal {proposal_id[:40]} is overtaken: {error}"
                raise RefusalError(f"{cause}. Look at the current proposal.") from None
            self._publish(decided, None, _decision(outlook, proposal, accept))

    def pin(self, pin: Pin) -> PinView:
        with self._deciding() as outlook:
            key = next((key for key, it in outlook.state.pins.items() if it == pin), None)
            if key is None:
                key = f"n{secrets.token_hex(4)}"
                decision = Decision(outlook.state.now, "pin", key, f"Pinned: {pin}")
                self._publish(pinned(self._follower, outlook, key, pin), None, decision)
        return PinView(key, str(pin), pin)

    def unpin(self, key: str) -> bool:
        with self._deciding() as outlook:
            pins, now = dict(outlook.state.pins), outlook.state.now
            if (pin := pins.pop(key, None)) is not None:
                freed = self._follower.with_pins(outlook, pins)
                self._publish(freed, None, Decision(now, "unpin", key, f"Unpinned: {pin}"))
        return pin is not None

    def what_if(self, events: Sequence[Event], pins: Sequence[Pin]) -> WhatIfView:
        state = self.snapshot.outlook.state
        follower = Follower(self.scenario, self.settings.horizon)
        live = follower.follow(state, self._facts, self.clock.now)
        return describing.what_if_view(live, *imagined(follower, live, events, pins, self.settings))

    def set_clock(self, to: int | None, speed: float | None, paused: bool | None) -> None:
        with self._intake:
            if not isinstance(self.clock, SimulatedClock):
                raise RefusalError("the service runs on the wall clock, which cannot be set")
            clock = self.clock.set(to, speed, paused)
            self.store.keep(
                {"clock": {"time": clock.now, "speed": clock.speed, "paused": clock.paused}}
            )
            self.clock = clock
        self._wake()

    def configure(self, threshold: int | None, auto_accept: bool | None) -> None:
        given: dict[str, Any] = {"threshold": threshold, "auto_accept": auto_accept}
        with self._intake:
            changes = {key: value for key, value in given.items() if value is not None}
            settings = replace(self.settings, **changes)
            self.store.keep({key: getattr(settings, key) for key in changes})
            self.settings = settings
        self._wake()

    def replan(self) -> None:
        """One round. It takes in every event so far, so that a burst of them needs only a few."""
        with self._planning:
            self._hurry.clear()
            self._report_scripted()
            has_news = self._news.is_set()
            self._news.clear()
            self._think(self._followed(), self.snapshot.proposal, None if has_news else self._hurry)

    def _run(self) -> None:
        while not self._closing.is_set():
            self._news.wait(0.02)
            try:
                if self._is_due():
                    self._await_lull()
                    self.replan()
                else:
                    self._price()
                self._beat = time.monotonic()
            except Exception:
                # The last plan stays up, and the health route and the console tell that it is old.
                _log.exception("re-planning failed, and will be tried again")
                self._closing.wait(2)

    def _await_lull(self) -> None:
        deadline = time.monotonic() + _LONGEST_BURST
        while (left := min(self._heard + _LULL, deadline) - time.monotonic()) > 0:
            time.sleep(left)

    def _is_due(self) -> bool:
        now, view = self.clock.now, self.snapshot.view
        if self._news.is_set() or (self._script and (self._script[0].time or 0) <= now):
            return True
        due = min(view.time + _TICK, (view.proposal.decide_by or now + _TICK) + 1)
        return now >= max(due, view.time + 1) and time.monotonic() - self._ticked >= 1

    def _price(self) -> None:
        with self._planning:
            outlook, proposal = self.snapshot.outlook, self.snapshot.proposal
            if proposal and proposal.priced < len(proposal.choices):
                proposal = with_savings(outlook, proposal, self.settings, 0, self._hurry)
                view = replace(
                    self.snapshot.view, proposal=describing.proposal_view(outlook, proposal)
                )
                self.snapshot = replace(self.snapshot, proposal=proposal, view=view)

    def _think(
        self, outlook: Outlook, standing: Proposal | None, stop: Signal | None = None
    ) -> None:
        settings, decision, begun = self.settings, None, time.monotonic()
        proposal = propose(outlook, standing, settings, stop)
        if proposal and settings.auto_accept:
            decision = _decision(outlook, proposal, True)
            outlook, proposal = outlook.adopting(proposal.plan), None
        # A large proposal goes out at once, and its savings follow.
        spare = 1.5 * settings.thinking - (time.monotonic() - begun)
        if proposal and stop is None and spare > 0:
            proposal = with_savings(outlook, proposal, settings, spare, self._news)
        self._replans += 1
        self._ticked = time.monotonic()
        self._publish(outlook, proposal, decision)

    def _followed(self) -> Outlook:
        return self._follower.follow(self.snapshot.outlook.state, self._facts, self.clock.now)

    @contextmanager
    def _deciding(self) -> Iterator[Outlook]:
        """A decision is taken on the railway as it is now, and a new proposal follows it."""
        self._hurry.set()
        with self._planning:
            outlook = self._followed()
            try:
                yield outlook
            finally:
                self._wake()

    def _publish(
        self, outlook: Outlook, proposal: Proposal | None, decision: Decision | None = None
    ) -> None:
        state = outlook.state
        self.store.keep({"state": state}, outlook.left, decision)
        said = [*outlook.notices, *([decision.text] if decision else [])]
        self._entries.extend(Entry(state.now, text) for text in said)
        measure = Measure(outlook.compiled.scenario)
        objective = outlook.objective
        view = StateView(
            name=self.scenario.name,
            time=state.now,
            status="ok" if outlook.in_force else "no plan",
            objective=objective,
            summary=f"{measure.name}: {measure.objective(objective)}" if objective else "No plan",
            proposal=describing.proposal_view(outlook, proposal),
            trains=describing.train_views(outlook, proposal),
            conflicts=describing.conflict_views(outlook),
            pins=[PinView(key, str(pin), pin) for key, pin in state.pins.items()],
            log=list(self._entries),
            threshold=self.settings.threshold,
            auto_accept=self.settings.auto_accept,
            replans=self._replans,
        )
        trains = sorted(outlook.facts.trains.values(), key=start_of)
        numbers = {train.id: number for number, train in enumerate(trains)}
        self.snapshot = Snapshot(outlook, proposal, view, numbers)

    def _recalled(self) -> Facts:
        facts = Facts.of(self.scenario)
        while reports := self.store.reports(facts.count, 1000):
            for report in reports:
                facts = facts.after(report)
                self._note(report)
                if isinstance(self.clock, SimulatedClock) and self.clock.now < report.received:
                    self.clock = replace(self.clock, reading=report.received)
        decided = (Entry(it.time, it.text) for it in self.store.decisions(0, -1))
        entries = sorted([*self._entries, *decided], key=lambda entry: entry.time)
        self._entries = deque(entries, maxlen=_LOG_LENGTH)
        return facts

    def _report_scripted(self) -> None:
        while self._script and (self._script[0].time or 0) <= self.clock.now:
            with suppress(InputError, RefusalError):  # the dispatcher may have cancelled its train
                self.report(self._script.popleft())

    def _note(self, report: Report) -> None:
        if not isinstance(report.event, Position):
            self._entries.append(Entry(report.received, str(report.event)))

    def _wake(self) -> None:
        self._news.set()
        self._hurry.set()


def _decision(outlook: Outlook, proposal: Proposal, accept: bool) -> Decision:
    actions = "; ".join(choice.action.text for choice in proposal.choices) or "new times"
    verb = "accept" if accept else "reject"
    return Decision(outlook.state.now, verb, proposal.id, f"{verb.capitalize()}ed: {actions}")
