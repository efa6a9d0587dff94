from baliza import registry
from baliza.core.study import Study
from baliza.probability.variables import Variable
from baliza.reliability.study import Reliability
from tests.reference import DATA, rows


def benchmark(file, name, source, **more):
    [expected] = [row for row in rows("reliability/expected.csv") if row["name"] == file]
    study = registry.read_study(DATA / "reliability" / f"{file}.json")
    return study.replace(name=name, published_pf=float(expected["pf"]), published_source=source, **more)


def tie_rod():
    return Reliability(
        name="Tie rod: the diameter for β = 3.8",
        notes="Made-up figures, to show design mode.",
        variables={
            "fy": Variable(distribution="lognormal", mean=390, cov=0.07, unit="MPa", description="Yield stress"),
            "G": Variable(distribution="normal", mean=60, cov=0.1, unit="kN", description="Permanent load"),
            "Q": Variable(distribution="gumbel", mean=50, cov=0.3, unit="kN", description="Largest load in 50 years"),
            "theta": Variable(distribution="lognormal", mean=1, cov=0.05, description="Model error"),
        },
        constants={"d": 25},
        limit_state="theta*fy*pi*d^2/4/1000 - G - Q",
        target_beta=3.8,
        design_parameter="d",
        design_from=22,
        design_to=34,
    )


def studies() -> list[Study]:
    challenge = "of the TNO Black-box Reliability Challenge (Rózsás & Slobbe, 2019)"
    return [
        benchmark(
            "short_column_correlated",
            "Short column with correlated loads",
            "After Der Kiureghian's short column; reference by a long importance-sampling run.",
            target_pf=0.001,
        ),
        tie_rod(),
        benchmark(
            "four_branch_series",
            "Series system of four branches",
            "Waarts (2000); Schueremans & Van Gemert (2005).",
        ),
        benchmark(
            "rp28_product",
            "Two design points: FORM misleads",
            f"Problem RP28 {challenge}; reference by integration.",
            target_pf=1e-6,
        ),
    ]


PROJECTS = {"reliability.baliza": studies}
