"""Set Baliza up in a new clone, with nothing but Python 3.11 or later.

python installer/bootstrap.py run [ARGUMENTS]     the window on the published case; with no display, its ranking
python installer/bootstrap.py test [ARGUMENTS]    all tests, offscreen; the arguments go to pytest
"""

import ctypes
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = ROOT / "installer" / "constraints.txt"

# What Qt loads on Linux: library, Debian package, Fedora package.
OFFSCREEN = [
    ("libGL.so.1", "libgl1", "mesa-libGL"),
    ("libEGL.so.1", "libegl1", "mesa-libEGL"),
    ("libglib-2.0.so.0", "libglib2.0-0", "glib2"),
    ("libdbus-1.so.3", "libdbus-1-3", "dbus-libs"),
    ("libfontconfig.so.1", "libfontconfig1", "fontconfig"),
    ("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon"),
]
ON_SCREEN = [
    ("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor"),
    ("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm"),
    ("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms"),
    ("libxcb-shape.so.0", "libxcb-shape0", "libxcb"),
    ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"),
]
FONT = ("a font", "fonts-dejavu-core", "dejavu-sans-fonts")


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def succeeds(command: list[str], **environment: str) -> bool:
    return subprocess.call(command, cwd=ROOT, stdout=sys.stderr, env=os.environ | environment) == 0


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_packages(needed: list[tuple[str, str, str]]) -> None:
    """As root, or through a sudo that needs no password. Otherwise stop, with the line to run."""
    if shutil.which("apt-get"):
        commands = [
            ["apt-get", "update"],
            ["apt-get", "install", "-y", "--no-install-recommends", *(row[1] for row in needed)],
        ]
    elif shutil.which("dnf"):
        commands = [["dnf", "install", "-y", *(row[2] for row in needed)]]
    else:
        sys.exit("Install the packages that provide these, then try again: " + ", ".join(row[0] for row in needed))
    prefix = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if not prefix or (shutil.which("sudo") and subprocess.run([*prefix, "true"], capture_output=True).returncode == 0):
        outcomes = [succeeds([*prefix, *command], DEBIAN_FRONTEND="noninteractive") for command in commands]
        if outcomes[-1]:
            return
    line = " && ".join(shlex.join(["sudo", *command]) for command in commands)
    sys.exit(f"Some system packages are missing. Run this, then try again:\n\n    {line}\n")


def ensure_system_libraries(libraries: list[tuple[str, str, str]]) -> None:
    if sys.platform == "linux":
        needed = [row for row in libraries if not loads(row[0])]
        if not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
            needed.append(FONT)
        if needed:
            install_packages(needed)


def ensure_environment(extras: str) -> None:
    """Make .venv, and install into it again whenever the requirements have changed."""
    stamp = VENV / f"installed{extras.strip('[]')}.stamp"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + bytes(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    if not (
        PYTHON.exists() and subprocess.run([str(PYTHON), "-m", "pip", "--version"], capture_output=True).returncode == 0
    ):
        create = [sys.executable, "-m", "venv", "--clear", str(VENV)]
        if not succeeds(create):
            if sys.platform == "linux":  # Debian ships Python without venv's pip
                install_packages([("Python's venv module", "python3-venv", "python3-pip")])
            if not succeeds(create):
                sys.exit(f"Could not make the environment in {VENV}.")
    say("Installing Baliza's libraries. The first time takes a minute or two.")
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", f".{extras}"]
    if not succeeds([*install, "--constraint", str(CONSTRAINTS)]):
        say("The tested versions could not be installed for this Python; trying the newest that fit.")
        if not succeeds(install):
            sys.exit("The installation failed; pip's messages above give the cause.")
    stamp.write_text(wanted)


def has_display() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def run(arguments: list[str]) -> int:
    if has_display():
        ensure_system_libraries(OFFSCREEN + ON_SCREEN)
    ensure_environment("")
    sample = str(ROOT / "sample_projects" / "krym2012.xlsx")
    return subprocess.call(
        [str(PYTHON), "-m", "baliza", *(arguments or ([sample] if has_display() else ["rank", sample]))]
    )


def test(arguments: list[str]) -> int:
    ensure_system_libraries(OFFSCREEN)
    ensure_environment("[test]")
    command = [str(PYTHON), "-m", "pytest", *(arguments or ["-q", "-n", str(min(os.cpu_count() or 1, 4))])]
    return subprocess.call(command, cwd=ROOT, env=os.environ | {"QT_QPA_PLATFORM": "offscreen"})


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what tells an older Python so)
        sys.exit("Baliza needs Python 3.11 or later.")
    if not arguments or arguments[0] not in ("run", "test"):
        say(__doc__ or "")
        return 2
    return (run if arguments[0] == "run" else test)(arguments[1:])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
