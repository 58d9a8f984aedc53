"""Starts local jobs from one process that has already imported their libraries.

Importing numba, pandas or Matplotlib takes longer than most jobs work. During a run, the `python`
on PATH hands our scripts to a server, which forks for each. The commands stay as they are, and
whenever the server cannot help, they run in the usual way.
"""
