import os
import subprocess
import sys
import time

import psutil
import pytest

from modulardesigner.search.options import SearchError
from modulardesigner.search.run import child as child_module
from modulardesigner.search.run.child import Child


def count_to(send, last):
    print("Stray output must not reach the parent's pipe.", flush=True)
    for number in range(last):
        send(number + 1)


def hang(send):
    send(os.getpid())
    time.sleep(600)


def crash(send):
    os._exit(9)


def work_in_silence(send, seconds):
    send("begun")
    until = time.monotonic() + seconds
    while time.monotonic() < until:
        pass
    send("done")


def load_libraries(send):
    """On Windows this never ends if another thread is reading standard input."""
    time.sleep(0.1)
    import highspy

    send(highspy.__name__)


def test_a_job_can_load_libraries():
    with Child(load_libraries) as child:
        assert list(child.messages(lambda: False)) == ["highspy"]


def test_a_child_that_does_nothing_is_given_up(monkeypatch):
    with Child(hang) as child:
        messages = child.messages(lambda: False)
        pid = next(messages)
        monkeypatch.setattr(child_module, "_STUCK_SECONDS", 0.5)
        with pytest.raises(SearchError, match="no progress"):
            next(messages)
    assert not psutil.pid_exists(pid)


def test_a_child_that_works_in_silence_is_waited_for(monkeypatch):
    monkeypatch.setattr(child_module, "_LEAST_WORK_SECONDS", 0.001)
    with Child(work_in_silence, 3) as child:
        messages = child.messages(lambda: False)
        next(messages)
        monkeypatch.setattr(child_module, "_STUCK_SECONDS", 2)
        assert list(messages) == ["done"]


def test_a_child_that_works_without_end_is_given_up():
    with Child(work_in_silence, 600) as child, pytest.raises(SearchError, match="far longer"):
        list(child.messages(lambda: False, most_work_seconds=0.3))


def test_messages_arrive_in_order():
    with Child(count_to, 3) as child:
        assert list(child.messages(lambda: False)) == [1, 2, 3]


@pytest.mark.parametrize(("job", "words"), [((crash,), "ended early"), ((count_to, "x"), "TypeError")])
def test_a_failure_is_reported(job, words):
    with Child(*job) as child, pytest.raises(SearchError, match=words):
        list(child.messages(lambda: False))


def test_a_child_ends_when_its_parent_is_killed(pytestconfig):
    script = f"from {__name__} import *; print(next(Child(hang).messages(lambda: False)), flush=True); time.sleep(600)"
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, cwd=pytestconfig.rootpath) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    for _ in range(1000):
        try:
            if child.status() == psutil.STATUS_ZOMBIE:
                return
        except psutil.NoSuchProcess:
            return
        time.sleep(0.01)
    child.kill()
    pytest.fail("The child outlived its parent.")
