"""JupyterHub for one class on one Linux machine. docs/hub.md has the steps around it."""

c = get_config()  # type: ignore[name-defined]  # noqa: F821 (JupyterHub defines it)

# Who may log in: the members of one Unix group, with their own passwords.
c.Authenticator.allowed_groups = {"students"}

# Only this machine can connect. Put an HTTPS proxy in front, or set
# JupyterHub.ssl_cert and ssl_key, before you open it to a network.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# The start of a lesson: everyone logs in at once.
c.JupyterHub.concurrent_spawn_limit = 100
c.Spawner.start_timeout = 600
c.Spawner.http_timeout = 600

# Memory. A kernel plans its work to fit in GOMEMLIMIT. prlimit is the hard cap
# on each of a student's processes: one that goes past it ends alone.
MEGABYTES = 512
c.Spawner.environment = {"GOMEMLIMIT": f"{MEGABYTES}MiB", "GOMAXPROCS": "2"}
c.Spawner.cmd = ["prlimit", f"--data={2 * MEGABYTES << 20}", "jupyterhub-singleuser"]
c.Spawner.env_keep = ["PATH", "LANG", "LC_ALL", "JUPYTER_PATH"]

c.Spawner.default_url = "/lab"
c.Spawner.args = [
    "--MappingKernelManager.default_kernel_name=tropkernel",
    # A kernel that nobody has used for two hours gives its memory back.
    "--MappingKernelManager.cull_idle_timeout=7200",
    # Students share the machine, and so its loopback ports, on which a kernel's
    # output is open to anyone. These sockets are files in the student's own folder.
    "--KernelManager.transport=ipc",
]
