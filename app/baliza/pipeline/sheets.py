"""The workbook's layout, and a pipeline laid out in it for export and for reports."""

from dataclasses import dataclass, replace

from baliza.core.display import Cell, Column, Table, facts
from baliza.core.fields import Spec, declared
from baliza.core.i18n import currency, mark, tr
from baliza.decision.preferences import Preference
from baliza.decision.utility import SHAPES
from baliza.pipeline import answer_sheet
from baliza.pipeline.study import (
    DIMENSIONS,
    PAIR_INPUTS,
    SECTION_ID,
    SECTION_INPUTS,
    Constants,
    Pipeline,
    Scenarios,
    Sections,
)


@dataclass(frozen=True)
class Layout:
    title: str
    aliases: tuple[str, ...]
    specs: dict[str, Spec]
    optional: tuple[str, ...] = ()


NORMAL = Spec(
    "Normal operation",
    help="Optional: 1 less the other probabilities. It is only checked.",
    ge=0,
    le=1,
    aliases=("normalidade", "normal", "normality"),
)
_PAIR_KEYS = {"section": SECTION_ID, "scenario": Spec("Scenario", help="As named in the Scenarios sheet.")}
LAYOUTS = {
    "scenarios": Layout(
        mark("Scenarios"),
        ("Cenário", "Scenario"),
        {name: f.spec for name, f in declared(Scenarios).items()},
        ("failure_mode", "description"),
    ),
    "sections": Layout(
        mark("Sections"),
        ("Seção", "Secções", "Trechos", "Section"),
        {"id": SECTION_ID, "description": declared(Sections)["description"].spec},
        ("description",),
    ),
    "section_inputs": Layout(
        mark("Section parameters"),
        ("Parametro_Secao", "Parametros_Secao", "ParametroxSecao", "Parâmetros das seções"),
        {"id": SECTION_ID} | {name: field.spec for name, field in SECTION_INPUTS.items()},
    ),
    "pairs": Layout(
        mark("Scenario parameters"),
        ("Parametro_SecaoxCenario", "Parametros_SecaoxCenario", "Parametro_Secao_Cenario", "Parâmetros dos cenários"),
        _PAIR_KEYS | {name: field.spec for name, field in PAIR_INPUTS.items() if name != "pi"},
    ),
    "probabilities": Layout(mark("Probabilities"), ("Probabilidade", "Probability"), {}),  # a column per scenario
    "preferences": Layout(
        mark("Preferences"),
        ("ParametroxDimensao", "Parametro_Dimensao", "ParametrosxDimensao"),
        {
            "dimension": Spec(
                "Dimension",
                help="Human, Environmental or Financial. Leave the sheet empty to elicit the preferences.",
                choices=DIMENSIONS,
            )
        }
        | {name: field.spec for name, field in declared(Preference).items()}
        | {
            "b": Spec("b", help="Optional: the source's b, which is checked against a and the largest loss."),
            "c": Spec("c", help="Optional: the source's c, which is checked against a and the largest loss."),
            "person": Spec(
                "Decision maker",
                help="Optional: a name, where several people's preferences are listed.",
                aliases=("decisor",),
            ),
        },
        ("a", "certainty_equivalent", "mirrored", "b", "c", "person"),
    ),
    "answers": Layout(answer_sheet.TITLE, (), answer_sheet.SPECS, answer_sheet.OPTIONAL),
    "settings": Layout(
        mark("Settings"),
        ("Constants", "Constantes"),
        {name: field.spec for name, field in declared(Constants).items()}
        | {
            "as_published": Spec(
                "As published (2015)", help="Count “nobody is hurt” as the worst outcome, for comparison only."
            ),
            "active": Spec("Active decision maker", help="Whose preferences the ranking uses."),
            "name": Spec("Study name"),
            "notes": Spec("Study notes"),
        },
        (*declared(Constants), "as_published", "active", "name", "notes"),
    ),
}


def _column(spec: Spec) -> Column:
    """Headers keep "$" whatever the currency is called, so that any export can be read back."""
    unit = f" ({spec.unit})" if spec.unit else ""
    return Column(
        (spec.symbol if spec.symbol and spec.symbol not in ("k", "M") else tr(spec.label)) + unit,
        format=".7g",
        help=spec.explanation(),
    )


