# For a config from `eulerbounds calibrate`: does the model fit, which method works, at what size?

from eulerbounds.studies.children.cells import trials

TRIALS = trials(cfg)
trial_of = lambda wildcards: TRIALS[wildcards.theta, wildcards.times]
RECORDS = path("own_survey/theta_{theta}/times_{times}/records.csv")

if cfg.own_survey:
    add_study(
        "children",
        target="own_survey",
        inputs={
            "profiles": [path("own_survey/profiles.csv")],
            "survey": [settings("own_survey/survey", name=cfg.own_survey.name)],
            "records": [RECORDS.format(theta=theta, times=times) for theta, times in TRIALS],
        },
    )

    rule own_survey_profiles:
        """Put the model's profiles by age beside the survey's."""
        input:
            calibration=calibration(cfg.model),
        output:
            path("own_survey/profiles.csv"),
        log:
            log_file("own_survey_profiles"),
        conda:
            ENVIRONMENT
        resources:
            mem_mb=memory(900, policy=cfg.model.policy_bytes),
            runtime=minutes(5),
        params:
            settings=settings(
                "own_survey/profiles",
                theta=cfg.synthetic_panel.theta,
                seed=cfg.seed,
                profiles=cfg.own_survey.profiles,
            ),
            seconds=2,
        shell:
            run_script(
                "children/own_profiles.py",
                "--calibration {input.calibration:q} --settings {params.settings:q}",
                "--output {output:q}",
            )

    rule own_survey_methods:
        """Try every method on surveys like the user's, at one θ and one size."""
        input:
            calibration=calibration(cfg.model),
        output:
            RECORDS,
        log:
            log_file("own_survey_methods/{theta}_{times}"),
        wildcard_constraints:
            times=r"\d+|inf",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=memory(700, panel_rows=max(trial.size.rows for trial in TRIALS.values())),
            runtime=minutes(5 + max(trial.seconds for trial in TRIALS.values()) / 12),
        params:
            settings=lambda wildcards: settings(
                f"own_survey/{wildcards.theta}_{wildcards.times}", **dict(trial_of(wildcards))
            ),
            seconds=lambda wildcards: trial_of(wildcards).seconds,
        shell:
            run_script(
                "children/own_methods.py",
                "--calibration {input.calibration:q} --settings {params.settings:q}",
                "--output {output:q}",
            )
