"""A product's properties, and the library's tables with their notes."""

from collections.abc import Sequence

from baliza.core.display import Axis, Bars, Cell, Chart, Column, Note, Presentation, Series, Table
from baliza.core.i18n import mark, number, tr, unit_text
from baliza.silo import library
from baliza.silo.calibration import SYMBOLS, UNITS
from baliza.silo.library import Row, figure
from baliza.silo.present.shear import flow_function_chart, ratio_blocks
from baliza.silo.product import LIBRARY, WALLS, Product, Properties, title
from baliza.silo.specs import STATES

_PROPERTIES = {
    "moisture": (mark("Moisture"), "%"),
    "gamma_loose": (mark("Loose unit weight"), "kN/m³"),
    "gamma": (mark("Unit weight"), "kN/m³"),
    "cohesion": (mark("Cohesion"), "kPa"),
    "phi_i": (mark("Internal friction angle"), "°"),
    "phi_e": (mark("Effective friction angle"), "°"),
    "sigma_c": (mark("Unconfined strength"), "kPa"),
    "sigma_1": (mark("Consolidation stress"), "kPa"),
}
_SETS = {
    "filling": mark("Janssen (filling)"),
    "discharge": mark("Jenike (discharge)"),
    "overpressure": mark("Discharge overpressure"),
}
_SYMBOLS = SYMBOLS | {"phi_e": "φ_e", "phi_w": "φ_w"}
_MOMENTS = ("mean", "sd", "min", "max")


def _source(row: Row) -> str:
    return row["source"].removeprefix("table ")


def _pair(row: Row) -> str:
    return ", ".join(_SYMBOLS.get(row[key], row[key]) for key in ("variable_a", "variable_b"))


def _measured(
    name: str, heads: Sequence[Column], rows: Sequence[tuple[Row, Sequence[Cell]]], page: str, keys: Sequence[str] = ()
) -> Table:
    """A library table, with the moments in the columns `keys`. Its notes go under it, to be read in full."""
    notes = list(dict.fromkeys(row["note"] for row, _ in rows if row["note"]))
    figures = [Column(text) for text in (tr("Mean"), tr("Std. dev."), tr("Lowest"), tr("Highest")) if keys]
    columns = [*heads, *figures, Column(tr("Table")), *([Column(tr("Note"))] if notes else [])]
    cells = [
        [*head, *(figure(row, key) for key in keys), _source(row)]
        + ([f"({notes.index(row['note']) + 1})" if row["note"] else ""] if notes else [])
        for row, head in rows
    ]
    return Table(name, columns, cells, " ".join(f"({n}) {tr(note)}." for n, note in enumerate(notes, 1)), page, False)


def _wall_chart(study: Product) -> Chart:
    angles = [float(row["phi_w_mean_deg"]) for row in library.rows("products_wall_friction", product=study.product)]
    series: list[Series] = [Bars(range(len(angles)), angles, colour=4, horizontal=True)]
    series.append(Bars([study.wall - 1], [angles[study.wall - 1]], tr("The chosen wall"), horizontal=True))
    series += [Note(angle, place, number(angle, ".1f"), anchor=(0, 0.5)) for place, angle in enumerate(angles)]
    across = Axis(tr("Wall friction angle"), "°", limits=(0, 1.12 * max(angles)))
    walls = Axis(tr("Wall material"), categories=[tr(name) for name in WALLS.values()], inverted=True)
    return Chart(tr("Wall friction by material"), across, walls, series, height=240)


