"""Measures tropkernel beside ipykernel, through the same client, and prints a table."""

import os
import platform
import statistics
import time
from collections import defaultdict
from importlib.metadata import version

from client import Kernel
from workloads import DEFINITIONS, ENDLESS

OURS, PEER = "tropkernel", "python3"
STARTS, ROUND_TRIPS, SESSION, WINDOW = 15, 1000, 2000, 50

# The cells of a long session. Each one adds a function and a variable, and uses earlier ones.
GROWING = {
    OURS: "func f{n}(x int) int {{ return x + {n} }}\nv{n} := f{n}(v{before}) % 1000\nv{n}",
    PEER: "def f{n}(x): return x + {n}\nv{n} = f{n}(v{before}) % 1000\nv{n}",
}
FIRST = {OURS: "v0 := 0", PEER: "v0 = 0"}


def since(start):
    return 1000 * (time.perf_counter() - start)


def round_trip(kernel, code):
    """Returns the milliseconds from sending a cell to having its reply and its idle status."""
    start = time.perf_counter()
    msg_id = kernel.client.execute(code)
    list(kernel.published(msg_id))
    reply = kernel.reply(msg_id)
    elapsed = since(start)
    assert reply["status"] == "ok", reply
    return elapsed


def measure_start(name, samples):
    start = time.perf_counter()
    with Kernel(name) as kernel:
        kernel.reply(kernel.client.kernel_info())
        samples["Start, to the first `kernel_info` reply (ms)"].append(since(start))
        kernel.reply(kernel.client.execute("1 + 1"))
        samples["Start, to the first cell's reply (ms)"].append(since(start))
    start = time.perf_counter()
    with Kernel(name) as kernel:
        kernel.ready()
        samples["Start, to the end of `wait_for_ready` (ms)"].append(since(start))
        round_trip(kernel, "1 + 1")
        samples["Idle resident memory, after one cell (MB)"].append(kernel.process.memory_info().rss / 1e6)


def measure_session(name, samples):
    with Kernel(name).ready() as kernel:
        round_trip(kernel, FIRST[name])
        times = [round_trip(kernel, GROWING[name].format(n=n, before=n - 1)) for n in range(1, SESSION + 1)]
    samples[f"A defining cell, among the first {WINDOW} (ms)"] = times[:WINDOW]
    samples[f"A defining cell, among the last {WINDOW} of {SESSION:,} (ms)"] = times[-WINDOW:]
    return statistics.median(times[-WINDOW:]) / statistics.median(times[:WINDOW])


def slowest_interrupt(kernel, code):
    times = []
    for _ in range(5):
        msg_id = kernel.start(code)
        start = time.perf_counter()
        kernel.manager.interrupt_kernel()
        reply = kernel.reply(msg_id)
        times.append(since(start))
        assert reply["ename"] == "Interrupted", reply
    return max(times)


def main():
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f};", end=" ")
    print(f"Python {platform.python_version()}, ipykernel {version('ipykernel')}, jupyter_client {version('jupyter_client')}\n")
    samples = {OURS: defaultdict(list), PEER: defaultdict(list)}
    # The two take turns, so that a busy moment costs both.
    for _ in range(STARTS):
        for name in samples:
            measure_start(name, samples[name])
    with Kernel(OURS).ready() as ours, Kernel(PEER).ready() as peer:
        for _ in range(ROUND_TRIPS // WINDOW):
            for name, kernel in ((OURS, ours), (PEER, peer)):
                samples[name]["Round trip of `1 + 1` (ms)"] += [round_trip(kernel, "1 + 1") for _ in range(WINDOW)]
    growth = {name: measure_session(name, samples[name]) for name in samples}

    print("| Median | tropkernel | ipykernel | ratio |\n|---|--:|--:|--:|")
    for label in samples[OURS]:
        a, b = (statistics.median(samples[name][label]) for name in (OURS, PEER))
        digits = 2 if a < 10 else 0
        print(f"| {label} | {a:.{digits}f} | {b:.{digits}f} | {a / b:.2f} |")
    print(f"| The last {WINDOW} over the first {WINDOW} | {growth[OURS]:.2f} | {growth[PEER]:.2f} | |")

    print("\n| Interrupt of | slowest reply of 5 (ms) |\n|---|--:|")
    with Kernel(OURS).ready() as kernel:
        round_trip(kernel, DEFINITIONS)
        for code in ENDLESS.values():
            print(f"| `{code}` | {slowest_interrupt(kernel, code):.0f} |")


if __name__ == "__main__":
    main()
