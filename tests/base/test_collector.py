import gc
import os
import threading

import pytest

import exactlcp as xl
from benchmarks.generators import dense_lcp
from exactlcp.base.collector import collector_paused


@pytest.fixture(autouse=True)
def collector_on():
    gc.enable()
    yield
    gc.enable()


def test_it_is_off_during_the_pause_and_on_after_it():
    with collector_paused():
        assert not gc.isenabled()
    assert gc.isenabled()


def test_it_is_on_after_a_solve_and_after_an_error():
    xl.solve_lcp(*dense_lcp(45))
    assert gc.isenabled()
    with pytest.raises(xl.InputError):
        xl.parse("min x +")
    assert gc.isenabled()


def test_a_collector_that_the_user_switched_off_stays_off():
    gc.disable()
    xl.solve_lcp([[1]], [-1])
    assert not gc.isenabled()


def test_a_pause_that_begins_as_another_ends_leaves_it_on(monkeypatch):
    """The second thread sees the collector off, and the first switches it on at that moment."""
    first, is_enabled = collector_paused(), gc.isenabled
    first.__enter__()

    def look_and_be_overtaken():
        seen = is_enabled()
        first.__exit__(None, None, None)
        return seen

    monkeypatch.setattr(gc, "isenabled", look_and_be_overtaken)
    with collector_paused():
        pass
    assert is_enabled()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_process_forked_during_another_threads_pause_has_it_on():
    paused, forked = threading.Event(), threading.Event()

    def hold():
        with collector_paused():
            paused.set()
            forked.wait()

    thread = threading.Thread(target=hold)
    thread.start()
    paused.wait()
    child = os.fork()
    if not child:
        os._exit(0 if gc.isenabled() else 1)
    forked.set()
    thread.join()
    assert os.waitpid(child, 0)[1] == 0
