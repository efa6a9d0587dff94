import argparse
import importlib
import os
import pkgutil
import sys
import tempfile
from pathlib import Path


def capture(folder, areas, scratch):
    from tests.driver import Driver

    for area in areas:
        with Driver(scratch) as user:
            for screen in importlib.import_module(f"tests.screenshots.{area}").screens(user):
                name, widget = screen if isinstance(screen, tuple) else (screen, user.window)
                user.settle(widget)
                for _ in range(2):  # an axis learns its width by being painted
                    widget.grab()
                    user.settle(widget)
                path = folder / f"{area}-{name}.png"
                widget.grab().save(str(path))
                yield path


def all_areas():
    return [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]) if module.name != "__main__"]


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.screenshots")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", choices=all_areas(), default=all_areas())
    parser.add_argument("--theme", choices=("light", "dark"), default="light")
    parser.add_argument("--lang", choices=("en", "pt"), default="en")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtWidgets import QApplication

    from baliza.gui import application, settings

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ["BALIZA_HOME"] = scratch
        settings.put("theme", options.theme)
        application.prepare(QApplication([]))
        for area in options.only:
            application.use_language(options.lang)
            for path in capture(options.folder, [area], Path(scratch)):
                print(path)


if __name__ == "__main__":
    main()
