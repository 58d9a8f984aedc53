# The full coverage study: docs/inequality.md has its results.
#   ./run results/tables/coverage_by_method.md --configfile config/coverage.yaml
coverage:
  panels: 500
  thetas: [0, 0.1, 0.5, 1]
  designs:
    drift too high: {panels: null}
    tastes fall with age: {panels: null}
    probabilistic births: {model: {arrival: probabilistic}}
    kappa 1: {model: {kappa: 1}}
    beta 0.9: {model: {beta: 0.9}}
    two-year waves: {wave_gap: 2}
    drift far too high: {drift_error: 0.02}
