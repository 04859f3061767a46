"""Runs a class on a real JupyterHub on loopback, and prints what each student costs.

The hub uses deploy/jupyterhub_config.py. Only its accounts differ: so that the
trial creates no system users, every server runs as the current user, in its own home.
"""

import contextlib
import os
import pathlib
import secrets
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import requests
from client import CHECKOUT
from server import Server

NOTEBOOK = "02-example-2.ipynb"

CONFIG = """
load_subconfig({shipped!r})
c.JupyterHub.authenticator_class = "null"
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.Spawner.args += ["--allow-root"]
c.JupyterHub.bind_url = "http://127.0.0.1:{ports[0]}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{ports[1]}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[2]}"
c.JupyterHub.services = [{{"name": "trial", "api_token": {token!r}}}]
c.JupyterHub.load_roles = [
    {{"name": "trial", "services": ["trial"], "scopes": ["admin:users", "admin:servers", "access:servers"]}}
]
"""


def free_ports(count):
    with contextlib.ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)]


def wait_until(hub, condition, what):
    deadline = time.monotonic() + 900
    while True:
        with contextlib.suppress(requests.RequestException):
            if condition():
                return
        if hub.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError(what)
        time.sleep(1)


@contextlib.contextmanager
def running_hub(folder):
    """Yields the hub's process, address and token. It shows the hub's log after a failure."""
    ports, token = free_ports(3), secrets.token_hex()
    shipped = str(CHECKOUT / "deploy/jupyterhub_config.py")
    (folder / "trial.py").write_text(CONFIG.format(shipped=shipped, homes=f"{folder}/{{username}}", ports=ports, token=token))
    with open(folder / "hub.log", "wb") as log:
        process = psutil.Popen([sys.executable, "-m", "jupyterhub", "-f", "trial.py"], cwd=folder, stdout=log, stderr=subprocess.STDOUT)
    try:
        yield process, f"http://127.0.0.1:{ports[0]}", token
    except BaseException:
        print((folder / "hub.log").read_text()[-8000:], file=sys.stderr)
        raise
    finally:
        if process.poll() is None:
            family = [process, *process.children(recursive=True)]
            process.terminate()
            for survivor in psutil.wait_procs(family, timeout=120)[1]:
                survivor.kill()


def processes(hub, word):
    return [p for p in hub.children(recursive=True) if word in map(os.path.basename, p.cmdline()[:3])]


def memory_row(label, group):
    sizes = [process.memory_full_info() for process in group]
    resident, shared_out = (statistics.mean(getattr(size, field) for size in sizes) / 1e6 for field in ("rss", "pss"))
    return f"| {label} | {len(group)} | {resident:.0f} | {shared_out:.0f} |"


def run_example(server, together):
    """Returns a student's kernel, still running, and the output of each cell."""
    name, cells = server.code_of(NOTEBOOK)
    kernel = server.start_kernel(name)
    together.wait(600)
    start = time.perf_counter()
    outputs = [kernel.run(code) for code in cells]
    return kernel, outputs, time.perf_counter() - start


def check_cap(kernel):
    """A student who fills the memory loses at most that one kernel."""
    hog = "var hoard [][]int\nfor { row := make([]int, 1<<20); for i := 0; i < len(row); i += 512 { row[i] = 1 }; hoard = append(hoard, row) }"
    status, text = kernel.run(hog)
    assert status in ("error", "restarting"), (status, text)
    return "an error in the cell" if status == "error" else "a restart of that kernel"


def main(size):
    names = [f"student{n}" for n in range(1, size + 1)]
    # Not in the current folder: the path of an ipc socket must be short.
    with tempfile.TemporaryDirectory() as folder, running_hub(pathlib.Path(folder)) as (hub, address, token), ThreadPoolExecutor(size) as pool:
        api = Server(address + "/hub/api", token)
        wait_until(hub, lambda: api.call("GET", "/users") == [], "the hub did not start")
        api.call("POST", "/users", usernames=names)
        for name in names:
            os.mkdir(f"{folder}/{name}")
            shutil.copy(CHECKOUT / "notebooks" / NOTEBOOK, f"{folder}/{name}")
        list(pool.map(lambda name: api.call("POST", f"/users/{name}/server"), names))
        wait_until(hub, lambda: len(api.call("GET", "/users?state=ready")) == size, "a server did not start")
        servers = [Server(f"{address}/user/{name}", token) for name in names]

        together = threading.Barrier(size)
        kernels, outputs, seconds = zip(*pool.map(lambda server: run_example(server, together), servers), strict=True)
        assert all(status == "ok" for status, _ in outputs[0]), outputs[0]
        assert all(output == outputs[0] for output in outputs), "the students' outputs differ"
        ours = processes(hub, "tropkernel")
        assert len(ours) == size, ours
        rows = [memory_row("tropkernel, after Example 2", ours)]
        rows.append(memory_row("the student's Jupyter server", processes(hub, "jupyterhub-singleuser")))

        peers = list(pool.map(lambda server: server.start_kernel("python3"), servers))
        assert all(peer.run("1 + 1") == ("ok", "2") for peer in peers)
        rows.append(memory_row("ipykernel, after `1 + 1`", processes(hub, "ipykernel_launcher")))

        outcome = check_cap(kernels[0])
        assert all(kernel.run("A.Dims()")[0] == "ok" for kernel in kernels[1:]), "a kernel lost its variables"

        print(f"{size} of {size} kernels ran the {len(outputs[0])} cells of Example 2 at once, with equal outputs; the slowest took {max(seconds):.1f} s.")
        print(f"A cell that allocated without end caused {outcome}, and the other {size - 1} went on.\n")
        print("| Process | count | resident (MB) | proportional (MB) |\n|---|--:|--:|--:|", *rows, sep="\n")


if __name__ == "__main__":
    main(int(sys.argv[1]))
