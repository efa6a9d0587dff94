import errno
import random
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest
import sqlalchemy as sa

from baliza import registry
from baliza.core.errors import InputError
from baliza.core.i18n import msg
from baliza.pipeline import editing
from baliza.pipeline.workbook import read_workbook, write_pipeline
from baliza.store import file, migrations
from baliza.store.project import Contents, Project
from tests.pipeline.cases import ORDER, published, random_pipeline
from tests.reference import WORKBOOK


@pytest.fixture
def project():
    project = Project(Contents(currency="R$", notes="Reunião de março"))
    project.keep(project.add(published()), "main", published(), registry.compute(published()))
    project.record(msg("Add “{name}”", name="krym2012"))
    return project


@pytest.fixture
def path(project, tmp_path):
    return file.save(project, tmp_path / "case.baliza").path


def sql(path, *statements):
    with closing(sqlite3.connect(path)) as database, database:
        return [database.execute(statement).fetchall() for statement in statements][-1]


@pytest.mark.parametrize(
    "name", ["simples", "Seções nº 2", "a#b%20c", "what?mode=ro"][: 3 if sys.platform == "win32" else 4]
)
def test_everything_comes_back(project, tmp_path, name):
    path = file.save(project, tmp_path / f"{name}.baliza").path
    again, _ = file.load(path)
    [key] = project.contents.studies
    assert (again.contents, again.log) == (project.contents, project.log)
    assert again.current_result(key).model_dump_json() == project.current_result(key).model_dump_json()
    assert list(tmp_path.iterdir()) == [path]
    assert sql(path, "PRAGMA user_version") == [(1,)]


def test_an_outdated_result_keeps_its_own_inputs(project, tmp_path):
    [key] = project.contents.studies
    project.contents = project.contents.with_study(key, editing.remove(published(), "sections", [0]))
    again, _ = file.load(file.save(project, tmp_path / "a.baliza").path)
    assert again.current_result(key) is None
    assert again.basis(key) == published()


@pytest.mark.parametrize(
    ("damage", "expected"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes().replace(b"2900.0", b"2901.0")), "damaged"),
        (lambda path: path.write_bytes(b""), "not a Baliza project"),
        (lambda path: sql(path, "CREATE VIEW spin AS SELECT 1"), "damaged"),
        (lambda path: sql(path, "DROP TABLE log"), "damaged"),
        (lambda path: sql(path, "PRAGMA user_version = 99"), "format 99"),
        (lambda path: (path.unlink(), sql(path, "CREATE TABLE other (x)")), "another program"),
    ],
)
def test_a_bad_file_is_refused_and_left_alone(baliza, path, damage, expected):
    damage(path)
    before = path.read_bytes()
    assert expected in baliza.refusal("rank", path)
    assert expected in baliza.refusal("import", WORKBOOK, "-o", path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_no_flipped_byte_changes_the_contents_unnoticed(project, path):
    rng, data, refused = random.Random(2), path.read_bytes(), 0
    for _ in range(80):
        place = rng.randrange(len(data))
        path.write_bytes(data[:place] + bytes([data[place] ^ rng.randrange(1, 256)]) + data[place + 1 :])
        try:
            assert file.load(path)[0].contents == project.contents
        except InputError:
            refused += 1
    assert refused > 5


def test_a_colleagues_save_is_not_overwritten(path):
    mine, origin = file.load(path)
    file.save(Project(Contents(notes="theirs")), path)
    with pytest.raises(file.ChangedOnDisk):
        file.save(mine, path, origin)
    assert file.load(path)[0].contents.notes == "theirs"


def test_a_full_disk_leaves_the_old_file(project, path, monkeypatch):
    before, write = path.read_bytes(), Path.write_bytes

    def half(self, data):
        write(self, data[: len(data) // 2])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", half)
    with pytest.raises(InputError, match="No space left"):
        file.save(Project(), path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


SAVE_FOR_EVER = """
import sys, itertools
from pathlib import Path
from baliza.store import database, file
from baliza.store.project import Contents, Project
versions = [database.encode(Project(Contents(notes=letter * 3_000_000))) for letter in "ab"]
database.encode = lambda project: project  # so that the time is spent on the disk, where a kill can do harm
for count in itertools.count():
    file.save(versions[count % 2], Path(sys.argv[1]))
    if not count:
        print(flush=True)
"""


def test_a_kill_during_a_save_leaves_a_whole_file(tmp_path):
    rng, path = random.Random(3), tmp_path / "a.baliza"
    for _ in range(6):
        with subprocess.Popen([sys.executable, "-c", SAVE_FOR_EVER, path], stdout=subprocess.PIPE) as saver:
            assert saver.stdout.readline()
            time.sleep(rng.uniform(0, 0.05))
            saver.kill()
        assert file.load(path)[0].contents.notes in ("a" * 3_000_000, "b" * 3_000_000)


def test_an_older_format_is_migrated_in_memory_and_backed_up_on_saving(project, path, monkeypatch):
    def add_a_table(op):
        op.create_table("later", sa.Column("key", sa.Text, primary_key=True))

    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, add_a_table])
    old = path.read_bytes()
    again, origin = file.load(path)
    assert again.contents == project.contents
    assert path.read_bytes() == old
    file.save(again, path, origin)
    assert sql(path, "SELECT * FROM later", "PRAGMA user_version") == [(2,)]
    assert path.with_name("case.format-1.baliza").read_bytes() == old


@pytest.mark.parametrize("seed", range(8))
def test_workbook_to_project_to_workbook(baliza, tmp_path, seed):
    rng = random.Random(seed)
    pipeline = random_pipeline(seed, rng.randint(1, 9), rng.randint(3, 5))
    odd = rng.sample(["=1+1", "<b>Ponte</b>", "007", "Válvula", "1,5", "km 3 (norte)", "Normal", "a-1", "a1"], 3)
    edits = [("scenarios", "id", row, name) for row, name in enumerate(odd)] + [
        ("sections", "id", 0, odd[0]),
        ("pairs", "omega", 1, None),
    ]
    people = [
        pipeline.decision_maker.replace(name="A"),
        {"name": "B"},
        random_pipeline(seed + 50).decision_maker.replace(name="C"),
    ]
    pipeline = editing.set_cells(pipeline, edits).replace(
        decision_makers=people, active=2, constants={"t": 20.5}, as_published=seed % 2, notes="a\nb"
    )
    write_pipeline(tmp_path / "in.xlsx", pipeline)
    language = ["--lang", "en" if seed < 4 else "pt"]
    assert baliza(*language, "import", tmp_path / "in.xlsx", "-o", tmp_path / "a.baliza")[0] == 0
    assert baliza(*language, "export", tmp_path / "a.baliza", "-o", tmp_path / "out.xlsx")[0] == 0
    assert read_workbook(tmp_path / "out.xlsx").pipeline == pipeline


def test_import_adds_and_a_failed_import_changes_nothing(baliza, path, tmp_path):
    assert [section["id"] for section in baliza.json("rank", path)["sections"]] == ORDER
    assert any("0.9999" in warning for warning in baliza.json("rank", path)["warnings"])  # from reading the workbook
    before = path.read_bytes()
    assert "missing.xlsx: no such file" in baliza.refusal("import", WORKBOOK, tmp_path / "missing.xlsx", "-o", path)
    assert path.read_bytes() == before
    assert baliza("import", WORKBOOK, "-o", path)[0] == 0
    assert "--study NAME; it holds “krym2012” and “krym2012 (2)”" in baliza.refusal("rank", path)
    assert baliza.json("rank", path, "--study", "krym2012 (2)")["sections"][0]["id"] == "S2"
