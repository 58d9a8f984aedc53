# Tables, figures and the report. workflow/report/exhibits.yaml lists them.

catalogue.named_inputs["model"] = [stamp("model", **dict(study.model))]
catalogue.stamp_exhibits()


rule table:
    """Write one table in every format."""
    input:
        results=catalogue.inputs,
        listing=stamped("exhibits/{name}"),
        code=code("make_table"),
    output:
        report(
            path("tables/{name}.csv"),
            caption="../report/caption.rst",
            category=lambda wildcards: catalogue.exhibits[wildcards.name]["section"],
            labels=lambda wildcards: {"exhibit": catalogue.exhibits[wildcards.name]["title"]},
        ),
        multiext(path("tables/{name}"), ".tex", ".md", ".html"),
    log:
        log_file("table/{name}"),
    wildcard_constraints:
        name=catalogue.pattern("table"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        title=lambda wildcards: catalogue.exhibits[wildcards.name]["title"],
        caption=lambda wildcards: catalogue.exhibits[wildcards.name]["caption"],
        folder=lambda wildcards, output: str(Path(output[0]).parent),
    shell:
        'python "$EULERBOUNDS_SCRIPTS/make_table.py" --name {wildcards.name} '
        "--title {params.title:q} --inputs {input.results:q} --folder {params.folder:q} "
        "2>&1 | tee {log:q}"


rule figure:
    """Draw one figure."""
    input:
        results=catalogue.inputs,
        listing=stamped("exhibits/{name}"),
        style=stamp("style", **dict(cfg.style)),
        code=code("draw_figure"),
    output:
        report(
            path("figures/{name}.png"),
            caption="../report/caption.rst",
            category=lambda wildcards: catalogue.exhibits[wildcards.name]["section"],
            labels=lambda wildcards: {"exhibit": catalogue.exhibits[wildcards.name]["title"]},
        ),
        path("figures/{name}.pdf"),
    log:
        log_file("figure/{name}"),
    wildcard_constraints:
        name=catalogue.pattern("figure"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        caption=lambda wildcards: catalogue.exhibits[wildcards.name]["caption"],
        folder=lambda wildcards, output: str(Path(output[0]).parent),
    shell:
        'python "$EULERBOUNDS_SCRIPTS/draw_figure.py" --name {wildcards.name} '
        "--inputs {input.results:q} --style {input.style:q} --folder {params.folder:q} "
        "2>&1 | tee {log:q}"


rule report_page:
    """Put everything on one page."""
    input:
        exhibits=catalogue.files(*catalogue.reported_targets()),
        template=project_file("workflow/report/report.html.j2"),
        settings=catalogue.report_settings(),
        code=code("make_report"),
    output:
        path("report.html"),
    log:
        log_file("report_page"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        folder=lambda wildcards, output: str(Path(output[0]).parent),
    shell:
        'python "$EULERBOUNDS_SCRIPTS/make_report.py" --settings {input.settings:q} '
        "--template {input.template:q} --results {params.folder:q} --output {output:q} "
        "2>&1 | tee {log:q}"
