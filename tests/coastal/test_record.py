import json
from datetime import date, datetime, time

import numpy as np
import openpyxl
import pytest

from baliza import registry
from baliza.coastal import examples
from baliza.coastal.climate import WaveRecord, life_of, refitted
from baliza.coastal.record import WaveData
from baliza.coastal.record_file import read_record
from baliza.coastal.transfer import Transfer, read_transfer
from baliza.core.errors import InputError, Question
from baliza.core.study import Run
from baliza.tables.dates import parse_date, read_dates
from tests.coastal import buoys
from tests.reference import check_expected, public


def read(path, text=None, **answers):
    if text is not None:
        path.write_text(text, encoding="utf-8")
    return read_record(path, answers).checked(path)


def test_the_study_file(baliza):
    public("coastal/public/46097h201908qc.txt")
    check_expected("wave_record", baliza.json("run", public("studies/wave_record.json")))


def test_a_public_real_time_file_has_whole_hourly_states():
    states = read(public("coastal/public/46097.txt")).states()
    assert not np.isnan(states.Tp + states.direction).any()
    assert np.median(states.duration) == 3600


@pytest.mark.parametrize("layout", [buoys.historical, buoys.real_time])
def test_ndbc_files(layout, tmp_path):
    record = read(layout(tmp_path / "buoy.txt"))
    states, (hours, heights, periods, directions) = record.states(), np.array(buoys.waves()).T
    assert record.time(0) == datetime(2021, 3, 1, 0, 10)
    assert np.array_equal(
        [states.seconds / 3600, states.Hs, states.Tp, states.direction], [hours, heights, periods, directions]
    )
    assert (states.duration == 3600).all()
    assert (states.gaps / 3600).tolist() == [[100, 12]]


def test_a_study_file_embeds_its_record(baliza, tmp_path):
    buoys.historical(tmp_path / "buoy.txt")
    path = tmp_path / "study.json"
    path.write_text(json.dumps({"kind": "wave_record", "file": "buoy.txt"}))
    output = baliza.json("run", path)
    assert [output[key] for key in ("rows", "rows_with_waves", "gaps", "gap_hours")] == [1200, 588, 1, 12]
    assert str(tmp_path) not in registry.read_study(path).model_dump_json()
    (tmp_path / "buoy.txt").write_text(
        "#YY MM DD hh mm WVHT DPD\n#yr mo dy hr mn m sec\n2021 03 01 00 00 99.00 99.00\n"
    )
    assert "buoy.txt: sheet buoy: the record has no waves" in baliza.refusal("run", path)


@pytest.mark.parametrize(
    "text",
    [
        "time,Hs,Tp,dir\n2021-03-13T21:00:00Z,1.5,8,350\n2021-03-14T00:00:00Z,2.25,9,10\n",
        "Boia inventada\n\nData;Hora;Altura (cm);Período de pico (s);Direção "
        "(°)\n14/03/2021;0h;225;9;10\n13/03/2021;21h00;150;8,0;-10\n",
        "Date\tHm0 [m]\tTp [s]\tMWD\n3/13/2021 9:00 PM\t1.5\t8\t350\n3/13/2021 10:30 "
        "PM\tNaN\t-999\t-999\n3/14/2021 12:00 AM\t2.25\t9\t10\n",
        "ano;mês;dia;hora;Hs;Tp;Dir\n2021;3;13;21;1,5;8;350\n2021;mar;13;24;2,25;9;10\n",
        "date time Hs Tp Dp\n20210313 2100 1.5 8 350\n20210314 0 2.25 9 10\n",
        "YY MM DD hh WVHT DPD MWD\n21 03 13 21 1.50 8.00 350\n21 03 14 00 2.25 9.00 10\n",
    ],
)
def test_tables_as_people_write_them(text, tmp_path):
    record = read(tmp_path / "waves.csv", text)
    assert (record.start, record.seconds) == ("2021-03-13T21:00:00", (0, 10_800))
    assert (record.Hs, record.Tp, record.direction) == ((1.5, 2.25), (8, 9), (350, 10))


def test_a_workbook_with_date_and_time_cells(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Date", "Time", "Hs (m)", "Tm (s)"],
        [date(2021, 3, 1), time(3), 1, 6],
        [date(2021, 3, 2), time(0, 30), 2, 7],
    ):
        book.active.append(row)
    book.save(tmp_path / "waves.xlsx")
    record = read(tmp_path / "waves.xlsx")
    assert (record.start, record.seconds, record.Tm) == ("2021-03-01T03:00:00", (0, 77_400), (6, 7))


def test_day_or_month_first_and_which_period_are_questions(tmp_path):
    path = tmp_path / "waves.csv"
    path.write_text("Date;Hs;Period\n01/02/2021 00:00;1;8\n01/02/2021 03:00;2;9\n")
    order, period = read_record(path).problems
    assert isinstance(order, Question)
    assert order.options == (("dmy", "Day first: 2021-02-01"), ("mdy", "Month first: 2021-01-02"))
    assert (order.place, period.key) == ("sheet waves, cell A2", "period")
    record = read(path, order="mdy", period="Tm")
    assert (record.start[:10], record.Tm, record.Tp) == ("2021-01-02", (8, 9), ())


