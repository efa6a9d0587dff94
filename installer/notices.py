"""The licences of everything that the bundle carries, gathered from the build environment."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
_QT = """Baliza uses Qt and PySide6 under the GNU Lesser General Public License, version 3. They are separate
libraries in _internal/PySide6, which you may replace with your own builds. Their source, with the notices of the code
that Qt itself includes, is at https://download.qt.io/official_releases/."""


def _distributions(name: str, found: dict[str, metadata.Distribution]) -> dict[str, metadata.Distribution]:
    for requirement in map(Requirement, metadata.requires(name) or []):
        if not requirement.marker or requirement.marker.evaluate({"extra": ""}):
            distribution = metadata.distribution(requirement.name)
            if distribution.name not in found:
                found[distribution.name] = distribution
                _distributions(requirement.name, found)
    return found


def _python_packages() -> Iterator[tuple[str, str]]:
    found = _distributions("baliza", {"pyinstaller": metadata.distribution("pyinstaller")})  # its launcher is bundled
    for name, distribution in sorted(found.items(), key=lambda item: item[0].lower()):
        files = [
            file for file in distribution.files or [] if ".dist-info" in str(file) and _LICENCE_FILE.search(str(file))
        ]
        texts = [Path(str(file.locate())).read_text(encoding="utf-8", errors="replace") for file in files]
        stated = [
            text for key in ("License-Expression", "License") for text in distribution.metadata.get_all(key) or []
        ]
        yield (
            f"{name} {distribution.version}",
            "\n\n".join([text for text in stated if len(text) < 200 or not texts] + texts),
        )


def _system_libraries(bundle: Path) -> Iterator[tuple[str, str]]:
    packages = set()
    for library in bundle.glob("_internal/lib*.so*") if shutil.which("dpkg") else ():
        owners = subprocess.run(["dpkg", "-S", f"*/{library.name}"], capture_output=True, text=True).stdout
        packages.update(re.findall(r"^([^:\s]+):", owners, re.MULTILINE)[:1] if not library.is_symlink() else [])
    for package in sorted(packages):
        yield package, Path("/usr/share/doc", package, "copyright").read_text(encoding="utf-8", errors="replace")


def third_party_notices(bundle: Path) -> str:
    places = Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")
    python = next(path for path in places if path.exists()).read_text(encoding="utf-8")
    gnu = [
        (path.stem, path.read_text(encoding="utf-8"))
        for path in sorted((Path(__file__).parent / "licences").glob("*.txt"))
    ]
    parts = [("Qt", _QT), *gnu, ("Python", python), *_python_packages(), *_system_libraries(bundle)]
    return "".join(f"{'=' * 79}\n{title}\n{'=' * 79}\n{text.strip()}\n\n" for title, text in parts)
