# The target `solvers`: Deaton's model by time iteration, EGM and MPEC.

BETAS = distinct(cfg.solvers.betas)
SOLVER_SHARDS = shards(cfg.solvers.runs, cfg.solvers.shard_runs)
SOLVER_FILE = path("solvers/beta_{beta}/runs_{runs}/{table}.csv")
SOLVERS = add_study(
    "solvers",
    inputs={
        "runs": expand(SOLVER_FILE, beta=BETAS, runs=SOLVER_SHARDS, table="runs"),
        "policies": expand(SOLVER_FILE, beta=BETAS, runs=SOLVER_SHARDS[0], table="policies"),
    },
    optional_with=[cfg.seed, cfg.solvers],
    extra_packages=["casadi"],
)


rule deaton_runs:
    """Estimate ρ with each solver on a shard of synthetic samples."""
    output:
        runs=path("solvers/beta_{beta}/runs_{runs}/runs.csv"),
        policies=path("solvers/beta_{beta}/runs_{runs}/policies.csv"),
    log:
        log_file("deaton_runs/{beta}_{runs}"),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(800),
        runtime=minutes(5 + cfg.solvers.shard_runs / 6),
    params:
        settings=settings("solvers", seed=cfg.seed, model=cfg.solvers.model),
        seconds=min(cfg.solvers.runs, cfg.solvers.shard_runs),
    shell:
        run_script(
            "solvers/deaton_runs.py",
            "--settings {params.settings:q} --beta {wildcards.beta} --runs {wildcards.runs}",
            "--output {output.runs:q} --policies {output.policies:q}",
        )


rule finish_solvers:
    """Record that the report can show this target's section."""
    input:
        SOLVERS.exhibit_files,
    output:
        touch(SOLVERS.marker),
    localrule: True


rule solvers:
    input:
        SOLVERS.marker,
        report_if_present(),
    localrule: True
