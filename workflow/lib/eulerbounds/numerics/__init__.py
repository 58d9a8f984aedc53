"""Small compiled tools that the solver and the simulator share."""
