# PyInstaller recipe, for Linux and Windows. Run it through installer/build.py.
import os
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

ROOT = Path(SPECPATH).parent
UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "QuickWidgets", "Sql", "Designer", "UiTools", "DBus", "Xml", "PrintSupport")),
    "pyqtgraph.opengl", "pyqtgraph.examples", "tkinter", "pandas", "matplotlib", "dask", "distributed", "openturns",
    "readline", "pytest", "mypy", "setuptools", "pygments", "rich", "babel", "jinja2", "yaml", "psutil", "tornado", "pydantic.mypy",
]
UNUSED_FILES = re.compile(
    r"Qt6(Qml|Quick|Pdf|Network|VirtualKeyboard|Egl|Wayland|WlShell)|opengl32sw|/tzdata/"
    r"|plugins/(tls|networkinformation|generic|egldevice|wayland|xcbgl)"
    r"|q(eglfs|linuxfb|minimal|vkkhrdisplay|vnc|wayland|gtk3|direct2d|pdf|tiff|webp|icns|tga|wbmp|gif|jpeg|tvirtual)"
    r"|translations/(?!qtbase_pt_BR)"
)
# Of the build machine's own libraries, only Python's and the small xcb helpers that desktops often lack are bundled.
KEPT_SYSTEM_LIBRARIES = re.compile(r"lib(python|sqlite3|ssl|crypto|ffi|bz2|lzma|xcb-(cursor|icccm|image|keysyms|render-util|util))")


def wanted(entry):
    name, source = entry[0].replace("\\", "/"), entry[1]
    from_system = source.startswith(("/lib/", "/lib64/", "/usr/lib/", "/usr/lib64/")) and "python" not in source
    return not UNUSED_FILES.search("/" + name) and (not from_system or KEPT_SYSTEM_LIBRARIES.match(name))


analysis = Analysis(
    [str(ROOT / "app" / "baliza" / "__main__.py")],
    pathex=[str(ROOT / "app")],
    hiddenimports=collect_submodules("baliza"),  # kinds, pages and editors are loaded by name
    datas=[
        *((str(ROOT / name), f"baliza/{name}") for name in ("resources", "sample_projects", "docs")),
        *collect_data_files("pint"),
        *copy_metadata("pint"),
    ],
    excludes=UNUSED_MODULES,
)
binaries, datas = list(filter(wanted, analysis.binaries)), list(filter(wanted, analysis.datas))
archive = PYZ(analysis.pure)
# Windows needs two programs: one for the terminal, and one that opens the window without a console.
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=os.environ.get("BALIZA_ICON"))
    for name, console in ([("baliza", True), ("balizaw", False)] if sys.platform == "win32" else [("baliza", True)])
]
COLLECT(*programs, binaries, datas, name="baliza")
