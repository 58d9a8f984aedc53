# This study's exhibits, by section of the report. CONTRIBUTING.md explains the keys.

Structural estimation:
  structural_comparison:
    figure: figures.comparison
    title: Every method on the same panels
    caption: >-
      Log-linear Euler estimates, the paper's bounds and structural estimates, on synthetic panels with
      measurement error. The shaded area runs between the mean ends of our 95% interval from the Euler
      inequality. The structural estimator is told cash on hand, permanent income and all
      other parameters. In the wrong model, it is told structural.comparison.wrong_kappa in
      place of the true borrowing limit. Bands are 1.96 standard deviations across runs.
    inputs: [structural_comparison]
  structural_table2:
    table: tables.structural_table2
    title: The structural estimator in simulation
    caption: >-
      Table 2 of chapter 3 of Jørgensen's thesis, for N households seen for T years. The 95% interval
      has the values of θ that a score test does not reject. Beside its coverage is that of the
      estimate ± 1.96 standard errors. Every θ has the same draws, so their misses go together.
    inputs: [structural_monte_carlo, structural_coverage, published_structural]
  structural_first_stage:
    table: tables.structural_first_stage
    title: The first stage
    caption: The income process and birth hazard of each group, and the rows that the model can use.
    inputs: [first_stage]
    folded: true
  structural_estimates:
    table: tables.structural_estimates
    title: Structural estimates beside the bounds
    caption: >-
      Beside θ are its interval from a score test, the interval from the Euler inequality, and the
      paper's bounds.
      Standard errors are clustered by household, and take the first stage as known. Both tests
      are of no effect of children. The likelihood ratio assumes independent errors.
    inputs: [estimates, bounds]
  structural_fit:
    figure: figures.fitted_profiles
    title: Fitted and observed profiles
    caption: >-
      Means in five-year age bands. The differenced-log objective leaves the level free, so its
      line is scaled to the observed mean. A failed search has no line.
    inputs: [profiles]
