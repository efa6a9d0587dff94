"""Build the installer of this platform into dist/: a .deb on Linux, a set-up program on Windows.

Run it with the Python of an environment that has `pip install ".[installer]"`. See docs/installing.md.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from bootstrap import FONT, OFFSCREEN, ON_SCREEN
from notices import third_party_notices

from baliza import __version__

ROOT = Path(__file__).resolve().parents[1]
HERE, BUILD, DIST = ROOT / "installer", ROOT / "build", ROOT / "dist"
BUNDLE = DIST / "baliza"
ICON = ROOT / "resources" / "baliza.svg"
# Linked by Qt's platform plugin or by the bundled Python, beside what bootstrap.py lists.
OTHER_PACKAGES = [
    "libstdc++6",
    "zlib1g",
    "libzstd1",
    "libx11-xcb1",
    "libxcb-randr0",
    "libxcb-render0",
    "libxcb-shm0",
    "libxcb-sync1",
    "libxcb-xfixes0",
    "libxcb-xkb1",
]


def call(*command: str | Path) -> None:
    subprocess.run([str(part) for part in command], check=True, cwd=ROOT)


def windows_icon() -> Path:
    from PySide6.QtGui import QImageReader

    reader, target = QImageReader(str(ICON)), BUILD / "baliza.ico"
    reader.setScaledSize(reader.size() * 4)
    BUILD.mkdir(exist_ok=True)
    if not reader.read().save(str(target)):
        sys.exit(f"Could not write {target}.")
    return target


def bundle() -> None:
    if sys.platform == "win32":
        os.environ["BALIZA_ICON"] = str(windows_icon())
    call(
        sys.executable,
        "-m",
        "PyInstaller",
        "--noconfirm",
        "--log-level=WARN",
        "--distpath",
        DIST,
        "--workpath",
        BUILD,
        HERE / "baliza.spec",
    )
    (BUNDLE / "THIRD-PARTY-NOTICES.txt").write_text(third_party_notices(BUNDLE), encoding="utf-8")


def debian_package() -> Path:
    tree = BUILD / "deb"
    shutil.rmtree(tree, ignore_errors=True)
    shutil.copytree(BUNDLE, tree / "opt" / "baliza", symlinks=True)
    for source, place in (
        (HERE / "linux" / "baliza.desktop", "applications/baliza.desktop"),
        (HERE / "linux" / "baliza.xml", "mime/packages/baliza.xml"),
        (ICON, "icons/hicolor/scalable/apps/baliza.svg"),
        (ICON, "icons/hicolor/scalable/mimetypes/application-x-baliza.svg"),
        (BUNDLE / "THIRD-PARTY-NOTICES.txt", "doc/baliza/copyright"),
    ):
        target = tree / "usr" / "share" / place
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    (tree / "usr" / "bin").mkdir()
    (tree / "usr" / "bin" / "baliza").symlink_to("/opt/baliza/baliza")
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    libc = os.confstr("CS_GNU_LIBC_VERSION") or ""
    control = {
        "Package": "baliza",
        "Version": __version__,
        "Architecture": architecture,
        "Maintainer": "Baliza maintainers",
        "Section": "science",
        "Priority": "optional",
        "Installed-Size": sum(path.lstat().st_size for path in tree.rglob("*")) // 1024,
        "Depends": ", ".join(
            [f"libc6 (>= {libc.split()[-1]})", *(row[1] for row in (*OFFSCREEN, *ON_SCREEN, FONT)), *OTHER_PACKAGES]
        ),
        "Recommends": "shared-mime-info, desktop-file-utils, hicolor-icon-theme",
        "Description": "Decision support for engineering risk\n"
        " Pipelines, silos, coastal structures, water and any limit state.",
    }
    (tree / "DEBIAN").mkdir(mode=0o755)
    (tree / "DEBIAN" / "control").write_text("".join(f"{key}: {value}\n" for key, value in control.items()))
    package = DIST / f"baliza_{__version__}_{architecture}.deb"
    call("dpkg-deb", "--root-owner-group", "-Zxz", "-z3", "--build", tree, package)
    return package


def windows_setup(folder: Path = BUNDLE) -> Path:
    """makensis also runs on Linux, where it checks the script."""
    setup = DIST / f"baliza-{__version__}-setup.exe"
    compiler = shutil.which("makensis") or r"C:\Program Files (x86)\NSIS\makensis.exe"
    values = {"VERSION": __version__, "BUNDLE": folder, "OUTPUT": setup, "ICON": windows_icon()}
    call(
        compiler,
        "-WX",
        "-V2",
        "-INPUTCHARSET",
        "UTF8",
        *(f"-D{name}={value}" for name, value in values.items()),
        HERE / "windows" / "baliza.nsi",
    )
    return setup


if __name__ == "__main__":
    bundle()
    print(windows_setup() if sys.platform == "win32" else debian_package())
