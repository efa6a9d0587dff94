"""The error, time and interval coverage of `auto` on the 22 reference problems and on the made-up awkward ones.

The only argument is the number of seeds for each problem.
"""

import sys
import time

from baliza import registry
from baliza.core.study import Run
from baliza.probability.analysis import analyse
from baliza.reliability.assess import problem_of
from tests.benchmarks.timing import machine
from tests.probability.awkward import AWKWARD
from tests.reference import DATA, rows


def survey(title, cases, seeds):
    covered, runs, worst, slowest = 0, 0, 0.0, 0.0
    for name, (problem, exact) in cases.items():
        start = time.perf_counter()
        answers = [analyse(problem, Run(seed=runs + index)).answer for index in range(seeds)]
        seconds = (time.perf_counter() - start) / seeds
        error = max(abs(each.rarer(exact < 0.5) / min(exact, 1 - exact) - 1) for each in answers)
        inside = sum(each.interval[0] <= exact <= each.interval[1] for each in answers)
        print(f"  {name:30}{exact:10.3g}  {answers[0].method:12} worst {error:5.1%}  {inside}/{seeds}  {seconds:.2f} s")
        covered, runs, worst, slowest = covered + inside, runs + seeds, max(worst, error), max(slowest, seconds)
    print(f"{title}: worst error {worst:.1%}, {covered} of {runs} intervals cover, slowest {slowest:.1f} s a run")


def main():
    machine()
    seeds = int(sys.argv[1]) if sys.argv[1:] else 5
    reference = {
        row["name"]: (problem_of(registry.read_study(DATA / "reliability" / f"{row['name']}.json")), float(row["pf"]))
        for row in rows("reliability/expected.csv")
    }
    survey("Reference problems", reference, seeds)
    survey("Awkward problems", {name: make() for name, make in AWKWARD.items()}, seeds)


if __name__ == "__main__":
    main()
