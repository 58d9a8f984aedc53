"""Every use of Snakemake's private parts, and the check that they are as we assume.

Snakemake takes an input that is no newer than the output as unchanged, and has no setting to go by
content. So we subclass its graph of jobs, which then asks a `Supervisor`.
"""

import inspect
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path
from typing import Any, NoReturn

from eulerbounds.errors import plain_errors
from eulerbounds.pipeline.jobs import Job
from eulerbounds.pipeline.supervisor import Mode, Supervisor
from eulerbounds.sources import pin_of


def refuse(cause: object) -> NoReturn:
    sys.exit(
        f"error: eulerbounds cannot tell stale results from fresh ones with Snakemake "
        f"{metadata.version('snakemake')}: {cause}. Install the version that it is tested with: "
        f"pip install {pin_of('snakemake')}"
    )


@contextmanager
def _assumed() -> Iterator[None]:
    try:
        yield
    except (AttributeError, ImportError, TypeError) as error:
        refuse(error)


with _assumed():
    from snakemake import cli, io  # first, as its other modules import each other in a circle
    from snakemake import workflow as workflows
    from snakemake.dag import DAG
    from snakemake.jobs import Reason
    from snakemake.logging import logger
    from snakemake.path_modifier import PathModifier
    from snakemake.scheduling import job_scheduler
    from snakemake.settings.types import DeploymentMethod, RerunTrigger

    parse_arguments, execute, ArgumentError = cli.parse_args, cli.args_to_api, cli.CliException
    ExecutorPlugins = cli.ExecutorPluginRegistry

# What Snakemake's own code must say, or it would go round our subclass in silence.
_CALLS = {
    workflows: ("_dag = DAG(", "dag.init(", "dag.postprocess(", "def create_report("),
    job_scheduler: ("dag.finish(", "dag.register_running("),
}


class Workflow:
    """Snakemake's `workflow`, as the Snakefile finds it."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        with _assumed():
            _check_subclasses()
            given, deployment = workflow.config_settings, workflow.deployment_settings
            self.config_files, self.config = list(given.configfiles), given.config
            self.config_arguments = given.config_args or ()
            self.uses_conda = DeploymentMethod.CONDA in deployment.deployment_method

    def supervisor(self) -> Supervisor:
        """One for all the times that a workflow uses ours as a module."""
        workflow = self._workflow
        if not hasattr(workflow, "eulerbounds"):
            workflow.eulerbounds = supervisor = Supervisor(logger.warning, self.uses_conda)
            create_report = workflow.create_report

            def noted(*arguments: Any, **keywords: Any) -> None:
                supervisor.makes_report = True
                create_report(*arguments, **keywords)

            workflow.create_report, workflows.DAG = noted, ContentDAG
        return workflow.eulerbounds

    def take_over_prefix(self, results: str) -> Path:
        """A module's `prefix` moves the results alone. Snakemake would miss paths in settings."""
        with _assumed():
            modifier = self._workflow.modifier
            folder = modifier.path_modifier.replace_prefix(f"{Path(results)}/")
            modifier.path_modifier = PathModifier(None, None, self._workflow)
        return Path(folder)


def is_a_module(workflow: Any) -> bool:
    with _assumed():
        return not workflow.modifier.is_main_snakefile()


def wanted_by_name(workflow: Any) -> set[str]:
    """The fixed inputs of the rules that are this run's targets."""
    with _assumed():
        inputs = (file for target in workflow.dag.targetrules for file in target.input)
        return {str(file) for file in inputs if not io.is_callable(file)}


def _check_subclasses() -> None:
    for module, calls in _CALLS.items():
        source = Path(module.__file__).read_text(encoding="utf-8")
        if absent := [call for call in calls if call not in source]:
            refuse(f"{module.__name__} has no '{absent[0]}'")
    for ours, theirs in ((ContentDAG, DAG), (ContentReason, Reason)):
        for name in (name for name in vars(ours) if not name.startswith("_")):
            members = [inspect.getattr_static(kind, name, None) for kind in (ours, theirs)]
            if None in members or len(set(map(inspect.iscoroutinefunction, members))) > 1:
                refuse(f"{theirs.__name__}.{name} is missing, or is called in another way")


