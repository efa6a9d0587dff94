"""The user's settings, kept in a small file beside the log."""

from PySide6.QtCore import QSettings

from baliza.core.locations import user_folder


def _settings() -> QSettings:
    return QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)


def get(key: str, default: str = "") -> str:
    return str(_settings().value(key, default))


def put(key: str, value: str) -> None:
    _settings().setValue(key, value)
