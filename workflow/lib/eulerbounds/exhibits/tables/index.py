"""The function behind each table's name."""

from collections.abc import Callable
from functools import partial

from eulerbounds.exhibits.tables import beyond, paper, scorecard, thesis
from eulerbounds.exhibits.tables.table import Table

TABLES: dict[str, Callable[..., Table]] = {
    "scorecard_claims": scorecard.claims_table,
    "scorecard_summary": scorecard.summary_table,
    "scorecard_numbers": scorecard.numbers_table,
    "table1": paper.table1,
    "table2": partial(paper.monte_carlo_table, 2),
    "table3": paper.table3,
    "table4": partial(paper.monte_carlo_table, 4),
    "containment": beyond.map_table,
    "sensitivity_gaps": beyond.sensitivity_table,
    "interval_coverage": beyond.coverage_table,
    "intervals": beyond.intervals_table,
    "sample_flow": beyond.flow_table,
    "accuracy": beyond.accuracy_table,
    "structural_table2": thesis.structural_table2,
    "structural_estimates": thesis.structural_estimates,
    "structural_first_stage": thesis.structural_first_stage,
    "solvers_table1": thesis.solvers_table1,
}
