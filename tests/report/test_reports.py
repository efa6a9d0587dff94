import openpyxl
import pytest
from pypdf import PdfReader

from baliza import __version__
from baliza.pipeline import editing
from baliza.store import file
from baliza.store.project import Project
from tests.pipeline.cases import ORDER, published
from tests.reference import ROOT, WORKBOOK

pytestmark = pytest.mark.usefixtures("qapp")


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def saved(tmp_path, *studies):
    project = Project()
    for study in studies:
        project.add(study)
    return file.save(project, tmp_path / "case.baliza").path


def test_the_pdf_leads_with_the_conclusion(baliza, tmp_path):
    assert baliza("report", saved(tmp_path, published()), "-o", tmp_path / "a.pdf")[0] == 0
    text, pages = pdf_text(tmp_path / "a.pdf"), PdfReader(tmp_path / "a.pdf").pages
    wanted = ["S2 (Área Residencial 1) is the riskiest", "57 of the 80", "1.1768e-04", "Medeiros (2015)", "P0 (Pa)"]
    assert [text.index(part) for part in wanted] == sorted(text.index(part) for part in wanted)
    assert f"Baliza {__version__}" in text
    assert f"Page 1 of {len(pages)}" in text
    assert sum(len(page.images) for page in pages) >= 3


def test_the_workbook_has_real_numbers(baliza, tmp_path):
    assert baliza("--lang", "pt", "report", WORKBOOK, "-o", tmp_path / "a.xlsx")[0] == 0
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames[:2] == ["Resumo", "1 Ordenação"]
    assert [cell.value for cell in book["1 Ordenação"]["B"][1:]] == ORDER
    assert book["1 Ordenação"]["D2"].value == pytest.approx(1.17683413e-04, rel=1e-6)


def test_names_stay_text(baliza, tmp_path):
    names = [("sections", "id", 1, "=1+1"), ("sections", "description", 1, "<b>Ponte</b>")]
    path = saved(tmp_path, editing.set_cells(published(), names).replace(name="<h1>A & B", notes="=cmd"))
    for ending in ("pdf", "xlsx"):
        assert baliza("report", path, "-o", tmp_path / f"a.{ending}")[0] == 0
    assert "=1+1 (<b>Ponte</b>) is the riskiest" in pdf_text(tmp_path / "a.pdf")
    assert "<h1>A & B" in pdf_text(tmp_path / "a.pdf")
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx") for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}


def test_outdated_results_are_computed_or_marked(baliza, tmp_path):
    project, _ = file.load(ROOT / "sample_projects" / "pipeline.baliza")
    [(key, study)] = project.contents.studies.items()
    project.contents = project.contents.with_study(key, editing.remove(study, "sections", [1]))
    project.add(editing.blank().replace(name="Unfinished"))
    code, _, warnings = baliza("report", file.save(project, tmp_path / "a.baliza").path, "-o", tmp_path / "a.pdf")
    assert (code, "Unfinished: section S1, L: a value is required" in warnings) == (0, True)
    text = pdf_text(tmp_path / "a.pdf")
    for expected in ("S1 (Área Comercial) is the riskiest", "Out of date", "Seed: ", "This study has no result"):
        assert expected in text


def test_bad_destinations(baliza, tmp_path):
    assert "must end in" in baliza.refusal("report", WORKBOOK, "-o", tmp_path / "a.doc")
    assert "no such file or folder" in baliza.refusal("report", WORKBOOK, "-o", tmp_path / "none" / "a.xlsx")
    (tmp_path / "own.xlsx").write_bytes(WORKBOOK.read_bytes())
    assert "the input file" in baliza.refusal("report", tmp_path / "own.xlsx", "-o", tmp_path / "own.xlsx")


def test_from_the_window(user, tmp_path):
    user.open(WORKBOOK)
    user.files.append(tmp_path / "one.pdf")
    user.menu("Report on this study…")
    assert "S2 (Área Residencial 1) is the riskiest" in pdf_text(tmp_path / "one.pdf")
    user.new_study("pipeline")
    user.files.append(tmp_path / "all.xlsx")
    user.menu("Report on the whole project…")
    summary = openpyxl.load_workbook(tmp_path / "all.xlsx")["Summary"]
    assert [row[0] for row in summary.values if row[1] == "Conclusion"] == ["krym2012", "Pipeline"]
