# The target `structural`: nested fixed-point estimation, in simulation and on a panel.

experiment, comparison = cfg.structural.monte_carlo, cfg.structural.comparison
STRUCTURAL_PANEL = cfg.structural.panel or SYNTHETIC_STRUCTURAL
SPECIFICATIONS = present(cfg.structural.specifications)

for name, specification in SPECIFICATIONS.items():
    stamp(
        f"structural/{slug(name)}",
        panel=plan.panel_label(STRUCTURAL_PANEL),
        name=name,
        model=study.panel_model,
        sample=cfg.structural.sample,
        specification=specification,
    )

PANEL_TABLES = {
    table: [path(f"structural/panel/{slug(name)}/{table}.csv") for name in SPECIFICATIONS]
    for table in ("estimates", "profiles", "first_stage")
}
catalogue.named_inputs |= PANEL_TABLES | {
    "first_stage": PANEL_TABLES["first_stage"][:1],  # all specifications share it
    "structural_bounds": [plan.panel_result(STRUCTURAL_PANEL)],
}


rule structural_runs:
    """Estimate θ on a shard of synthetic panels of one size."""
    input:
        calibration=plan.calibration(study.structural_model),
        settings=stamp("structural_runs", seed=cfg.seed, error_sd=experiment.error_sd),
        code=code("structural_runs"),
    output:
        path("structural/runs/n_{households}_t_{periods}/theta_{theta}/runs_{runs}.csv"),
    log:
        log_file("structural_runs/{households}_{periods}_{theta}_{runs}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500, panel_rows=max(experiment.households) * max(experiment.periods)),
        runtime=minutes(
            5 + experiment.shard_runs / 6,
            households=100 * max(experiment.households) * experiment.shard_runs,
        ),
    shell:
        'python "$EULERBOUNDS_SCRIPTS/structural_runs.py" --calibration {input.calibration:q} '
        "--settings {input.settings:q} --theta={wildcards.theta} "
        "--households {wildcards.households} --periods {wildcards.periods} "
        "--runs {wildcards.runs} --output {output:q} 2>&1 | tee {log:q}"


rule summarise_structural_runs:
    """Summarise the structural Monte Carlo."""
    input:
        runs=expand(
            rules.structural_runs.output,
            households=sorted(set(experiment.households)),
            periods=sorted(set(experiment.periods)),
            theta=map(theta_name, distinct(experiment.thetas)),
            runs=shards(experiment.runs, experiment.shard_runs),
        ),
        settings=stamp("structural_cells", **dict(experiment)),
        code=code("summarise_runs"),
    output:
        summary=path("tables/structural_monte_carlo.csv"),
        coverage=path("tables/structural_coverage.csv"),
    log:
        log_file("summarise_structural_runs"),
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        'python "$EULERBOUNDS_SCRIPTS/summarise_runs.py" --runs {input.runs:q} '
        "--by households periods theta --output {output.summary:q} "
        "--coverage {output.coverage:q} 2>&1 | tee {log:q}"


rule compare_methods:
    """Apply every method to the same synthetic panels, at one θ."""
    input:
        calibration=plan.calibration(study.structural_model),
        wrong=plan.calibration(
            study.structural_model.model_copy(update={"kappa": comparison.wrong_kappa})
        ),
        settings=stamp(
            "compare_methods",
            sample={
                "households": comparison.households,
                "window": comparison.periods,
                "seed": cfg.seed,
            },
            runs=comparison.runs,
            measurement_error=comparison.measurement_error,
            split_age=cfg.split_age,
        ),
        code=code("compare_methods"),
    output:
        path("structural/comparison/theta_{theta}.csv"),
    log:
        log_file("compare_methods/{theta}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500, panel_rows=comparison.households * comparison.periods),
        runtime=minutes(5 + comparison.runs / 4),
    shell:
        'python "$EULERBOUNDS_SCRIPTS/compare_methods.py" --calibration {input.calibration:q} '
        "--wrong {input.wrong:q} --settings {input.settings:q} --theta={wildcards.theta} "
        "--output {output:q} 2>&1 | tee {log:q}"


rule summarise_comparison:
    """Summarise the comparison of methods."""
    input:
        runs=expand(
            rules.compare_methods.output, theta=map(theta_name, distinct(comparison.thetas))
        ),
        settings=stamp("comparison_cells", thetas=distinct(comparison.thetas)),
        code=code("summarise_runs"),
    output:
        path("tables/structural_comparison.csv"),
    log:
        log_file("summarise_comparison"),
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        'python "$EULERBOUNDS_SCRIPTS/summarise_runs.py" --runs {input.runs:q} '
        "--by theta method --output {output:q} 2>&1 | tee {log:q}"


rule structural_panel:
    """Estimate one specification on each group of the panel."""
    input:
        panel=path(f"panels/{slug(STRUCTURAL_PANEL)}.parquet"),
        settings=stamped("structural/{specification}"),
        code=code("structural_panel"),
    output:
        expand(path("structural/panel/{{specification}}/{table}.csv"), table=list(PANEL_TABLES)),
    log:
        log_file("structural_panel/{specification}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(1000),
        runtime=minutes(60),
    params:
        folder=lambda wildcards, output: str(Path(output[0]).parent),
    shell:
        'python "$EULERBOUNDS_SCRIPTS/structural_panel.py" --panel {input.panel:q} '
        "--settings {input.settings:q} --folder {params.folder:q} 2>&1 | tee {log:q}"


rule finish_structural:
    """Record that the report can show this target's section."""
    input:
        catalogue.files("structural"),
    output:
        touch(catalogue.marker("structural")),
    localrule: True


rule structural:
    input:
        catalogue.optional_target("structural"),
    localrule: True
