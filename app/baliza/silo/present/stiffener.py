"""The stiffener check, step by step."""

from collections.abc import Sequence

from baliza.core.display import Axis, Bars, Chart, Column, Note, Presentation, Rule, Series, Table, Verdict
from baliza.core.i18n import mark, number, tr
from baliza.silo.stiffener import Check, Stiffener, StiffenerResult

_STEPS = {
    "web_slenderness": (mark("Web slenderness"), "a/e", ""),
    "flange_slenderness": (mark("Flange slenderness"), "b/e", ""),
    "A": (mark("Gross area"), "A", "mm²"),
    "x_g": (mark("Centroid"), "x_g", "mm"),
    "x_s": (mark("Shear centre"), "x_s", "mm"),
    "I_x": (mark("Second moment"), "I_x", "mm⁴"),
    "I_y": (mark("Second moment"), "I_y", "mm⁴"),
    "I_t": (mark("Torsion constant"), "I_t", "mm⁴"),
    "I_w": (mark("Warping constant"), "I_w", "mm⁶"),
    "N_x": (mark("Flexural buckling"), "N_x", "kN"),
    "N_y": (mark("Flexural buckling"), "N_y", "kN"),
    "N_z": (mark("Torsional buckling"), "N_z", "kN"),
    "N_xz": (mark("Flexural-torsional"), "N_xz", "kN"),
    "lambda_0": (mark("Reduced slenderness"), "λ₀", ""),
    "alpha_0": (mark("Imperfection factor"), "α₀", ""),
    "rho": (mark("Buckling reduction"), "ρ", ""),
    "a_ef": (mark("Effective web"), "a_ef", "mm"),
    "b_ef": (mark("Effective flange"), "b_ef", "mm"),
    "N_overall": (mark("Overall resistance"), "", "kN"),
    "N_local": (mark("Local resistance"), "", "kN"),
    "N_c": (mark("Compressive resistance"), "N_c", "kN"),
}


def _name(step: str) -> str:
    return f"{tr(_STEPS[step][0])} {_STEPS[step][1]}".strip()


def checks_table(title: str, checks: Sequence[Check], page: str = "") -> Table:
    columns = [Column(tr("Quantity")), *(Column(f"e = {number(check.e)} mm", format=".5g") for check in checks)]
    rows = [
        (Column(_name(step), unit).title, *(getattr(check, step) for check in checks))
        for step, (_, _, unit) in _STEPS.items()
    ]
    note = tr("By NBR 14762:2001. That standard has since been revised.")
    return Table(title, columns, rows, note, page, brief=not page)


def present(study: Stiffener, result: StiffenerResult) -> Presentation:
    steps = ("N_y", "N_xz", "N_local", "N_overall")
    loads = [getattr(result, step) for step in steps]
    series: list[Series] = [
        Bars([0, 1], loads[:2], tr("Elastic buckling loads"), 4, horizontal=True),
        Bars([2, 3], loads[2:], tr("Resistances over γ_R"), horizontal=True),
        *(Note(load, place, number(load), anchor=(0, 0.5)) for place, load in enumerate(loads)),
    ]
    detail = ""
    verdict: Verdict = "neutral"
    if study.load:
        series.append(Rule(study.load, tr("Design compression"), vertical=True))
        detail = tr("The design compression is {share:.0%} of that.", share=study.load / result.N_c)
        verdict = "good" if study.load <= result.N_c else "bad"
    across = Axis(tr("Axial force"), "kN", limits=(0, 1.15 * max(*loads, study.load or 0)))
    modes = Axis(tr("Failure mode"), categories=[_name(step) for step in steps], inverted=True)
    return Presentation(
        tr("By NBR 14762:2001 the stiffener resists {force:.4g} kN in compression.", force=result.N_c),
        [
            Chart(tr("What limits the stiffener"), across, modes, series, height=210),
            checks_table(tr("Step by step"), [result]),
        ],
        detail,
        verdict,
        tr("The effective-width method for a plain channel, as in Cheung (2007), appendix F."),
    )
