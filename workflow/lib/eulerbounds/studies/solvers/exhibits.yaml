# This study's exhibits, by section of the report. CONTRIBUTING.md explains the keys.

Three solvers:
  solvers_table1:
    table: tables.solvers_table1
    title: Time iteration, EGM and MPEC
    caption: >-
      Table 1 of chapter 1 of Jørgensen's thesis: estimating ρ in Deaton's model. Level 1 counts
      steps of the outer search, level 2 iterations to a fixed point, and level 3 steps of the
      root finder.
    inputs: [runs, published_solvers]
  solvers_figure1:
    figure: figures.solvers_figure1
    title: The three consumption functions
    caption: >-
      As estimated on the first synthetic sample. The EGM has a grid point at the kink, and the
      other two cut the corner.
    inputs: [policies]
