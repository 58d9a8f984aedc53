# Calibration and solution.


rule fit_hazard:
    """Fit the birth hazard, if the config names a panel for it."""
    input:
        panel=plan.hazard_file,
        settings=stamped("hazards/{hazard}"),
        code=code("fit_hazard"),
    output:
        path("calibration/hazard_{hazard}.json"),
    log:
        log_file("fit_hazard/{hazard}"),
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        'python "$EULERBOUNDS_SCRIPTS/fit_hazard.py" --settings {input.settings:q} '
        "--output {output:q} 2>&1 | tee {log:q}"


rule calibrate:
    """Turn a model's settings into income growth, birth hazards and shock nodes."""
    input:
        hazard=plan.fitted_hazard,
        settings=stamped("models/{model}"),
        code=code("calibrate"),
    output:
        path("calibration/{model}.npz"),
    log:
        log_file("calibrate/{model}"),
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        'python "$EULERBOUNDS_SCRIPTS/calibrate.py" --settings {input.settings:q} '
        "--hazard {input.hazard:q} --output {output:q} 2>&1 | tee {log:q}"


rule solve:
    """Solve one table cell, and report its Euler errors."""
    input:
        calibration=path("calibration/{scenario}.npz"),
        code=code("solve"),
    output:
        policy=path("policies/{scenario}/theta_{theta}.npz"),
        errors=path("policies/{scenario}/theta_{theta}.errors.json"),
    log:
        log_file("solve/{scenario}_{theta}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500, policy=LARGEST_POLICY),
        runtime=minutes(5),
    shell:
        'python "$EULERBOUNDS_SCRIPTS/solve.py" --calibration {input.calibration:q} '
        "--theta={wildcards.theta} --output {output.policy:q} --errors {output.errors:q} "
        "2>&1 | tee {log:q}"


rule summarise_solutions:
    """Gather the table cells' Euler errors."""
    input:
        errors=plan.cell_files("policies/{scenario}/theta_{theta}.errors.json", only_tables=True),
        settings=stamp("table_cells", cells=plan.cell_labels(only_tables=True)),
        code=code("summarise_solutions"),
    output:
        path("tables/euler_errors.csv"),
    log:
        log_file("summarise_solutions"),
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        'python "$EULERBOUNDS_SCRIPTS/summarise_solutions.py" --errors {input.errors:q} '
        "--settings {input.settings:q} --output {output:q} 2>&1 | tee {log:q}"


rule age_profiles:
    """Tabulate the profiles of Figures 2 and 3."""
    input:
        calibration=plan.calibration(study.model),
        settings=stamp(
            "age_profiles",
            thetas=distinct(cfg.thetas),
            sample={"households": min(cfg.households, 50_000), "seed": cfg.seed},
        ),
        code=code("age_profiles"),
    output:
        inputs=path("tables/calibration.csv"),
        profiles=path("tables/age_profiles.csv"),
    log:
        log_file("age_profiles"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(600, policy=LARGEST_POLICY),
        runtime=minutes(5),
    shell:
        'python "$EULERBOUNDS_SCRIPTS/age_profiles.py" --calibration {input.calibration:q} '
        "--settings {input.settings:q} --inputs {output.inputs:q} --output {output.profiles:q} "
        "2>&1 | tee {log:q}"


rule four_period:
    """Solve the four-period model and its variants."""
    input:
        settings=stamp("four_period", **dict(cfg.four_period)),
        code=code("four_period"),
    output:
        estimates=path("tables/four_period.csv"),
        paths=path("tables/four_period_paths.csv"),
        policies=path("tables/four_period_policies.csv"),
    log:
        log_file("four_period"),
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        'python "$EULERBOUNDS_SCRIPTS/four_period.py" --settings {input.settings:q} '
        "--estimates {output.estimates:q} --paths {output.paths:q} "
        "--policies {output.policies:q} 2>&1 | tee {log:q}"
