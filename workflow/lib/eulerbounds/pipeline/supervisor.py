"""What we do around Snakemake's jobs: judge them by the records, guard their files, record them."""

import os
from collections.abc import Callable, Hashable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from eulerbounds.errors import InputError
from eulerbounds.files import remove_partial_files
from eulerbounds.pipeline import imported
from eulerbounds.pipeline.bytecode import check_bytecode_by_content
from eulerbounds.pipeline.config import SharedConfig
from eulerbounds.pipeline.jobs import Job
from eulerbounds.pipeline.leftovers import notice_of_other_panels
from eulerbounds.pipeline.plan import watched
from eulerbounds.pipeline.records import Records
from eulerbounds.pipeline.results import Results, SettingsFile
from eulerbounds.pipeline.set_aside import SetAside
from eulerbounds.pipeline.warm.launch import start_server


class Mode(NamedTuple):
    judges: bool = False  # not the process that runs one job on a cluster
    executes: bool = False  # nor --dag, --summary and the like
    writes: bool = False  # nor a dry run, or --touch
    touches: bool = False
    on_cluster: bool = False
    only_submits: bool = False  # a job then counts as finished before it has run
    own_triggers: bool = False


class Supervisor:
    def __init__(self, say: Callable[[str], None], uses_conda: bool) -> None:
        self.mode, self.makes_report = Mode(), False
        self._say, self._uses_conda = say, uses_conda
        self._added: list[tuple[SharedConfig, Results]] = []
        self._folders: dict[Records, SetAside] = {}
        self._why_due: dict[Hashable, str] = {}
        self._panels: dict[Hashable, frozenset[str]] = {}
        self._said: set[str] = set()

    def add(self, config: SharedConfig, results: Results) -> None:
        """A workflow that uses ours as a module may do so for several folders."""
        self._added.append((config, results))

    def begin(self, mode: Mode) -> None:
        """With each new graph of jobs. A report after a run has its own."""
        self.mode, self._why_due, self._panels = mode, {}, {}
        self._folders = {Records(each): SetAside(each, self._warn) for _, each in self._added}

    def records_of(self, job: Job) -> Records | None:
        """A job is ours if it runs one of our scripts, or only marks that others are done."""
        if not job.outputs or not (job.runs_nothing or job.scripts):
            return None
        holders = [each for each in self._folders if each.results.holds(job.outputs[0])]
        # Of two nested folders, a file belongs to the inner one.
        return min(holders, key=lambda each: len(each.results.name(job.outputs[0])), default=None)

    def why_due(self, job: Job) -> str | None:
        """Empty if the job is fresh, and None if it is not ours to judge."""
        if job.key not in self._why_due and self.mode.judges and (records := self.records_of(job)):
            self._why_due[job.key] = records.why_due(job.step())
        return self._why_due.get(job.key)

    def before_planning(self, target_names: list[str]) -> None:
        for plan in watched:
            plan.target_names = target_names
        for config, _ in self._added if self.mode.executes else ():
            config.check_memory(self.mode.on_cluster)
        if self.mode.writes:
            check_bytecode_by_content()
            for records in self._folders:
                records.results.lock()

    def planned(self, jobs: list[Job], due: list[Job], targets: list[Job]) -> None:
        for records in self._folders if self.mode.executes else ():
            if notice := notice_of_other_panels(records):
                self._say(notice)
        if self.mode.writes:
            self._remove_partial_files(jobs)
            for records in self._folders:
                records.results.note_kind_of_run()
        self._refuse_to_pass_off_stale_results(list(filter(self.records_of, due)))
        if self.mode.on_cluster or self._uses_conda:
            # Such jobs have a Python of their own. On another machine, the folder that the
            # server puts first on PATH could be made by anyone.
            os.environ[imported.REQUEST] = "1"
        elif self.mode.writes and any(job.scripts for job in due):
            start_server()
        for plan in watched:
            plan.steps = {job.number(): job.planned() for job in due if job.outputs}
            plan.files = list(dict.fromkeys(_files_behind(targets)))
            plan.outputs = {file for job in jobs for file in job.outputs}

    def write_settings(self, jobs: Iterable[Job]) -> None:
        files: dict[str, SettingsFile] = {}
        for job in jobs if self.mode.writes else ():
            for file in job.params_of(SettingsFile) if job.scripts else ():
                if files.setdefault(file.path, file) != file:
                    raise InputError(f"Two steps have other settings in {file}. Rename one.")
        for file in files.values():
            file.write()

    def starting(self, jobs: list[Job]) -> None:
        """Snakemake is about to delete their outputs."""
        for job in jobs if self.mode.writes else ():
            if job.scripts and (records := self.records_of(job)):
                self._folders[records].make_room(job.outputs, records.written_to(job.outputs))

    def finished(self, jobs: list[Job]) -> None:
        for job in jobs if self.mode.writes and not self.mode.only_submits else ():
            for each in self._folders:
                each.forget(job.outputs)
            if records := self.records_of(job):
                self._record(job, records)
                self._folders[records].drop_if_made_again(job.outputs)

    def _record(self, job: Job, records: Records) -> None:
        step = job.step()
        stated = imported.stated_in(step.logs)
        if changed := records.save(step, self._panels_in(job), stated):
            self._warn(
                f"{changed} changed during this run, so {job.outputs[0]} may not match it. "
                "Run again."
            )
        for difference in imported.differences(stated, step.code):
            self._warn(difference)

    def _warn(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            self._say(f"warning: {text}")

    def _panels_in(self, job: Job) -> frozenset[str]:
        if job.key not in self._panels:
            own = [job.panel] if job.panel and self.records_of(job) else []
            self._panels[job.key] = frozenset(own).union(*map(self._panels_in, job.waits_for()))
        return self._panels[job.key]

    def _remove_partial_files(self, jobs: list[Job]) -> None:
        folders = {Path(job.outputs[0]).parent for job in jobs if self.records_of(job)}
        # These may be survey rows, so they go whatever the target.
        folders |= {records.results.folder / "panels" for records in self._folders}
        for folder in folders:
            remove_partial_files(folder)

    def _refuse_to_pass_off_stale_results(self, due: list[Job]) -> None:
        if due and self.makes_report:
            raise InputError(
                f"{len(due)} step(s) are due, such as {due[0].outputs[0]}, so --report would show "
                "settings that the results did not come from. Run without it first."
            )
        if due and self.mode.touches:
            self._warn(
                f"--touch leaves {len(due)} step(s) due, as eulerbounds goes by what files hold. "
                "Run without it to bring them up to date."
            )
        if self._folders and self.mode.own_triggers:
            self._warn("--rerun-triggers has no effect on the steps of eulerbounds.")


def _files_behind(jobs: list[Job]) -> Iterator[str]:
    """A job that runs nothing stands for the jobs that it waits for."""
    for job in sorted(jobs, key=lambda job: job.number()):
        yield from _files_behind(job.waits_for()) if job.runs_nothing else job.outputs
