# This study's exhibits, by section of the report. CONTRIBUTING.md explains the keys.

Scorecard:
  habits_scorecard:
    table: exhibits.scorecard.claims_table
    title: Habits, after Gayle and Khorunzhina
    caption: >-
      Each verdict is computed from this run. A case is one parameter or regression. A mean agrees
      within 10%, a standard deviation may be 1.5 times the published one, and 95% intervals must
      cover the truth in 90% of runs. A claim fails if it is true in under half of its cases.
    inputs:
      - habits_monte_carlo
      - habits_coverage
      - habits_statistics
      - bounds
      - published_table1
      - published_table2
      - published_curvature

Habits and noisy consumption:
  habits_table1:
    table: exhibits.tables.table1
    title: The habit estimator, beside the source's Table 1
    caption: >-
      From the appendix of Gayle and Khorunzhina (2018), whose simulation is only partly described.
      The design is our reconstruction, and our version of its estimator has fewer moments.
      The default estimator is ours. Unreliable runs stay in every mean. For noise of unknown
      distribution (nonparametric), β is not identified, so we give no estimate.
    inputs: [habits_monte_carlo, habits_coverage, published_table1]
  habits_estimates:
    figure: exhibits.figures.estimates_figure
    title: Every run's estimates
    caption: >-
      A point is one synthetic panel. Points that pile up at an end of an axis are at the edge of
      the search's range. Without noise, the source's form and the one that ignores noise are the same.
    inputs: [estimates, published_table1]
  habits_recovery:
    table: exhibits.tables.recovery
    title: The default estimator's recovery and coverage
    caption: >-
      The 95% interval holds under weak identification (Stock and Wright 2000), and an empty one is a
      miss. Beside its coverage is that of the estimate ± 1.96 standard errors. J is tested at 1%. A run
      is unreliable if J rejects, a parameter is at an edge, or the standard error of α is above 0.25.
    inputs: [habits_monte_carlo, habits_coverage]
  habits_table2:
    table: exhibits.tables.table2
    title: The log-linear regression, beside the source's Table 2
    caption: >-
      Two-stage least squares of consumption growth, with two lags of income growth and the lagged
      log return as instruments. Our age is the period. The source does not define its own, so the
      constant and the age terms need not compare.
    inputs: [habits_monte_carlo, habits_statistics, published_table1, published_table2]
  habits_curvature:
    table: exhibits.tables.curvature
    title: Substitution and risk aversion
    caption: >-
      Both depend on a, the share of marginal utility that the habit takes back. Bounds are at the
      true parameters, as means across runs, or at the default estimates, reliable or not, as medians.
      The published numbers are for the design source, whose bootstrap is not described.
    inputs: [habits_monte_carlo, habits_statistics, published_table1, published_curvature]
  habits_bounds:
    figure: exhibits.with_children.figure
    title: The bounds on children, with a habit
    caption: >-
      The main paper's households, who cannot borrow unless the config says so. Triangles point up from
      lower bounds and down from upper ones. The long-run effect is ρ times the change in log
      consumption that a lasting child would bring once the habit has caught up. A cross in the grey
      strip marks a method that rejects the drift, and so gives no bounds.
    inputs: [bounds]
  habits_containment:
    table: exhibits.with_children.table
    title: Where each bound on children holds
    caption: >-
      Bounds on θ/ρ, times ρ, in large samples without noise. The usual drift is log(Rβ)/ρ. The
      long-run one has ρ − α(ρ − 1) in place of ρ. A bound misses if it is on the wrong side by more
      than three Monte Carlo standard errors.
    inputs: [bounds]
  habits_panel:
    table: exhibits.tables.panel_estimates
    title: The habit model on the panels
    caption: >-
      Standard errors are clustered by household. The model assumes that no borrowing limit binds.
      A panel that cannot identify it has no estimate, and the note says why.
    inputs: [parameters, fits, notes]
  habits_policy:
    figure: exhibits.figures.policy_figure
    title: Consumption functions with habit
    caption: >-
      In each synthetic design, over permanent income and at the middle return. Where children raise
      marginal utility, the household has one at home.
    inputs: [policies]
    folded: true
  habits_accuracy:
    table: exhibits.tables.accuracy
    title: Euler errors, and the moments at the truth
    caption: >-
      Errors are relative to consumption, on simulated paths. Each t-statistic tests across runs that
      one of the default estimator's moments has mean zero at the true parameters.
    inputs: [errors, habits_statistics]
    folded: true
