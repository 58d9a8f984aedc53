# Variants of the model at a few runs each: the bounds map and the sensitivity table.

VARIANT_CELLS = {"bounds_map": plan.map_cells, "sensitivity": plan.sensitivity_cells}
for table, cells in VARIANT_CELLS.items():
    stamp(table, cells=cells)


rule simulate_variant:
    """Solve and simulate one variant at each of its θ."""
    input:
        calibration=lambda wildcards: plan.variants[wildcards.variant]["calibration"],
        settings=SAMPLE,
        code=code("simulate_variant"),
    output:
        directory(path("variants/{variant}")),
    log:
        log_file("simulate_variant/{variant}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500, households=cfg.households, policy=LARGEST_POLICY),
        runtime=minutes(
            5, households=cfg.households * 10 * max(cfg.bounds_map.runs, cfg.sensitivity.runs)
        ),
    params:
        thetas=lambda wildcards: plan.variants[wildcards.variant]["thetas"],
        runs=lambda wildcards: plan.variants[wildcards.variant]["runs"],
    shell:
        'python "$EULERBOUNDS_SCRIPTS/simulate_variant.py" --calibration {input.calibration:q} '
        "--settings {input.settings:q} --thetas {params.thetas} --runs {params.runs} "
        "--output {output:q} 2>&1 | tee {log:q}"


rule estimate_variants:
    """Estimate and summarise the variants of one table."""
    input:
        sums=lambda wildcards: plan.variant_files(VARIANT_CELLS[wildcards.table]),
        settings=stamped("{table}"),
        code=code("estimate_variants"),
    output:
        path("tables/{table}.csv"),
    log:
        log_file("estimate_variants/{table}"),
    wildcard_constraints:
        table="|".join(VARIANT_CELLS),
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        'python "$EULERBOUNDS_SCRIPTS/estimate_variants.py" --settings {input.settings:q} '
        "--output {output:q} 2>&1 | tee {log:q}"
