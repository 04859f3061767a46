"""A kernel behind jupyter_client, and what a cell leaves when it has run."""

import dataclasses
import pathlib
import tempfile
import unittest

import nbformat
import psutil
from jupyter_client.manager import KernelManager

CHECKOUT = pathlib.Path(__file__).resolve().parents[2]
PATIENCE = 60  # seconds to wait for what must come, on however busy a machine
SAVED_TYPES = {"stream", "display_data", "execute_result", "error"}


@dataclasses.dataclass
class Cell:
    reply: dict
    messages: list  # on IOPub, without status and execute_input

    def contents(self, msg_type):
        return [m["content"] for m in self.messages if m["msg_type"] == msg_type]

    def stream(self, name):
        return "".join(c["text"] for c in self.contents("stream") if c["name"] == name)

    @property
    def stdout(self):
        return self.stream("stdout")

    @property
    def result(self):
        return next((c["data"]["text/plain"] for c in self.contents("execute_result")), None)

    @property
    def traceback(self):
        return "\n".join(line for c in self.contents("error") for line in c["traceback"])


class Kernel:
    def __init__(self, name="tropkernel", env=None, **options):
        self.log = tempfile.TemporaryFile()
        self.manager = KernelManager(kernel_name=name, **options)
        self.manager.start_kernel(stderr=self.log, **({} if env is None else {"env": env}))
        self.client = self.manager.client()
        self.client.start_channels()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)
        self.log.close()

    def ready(self):
        self.client.wait_for_ready(PATIENCE)
        return self

    @property
    def process(self):
        return psutil.Process(self.manager.provisioner.pid)

    def logged(self):
        self.log.seek(0)
        return self.log.read().decode()

    def reply(self, msg_id):
        while True:
            message = self.client.get_shell_msg(timeout=PATIENCE)
            if message["parent_header"]["msg_id"] == msg_id:
                return message["content"]

    def published(self, msg_id):
        """Yields what a request causes on IOPub, up to its idle status."""
        while True:
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            if message["parent_header"].get("msg_id") != msg_id:
                continue
            if message["content"].get("execution_state") == "idle":
                return
            if message["msg_type"] not in ("status", "execute_input"):
                yield message

    def finish(self, msg_id):
        messages = list(self.published(msg_id))
        for message in messages:
            if message["msg_type"] in SAVED_TYPES:
                nbformat.v4.output_from_msg(message)  # raises unless a notebook can hold it
        return Cell(self.reply(msg_id), messages)

    def run(self, code, **options):
        return self.finish(self.client.execute(code, **options))

    def start(self, code):
        """Returns the request's id once the cell has reached code."""
        msg_id = self.client.execute('fmt.Println("started")\n' + code)
        first = next(self.published(msg_id))
        assert first["content"].get("text", "").startswith("started"), first["content"]
        return msg_id


class KernelCase(unittest.TestCase):
    """Gives each test a kernel of its own."""

    maxDiff = None

    def setUp(self):
        self.kernel = self.new_kernel()

    def new_kernel(self, **options):
        return self.enterContext(Kernel(**options)).ready()

    def ok(self, code, **options):
        cell = self.kernel.run(code, **options)
        self.assertEqual(cell.reply["status"], "ok", cell.traceback)
        return cell

    def failed(self, cell):
        """Checks that a failure is on both channels, and shows no interpreter stack."""
        self.assertEqual(cell.reply["status"], "error", cell)
        self.assertEqual(len(cell.contents("error")), 1)
        self.assertNotRegex(cell.traceback + cell.stream("stderr"), r"yaegi|reflect\.|\.go:\d|goroutine \d+ \[")
        return cell.traceback

    def fails(self, code, **options):
        return self.failed(self.kernel.run(code, **options))
