"""The GIL, the pool, forks, signals and memory. Each script runs in a new process."""

import os
import subprocess
import sys
import textwrap

import pytest

START = """
import os, sys, threading
import numpy as np
import kcenter1d

x = np.random.default_rng(1).random(150_000)
threads = lambda: len(os.listdir("/proc/self/task"))
"""

linux = pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")


def run(script, **variables):
    variables = os.environ | {"RAYON_NUM_THREADS": "3", "OPENBLAS_NUM_THREADS": "1"} | variables
    command = [sys.executable, "-c", START + textwrap.dedent(script)]
    done = subprocess.run(command, env=variables, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@linux
def test_only_large_input_starts_threads_and_never_rayons_global_pool():
    script = """
        def ask(x):
            for options in {}, {"discrete": True}, {"weights": x}:
                for k in 3, 5000:
                    solution = kcenter1d.solve(x, k, **options)
                    solution.verify(x, **options)
                    solution.labels(x)
            kcenter1d.solve(x, 3, outliers=2).verify(x)
            kcenter1d.solve(x[:1], 1, sites=x[1:]).verify(x[:1], sites=x[1:])
            kcenter1d.steps(x, 3, positions=x).verify(x, positions=x)
            for shared in False, True:
                by = np.arange(len(x)) % 7
                kcenter1d.solve(x, 9, groups=by, shared=shared, outliers=2).verify(x, by)
                kcenter1d.steps(x, 9, groups=by, shared=shared).verify(x, by)
            kcenter1d.curve(x, 2)
            print(threads())

        ask(x[: 2**16])
        ask(x[: 2**16 + 1])
    """
    assert run(script) == ["1", "4"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_solves_large_input():
    script = """
        import signal

        solution = kcenter1d.solve(x, 10)
        if os.fork() == 0:
            signal.alarm(30)
            os._exit(kcenter1d.solve(x, 10) != solution)
        print(os.wait()[1], kcenter1d.solve(x, 10) == solution)
    """
    assert run(script) == ["0", "True"]


@linux
def test_large_input_is_solved_where_no_thread_can_start():
    script = """
        for _ in range(2):
            kcenter1d.solve(x, 10).verify(x)
        print(threads())
    """
    assert run(script, RUST_MIN_STACK=str(2**60)) == ["1"]


def test_a_call_releases_the_gil():
    # With so long an interval, the other thread runs only if this one lets go by itself.
    script = """
        sys.setswitchinterval(1000)
        go, seen = threading.Event(), []
        threading.Thread(target=lambda: seen.append(go.wait())).start()
        kcenter1d.solve(x, 10)
        go.set()
        print(any(kcenter1d.solve(x, 10) and seen for _ in range(200)))
    """
    assert run(script) == ["True"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs an interval timer")
@pytest.mark.parametrize("size", [2**16, 150_000])
def test_ctrl_c_stops_a_curve(size):
    # Left alone, the curves would outlast the timeout.
    script = f"""
        import signal

        signal.signal(signal.SIGALRM, signal.default_int_handler)
        x = x[:{size}]
        for curve in kcenter1d.curve, kcenter1d.step_curve:
            for groups, shared in (None, False), (x < 0.5, False), (x < 0.5, True):
                signal.setitimer(signal.ITIMER_REAL, 0.1)
                try:
                    curve(x, len(x), weights=x, groups=groups, shared=shared)
                except KeyboardInterrupt:
                    print(len(curve(x, 2)))
    """
    assert run(script) == ["2"] * 6


@linux
def test_lack_of_memory_is_an_exception():
    script = """
        import resource

        small = kcenter1d.solve(x, 5000)
        x = np.tile(x, 30)
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 2**24, -1))
        for call in (
            lambda: kcenter1d.solve(x, 10**6, weights=x),
            lambda: kcenter1d.solve(x, 3, sites=[2**60 + 1]),
            lambda: kcenter1d.steps(x, 3, positions=x),
            lambda: kcenter1d.solve(x, 3, groups=x),
            lambda: kcenter1d.balance(x, len(x)),
            lambda: small.labels(x),
        ):
            try:
                call()
            except MemoryError:
                print(kcenter1d.solve([0, 2], 1).radius)
    """
    assert run(script, MALLOC_ARENA_MAX="1") == ["1.0"] * 6


@linux
@pytest.mark.parametrize("spare", [45, 100])
def test_very_many_groups_on_two_threads_never_abort(spare):
    script = f"""
        import resource

        x, groups = np.tile(x, 4), np.arange(600_000) % 60_000
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + {spare} * 2**20, -1))
        try:
            print(len(kcenter1d.solve(x, 3, groups=groups)))
        except MemoryError:
            print("refused")
    """
    assert run(script, RAYON_NUM_THREADS="2") in (["60000"], ["refused"])
