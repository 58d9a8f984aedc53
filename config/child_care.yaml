# The time allocation study if a young child adds to a mother's cost of work what child care bills
# suggest: in the PSID they are $2,590 a year if she works, and $402 if not.
#   ./run time_allocation --configfile config/child_care.yaml --config results=results/child_care
time_allocation:
  model: {child_care: 2200}
