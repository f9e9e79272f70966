"""Runs what a study still lacks, and writes its results."""

import pickle
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from rerail.api.writing import write
from rerail.formats.files import write_text
from rerail.formats.tables import format_csv
from rerail.study import tables
from rerail.study.cluster import connected, run_on_cluster
from rerail.study.design import Design, Trial
from rerail.study.journal import OUTPUTS, Journal
from rerail.study.local import run_locally
from rerail.study.report import report_page
from rerail.study.runs import Outcome
from rerail.study.summary import Results, summaries


class Study:
    def __init__(self, design: Design, folder: Path) -> None:
        self.design = design
        self.trials = list(design.trials())
        design.scenario(self.trials[0])  # a layout that takes no traffic is refused at once
        self._folder = folder
        self._journal = Journal(folder, design.terms())

    @property
    def missing(self) -> list[Trial]:
        return [trial for trial in self.trials if not self._journal.has(trial.name)]

    @property
    def results(self) -> Results:
        done, cells = self._journal.done, self.design.cells
        trials = sorted(self.trials, key=lambda trial: (cells.index(trial.cell), trial.repeat))
        return [(trial, done[trial.name]) for trial in trials if trial.name in done]

    def run(
        self, scheduler: str | None, keep_plans: bool, tell: Callable[[str], None]
    ) -> Iterator[Outcome]:
        """Each outcome is in the journal when it is handed on."""
        if not (trials := self.missing):
            return
        design = pickle.dumps(self.design)
        with ExitStack() as stack:
            if scheduler is None:
                outcomes = run_locally(design, trials, self.design.options.cores)
            else:
                client = stack.enter_context(connected(scheduler, tell))
                outcomes = run_on_cluster(client, design, trials)
            for outcome in stack.enter_context(closing(outcomes)):
                if keep_plans:
                    self._keep(outcome)
                self._journal.add(outcome)
                yield outcome

    def write(self) -> None:
        if not (results := self.results):
            return
        summed = summaries(self.design.cells, results)
        # Without the times, a study that stops by count repeats byte for byte.
        records = tables.run_records(results, self.design.options.time_limit is not None)
        texts = (
            _csv(list(records)),
            _csv(list(map(tables.summary_record, summed))),
            report_page(self.design, results, summed),
        )
        for name, text in zip(OUTPUTS, texts, strict=True):
            write_text(self._folder / name, text)

    def _keep(self, outcome: Outcome) -> None:
        folder, trial = self._folder / "plans", outcome.trial
        folder.mkdir(exist_ok=True)
        write(folder / f"{trial.name}.yaml", self.design.scenario(trial))
        if outcome.plan is not None:
            write(folder / f"{trial.name}.json", outcome.plan)


def _csv(records: Sequence[Mapping[str, Any]]) -> str:
    return format_csv([list(records[0]), *(list(record.values()) for record in records)])
