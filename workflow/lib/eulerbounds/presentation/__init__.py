"""The wording, tables and views of a survey's result. No estimator imports any of it."""
