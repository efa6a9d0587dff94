"""Check an installed Baliza from outside: python installer/check.py PROGRAM [WINDOW_PROGRAM]

It ranks the sample, reports on every sample project, and starts the window, which needs a display.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

_WINDOW_SECONDS = 20


def check(program: str, window_program: str, folder: Path) -> None:
    def baliza(*arguments: str | Path) -> str:
        return subprocess.run(
            [program, *map(str, arguments)], check=True, stdout=subprocess.PIPE, encoding="utf-8", errors="replace"
        ).stdout

    baliza("samples", folder)
    order = [section["id"] for section in json.loads(baliza("rank", folder / "krym2012.xlsx", "--json"))["sections"]]
    if order != ["S2", "S1", "S4", "S7", "S8", "S3", "S5", "S6"]:
        sys.exit(f"The sample was ranked {order}.")
    if "Perda esperada" not in baliza("--lang", "pt", "rank", folder / "krym2012.xlsx"):
        sys.exit("The Portuguese catalogue is missing.")
    baliza("robustness", folder / "krym2012.xlsx", "--pattern", "1", "--trials", "1000")
    baliza("import", folder / "krym2012.xlsx", "-o", folder / "new.baliza")
    for project in sorted(folder.glob("*.baliza")):
        for ending in (".pdf", ".xlsx"):
            baliza("report", project, "-o", folder / f"report-{project.stem}{ending}")
    with subprocess.Popen([window_program, str(folder / "new.baliza")]) as window:
        try:
            sys.exit(f"The window closed by itself, with code {window.wait(_WINDOW_SECONDS)}.")
        except subprocess.TimeoutExpired:
            window.kill()
    if (log := folder / "home" / "baliza.log").exists():
        sys.exit(log.read_text(encoding="utf-8"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ["BALIZA_HOME"] = str(Path(scratch, "home"))
        check(sys.argv[1], sys.argv[-1], Path(scratch))
    print("The installed program works.")
