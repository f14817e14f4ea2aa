"""Many evaluations of the one model: sweeps, Monte Carlo, discharge and comparison."""
