import multiprocessing
import os
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from types import SimpleNamespace

import pytest

import exactlcp as xl
from tests.support import ROOT


@contextmanager
def dask_cluster():
    from distributed import Client, LocalCluster

    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, worker_dashboard_address="127.0.0.1:0", **local
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client.get_executor()


def processes():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


@pytest.mark.parametrize("make", [nullcontext, ThreadPoolExecutor, processes, dask_cluster])
def test_order_is_kept_and_a_bad_problem_loses_no_other(make):
    edge = xl.example("many-optima")
    problems = [
        *(xl.LCP([[k]], [-1]) for k in (1, 2, 3)),
        "absent.mps",
        42,
        ROOT / "tests/fixtures/problem-book.txt",
    ]
    with make() as executor:
        results = xl.solve_many(problems, executor, time_limit=60)
        audits = xl.certify_many([edge] * 3, [[3, 1], [1], [1, 1]], executor, tolerance="1e-9")
    assert [str(result.z[0]) for result in results[:3]] == ["1", "1/2", "1/3"]
    assert [type(item) for item in results[3:]] == [xl.InputError, xl.InputError, xl.Path]
    assert (audits[0].verdict, type(audits[1]), audits[2].verdict) == (
        "exact",
        xl.InputError,
        "wrong",
    )


def test_what_cannot_be_sent_or_kills_its_worker_is_an_error_in_its_place():
    class Fatal:
        def __reduce__(self):
            return os._exit, (1,)

    with processes() as pool:
        unsendable, solved = xl.solve_many([lambda: 0, xl.example("beale")], pool)
        (died,) = xl.solve_many([Fatal()], pool)
    assert (
        isinstance(unsendable, xl.Error)
        and isinstance(died, xl.Error)
        and solved.status == "optimal"
    )


def test_misuse_is_raised_at_once():
    with pytest.raises(xl.InputError, match="unknown method"):
        xl.solve_many([], method="newton")
    with pytest.raises(xl.InputError, match="1 problems, but 0 answers"):
        xl.certify_many([xl.example("beale")], [])


def test_an_interrupt_cancels_the_problems_that_have_not_started():
    futures = [Future() for _ in range(3)]
    futures[0].set_exception(KeyboardInterrupt())
    waiting = iter(futures)
    executor = SimpleNamespace(submit=lambda task: next(waiting))
    with pytest.raises(KeyboardInterrupt):
        xl.solve_many([xl.example("beale")] * 3, executor)
    assert [future.cancelled() for future in futures] == [False, True, True]
