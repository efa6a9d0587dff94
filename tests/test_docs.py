import re
import shlex
import shutil

import pytest

import baliza as package
from baliza.gui.help import PAGES
from tests.reference import ROOT

FILES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCKS = [
    pytest.param(language, code, id=f"{path.stem}-{index}")
    for path in FILES
    for index, (language, code) in enumerate(
        re.findall(r"^```(sh|python)\n(.*?)^```", path.read_text(encoding="utf-8"), re.M | re.S)
    )
]


@pytest.mark.parametrize(("language", "code"), BLOCKS)
def test_the_examples_run(baliza, qapp, tmp_path, monkeypatch, language, code):
    shutil.copytree(ROOT / "sample_projects", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    if language == "python":
        exec(compile(code, "example", "exec"), {"__name__": "__main__"})
        return
    for line in filter(str.strip, code.replace("\\\n", " ").splitlines()):
        program, *arguments = shlex.split(line, comments=True)
        exit_code, _, errors = baliza(*arguments)
        assert (program, exit_code) == ("baliza", 0), errors


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", path.read_text(encoding="utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


def test_the_manual_lists_every_page():
    assert sorted(PAGES) == sorted(path.stem for path in FILES[1:])
    assert [page for page in PAGES if f"docs/{page}.md" not in FILES[0].read_text(encoding="utf-8")] == []


def test_the_public_api_is_the_documented_one():
    page = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8").partition("## Python")[2]
    assert sorted(re.findall(r"^\| `(\w+)", page, re.M)) == sorted(package.__all__)
    assert all(callable(getattr(package, name)) for name in package.__all__)
