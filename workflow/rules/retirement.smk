# The target `retirement`: couples' joint retirement, by discrete-continuous EGM.

from eulerbounds.studies.retirement.model.kinds import kinds
from eulerbounds.studies.retirement.settings import BASELINE, NO_TEST, Freedom, RegisterDesign

elderly = cfg.retirement
one_panel, many_panels = elderly.estimation, elderly.monte_carlo
RETIREMENT_SCENARIOS = {
    slug(name): {"scenario": name, "model": model} for name, model in cfg.retirement_models.items()
}
RETIREMENT_PANEL = one_panel.panel or {"path": path("retirement/synthetic_panel.csv")}
RETIREMENT_ROWS = one_panel.rows(elderly.model)
# Seconds to solve every kind of household.
RETIREMENT_SOLVING = 6e-4 * elderly.model.grid.points * elderly.model.grid.nodes**2
RETIREMENT_TABLES = ["ages", "single_ages", "years_apart", "joint", "gains", "years_apart_by_gap"]
REGISTER_TABLES = ["wealth", "same_year"]
REGISTER_CASES = [slug(name) for name in (BASELINE, NO_TEST) if name in cfg.retirement_models]
RETIREMENT = add_study(
    "retirement",
    inputs=files_by_table("retirement/registers/{case}", REGISTER_TABLES, case=REGISTER_CASES),
    optional_with=[cfg.seed, elderly],
)


