# The Monte Carlo: shards of runs, their estimates, and the summary.

for (scenario, theta), cell in plan.cells.items():
    stamp(f"estimate/{scenario}/{theta}", split_age=cfg.split_age, runs=cell.runs)


rule simulate:
    """Simulate a shard of runs of one cell."""
    input:
        solution=plan.solution_source,
        settings=SAMPLE,
        code=code("simulate"),
    output:
        path("sums/{scenario}/theta_{theta}/runs_{runs}.npz"),
    log:
        log_file("simulate/{scenario}_{theta}_{runs}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500, households=cfg.households, policy=LARGEST_POLICY),
        runtime=minutes(5, households=cfg.households * cfg.shard_runs),
    params:
        solution=plan.solution_arguments,
    shell:
        'python "$EULERBOUNDS_SCRIPTS/simulate.py" {params.solution:q} --settings {input.settings:q} '
        "--runs {wildcards.runs} --output {output:q} 2>&1 | tee {log:q}"


rule export_panel:
    """Write one run as an ordinary panel. Ask for the file by name."""
    input:
        solution=plan.solution_source,
        settings=SAMPLE,
        code=code("export_panel"),
    output:
        path("exports/{scenario}/theta_{theta}/synthetic_run_{run}.csv"),
    log:
        log_file("export_panel/{scenario}_{theta}_{run}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500, panel_rows=cfg.households * cfg.window),
        runtime=minutes(10),
    params:
        solution=plan.solution_arguments,
    shell:
        'python "$EULERBOUNDS_SCRIPTS/export_panel.py" {params.solution:q} --settings {input.settings:q} '
        "--run {wildcards.run} --output {output:q} 2>&1 | tee {log:q}"


rule estimate:
    """Estimate θ for each run and sample of one cell."""
    input:
        sums=plan.cell_shards,
        settings=stamped("estimate/{scenario}/{theta}"),
        code=code("estimate"),
    output:
        path("estimates/{scenario}/theta_{theta}.npz"),
    log:
        log_file("estimate/{scenario}_{theta}"),
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        'python "$EULERBOUNDS_SCRIPTS/estimate.py" --sums {input.sums:q} '
        "--settings {input.settings:q} --output {output:q} 2>&1 | tee {log:q}"


rule summarise_cells:
    """Summarise every cell across runs."""
    input:
        estimates=plan.cell_files("estimates/{scenario}/theta_{theta}.npz"),
        settings=stamp("cells", cells=plan.cell_labels()),
        code=code("summarise_cells"),
    output:
        path("tables/monte_carlo.csv"),
    log:
        log_file("summarise_cells"),
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        'python "$EULERBOUNDS_SCRIPTS/summarise_cells.py" --estimates {input.estimates:q} '
        "--settings {input.settings:q} --output {output:q} 2>&1 | tee {log:q}"


rule monte_carlo:
    """The summary, and the files behind it, so that a deleted one is made again."""
    input:
        rules.summarise_cells.output,
        rules.summarise_cells.input.estimates,
        [plan.shards(*cell) for cell in plan.cells],
        plan.cell_files("policies/{scenario}/theta_{theta}.npz", only_tables=True),
    localrule: True
