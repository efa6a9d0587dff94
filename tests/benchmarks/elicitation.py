"""Questions asked of simulated decision makers, and how well their preferences are recovered.

python -m tests.benchmarks.elicitation [PEOPLE]
"""

import sys

import numpy as np

from baliza.decision.answers import Interview
from baliza.pipeline.elicitation import Stakes, dimension_losses
from tests.decision.simulated import TOPS, questions, random_person
from tests.pipeline.cases import published, random_pipeline


def order(losses, k, top):
    return np.argsort(-(losses @ k), kind="stable")[:top].tolist()


def counts(title, cases):
    print(f"\n{title}\nplaces | full | full, stopped once settled | fewest questions (most) | settled | right places")
    full = [list(person.states(person.knowing_curves(), losses)) for person, losses in cases]
    for top in (1, 3, 8):
        stopped = [next((s for s in states if s.settled.covers(top)), states[-1]) for states in full]
        short = [person.through(person.knowing_curves(top=top, shortcut=True), losses) for person, losses in cases]
        right = [
            order(losses, state.tradeoffs.constants(), top) == order(losses, person.constants(), top)
            for state, (person, losses) in zip(short, cases, strict=True)
        ]
        asked = [[questions(s.interview) for s in states] for states in ([s[-1] for s in full], stopped, short)]
        print(
            f"{top} | {np.mean(asked[0]):.1f} | {np.mean(asked[1]):.1f} | {np.mean(asked[2]):.1f} ({max(asked[2])}) | "
            f"{np.mean([state.settled.covers(top) for state in short]):.0%} | {np.mean(right):.1%}"
        )


def recovery(people):
    ends = [person.through(Interview()) for person in people]
    errors = np.array(
        [np.abs(e.tradeoffs.constants() - p.constants()).max() for e, p in zip(ends, people, strict=True)]
    )
    print(f"\nBoth wizards: {np.mean([questions(end.interview, ['lottery']) for end in ends]):.1f} lottery questions")
    print(f"largest error of a constant: median {np.median(errors):.4f}, worst {errors.max():.4f}")
    print(f"within 0.02: {np.mean(errors <= 0.02):.1%}; told of a contradiction: ", end="")
    print(f"{np.mean([bool(end.contradictions()) for end in ends]):.1%}")


def main(count):
    rng = np.random.default_rng(2015)
    people = [random_person(rng, TOPS) for _ in range(count)]
    counts("The published pipeline", [(person, dimension_losses(published(), person.curves)) for person in people])
    cases = []
    for seed in range(count):
        pipeline = random_pipeline(seed, sections=20)
        person = random_person(rng, Stakes.of(pipeline).largest)
        cases.append((person, dimension_losses(pipeline, person.curves)))
    counts("Random pipelines of 20 sections", cases)
    recovery(people)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
