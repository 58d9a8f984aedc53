# The target `habits`: Euler GMM with habit formation and noisy consumption.

from eulerbounds.studies.habits.config import SYNTHETIC_HABITS

habit, with_children = cfg.habits, cfg.habits.with_children
HABIT_DESIGNS = {
    slug(name): {"name": name, "design": design} for name, design in present(habit.designs).items()
}
HABIT_SAMPLE = {"households": habit.households, "noise": habit.noise, "seed": cfg.seed}
# With no survey, the last design stands in.
STAND_IN = list(HABIT_DESIGNS.values())[-1]["design"]
HABIT_PANELS = {slug(name): {"name": cfg.panel_label(name)} for name in cfg.habits_surveys} or {
    SYNTHETIC_HABITS: {"name": SYNTHETIC_HABITS, "truth": STAND_IN.truth_text(habit.noise)}
}
HABIT_RUNS = files_by_table(
    "habits/runs/{design}/{runs}",
    ["estimates", "statistics"],
    design=HABIT_DESIGNS,
    runs=shards(habit.runs, habit.shard_runs),
)
HABITS = add_study(
    "habits",
    inputs={"estimates": HABIT_RUNS["estimates"]}
    | files_by_table("habits/solutions/{design}", ["errors", "policies"], design=HABIT_DESIGNS)
    | files_by_table("habits/panels/{panel}", ["parameters", "fits", "notes"], panel=HABIT_PANELS)
    | files_by_table(
        "habits/children/alpha_{alpha}/theta_{theta}",
        ["bounds"],
        alpha=list(map(theta_name, distinct(with_children.alphas))),
        theta=list(map(theta_name, distinct(with_children.thetas))),
    ),
    optional_with=[
        cfg.seed,
        habit,
        cfg.habits_model,
        cfg.split_age,
        {
            name: cfg.surveys[name].model_dump(exclude={"options": True, "layout": {"couple"}})
            for name in cfg.habits_surveys
        },
    ],
)


rule habit_solution:
    """Solve one design, for its Euler errors and its consumption function."""
    output:
        expand(path("habits/solutions/{{design}}/{table}.csv"), table=["errors", "policies"]),
    log:
        log_file("habit_solution/{design}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500, policy=habit.policy_bytes),
        runtime=minutes(10),
    params:
        settings=lambda wildcards: settings(
            f"habits/solutions/{wildcards.design}",
            **HABIT_DESIGNS[wildcards.design],
            seed=cfg.seed,
        ),
        seconds=3,
        folder=output_folder,
    shell:
        run_script(
            "habits/habit_solution.py",
            "--settings {params.settings:q} --folder {params.folder:q}",
        )


rule habit_runs:
    """Apply every estimator to a shard of one design's panels, with and without noise."""
    output:
        expand(path("habits/runs/{{design}}/{{runs}}/{table}.csv"), table=list(HABIT_RUNS)),
    log:
        log_file("habit_runs/{design}_{runs}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(500, panel_rows=habit.most_rows, policy=habit.policy_bytes),
        runtime=minutes(5, households=2000 * habit.households * habit.shard_runs),
    params:
        settings=lambda wildcards: settings(
            f"habits/runs/{wildcards.design}", **HABIT_DESIGNS[wildcards.design], **HABIT_SAMPLE
        ),
        seconds=1 + min(habit.runs, habit.shard_runs) * (0.3 + 4e-4 * habit.households),
        folder=output_folder,
    shell:
        run_script(
            "habits/habit_runs.py",
            "--settings {params.settings:q} --runs {wildcards.runs} --folder {params.folder:q}",
        )


rule summarise_habits:
    """Summarise the habit Monte Carlo."""
    input:
        **HABIT_RUNS,
    output:
        expand(path("tables/habits_{table}.csv"), table=["monte_carlo", "coverage", "statistics"]),
    log:
        log_file("summarise_habits"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        folder=output_folder,
    shell:
        run_script(
            "habits/summarise_habits.py",
            "--estimates {input.estimates:q} --statistics {input.statistics:q}",
            "--folder {params.folder:q}",
        )


if not cfg.habits_surveys:

    rule synthetic_habit_panel:
        """Write the first run of the last design, with noise."""
        output:
            add_own_panel(SYNTHETIC_HABITS),
        log:
            log_file("synthetic_habit_panel"),
        conda:
            ENVIRONMENT
        resources:
            mem_mb=memory(500, panel_rows=habit.most_rows, policy=habit.policy_bytes),
            runtime=minutes(10),
        params:
            settings=settings("habits/synthetic_panel", design=STAND_IN, **HABIT_SAMPLE),
            seconds=2,
        shell:
            run_script(
                "habits/export_habit_panel.py",
                "--settings {params.settings:q} --output {output:q}",
            )


rule habit_panel:
    """Estimate the habit model on a panel, or say why it cannot be done."""
    input:
        panel=path("panels/{panel}.parquet"),
    output:
        expand(path("habits/panels/{{panel}}/{table}.csv"), table=["parameters", "fits", "notes"]),
    log:
        log_file("habit_panel/{panel}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory_to_read(SURVEY_FILES),
        runtime=minutes(30),
    params:
        settings=lambda wildcards: settings(
            f"habits/panels/{wildcards.panel}",
            **HABIT_PANELS[wildcards.panel],
            options=habit.options,
        ),
        folder=output_folder,
    shell:
        run_script(
            "habits/habit_panel.py",
            "--panel {input.panel:q} --settings {params.settings:q} --folder {params.folder:q}",
        )


rule habit_and_children:
    """Apply the bounds on children to households who also have a habit."""
    input:
        calibration=calibration(cfg.habits_model),
    output:
        path("habits/children/alpha_{alpha}/theta_{theta}/bounds.csv"),
    log:
        log_file("habit_and_children/{alpha}_{theta}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(
            300, panel_rows=with_children.rows, policy=with_children.policy_bytes(cfg.habits_model)
        ),
        runtime=minutes(10, households=50 * with_children.households * with_children.runs),
    params:
        settings=settings(
            "habits/children",
            **with_children.model_dump(exclude={"model", "alphas", "thetas"}),
            seed=cfg.seed,
            split_age=cfg.split_age,
        ),
        seconds=0.04 * with_children.families + 1e-5 * with_children.households * with_children.runs,
    shell:
        run_script(
            "habits/habit_and_children.py",
            "--calibration {input.calibration:q} --settings {params.settings:q}",
            "--alpha {wildcards.alpha} --theta={wildcards.theta} --output {output:q}",
        )


rule finish_habits:
    """Record that the report can show this target's section."""
    input:
        HABITS.exhibit_files,
    output:
        touch(HABITS.marker),
    localrule: True


rule habits:
    input:
        HABITS.marker,
        report_if_present(),
    localrule: True
