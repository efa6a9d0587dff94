import sys
from unittest import mock

import pytest

from baliza.core.errors import Cancelled, InputError
from baliza.core.study import Run
from baliza.pipeline.robustness.settings import Settings
from baliza.pipeline.robustness.simulation import simulate
from tests.pipeline.cases import published
from tests.reference import WORKBOOK


def test_a_cluster_gives_the_identical_result(baliza):
    distributed = pytest.importorskip("distributed")
    arguments = ("robustness", WORKBOOK, "--pattern", 8, "--trials", 13_000, "--seed", 5)

    def cancel(fraction):
        if fraction > 0.02:
            raise Cancelled

    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        remote = baliza.json(*arguments, "--scheduler", cluster.scheduler_address)
        assert cluster.scheduler.n_tasks >= 3
        with pytest.raises(Cancelled):
            simulate(published(), Settings(pattern=7, trials=10**8), Run(1, cancel), cluster.scheduler_address)
    assert remote == baliza.json(*arguments)


@pytest.mark.parametrize(
    ("behaviour", "message"),
    [
        ({"side_effect": OSError("timed out")}, "no Dask scheduler answers at “mock”"),
        ({"return_value.nthreads.return_value": {}}, "has no workers"),
        ({"return_value.run.return_value": {"w": ModuleNotFoundError()}}, "every worker needs Baliza"),
        ({"return_value.scatter.side_effect": OSError("closed")}, "failed during the run"),
        (None, "its extra, “cluster”"),
    ],
)
def test_trouble_with_the_cluster_is_explained(monkeypatch, behaviour, message):
    client = mock.MagicMock(**{"return_value.nthreads.return_value": {"w": 1}} | (behaviour or {}))
    monkeypatch.setitem(sys.modules, "distributed", behaviour and mock.Mock(Client=client, KilledWorker=LookupError))
    with pytest.raises(InputError, match=message):
        simulate(published(), Settings(pattern=7, trials=2), Run(1), "mock")


def test_the_default_needs_no_dask(monkeypatch):
    for name in ("dask", "distributed"):
        monkeypatch.setitem(sys.modules, name, None)
    assert simulate(published(), Settings(pattern=7, trials=2), Run(1)).trials == 2
