import json
import os
import random
from types import SimpleNamespace

import pytest

from baliza import cli
from baliza.core import i18n

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the program does


@pytest.fixture(autouse=True)
def _own_home(tmp_path_factory, monkeypatch):
    """No test sees the user's settings, or another test's language, and drawn seeds repeat from run to run."""
    monkeypatch.setenv("BALIZA_HOME", str(tmp_path_factory.mktemp("home")))
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.setattr("baliza.core.study.secrets", SimpleNamespace(randbelow=random.Random(1).randrange))
    yield
    i18n.set_language("en")
    i18n.set_currency("$")


class CommandLine:
    def __init__(self, capsys):
        self._capsys = capsys

    def __call__(self, *arguments):
        """Exit code, standard output, standard error."""
        self._capsys.readouterr()
        try:
            code = cli.main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        return code, *self._capsys.readouterr()

    def json(self, *arguments):
        code, out, err = self(*arguments, "--json")
        assert code == 0, err
        return json.loads(out)

    def refusal(self, *arguments):
        code, out, err = self(*arguments)
        assert (code, out) == (2, ""), err
        assert "Traceback" not in err
        return err


@pytest.fixture
def baliza(capsys):
    return CommandLine(capsys)


@pytest.fixture
def user(qapp, qtbot, tmp_path):
    """A person at a new main window."""
    from tests.driver import Driver

    with Driver(tmp_path) as driver:
        yield driver
