# From survey files, or a synthetic stand-in, to bounds.

SYNTHETIC_MODELS = {
    SYNTHETIC: plan.calibration(study.model),
    SYNTHETIC_STRUCTURAL: plan.calibration(study.panel_model),
}
design = cfg.synthetic_panel


rule synthetic_panel:
    """Simulate a survey-sized panel with measurement error."""
    input:
        calibration=lambda wildcards: SYNTHETIC_MODELS[wildcards.panel],
        settings=stamp(
            "synthetic_panel",
            households=design.households,
            window=design.window,
            seed=cfg.seed,
            measurement_error=design.measurement_error,
            wave_gap=design.wave_gap,
        ),
        theta=stamp("synthetic_theta", theta=design.theta),
        code=code("export_panel"),
    output:
        path("panels/{panel}.csv"),
    log:
        log_file("synthetic_panel/{panel}"),
    wildcard_constraints:
        panel="|".join(SYNTHETIC_MODELS),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        theta=design.theta,
    shell:
        'python "$EULERBOUNDS_SCRIPTS/export_panel.py" --calibration {input.calibration:q} '
        "--theta={params.theta} --settings {input.settings:q} --output {output:q} "
        "2>&1 | tee {log:q}"


rule clean_panel:
    """Read a panel by way of its layout."""
    input:
        survey=plan.panel_file,
        settings=stamped("panels/{panel}"),
        code=code("clean_panel"),
    output:
        path("panels/{panel}.parquet"),
    log:
        log_file("clean_panel/{panel}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=plan.panel_memory,
        runtime=minutes(20),
    shell:
        'python "$EULERBOUNDS_SCRIPTS/clean_panel.py" --settings {input.settings:q} '
        "--output {output:q} 2>&1 | tee {log:q}"


rule panel_bounds:
    """Estimate the bounds, their intervals, and the sweep over split ages."""
    input:
        panel=path("panels/{panel}.parquet"),
        settings=stamped("bounds/{panel}"),
        code=code("panel_bounds"),
    output:
        path("panels/{panel}.bounds.json"),
    log:
        log_file("panel_bounds/{panel}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=plan.panel_memory,
        runtime=minutes(20),
    shell:
        'python "$EULERBOUNDS_SCRIPTS/panel_bounds.py" --panel {input.panel:q} '
        "--settings {input.settings:q} --output {output:q} 2>&1 | tee {log:q}"


rule collect_panels:
    """Gather every panel's results into tables."""
    input:
        results=[plan.panel_result(name) for name in plan.panel_names],
        settings=stamp("panel_list", paper=study.paper_panels, panels=plan.panel_names),
        code=code("collect_panels"),
    output:
        expand(
            path("tables/panel_{table}.csv"),
            table=["bounds", "intervals", "gmm", "split_ages", "flow", "notes"],
        ),
    log:
        log_file("collect_panels"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        folder=lambda wildcards, output: str(Path(output[0]).parent),
    shell:
        'python "$EULERBOUNDS_SCRIPTS/collect_panels.py" --results {input.results:q} '
        "--settings {input.settings:q} --folder {params.folder:q} 2>&1 | tee {log:q}"


rule coverage_study:
    """Measure how often the interval holds θ on synthetic panels."""
    input:
        calibration=plan.calibration(study.model),
        settings=stamp(
            "coverage",
            thetas=distinct(cfg.coverage.thetas),
            split_ages=sorted(set(cfg.coverage.split_ages)),
            panels=cfg.coverage.panels,
            seed=cfg.seed,
            design=design.model_dump(exclude={"theta"}),
        ),
        code=code("coverage_study"),
    output:
        path("tables/coverage.csv"),
    log:
        log_file("coverage_study"),
    priority: 1  # the longest job; started last, it would leave the other cores idle
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(600, panel_rows=design.households * design.window),
        runtime=minutes(5 + cfg.coverage.panels * len(cfg.coverage.thetas) / 500),
    shell:
        'python "$EULERBOUNDS_SCRIPTS/coverage_study.py" --calibration {input.calibration:q} '
        "--settings {input.settings:q} --output {output:q} 2>&1 | tee {log:q}"
