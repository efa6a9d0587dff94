import os
import platform
import time


def best_times(*functions, repeats=5):
    """The least time of each function. They take turns, so that a busy moment costs them alike."""
    best = [float("inf")] * len(functions)
    for _ in range(repeats):
        for index, function in enumerate(functions):
            start = time.perf_counter()
            function()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def report(name, measured, baseline, target):
    print(f"{name}: {measured:.3f} s / {baseline:.3f} s = {measured / baseline:.2f} (target {target})")


def machine():
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