@pytest.mark.parametrize(
    "cell",
    [
        "2019/08/31 14:30", "31.08.2019 14:30:00", "31-ago-19 14h30", "sábado, 31 de agosto de 2019 às 14:30",
        "Sat, August 31st, 2019 2:30 p.m.", "2019-08-31T11:30:00.000-03:00", "31AUG2019 14:30", 201908311430.0,
        "20190831T1430Z", 43708 + 14.5 / 24, 1567261800, datetime(2019, 8, 31, 14, 29, 59, 999_000),
    ],
)  # fmt: skip
def test_dates(cell):
    assert parse_date(cell) == datetime(2019, 8, 31, 14, 30)


@pytest.mark.parametrize(
    "cell", ["", "soon", "31/02/2019", "2019-08", "2019-08-31 25:00", "14:30", 12.5, "1/2/201", "1/2/3/2019"]
)
def test_what_is_no_date(cell):
    assert parse_date(cell) is None


def test_a_date_may_end_in_a_bare_hour():
    assert parse_date("2019-08-31 14") == parse_date("31/08/2019 14") == datetime(2019, 8, 31, 14)


def test_a_refit_screens_by_the_threshold_of_the_life():
    record = examples.wave_record()
    life = refitted(examples.sines(threshold="height", threshold_Hs_m=4), record, Run(seed=1))
    assert life.share_of_states == pytest.approx(np.mean(np.array(record.record.Hs) > 4))


def test_one_order_holds_for_a_whole_column():
    days, problems = read_dates(["01/02/2021", "13/02/2021", "14/02/2021", "02/15/2021"], str, "order")
    assert days[0] == datetime(2021, 2, 1)
    assert [problem.place for problem in problems] == ["3"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Date;Hs;Tp\n2021-03-01;1;8\n2021-03-01;2;8\n", "is the time of day missing"),
        ("Date;Hs;Tp\n2021-03-01;-1;8\n", "cell B2: Wave height must be at least 0"),
        ("Date;Hs;Tp\n2021-03-01;high;8\n", "cell B2: expected a number"),
        ("Hs;Tp\n1;8\n", "no column for Date"),
        ("Date;Hs;Tp\n", "no waves"),
    ],
)
def test_faults_are_named(text, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        read(tmp_path / "waves.csv", text)


def test_a_change_of_time_step_is_no_gap():
    seconds = [*range(0, 30 * 10_800, 10_800), *range(30 * 10_800, 40 * 10_800, 3600)]
    states = WaveData(rows=60, start="2021-03-01", seconds=seconds, Hs=[1] * 60).states()
    assert (len(states.gaps), states.duration.sum()) == (0, 40 * 10_800)


def test_screening_fitting_and_the_life_that_follows(tmp_path):
    study = WaveRecord(record=read(buoys.historical(tmp_path / "b.txt")), stone_weight_kN=22.5, rock_kN_m3=29)
    study = study.replace(threshold="height", threshold_Hs_m=2.5, Hs_law="normal", Tm_law="normal")
    _, heights, periods, _ = np.array([row for row in buoys.waves() if row[1] > 2.5]).T
    result = registry.compute(study)
    ns = heights / ((29 / 10.055 - 1) * (22.5 / 29) ** (1 / 3))
    assert result.damage == pytest.approx(np.sum((0.025 * ns**5) ** 4 * 3600 / (periods / 1.2)) ** 0.25)
    life = life_of(study, result)
    assert (life.share_of_states, life.state_hours) == pytest.approx((len(heights) / 588, 1))
    assert (life.variables.Hs.mean, life.variables.Tm.mean) == pytest.approx((heights.mean(), periods.mean() / 1.2))
    assert life.origin.largest_Hs_m == heights.max()


def test_states_outside_the_table_are_counted_and_not_extrapolated(tmp_path):
    table = Transfer(periods_s=(1, 30), directions_deg=(270, 290), coefficients=((1.5, 1.5), (1.5, 1.5)))
    study = WaveRecord(record=read(buoys.historical(tmp_path / "b.txt")), stone_weight_kN=20, transfer=table)
    study = study.replace(threshold="height", threshold_Hs_m=3.01)
    inside = [height for _, height, _, direction in buoys.waves() if direction <= 290]
    result, damaging = registry.compute(study), sum(height > 2 for height in inside)
    assert (result.outside_table, result.damaging_states) == (588 - len(inside), damaging)
    assert result.share_of_states == pytest.approx(damaging / len(inside))
    assert registry.compute(study.replace(outside_table="harmless")).share_of_states == pytest.approx(damaging / 588)
    sheltered = study.replace(transfer=examples.sines_transfer())
    with pytest.raises(InputError, match="No sea state in this record damages the armour"):
        life_of(sheltered, registry.compute(sheltered))


def test_a_transfer_table_through_north(tmp_path):
    path = tmp_path / "k.csv"
    path.write_text("Coeficientes\nT (s);340°;0°;20°\n5;0,2;0,4;0,6\n15;0,4;0,6;1,2\n", encoding="utf-8")
    table = read_transfer(path).checked(path)
    assert table.at(np.array([10, 5, 10]), np.array([350, 10, 180])) == pytest.approx([0.4, 0.5, np.nan], nan_ok=True)
    path.write_text("T;10;20\n5;1;1\n15;1;-1\n")
    assert "cell C3: must be from 0 to 10" in str(read_transfer(path).problems[0])
