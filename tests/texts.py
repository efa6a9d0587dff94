"""Find the text that is marked for translation. `python -m tests.texts [PATH...]` lists what has no Portuguese yet."""

import ast
import json
import sys
from pathlib import Path

from baliza.core.i18n import catalogue
from baliza.store import file

ROOT = Path(__file__).resolve().parents[1]


def _constants(node):
    if isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value:
        yield node.value
    elif isinstance(node, ast.IfExp):
        yield from _constants(node.body)
        yield from _constants(node.orelse)
    elif isinstance(node, ast.Dict):
        for value in node.values:
            yield from _constants(value)


def marked_in(path):
    if path.suffix == ".baliza":
        for study in file.load(path)[0].contents.studies.values():
            yield from filter(None, (study.name, study.notes))
        return
    if path.suffix == ".json":
        for entry in json.loads(path.read_text(encoding="utf-8")):
            yield from (entry["title"], entry["description"])
        return
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        name = getattr(getattr(node, "func", None), "id", "")
        if name in ("tr", "msg", "mark") and node.args:
            yield from _constants(node.args[0])
        elif name == "Spec":
            texts = [argument for place, argument in enumerate(node.args) if place in (0, 3)]
            texts += [
                word.value for word in node.keywords if word.arg in ("label", "help", "blank", "group", "choices")
            ]
            for text in texts:
                yield from _constants(text)


def marked(*places):
    places = places or (ROOT / "app", ROOT / "resources" / "samples", ROOT / "sample_projects")
    paths = [path for place in map(Path, places) for path in ([place] if place.is_file() else sorted(place.rglob("*")))]
    return list(
        dict.fromkeys(text for path in paths if path.suffix in (".py", ".json", ".baliza") for text in marked_in(path))
    )


if __name__ == "__main__":
    print(
        json.dumps(
            [text for text in marked(*sys.argv[1:]) if text not in catalogue("pt")], ensure_ascii=False, indent=0
        )
    )