def _mode(workflow: Any) -> Mode:
    executes = workflow.is_main_process and workflow.executor_plugin is not None
    # In a dry run, this setting is the one trace of an executor that is not local.
    would_submit = executes and workflow.dryrun and workflow.execution_settings.use_threads
    return Mode(
        judges=workflow.is_main_process,
        executes=executes,
        writes=executes and not workflow.dryrun and not workflow.touch,
        touches=workflow.touch,
        on_cluster=executes and (workflow.non_local_exec or would_submit),
        only_submits=executes and workflow.remote_execution_settings.immediate_submit,
        own_triggers=executes and workflow.rerun_triggers != RerunTrigger.all(),
    )


def _singles(job: Any) -> list[Job]:
    with _assumed():
        return [_view(single) for single in (job if job.is_group() else [job])]


def _view(job: Any) -> Job:
    return Job(
        key=job,
        rule=job.rule.name,
        command=job.rule.shellcmd or "",
        runs_nothing=job.rule.norun,
        panel=job.wildcards.get("panel"),
        outputs=list(map(str, job.output)),
        inputs=lambda: list(map(str, job.input)),
        logs=lambda: list(map(str, job.log)),
        params=lambda: dict(job.params.items()),
        number=lambda: job.dag.jobid(job),
        waits_for=lambda: list(map(_view, job.dag.job_dependencies(job))),
    )


@contextmanager
def _logged_exit() -> Iterator[None]:
    """The scheduler takes an exit for the user's wish, and drops its message."""
    try:
        with plain_errors():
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
        self._supervisor = getattr(workflow, "eulerbounds", Supervisor(logger.warning, False))
        super().__init__(workflow, *arguments, **keywords)
        with _assumed():
            self._supervisor.begin(_mode(workflow))
            self._judged, self._limited = self._reason, self.rules_allowed_for_needrun
            self._names = [rule.name for rule in self.rules if rule.norun and not rule.output]

    async def init(self, *arguments: Any, **keywords: Any) -> None:
        with plain_errors():
            self._supervisor.before_planning(self._names)
            await super().init(*arguments, **keywords)
            with _assumed():
                jobs, due = {job: _view(job) for job in self.jobs}, set(self.needrun_jobs())
                targets = list(map(_view, self.targetjobs))
            passed = (job for key, job in jobs.items() if key not in due and not self._limited)
            if stale := next(filter(self._supervisor.why_due, passed), None):
                refuse(f"it would not make {stale.outputs[0]} again")
            self._supervisor.planned([*jobs.values()], [jobs[key] for key in due], targets)

    def reason(self, job: Any) -> Any:
        if job not in self._judged and not job.is_group():
            why_due = self._supervisor.why_due(*_singles(job))
            if why_due is not None:
                self._judged[job] = ContentReason(why_due)
        return super().reason(job)

    async def postprocess(self, *arguments: Any, **keywords: Any) -> None:
        await super().postprocess(*arguments, **keywords)
        with plain_errors():
            self._supervisor.write_settings(map(_view, self.jobs))

    def register_running(self, jobs: Any) -> None:
        with _logged_exit():
            self._supervisor.starting([single for job in jobs for single in _singles(job)])
        super().register_running(jobs)

    async def finish(self, job: Any, *arguments: Any, **keywords: Any) -> Any:
        with _logged_exit():
            self._supervisor.finished(_singles(job))
        return await super().finish(job, *arguments, **keywords)

    async def check_output_mtime(self, job: Any, *arguments: Any) -> None:
        """Snakemake would fail a job whose input is dated in the future."""
        if not self._is_ours(job):
            await super().check_output_mtime(job, *arguments)

    async def incomplete_files(self) -> list[Any]:
        """A job of ours that was cut short has no record, whatever .snakemake/ says."""
        ours = {file for job in self.jobs if self._is_ours(job) for file in job.output}
        return [file for file in await super().incomplete_files() if file not in ours]

    def incomplete_external_jobid(self, job: Any) -> Any:
        """A job that an earlier run left on a cluster may have other settings."""
        return None if self._is_ours(job) else super().incomplete_external_jobid(job)

    def _is_ours(self, job: Any) -> bool:
        return any(map(self._supervisor.records_of, _singles(job)))
