"""What must be said about an analysis: where methods disagree, and how far its answer can be trusted."""

import math
from collections.abc import Sequence

from scipy import special

from baliza.core.i18n import Message, msg
from baliza.probability.blocks import binomial_interval
from baliza.probability.records import METHOD_NAMES, Analysis, Estimate

_CLOSE, _MISLEADING = 1.1, 1.25  # ratios between an approximation and the sampled probability
_SURPRISE = 1e-4  # the chance of a discrepancy between two sound estimates


def names(estimates: Sequence[Estimate]) -> list[Message]:
    return [Message(METHOD_NAMES[each.method]) for each in estimates]


def discrepancy(check: Estimate, answer: Estimate, failure: bool) -> int:
    """1 if `check` finds more of the rarer outcome than chance can explain, −1 if less, and otherwise 0."""
    p, spread = answer.rarer(failure), answer.cov or 0.0
    if check.method == "monte-carlo":
        count = check.failures if failure else check.samples - check.failures
        if count and special.bdtrc(count - 1, check.samples, min(p * (1 + 3 * spread), 1)) < _SURPRISE:
            return 1
        return -int(special.bdtr(count, check.samples, p / (1 + 3 * spread)) < _SURPRISE)
    if not (p and check.rarer(failure)):
        return 0
    gap = math.log(check.rarer(failure) / p)
    # A few descents may agree with one another by luck, so their scatter is not taken as less than is usual.
    usual = 0.025 * math.sqrt(1 - math.log(p))
    return int(math.copysign(abs(gap) > 4.5 * math.hypot(max(check.cov or 0, usual), spread), gap))


def _ratio(approximation: Estimate, answer: Estimate) -> float | None:
    """How many times the larger is of the smaller, for the rarer outcome."""
    if approximation.pf is None or answer.pf is None or answer.only_bounded:
        return None
    low, high = sorted(each.rarer(answer.pf <= 0.5) for each in (approximation, answer))
    return high / low if low else math.inf if high else 1.0


def approximations(answer: Estimate, estimates: Sequence[Estimate]) -> list[Message]:
    """A sentence each on how FORM and SORM compare with a sampled answer."""
    said = []
    for each in estimates:
        if each.method not in ("form", "sorm"):
            continue
        method, ratio = names([each])[0], _ratio(each, answer)
        if each.pf is None:
            said.append(msg("{method} gives no number: {cause}.", method=method, cause=each.note))
        elif ratio and ratio <= _CLOSE:
            said.append(msg("{method} agrees with the answer to within 10%.", method=method))
        elif ratio:
            said.append(msg("{method} is off by a factor of {ratio:.3g}.", method=method, ratio=ratio))
    return said


def warnings(analysis: Analysis, rivals: Sequence[float], cov: float) -> list[Message]:
    """`rivals` are the β of further design points, and `cov` is the precision that was aimed at."""
    answer = analysis.answer
    if answer.pf is None:
        return [msg("{method} gives no number: {cause}.", method=names([answer])[0], cause=answer.note)]
    said = _about_sampling(analysis, cov) if answer.interval else _about_approximation(analysis)
    if rivals:
        said.append(
            msg(
                "There are further design points, at β = {betas:.3f}. FORM and SORM see only the nearest.",
                betas=list(rivals),
            )
        )
    return said


def _about_approximation(analysis: Analysis) -> list[Message]:
    answer, drawn = analysis.answer, analysis.histogram
    said = [msg("{method}: {note}.", method=names([answer])[0], note=answer.note)] if answer.note else []
    if drawn and drawn.undefined:
        text = msg(
            "The formula is undefined for {count} of {samples} random samples, which this method does not see.",
            count=drawn.undefined,
            samples=drawn.samples,
        )
        said.append(text)
    if drawn and answer.pf is not None:
        low, high = binomial_interval(drawn.failures, drawn.samples)
        if not (low / 1.5 <= answer.pf <= high * 1.5 and (1 - high) / 1.5 <= 1 - answer.pf <= (1 - low) * 1.5):
            said.append(
                msg(
                    "This approximation misleads here: {failures} of {samples} random samples failed. Use the "
                    "automatic method.",
                    failures=drawn.failures,
                    samples=drawn.samples,
                )
            )
    return said


def _about_sampling(analysis: Analysis, cov: float) -> list[Message]:
    answer, form, said = analysis.answer, analysis.estimate("form"), []
    low, high = answer.interval or (0, 1)
    if answer.only_bounded and not answer.failures:
        text = msg(
            "No failure was drawn in {samples} samples. That shows only that the probability is below {bound:.2g}, "
            "with 95% confidence.",
            samples=answer.samples,
            bound=high,
        )
        said.append(text)
    elif answer.only_bounded:
        text = msg(
            "All {samples} samples failed. The chance of survival is below {bound:.2g}, with 95% confidence.",
            samples=answer.samples,
            bound=1 - low,
        )
        said.append(text)
    elif answer.cov and answer.cov > 1.5 * cov:
        said.append(
            msg(
                "Sampling stopped at a coefficient of variation of {cov:.1%}, so the figure is rough. Go by its "
                "interval, or allow more samples.",
                cov=answer.cov,
            )
        )
    said += _about_undefined(analysis)
    if form and (_ratio(form, answer) or 1) > _MISLEADING * (1 + 2 * (answer.cov or 0)):
        said.append(
            msg(
                "FORM misleads on this problem: its β is {form:.2f}, and sampling gives {beta:.2f}. Take its design "
                "point and importance as a rough guide only.",
                form=form.beta,
                beta=answer.beta,
            )
        )
    return said


def _about_undefined(analysis: Analysis) -> list[Message]:
    answer, drawn = analysis.answer, analysis.estimate("monte-carlo") or analysis.histogram
    count, samples, share = answer.undefined, answer.samples, answer.undefined_pf / (answer.pf or 1)
    if answer.method in ("importance", "subset"):  # these draw far from where the variables are likely to be
        if drawn and drawn.undefined and (answer.pf or 0) > 0.5:
            count, samples, share = drawn.undefined, drawn.samples, drawn.undefined / drawn.failures
        elif share < 1e-4:
            return []
    text = msg(
        "The formula is undefined for {count} of {samples} samples, as with the root or logarithm of a negative "
        "number. They were counted as failures, and make up {share:.1%} of the probability. Truncate the variable at "
        "fault, or say what holds there with where().",
        count=count,
        samples=samples,
        share=min(share, 1.0),
    )
    return [text] if count else []
