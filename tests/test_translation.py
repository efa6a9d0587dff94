import ast
import json
import re
from collections import Counter

from baliza.core.i18n import catalogue
from tests.reference import ROOT, WORKBOOK
from tests.texts import marked


def places(text):
    return sorted(re.findall(r"\{[^}]*\}", text))


def test_every_marked_text_has_portuguese():
    assert [text for text in marked() if not catalogue("pt").get(text)] == []


def test_translations_keep_their_places():
    assert [text for text, translation in catalogue("pt").items() if places(text) != places(translation)] == []


def test_a_text_is_translated_once():
    files = (ROOT / "resources" / "i18n" / "pt").glob("*.json")
    counts = Counter(text for path in files for text in json.loads(path.read_text(encoding="utf-8")))
    assert [text for text, count in counts.items() if count > 1] == []


SHOWS_TEXT = {
    "label",
    "button",
    "menu_button",
    "tip",
    "Axis",
    "Column",
    "Table",
    "Chart",
    "Presentation",
    "facts",
    "QLabel",
    "QCheckBox",
    "QPushButton",
    "setText",
    "setToolTip",
    "setWindowTitle",
    "setPlaceholderText",
    "addAction",
    "set_text",
    "show_message",
}


def test_no_words_bypass_translation():
    found = []
    for path in set((ROOT / "app").rglob("*.py")) - {ROOT / "app/baliza/store/migrations.py"}:  # its Columns are SQL's
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if not (isinstance(node, ast.Call) and node.args):
                continue
            name, first = getattr(node.func, "id", getattr(node.func, "attr", "")), node.args[0]
            parts = first.values if isinstance(first, ast.JoinedStr) else [first]
            words = re.findall(
                r"\b[A-Za-z][a-z]{3,}\b", " ".join(str(p.value) for p in parts if isinstance(p, ast.Constant))
            )
            if (name in SHOWS_TEXT and set(words) - {"Baliza"}) or (
                name in ("tr", "msg", "mark") and isinstance(first, ast.JoinedStr)
            ):
                found.append(f"{path.name}:{node.lineno}")
    assert found == []


def test_the_command_line_follows_the_system_and_the_flag(baliza, monkeypatch):
    english = baliza.json("rank", WORKBOOK)
    monkeypatch.setenv("LC_ALL", "pt_BR.UTF-8")
    _, out, err = baliza("rank", WORKBOOK)
    assert "Perda esperada" in out
    assert "1,1768e-04" in out
    assert "(82.000.000)" in err
    assert baliza.json("rank", WORKBOOK)["sections"] == english["sections"]
    assert "Expected loss" in baliza("rank", WORKBOOK, "--lang", "en")[1]


def test_help_and_usage_errors_are_in_portuguese(baliza):
    text = (
        baliza("--lang", "pt", "rank", "--help")[1]
        + baliza.refusal("--lang", "pt", "rank")
        + baliza.refusal("--lang", "pt", "run", "a", "--seed", "x")
    )
    assert not re.search("usage|options|positional|show this|required|invalid|error", text)
