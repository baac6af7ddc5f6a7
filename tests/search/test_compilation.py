import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from modulardesigner.model.control import StoppedError
from modulardesigner.search.kernels import cache
from modulardesigner.search.run import compilation

PREPARE = """
import json, sys
from modulardesigner.search.run import compilation
compilation._WARM_UP, compilation._HALVES = "tests.search.small_kernels", ["look_up"]
was_compiled = compilation.is_compiled()
compilation.prepare()
from tests.search.small_kernels import doubled_price, look_up
print(json.dumps([was_compiled, sum(doubled_price.stats.cache_hits.values()), look_up()]))
"""
PAST_THE_END = """
import json, sys
from tests.search.small_kernels import look_up
try:
    found = look_up(3)
except IndexError:
    found = "IndexError"
print(json.dumps([look_up(2), found, "modulardesigner.search.kernels.numba_internals" in sys.modules]))
"""


@pytest.fixture(autouse=True)
def private_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MODULARDESIGNER_CACHE", str(tmp_path))
    monkeypatch.setattr(cache, "cache_path", cache.cache_path.__wrapped__)


@pytest.fixture
def python(pytestconfig):
    def run(script, **switches):
        environment = os.environ | {f"MODULARDESIGNER_{name}": value for name, value in switches.items()}
        command = [sys.executable, "-c", script]
        return json.loads(subprocess.check_output(command, cwd=pytestconfig.rootpath, env=environment))

    return run


@pytest.fixture
def filled():
    with cache.rebuilding() as folder:
        (folder / "kernels").mkdir()
        for name in ("f.nbi", "f.1.nbc"):
            (folder / "kernels" / name).write_bytes(b"compiled")
    assert cache.is_whole()
    return cache.cache_path()


def test_a_damaged_cache_is_rebuilt_by_a_child_process(python, tmp_path):
    loaded_once, right_answer = 1, 4.0
    assert python(PREPARE) == [False, loaded_once, right_answer]
    next(tmp_path.rglob("*.nbc")).write_bytes(b"")
    assert python(PREPARE) == [False, loaded_once, right_answer]
    # Longer than it was, this index passes for whole, and fails only as it loads.
    next(tmp_path.rglob("*.nbi")).write_bytes(bytes(100_000))
    assert python(PREPARE) == [True, loaded_once, right_answer]


@pytest.mark.parametrize("name", ["kernels/f.nbi", "kernels/f.1.nbc", "manifest.json"])
@pytest.mark.parametrize("content", [None, b"", b"comp", bytes(8)])
def test_a_file_that_is_missing_cut_or_blank_is_noticed(filled, name, content):
    (filled / name).unlink()
    if content is not None:
        (filled / name).write_bytes(content)
    assert not cache.is_whole()


@pytest.mark.parametrize("question", ["get_host_cpu_name", "get_host_cpu_features"])
def test_a_cache_from_another_processor_is_not_ready(filled, monkeypatch, question):
    from llvmlite import binding

    other = "another" if question == "get_host_cpu_name" else binding.FeatureMap(another=True)
    monkeypatch.setattr(binding, question, lambda: other)
    assert not cache.is_whole()


@pytest.mark.parametrize("switch", ["BOUNDS_CHECKS", "PLAIN_NUMBA"])
def test_each_switch_has_a_folder_of_its_own(filled, monkeypatch, switch):
    monkeypatch.setattr(cache, switch, not getattr(cache, switch))
    assert cache.cache_path() != filled


def test_a_stopped_compilation_leaves_nothing():
    with pytest.raises(StoppedError):
        compilation._compile(lambda: True)
    assert list(cache.cache_path().iterdir()) == []


def test_a_cache_folder_that_may_not_be_written_is_tried_once(tmp_path, monkeypatch):
    def refuse(path, *arguments, **options):
        if not Path(path).is_relative_to(tmp_path):
            return real_open(path, *arguments, **options)
        refused.append(path)
        raise PermissionError

    refused, real_open = [], os.open
    monkeypatch.setattr(os, "open", refuse)
    assert not cache.cache_path().is_relative_to(tmp_path)
    assert len(refused) == 1


def test_bounds_checks_raise_from_inside_a_kernel(python):
    assert python(PAST_THE_END, BOUNDS_CHECKS="0")[:2] == [4.0, 6.0]
    assert python(PAST_THE_END, BOUNDS_CHECKS="1")[:2] == [4.0, "IndexError"]


def test_a_release_of_numba_that_was_not_tried_is_used_plainly(python):
    later_release = "import numba; numba.version_info = numba.version_info._replace(short=(9, 0))"
    assert python(later_release + PAST_THE_END, BOUNDS_CHECKS="1") == [4.0, "IndexError", False]
