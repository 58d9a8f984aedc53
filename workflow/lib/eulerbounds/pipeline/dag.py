"""Has Snakemake ask the records, not the clock, which of our jobs are due.

Snakemake has no setting for this. It takes an input that is no newer than the output as unchanged,
and fails a job whose input is dated in the future. So we subclass its graph of jobs. This is the
only file that relies on that class.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import snakemake.workflow
from snakemake.dag import DAG
from snakemake.jobs import Reason
from snakemake.logging import logger
from snakemake.settings.enums import RerunTrigger

from eulerbounds.errors import InputError, plain_errors
from eulerbounds.files import remove_partial_files
from eulerbounds.pipeline.bytecode import check_bytecode_by_content
from eulerbounds.pipeline.config import SharedConfig
from eulerbounds.pipeline.jobs import params_of, planned, scripts_of, step_of
from eulerbounds.pipeline.plan import watched
from eulerbounds.pipeline.records import Records
from eulerbounds.pipeline.removed_panels import leftovers
from eulerbounds.pipeline.results import Results, SettingsFile
from eulerbounds.pipeline.warm.launch import start_server


def judge_by_content(workflow: Any, config: SharedConfig, results: Results) -> None:
    """A workflow that uses ours as a module may do so for several folders."""
    if not hasattr(workflow, "results_by_content"):
        workflow.results_by_content, workflow.eulerbounds_configs = [], []
        _note_report_requests(workflow)
    workflow.results_by_content.append(results)
    workflow.eulerbounds_configs.append(config)
    snakemake.workflow.DAG = ContentDAG


def _note_report_requests(workflow: Any) -> None:
    create_report, workflow.makes_report = workflow.create_report, False

    def noted(*arguments: Any, **keywords: Any) -> None:
        workflow.makes_report = True
        create_report(*arguments, **keywords)

    workflow.create_report = noted


@contextmanager
def _logged_exit() -> Iterator[None]:
    """The scheduler takes an exit for the user's wish, and drops its message."""
    try:
        yield
    except SystemExit as end:
        logger.error(str(end.code))
        raise


class ContentReason(Reason):
    """A job runs if it is due, is forced, or follows one that runs."""

    # What Snakemake concludes from file times and from .snakemake/ is dropped.
    updated_input = property(lambda self: set())
    _NEVER = property(lambda self: False, lambda self, value: None)
    input_changed = code_changed = params_changed = software_stack_changed = _NEVER
    no_metadata = outdated_metadata = _NEVER

    def __init__(self, why_due: str) -> None:
        super().__init__()
        self.why_due = why_due

    def clear(self) -> None:
        super().clear()
        self.why_due = ""

    def __bool__(self) -> bool:
        return bool(self.why_due and not self.finished) or super().__bool__()

    def __str__(self) -> str:
        return self.why_due if self.why_due and not self.forced else super().__str__()

    def get_names(self) -> Iterator[str]:
        if self.why_due:
            yield self.why_due.partition(":")[0].lower()
        else:
            yield from super().get_names()


