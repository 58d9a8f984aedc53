# Every exhibit, in the report's order. `inputs` are what it shows: tables in results/tables,
# published numbers, or names that a rule file defines. `folded` ones start closed.
# `target` is the Snakemake target that makes a section.

Scorecard:
  target: all
  exhibits:
    scorecard_claims:
      kind: table
      title: The paper's claims
      caption: >-
        Each verdict is computed from this run. A case is one θ, estimator or scenario. A bound
        misses if it is on the wrong side of θ by more than three Monte Carlo standard errors.
      inputs: [monte_carlo, bounds_map, four_period, panel_bounds, panel_notes]
    scorecard_summary:
      kind: table
      title: The paper's estimates
      caption: How many of the published estimates ours come close to, and the absolute gaps.
      inputs: &numbers
        [monte_carlo, published_monte_carlo, panel_bounds, panel_notes, published_psid_bounds]
    scorecard_numbers:
      kind: table
      title: Every published number
      caption: The estimates, spreads and sample sizes of Tables 2 to 4. The gap is ours less the paper's.
      inputs: *numbers
      folded: true

The paper:
  target: all
  exhibits:
    figure1:
      kind: figure
      title: Figure 1. Four periods, with and without a borrowing limit
      caption: >-
        Consumption and wealth at θ = 0.5. With the limit, the childless consume their income, and
        parents can spend more on the child only by saving first.
      inputs: [four_period_paths]
    table1:
      kind: table
      title: Table 1. Parameters
      caption: The life-cycle model's values in this run. Each scenario changes some of them.
      inputs: [model]
    figure2:
      kind: figure
      title: Figure 2. Income growth and births
      caption: >-
        The profiles in this run. The paper shows its own only as a picture, so both defaults are
        our choices.
      inputs: [calibration]
    figure3:
      kind: figure
      title: Figure 3. Simulated life cycles
      caption: >-
        Mean consumption, income and end-of-period wealth by age. The more children matter, the
        more households save before they arrive.
      inputs: [age_profiles]
    table2:
      kind: table
      title: Table 2. Euler estimates under a borrowing limit
      caption: Estimates of θ that pool young and old households, in the baseline scenario.
      inputs: [monte_carlo, published_monte_carlo]
    figure4:
      kind: figure
      title: Figure 4. The bounds
      caption: >-
        The lower bound uses older households and their own change in children, Δk. The upper
        bound uses younger ones, with their cohort's mean Δk as the instrument. They contain θ
        where the 45° line runs between them. Bands are 1.96 standard deviations across simulated
        runs, and are often thinner than the line.
      inputs: [four_period, monte_carlo]
    table3:
      kind: table
      title: Table 3. Bounds on survey panels
      caption: The lower bound is OLS on older households, and the upper bound 2SLS on younger ones.
      inputs: [panel_bounds, panel_notes, published_psid_bounds]
    figure5:
      kind: figure
      title: Figure 5. Survey bounds and earlier estimates
      caption: >-
        The regressions bound θ/ρ, so the bounds on θ grow with ρ. Bands are 1.96 robust standard
        errors. The earlier estimates are from US data, and those on food come with no ρ, so they
        are drawn as levels. They say nothing about a synthetic panel.
      inputs: [panel_bounds]
    figure6:
      kind: figure
      title: Figure 6. More patient households
      caption: Figure 4b at higher discount factors, with children foreseen or arriving by chance.
      inputs: [monte_carlo]
    figure7:
      kind: figure
      title: Figure 7. Children who arrive by chance
      caption: Figure 4 when a household learns of a birth only in the year that it happens.
      inputs: [four_period, monte_carlo]
    figure8:
      kind: figure
      title: Figure 8. Children who cost income
      caption: >-
        The four-period bounds when a child lowers income from period 1 on, by
        four_period.income_cost (2% by default).
      inputs: [four_period]
    figure9:
      kind: figure
      title: Figure 9. No explicit limit
      caption: >-
        The bounds when only a small risk of zero income stops borrowing. The Euler equation then
        holds exactly, but rare falls in consumption make GMM noisy.
      inputs: [monte_carlo]
    table4:
      kind: table
      title: Table 4. Euler estimates with no explicit limit
      caption: Table 2 for the two scenarios of Figure 9.
      inputs: [monte_carlo, published_monte_carlo]
    figureS1:
      kind: figure
      title: Figure S1. Period-0 consumption in the four-period model
      caption: >-
        The supplement's formulas against a numerical solution, at θ = 0.5. With probabilistic
        arrival, the middle piece is the root of the supplement's Euler equation.
      inputs: [four_period_policies]

