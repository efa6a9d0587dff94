"""Monte Carlo and FORM beside OpenTURNS, and memory against the number of samples. Needs the `benchmark` extra."""

import tracemalloc

from baliza import registry
from baliza.core.study import Run
from baliza.probability.blocks import cores
from baliza.probability.form import Form
from baliza.probability.sampling import monte_carlo
from baliza.reliability.assess import problem_of
from tests.benchmarks.timing import best_times, machine, report
from tests.reference import DATA

SAMPLES, SEARCHES = 2_000_000, 20


def event_of(ot, study):
    """The same problem in OpenTURNS, with its compiled formula and with Baliza's Nataf correlations."""
    joint = problem_of(study).joint
    makers = {
        "normal": ot.Normal,
        "lognormal": lambda mean, std: ot.LogNormalMuSigma(mean, std).getDistribution(),
        "gumbel": lambda mean, std: ot.GumbelMuSigma(mean, std).getDistribution(),
        "weibull": lambda mean, std: ot.WeibullMinMuSigma(mean, std).getDistribution(),
    }
    marginals = [makers[each.distribution](each.mean, each.std) for each in study.variables.values()]
    copula = ot.IndependentCopula(joint.dimension)
    if joint.correlated:
        copula = ot.NormalCopula(ot.CorrelationMatrix(joint.normal_correlation.tolist()))
    text = study.limit_state
    for name, value in study.constants.items():
        text = text.replace(name, repr(value))
    law = ot.JointDistribution(marginals, copula)
    margin = ot.CompositeRandomVector(ot.SymbolicFunction(list(study.variables), [text]), ot.RandomVector(law))
    return ot.ThresholdEvent(margin, ot.LessOrEqual(), 0.0), law.getMean()


def compare(ot, name):
    study = registry.read_study(DATA / "reliability" / f"{name}.json")
    problem, (event, means), found = problem_of(study), event_of(ot, study), {}

    def their_sampling():
        algorithm = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
        algorithm.setBlockSize(10_000)
        algorithm.setMaximumOuterSampling(SAMPLES // 10_000)
        algorithm.setMaximumCoefficientOfVariation(0.0)
        algorithm.run()
        found["their pf"] = algorithm.getResult().getProbabilityEstimate()

    def our_sampling(workers):
        found["our pf"] = monte_carlo(problem, Run(seed=1, workers=workers), SAMPLES).pf

    def their_form(solver):
        for _ in range(SEARCHES):
            search = solver()
            search.setStartingPoint(means)
            algorithm = ot.FORM(search, event)
            algorithm.run()
            found[f"their β by {solver.__name__}"] = algorithm.getResult().getHasoferReliabilityIndex()

    def our_form():
        for _ in range(SEARCHES):
            form = Form(problem)
            found["our β"] = form.design_points()[0].beta

    theirs, alone, together = best_times(their_sampling, lambda: our_sampling(1), lambda: our_sampling(None), repeats=3)
    report(f"{name}, Monte Carlo, OpenTURNS / Baliza on 1 thread", theirs, alone, "at least 3")
    report(f"{name}, Monte Carlo, OpenTURNS / Baliza on {cores()}", theirs, together, "at least 3")
    ours, *others = best_times(our_form, lambda: their_form(ot.Cobyla), lambda: their_form(ot.AbdoRackwitz), repeats=9)
    for solver, time in zip(("Cobyla", "Abdo-Rackwitz"), others, strict=True):
        report(f"{name}, {SEARCHES} × FORM, OpenTURNS with {solver} / Baliza", time, ours, "at least 1")
    print("  " + ", ".join(f"{key} {value:.5g}" for key, value in found.items()))
    return problem


def peak_megabytes(problem, samples):
    tracemalloc.start()
    monte_carlo(problem, Run(seed=1), samples)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    import openturns as ot

    machine()
    print(f"OpenTURNS {ot.__version__}; {SAMPLES:,} samples")
    for name in ("rp8_plastic_frame", "short_column_correlated"):
        problem = compare(ot, name)
    for samples in (10**6, 10**8):
        print(f"peak memory of arrays, {samples:,} samples: {peak_megabytes(problem, samples):.1f} MB")


if __name__ == "__main__":
    main()