def _table(key: str, rows: list[tuple[Cell, ...]], without: tuple[str, ...] = ()) -> Table:
    layout = LAYOUTS[key]
    return Table(tr(layout.title), [_column(spec) for name, spec in layout.specs.items() if name not in without], rows)


def person_name(pipeline: Pipeline, index: int) -> str:
    """A decision maker's name; one of several who has none is numbered."""
    name = pipeline.decision_makers[index].name
    return name or (tr("Decision maker {number}", number=index + 1) if len(pipeline.decision_makers) > 1 else "")


def workbook_tables(pipeline: Pipeline) -> list[Table]:
    """All that the pipeline holds, in the layout that is read back."""
    names = [person_name(pipeline, index) for index in range(len(pipeline.decision_makers))]
    answers = answer_sheet.answers_table(pipeline.decision_makers, names)
    return _data_tables(pipeline) + ([answers] if answers.rows else [])


def report_tables(pipeline: Pipeline) -> list[Table]:
    """The inputs with the project's currency, and the answers in words."""
    answers = [
        answer_sheet.transcript(person, person_name(pipeline, i)) for i, person in enumerate(pipeline.decision_makers)
    ]
    *tables, _ = _data_tables(pipeline)
    constants = [
        (field.spec.name(), getattr(pipeline.constants, name), field.spec.unit)
        for name, field in declared(Constants).items()
    ]
    symbols = [
        (f.spec.symbol, tr(f.spec.label), tr(f.spec.help)) for f in (*SECTION_INPUTS.values(), *PAIR_INPUTS.values())
    ]
    for index in (2, 3):  # the tables of parameters, whose headers are symbols with units
        columns = [replace(column, label=column.label.replace("$", currency())) for column in tables[index].columns]
        tables[index] = replace(tables[index], columns=columns)
    return [
        *tables,
        facts(tr("Constants"), constants),
        Table(tr("Symbols"), [Column(tr("Symbol")), Column(tr("Input")), Column(tr("Description"))], symbols),
        *(table for table in answers if table.rows),
    ]


def _data_tables(pipeline: Pipeline) -> list[Table]:
    sections, scenarios, pairs = pipeline.sections, pipeline.scenarios, pipeline.pairs
    count = len(scenarios)
    pair_keys = [name for name in sections.id for _ in range(count)], scenarios.id * len(sections)
    probability = PAIR_INPUTS["pi"].spec.explanation()
    preferences: list[tuple[Cell, ...]] = []
    for index, person in enumerate(pipeline.decision_makers):
        name = person_name(pipeline, index)
        preferences += [
            (tr(DIMENSIONS[key]), p.k, tr(SHAPES[p.shape]), p.a, p.certainty_equivalent, p.max_loss, p.mirrored, name)
            for key, p in person.preferences.items()
        ] or [(tr(label), *[None] * 6, name) for label in DIMENSIONS.values()]
    settings = (
        *dict(pipeline.constants).values(),
        pipeline.as_published,
        person_name(pipeline, pipeline.active),
        pipeline.name,
        pipeline.notes,
    )
    return [
        _table("scenarios", list(zip(scenarios.id, scenarios.failure_mode, scenarios.description, strict=True))),
        _table("sections", list(zip(sections.id, sections.description, strict=True))),
        _table(
            "section_inputs", list(zip(sections.id, *(getattr(sections, name) for name in SECTION_INPUTS), strict=True))
        ),
        _table(
            "pairs", list(zip(*pair_keys, *(getattr(pairs, name) for name in PAIR_INPUTS if name != "pi"), strict=True))
        ),
        Table(
            tr(LAYOUTS["probabilities"].title),
            [_column(SECTION_ID), *(Column(name, help=probability) for name in scenarios.id)],
            [(name, *pairs.pi[i * count : (i + 1) * count]) for i, name in enumerate(sections.id)],
        ),
        _table("preferences", preferences, without=("b", "c")),
        _table("settings", [settings]),
    ]
