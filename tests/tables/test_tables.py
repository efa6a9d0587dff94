import openpyxl
import pytest

from baliza.core.display import Column, Table
from baliza.core.fields import Spec
from baliza.tables.columns import read_columns
from baliza.tables.write import write_table

SPECS = {"z": Spec("Distance", "m", "z", ge=0), "p": Spec("Operating pressure", "kPa", "p")}


def read(tmp_path, text, specs=SPECS, **answers):
    (tmp_path / "a.txt").write_text(text, encoding="utf-8", newline="")
    return read_columns(tmp_path / "a.txt", specs, answers)


@pytest.mark.parametrize(
    "text",
    [
        "z,p\n0.5,1200\n1.125,3\n",
        "z;p\r\n0,5;1.200\r\n1,125;3\r\n",
        'sep=,\nz,p\n"0,5",1200\n"1,125",3',
        "Ensaio 4\n\nz (m)   p [kPa]\n0,5   1200\n1,125 3\n",
        "Distância (mm)\tPressão de operação (MPa)\n500\t1,2\n1125\t0,003\n",
        "z_m,p_Pa\n0.5,1.2e6\n1.125,3000\n",
        "z|p\n50 cm|12 bar\n1.1250|3\n",
    ],
)
def test_text_tables(tmp_path, text):
    assert read(tmp_path, text).value == {"z": [0.5, 1.125], "p": [1200, 3]}


def test_one_column_of_decimal_commas(tmp_path):
    specs = {"z": SPECS["z"]}
    assert read(tmp_path, "z\n10,2\n11\n", specs).value == {"z": [10.2, 11]}
    [question] = read(tmp_path, "10,2\n11,5\n", specs).problems
    assert question.key == "separator"


def test_a_row_with_too_many_cells_is_named(tmp_path):
    assert "row 3" in str(read(tmp_path, "z,p\n1,2\n1,5,3\n4,5\n").problems[0])


def test_a_row_of_totals_is_no_data(tmp_path):
    imported = read(tmp_path, "ponto;z;p\nA;1;2\nB;3;4\nTotal;4;6\n")
    assert imported.value == {"z": [1, 3], "p": [2, 4]}
    assert "row 4" in str(imported.warnings[0])


def test_a_stray_byte_does_not_turn_utf8_into_windows_1252(tmp_path):
    (tmp_path / "a.csv").write_bytes("z;p;descrição\n1;2;".encode() + b"\xe9\n")
    assert "line 2" in str(read_columns(tmp_path / "a.csv", SPECS).problems[0])


def test_every_fault_has_its_cell(tmp_path):
    assert [str(problem) for problem in read(tmp_path, "z;p\n-1;x\n;2\n").problems] == [
        "sheet a, cell A2: Distance must be at least 0; found -1 m",
        "sheet a, cell A3: a value is required",
        "sheet a, cell B2: expected a number, found “x”",
    ]


def test_written_text_stays_text(tmp_path):
    names = ["=1+1", "+55 11", "-x", "@A1", "#N/A", "007"]
    table = Table("=a/b", [Column("Name"), Column("z", "m")], [(name, 0.1 + 0.2) for name in names])
    write_table(tmp_path / "a.xlsx", table)
    write_table(tmp_path / "a.csv", table)
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx").active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(name, "s") for name in names]
    assert sheet["B2"].value == 0.1 + 0.2
    assert (tmp_path / "a.csv").read_text(encoding="utf-8-sig").splitlines()[1] == "'=1+1,0.3"
    for file in ("a.xlsx", "a.csv"):
        assert read_columns(tmp_path / file, {"name": Spec("Name")}, texts=["name"]).value == {"name": names}