rule simulate_retirement:
    """Solve and simulate a shard of the kinds of household in one scenario."""
    output:
        path("retirement/lives/{case}/kinds_{runs}.npz"),
    log:
        log_file("simulate_retirement/{case}_{runs}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(400, panel_rows=elderly.rows(1), policy=elderly.model.policy_bytes),
        runtime=minutes(5 + RETIREMENT_SOLVING / 10, households=500 * elderly.households),
    params:
        settings=lambda wildcards: settings(
            f"retirement/lives/{wildcards.case}",
            **RETIREMENT_SCENARIOS[wildcards.case],
            households=elderly.households,
            seed=cfg.seed,
        ),
        seconds=min(elderly.shard_kinds / 80, 1) * (RETIREMENT_SOLVING + 6e-5 * elderly.households),
    shell:
        run_script(
            "retirement/simulate_retirement.py",
            "--settings {params.settings:q} --kinds {wildcards.runs} --output {output:q}",
        )


rule summarise_retirement:
    """Tabulate retirement by age, joint retirement and the reforms' gains."""
    input:
        [
            path(f"retirement/lives/{name}/kinds_{shard}.npz")
            for name, scenario in RETIREMENT_SCENARIOS.items()
            for shard in shards(len(kinds(scenario["model"].entry)), elderly.shard_kinds)
        ],
    output:
        expand(path("tables/retirement_{table}.csv"), table=RETIREMENT_TABLES),
    log:
        log_file("summarise_retirement"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(400, panel_rows=elderly.rows(len(RETIREMENT_SCENARIOS))),
        runtime=minutes(10, households=100 * elderly.households),
    params:
        settings=lambda wildcards: settings(
            "retirement/reforms",
            years_later=cfg.retirement_reforms,
            couples=elderly.model.entry.population[0],
        ),
        seconds=5,
        folder=output_folder,
    shell:
        run_script(
            "retirement/summarise_retirement.py",
            "--lives {input:q} --settings {params.settings:q} --folder {params.folder:q}",
        )


rule retirement_registers:
    """Tabulate wealth by age in one scenario, and who retires together."""
    output:
        expand(path("retirement/registers/{{case}}/{table}.csv"), table=REGISTER_TABLES),
    log:
        log_file("retirement_registers/{case}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(400, panel_rows=elderly.rows(1), policy=elderly.model.policy_bytes),
        runtime=minutes(5 + RETIREMENT_SOLVING / 10, households=500 * elderly.households),
    params:
        settings=lambda wildcards: settings(
            f"retirement/registers/{wildcards.case}",
            **RETIREMENT_SCENARIOS[wildcards.case],
            households=elderly.households,
            seed=cfg.seed,
        ),
        seconds=RETIREMENT_SOLVING + 3e-5 * elderly.households,
        folder=output_folder,
    shell:
        run_script(
            "retirement/retirement_registers.py",
            "--settings {params.settings:q} --folder {params.folder:q}",
        )


rule retirement_choices:
    """Tabulate one couple's choices by wealth, and check them on a finer grid."""
    output:
        path("tables/retirement_policies.csv"),
    log:
        log_file("retirement_choices"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500, policy=elderly.model.policy_bytes),
        runtime=minutes(10 + RETIREMENT_SOLVING / 10),
    params:
        settings=lambda wildcards: settings(
            "retirement/choices", model=elderly.model, ages=elderly.shown_ages
        ),
    shell:
        run_script(
            "retirement/retirement_choices.py",
            "--settings {params.settings:q} --output {output:q}",
        )


rule export_retirements:
    """Write a synthetic panel of the retirement model's households."""
    output:
        path("retirement/synthetic_panel.csv"),
    log:
        log_file("export_retirements"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500, panel_rows=RETIREMENT_ROWS, policy=elderly.model.policy_bytes),
        runtime=minutes(10 + RETIREMENT_SOLVING / 10, households=100 * RETIREMENT_ROWS),
    params:
        settings=lambda wildcards: settings(
            "retirement/synthetic_panel",
            **one_panel.model_dump(include=set(RegisterDesign.model_fields)),
            model=elderly.model,
            seed=cfg.seed,
        ),
        seconds=RETIREMENT_SOLVING + 1e-5 * RETIREMENT_ROWS,
    shell:
        run_script(
            "retirement/export_retirements.py",
            "--settings {params.settings:q} --output {output:q}",
        )


rule estimate_retirement:
    """Estimate preferences on the user's panel, or on the synthetic one."""
    input:
        dict(RETIREMENT_PANEL)["path"],
    output:
        expand(path("tables/retirement_{table}.csv"), table=["estimates", "fit"]),
    log:
        log_file("estimate_retirement"),
    # It is the longest job, and would otherwise leave the other cores idle at the end.
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(
            800,
            panel_rows=one_panel.panel.rows if one_panel.panel else RETIREMENT_ROWS,
            policy=elderly.model.policy_bytes,
        ),
        runtime=minutes(20 + one_panel.max_steps * len(one_panel.free) * RETIREMENT_SOLVING / 20),
    params:
        settings=lambda wildcards: settings(
            "retirement/estimation",
            **one_panel.model_dump(include=set(Freedom.model_fields)),
            model=elderly.model,
            panel=RETIREMENT_PANEL,
            is_the_models=not one_panel.panel,
        ),
        seconds=4 * (1 + len(one_panel.free)) * RETIREMENT_SOLVING,
        folder=output_folder,
    shell:
        run_script(
            "retirement/estimate_retirement.py",
            "--settings {params.settings:q} --folder {params.folder:q}",
        )


rule retirement_runs:
    """Estimate on a shard of the Monte Carlo's panels."""
    output:
        path("retirement/runs/{runs}.csv"),
    log:
        log_file("retirement_runs/{runs}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(
            500,
            panel_rows=many_panels.rows(cfg.retirement_design),
            policy=cfg.retirement_design.policy_bytes,
        ),
        runtime=minutes(10, households=5000 * many_panels.households * many_panels.shard_runs),
    params:
        settings=lambda wildcards: settings(
            "retirement/runs",
            **many_panels.model_dump(exclude={"runs", "shard_runs", "model"}),
            model=cfg.retirement_design,
            seed=cfg.seed,
        ),
        seconds=min(many_panels.runs, many_panels.shard_runs)
        * (0.2 + 6e-5 * many_panels.households),
    shell:
        run_script(
            "retirement/retirement_runs.py",
            "--settings {params.settings:q} --runs {wildcards.runs} --output {output:q}",
        )


rule summarise_retirement_runs:
    """Summarise the retirement Monte Carlo."""
    input:
        expand(
            path("retirement/runs/{runs}.csv"),
            runs=shards(many_panels.runs, many_panels.shard_runs),
        ),
    output:
        path("tables/retirement_monte_carlo.csv"),
    log:
        log_file("summarise_retirement_runs"),
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        run_script(
            "retirement/summarise_retirement_runs.py",
            "--estimates {input:q} --output {output:q}",
        )


rule finish_retirement:
    """Record that the report can show this target's section."""
    input:
        RETIREMENT.exhibit_files,
    output:
        touch(RETIREMENT.marker),
    localrule: True


rule retirement:
    input:
        RETIREMENT.marker,
        report_if_present(),
    localrule: True