class ContentDAG(DAG):
    """Jobs that are not ours, as in a workflow that uses ours as a module, are left as they are."""

    def __init__(self, workflow: Any, *arguments: Any, **keywords: Any) -> None:
        # Of two nested folders, a file belongs to the inner one.
        folders = getattr(workflow, "results_by_content", [])
        inner_first = sorted(folders, key=lambda results: -len(results.folder.resolve().parts))
        self._records = [Records(results) for results in inner_first]
        self._panels: dict[Any, frozenset[str]] = {}
        # Not --dag, --summary and the like, nor the process that runs one job on a cluster.
        self._executes = workflow.is_main_process and workflow.executor_plugin is not None
        self._writes = self._executes and not workflow.dryrun and not workflow.touch
        super().__init__(workflow, *arguments, **keywords)

    async def init(self, *arguments: Any, **keywords: Any) -> None:
        for plan in watched:
            plan.target_names = [rule.name for rule in self.rules if rule.norun and not rule.output]
        with plain_errors():
            if self._executes:
                self._check_memory()
            if self._writes:
                check_bytecode_by_content()
                for records in self._records:
                    records.results.lock()
            await super().init(*arguments, **keywords)
            if self._executes:
                self._remove_leftovers()
            if self._writes:
                self._remove_partial_files()
                for records in self._records:
                    records.results.note_kind_of_run()
            self._refuse_to_pass_off_stale_results()
            if self._writes and any(map(scripts_of, self.needrun_jobs())):
                start_server()
        for plan in watched:
            plan.steps = {
                self.jobid(job): planned(job) for job in self.needrun_jobs() if job.output
            }
            plan.files = list(dict.fromkeys(self._files_behind(self.targetjobs)))

    def reason(self, job: Any) -> Any:
        judging = self.workflow.is_main_process and job not in self._reason
        if judging and (records := self._records_of(job)):
            self._reason[job] = ContentReason(records.why_due(step_of(job)))
        return super().reason(job)

    async def postprocess(self, *arguments: Any, **keywords: Any) -> None:
        await super().postprocess(*arguments, **keywords)
        if self._writes:
            with plain_errors():
                self._write_settings()

    async def finish(self, job: Any, *arguments: Any, **keywords: Any) -> Any:
        # With --immediate-submit, a job counts as finished before it has run.
        if self._writes and not self.workflow.remote_execution_settings.immediate_submit:
            with _logged_exit(), plain_errors():
                for single in job if job.is_group() else [job]:
                    self._record(single)
        return await super().finish(job, *arguments, **keywords)

    async def check_output_mtime(self, job: Any, *arguments: Any) -> None:
        if not self._records_of(job):
            await super().check_output_mtime(job, *arguments)

    async def incomplete_files(self) -> list[Any]:
        """A job of ours that was cut short has no record, whatever .snakemake/ says."""
        ours = {file for job in self.jobs if self._records_of(job) for file in job.output}
        return [file for file in await super().incomplete_files() if file not in ours]

    def incomplete_external_jobid(self, job: Any) -> Any:
        """A job that an earlier run left on a cluster may have other settings."""
        ours = any(map(self._records_of, job if job.is_group() else [job]))
        return None if ours else super().incomplete_external_jobid(job)

    def _records_of(self, job: Any) -> Records | None:
        """A job is ours if it runs one of our scripts, or only marks that others are done."""
        if not job.output or not (job.rule.norun or scripts_of(job)):
            return None
        return next((each for each in self._records if each.results.holds(job.output[0])), None)

    def _check_memory(self) -> None:
        workflow = self.workflow
        # In a dry run, this setting is the one trace of an executor that is not local.
        on_cluster = workflow.non_local_exec or (
            workflow.dryrun and workflow.execution_settings.use_threads
        )
        for config in getattr(workflow, "eulerbounds_configs", []):
            config.check_memory(on_cluster)

    def _files_behind(self, jobs: Iterable[Any]) -> Iterator[str]:
        """A job that runs nothing stands for the jobs that it waits for."""
        for job in sorted(jobs, key=self.jobid):
            if job.rule.norun:
                yield from self._files_behind(self.job_dependencies(job))
            else:
                yield from map(str, job.output)

    def _write_settings(self) -> None:
        files: dict[str, SettingsFile] = {}
        for job in filter(scripts_of, self.jobs):
            for file in params_of(job, SettingsFile):
                if files.setdefault(file.path, file) != file:
                    raise InputError(f"Two steps have other settings in {file}. Rename one.")
        for file in files.values():
            file.write()

    def _record(self, job: Any) -> None:
        records = self._records_of(job)
        outputs = [str(file) for file in job.output]
        for each in self._records:
            each.forget(outputs)
        if records and (changed := records.save(step_of(job), self._panels_in(job))):
            logger.warning(
                f"warning: {changed} changed during this run, so {outputs[0]} may not match it. "
                "Run again."
            )

    def _panels_in(self, job: Any) -> frozenset[str]:
        if job not in self._panels:
            own = self._records_of(job) and job.wildcards.get("panel")
            inherited = map(self._panels_in, self.job_dependencies(job))
            self._panels[job] = frozenset([own] if own else []).union(*inherited)
        return self._panels[job]

    def _remove_leftovers(self) -> None:
        files = [file for records in self._records for file in leftovers(records)]
        if not files:
            return
        if self._writes:
            self.workflow.iocache.deactivate()  # it has noted that these files exist
            for file in files:
                file.unlink(missing_ok=True)
        example = next((file for file in files if file.parent.name == "panels"), files[0])
        logger.warning(
            f"{'Removed' if self._writes else 'A real run would remove'} {len(files)} files of "
            f"panels that are not in the config, such as {example}."
        )

    def _remove_partial_files(self) -> None:
        folders = {Path(job.output[0]).parent for job in self.jobs if self._records_of(job)}
        # These may be survey rows, so they go whatever the target.
        folders |= {records.results.folder / "panels" for records in self._records}
        for folder in folders:
            remove_partial_files(folder)

    def _refuse_to_pass_off_stale_results(self) -> None:
        due = [job for job in self.needrun_jobs() if self._records_of(job)]
        if due and self.workflow.makes_report:
            raise InputError(
                f"{len(due)} step(s) are due, such as {due[0].output[0]}, so --report would show "
                "settings that the results did not come from. Run without it first."
            )
        if due and self.workflow.touch:
            logger.warning(
                f"warning: --touch leaves {len(due)} step(s) due, as eulerbounds goes by what "
                "files hold. Run without it to bring them up to date."
            )
        if self._executes and self._records and self.workflow.rerun_triggers != RerunTrigger.all():
            logger.warning("warning: --rerun-triggers has no effect on the steps of eulerbounds.")
