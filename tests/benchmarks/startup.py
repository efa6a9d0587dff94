"""Time to a visible window, over the time to import PySide6 and pyqtgraph: python -m tests.benchmarks.startup"""

import os
import subprocess
import sys
import tempfile

from tests.benchmarks.timing import best_times, machine, report
from tests.reference import WORKBOOK

IMPORTS = "import os, PySide6.QtWidgets, pyqtgraph; os._exit(0)"
UNTIL_PAINTED = """
import os, sys
from baliza.gui import {module} as module
module.{widget}.paintEvent = lambda self, event: os._exit(0)
from baliza.cli import main
main(sys.argv[1:])
"""


def main():
    with tempfile.TemporaryDirectory() as home:
        environment = (
            os.environ | {"BALIZA_HOME": home} | ({} if os.environ.get("DISPLAY") else {"QT_QPA_PLATFORM": "offscreen"})
        )

        def process(code, *arguments):
            return lambda: subprocess.run([sys.executable, "-c", code, *arguments], env=environment, check=True)

        window = UNTIL_PAINTED.format(module="window", widget="MainWindow")
        imports, empty, with_file = best_times(process(IMPORTS), process(window), process(window, str(WORKBOOK)))
    machine()
    report("window", empty, imports, "at most 2")
    report("window, opening the sample", with_file, imports, "at most 2")


if __name__ == "__main__":
    main()