Beyond the paper:
  target: all
  exhibits:
    bounds_map:
      kind: figure
      title: Where the bounds hold
      caption: >-
        The width of the log-linear bounds in simulation, as one setting at a time moves from its
        default. A boxed cell is one where θ lies outside them.
      inputs: [bounds_map]
    containment:
      kind: table
      title: Where the bounds hold, in numbers
      caption: Each row of the map, summarised over θ.
      inputs: [bounds_map]
      folded: true
    sensitivity:
      kind: figure
      title: How much our own choices matter
      caption: >-
        The gap to each cell of the paper's Table 2 under other growth profiles, birth hazards and
        last ages. A variant that matched the paper would lie on zero.
      inputs: [sensitivity, published_monte_carlo]
    sensitivity_gaps:
      kind: table
      title: How much of the gap our choices explain
      caption: >-
        Over the cells of Table 2: how far each variant moves our estimates, and its absolute gap
        to the paper.
      inputs: [sensitivity, published_monte_carlo]
    intervals:
      kind: table
      title: Confidence intervals on the panels
      caption: >-
        The interval is for θ/ρ itself, clustered by household across both samples. The
        Anderson–Rubin interval is for the upper bound, and stays valid with a weak instrument.
      inputs: [panel_intervals, panel_notes]
    split_ages:
      kind: figure
      title: The panels' bounds by split age
      caption: >-
        The lower bound uses ages from the split up, and the upper bound ages up to it. Bands are
        1.96 clustered standard errors.
      inputs: [panel_split_ages]
    sample_flow:
      kind: table
      title: What became of each row
      caption: Every row of a panel is dropped at one step, or ends a pair that is used.
      inputs: [panel_flow]
      folded: true
    interval_coverage:
      kind: table
      title: Coverage of the 95% interval
      caption: >-
        How often it holds the true θ, on synthetic survey-sized panels with measurement error. It
        allows for sampling error only, so it fails wherever the bounds themselves miss θ.
      inputs: [coverage]
    scenarios:
      kind: figure
      title: The bounds in every scenario
      caption: Figure 4b for each scenario of this run, including any that you added.
      inputs: [monte_carlo]
      folded: true
    accuracy:
      kind: table
      title: Accuracy of the solver
      caption: >-
        Relative Euler errors in consumption for the table cells, halfway between grid points,
        where interpolation is worst.
      inputs: [euler_errors]

Structural estimation:
  target: structural
  exhibits:
    structural_comparison:
      kind: figure
      title: Every method on the same panels
      caption: >-
        Log-linear Euler estimates, the bounds and structural estimates, on synthetic panels with
        measurement error. The structural estimator is told cash on hand, permanent income and all
        other parameters. In the wrong model, it is told structural.comparison.wrong_kappa in
        place of the true borrowing limit. Bands are 1.96 standard deviations across runs.
      inputs: [structural_comparison]
    structural_table2:
      kind: table
      title: The structural estimator in simulation
      caption: Table 2 of chapter 3 of Jørgensen's thesis, for N households seen for T years.
      inputs: [structural_monte_carlo, structural_coverage, published_structural]
    structural_first_stage:
      kind: table
      title: The first stage
      caption: The income process and birth hazard of each group, and the rows that the model can use.
      inputs: [first_stage]
      folded: true
    structural_estimates:
      kind: table
      title: Structural estimates beside the bounds
      caption: >-
        Standard errors are clustered by household, and take the first stage as known. Both tests
        are of no effect of children. The likelihood ratio assumes independent errors.
      inputs: [estimates, structural_bounds]
    structural_fit:
      kind: figure
      title: Fitted and observed profiles
      caption: >-
        Means in five-year age bands. The differenced-log objective leaves the level free, so its
        line is scaled to the observed mean. A failed search has no line.
      inputs: [profiles]

Three solvers:
  target: solvers
  exhibits:
    solvers_table1:
      kind: table
      title: Time iteration, EGM and MPEC
      caption: >-
        Table 1 of chapter 1 of Jørgensen's thesis: estimating ρ in Deaton's model. Level 1 counts
        steps of the outer search, level 2 iterations to a fixed point, and level 3 steps of the
        root finder.
      inputs: [runs, published_solvers]
    solvers_figure1:
      kind: figure
      title: The three consumption functions
      caption: >-
        As estimated on the first synthetic sample. The EGM has a grid point at the kink, and the
        other two cut the corner.
      inputs: [policies]
