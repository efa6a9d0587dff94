"""Monte Carlo robustness of a pipeline's ranking, after Medeiros (2015). `simulation.simulate` is the way in."""
