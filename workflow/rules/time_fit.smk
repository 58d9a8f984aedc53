# The target `time_fit`: the simulated moments of the study `time_allocation`.

from eulerbounds.studies.time_allocation.settings import TWO_TYPES

FIT_TABLES = ["parameters", "moments", "outcome"]
FITTED_PANELS = {
    name: {"fit": couple.fit, "specification": couple.specifications.get(couple.fit.first_step)}
    for name in COUPLE_SURVEY
} | {f"_{TWO_TYPES}": {"fit": couple.fit.for_the_model()}}
TIME_FIT = add_study(
    "time_allocation",
    target="time_fit",
    inputs=files_by_table("time_fit/{panel}", FIT_TABLES, panel=FITTED_PANELS),
    optional_with=[
        cfg.seed,
        couple.model_dump(exclude={"experiments", "bounds", "specifications"}),
        FITTED_PANELS,
        COUPLE_SOURCE,
    ],
)


rule fit_moments:
    """Fit the second-step parameters to a panel's moments."""
    input:
        panel=path("panels/couples/{panel}.parquet"),
        time_use=lambda wildcards: (
            [couple.time_use] if couple.time_use and wildcards.panel in COUPLE_SURVEY else []
        ),
    output:
        expand(path("time_fit/{{panel}}/{table}.csv"), table=FIT_TABLES),
        path("time_fit/{panel}/fitted.yaml"),
    log:
        log_file("fit_moments/{panel}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=COUPLE_MEMORY,
        runtime=minutes(10 + 15 * (SOLVING + SIMULATING)),
    params:
        settings=lambda wildcards: settings(
            f"time_fit/{wildcards.panel}",
            **COUPLES | COUPLE_PANELS[wildcards.panel] | FITTED_PANELS[wildcards.panel],
        ),
        seconds=12 * (SOLVING + SIMULATING),
        folder=output_folder,
    shell:
        run_script(
            "time_allocation/fit_moments.py",
            "--panel {input.panel:q} --settings {params.settings:q} --folder {params.folder:q}",
            "--time-use {input.time_use:q}",
        )


rule finish_time_fit:
    """Record that the report can show this target's section."""
    input:
        TIME_FIT.exhibit_files,
    output:
        touch(TIME_FIT.marker),
    localrule: True


rule time_fit:
    input:
        TIME_FIT.marker,
        report_if_present(),
    localrule: True