def _library_tables(study: Product) -> list[Table]:
    def of(name: str, **where: str) -> list[Row]:
        return library.rows(name, product=study.product, **where)

    tests, pilot, quantity = tr("Shear-cell tests"), tr("Pilot silo"), Column(tr("Quantity"))
    bulk = [(row, [tr((p := _PROPERTIES[row["property"]])[0]), unit_text(p[1])]) for row in of("products_bulk")]
    walls = [(row, [tr(WALLS[int(row["wall_no"])])]) for row in of("products_wall_friction")]
    cylinder = [
        (row, [tr(_SETS[row["state"]]), _named(row["parameter"])])
        for row in of("products_pressure_cylinder", wall=study.profile)
    ]
    hopper: list[tuple[Row, list[Cell]]] = [
        (row, [int(row["alpha_deg"]), tr(STATES[row["state"]]), row["parameter"]])
        for row in of("products_pressure_hopper", cylinder_wall=study.profile)
    ]
    pairs: list[tuple[Row, list[Cell]]] = [
        (row, [tr(row["context"]), _pair(row), figure(row, "correlation")]) for row in of("products_correlations")
    ]
    heads = [Column(tr("Tests")), Column(tr("Pair")), Column("ρ")]
    angles = "phi_w_mean_deg", "phi_w_sd_deg", "min_deg", "max_deg"
    return [
        _measured(tr("Bulk properties"), [quantity, Column(tr("Unit"))], bulk, tests, _MOMENTS),
        _measured(tr("Wall friction angle") + " (°)", [Column(tr("Wall material"))], walls, tests, angles),
        _measured(tr("Vertical part"), [Column(tr("Parameter set")), quantity], cylinder, pilot, _MOMENTS),
        _measured(tr("Hopper"), [Column("α", "°"), Column(tr("Stage")), quantity], hopper, pilot, _MOMENTS),
        _measured(tr("Correlations"), heads, pairs, tr("Correlations")),
    ]


def _literature() -> list[Table]:
    page, cov = tr("Literature"), tr("C.o.v.")
    keys = "gamma_mean_kN_m3", "gamma_cov", "phi_i_mean_deg", "phi_i_cov", "phi_e_mean_deg", "phi_e_cov"
    columns = [Column("γ", "kN/m³"), Column(cov), Column("φ_i", "°"), Column(cov), Column("φ_e", "°"), Column(cov)]
    products = [[tr(r["product"]), *(figure(r, key) for key in keys)] for r in library.rows("literature_products")]
    scatter = "phi_e_cov", "phi_w_cov_polished", "phi_w_cov_smooth", "phi_w_cov_rough"
    kinds = [Column(text) for text in ("φ_e", tr("φ_w, polished"), tr("φ_w, smooth"), tr("φ_w, rough"))]
    standards = [
        [tr(row["product"]), row["standard"], *(figure(row, key) for key in scatter)]
        for row in library.rows("literature_cov")
    ]
    product = Column(tr("Product"))
    return [
        Table(tr("Other products (table 2.9)"), [product, *columns], products, page=page, brief=False),
        Table(
            tr("Coefficients of variation in standards (tables 2.6 and 2.8)"),
            [product, Column(tr("Design standard")), *kinds],
            standards,
            page=page,
            brief=False,
        ),
    ]


def _named(name: str) -> str:
    return Column(SYMBOLS.get(name, name), UNITS.get(name, "")).title


def present(study: Product, result: Properties) -> Presentation:
    listed, page = study.product in LIBRARY, tr("Pressure ratio")
    rows = [
        (tr(label), _named(name), each.mean, each.cov)
        for state, label in _SETS.items()
        for name, each in getattr(result, state).items()
    ]
    columns = [
        Column(tr("Parameter set")),
        Column(tr("Quantity")),
        Column(tr("Mean")),
        Column(tr("C.o.v."), format=".3g"),
    ]
    blocks: list[Chart | Table] = [Table(tr("Handed to the pressure and reliability studies"), columns, rows)]
    details = []
    if listed:
        blocks = [
            _wall_chart(study),
            *blocks,
            *_library_tables(study),
            *ratio_blocks(result.K, {}, page),
            *_literature(),
        ]
        details.append(
            tr("Pressure parameters come from a pilot silo about 0.7 m wide, and hold only for their model.")
        )
        tables = "products_bulk", "products_pressure_hopper", "products_correlations"
        if any(row["note"] for name in tables for row in library.rows(name, product=study.product)):
            details.append(tr("Some published figures are doubtful: see the notes in the tables."))
    elif points := result.flow_function:
        chart = flow_function_chart([point.sigma_1 for point in points], [point.sigma_c for point in points])
        blocks = [chart, *blocks, *ratio_blocks(result.K, {}, page)]
    else:
        blocks = [*ratio_blocks(result.K, {}, ""), *blocks]
    return Presentation(
        tr(
            "{product} weighs {gamma:.3g} kN/m³, with an effective friction of {phi_e:.1f}° and a wall friction of "
            "{phi_w:.1f}°.",
            product=title(study),
            gamma=result.gamma,
            phi_e=result.phi_e,
            phi_w=result.phi_w,
        ),
        blocks,
        " ".join(details),
        method=tr("Measured by Cheung (2007); table numbers are those of that work.") if listed else "",
    )
