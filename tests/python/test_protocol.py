"""The protocol against libzmq clients, with real Go behind it."""

import os
import signal
import socket
import struct
import subprocess
import sys
import tempfile
import time

import psutil
import zmq
from client import PATIENCE, KernelCase
from jupyter_client.session import Session


class ProtocolCase(KernelCase):
    def eventually(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline, "it never happened")
            time.sleep(0.02)


class Requests(ProtocolCase):
    def test_completion_counts_code_points(self):
        self.ok('A := tropical.MaxPlus.Identity(2)')
        before = "/* 𝟘 ⊕ 𝟙 */ A.Mul(A).Con"
        reply = self.kernel.reply(self.kernel.client.complete(before + " // 𝟘", len(before)))
        self.assertIn("Conj", reply["matches"])
        self.assertEqual((reply["cursor_start"], reply["cursor_end"]), (len(before) - 3, len(before)))

    def test_inspection_counts_code_points(self):
        before = "/* 𝟘𝟘𝟘𝟘𝟘𝟘 */ fmt.Spr"
        reply = self.kernel.reply(self.kernel.client.inspect(before + 'intf("")', len(before)))
        self.assertIn("format string", reply["data"]["text/plain"])

    def test_displays_update_and_clear(self):
        cell = self.ok('display.Update("n", 1)\ndisplay.Update("n", 2)')
        first, last = cell.contents("display_data")[0], cell.contents("update_display_data")[-1]
        self.assertEqual(first["transient"]["display_id"], last["transient"]["display_id"])
        self.assertEqual(last["data"]["text/plain"], "2")
        self.assertEqual(len(self.ok("display.Clear()").contents("clear_output")), 1)

    def test_silent_cell_with_user_expressions(self):
        cell = self.ok('n := 6\nfmt.Println("unseen")\nn', silent=True, user_expressions={"good": "n * 7", "bad": "nosuch"})
        self.assertEqual((cell.messages, cell.reply["execution_count"]), ([], 0))
        values = cell.reply["user_expressions"]
        self.assertEqual(values["good"]["data"]["text/plain"], "42")
        self.assertIn("undefined: nosuch", values["bad"]["evalue"])

    def test_run_all_stops_at_an_error(self):
        self.ok('import "time"\nn := 1')
        cells = ('time.Sleep(time.Second)\npanic("stop")', "n = 2", "n = 3")
        sent = [self.kernel.client.execute(code) for code in cells]
        self.assertEqual([self.kernel.finish(i).reply["status"] for i in sent], ["error", "aborted", "aborted"])
        self.assertEqual(self.ok("n").result, "1")

    def test_cell_commands(self):
        def shown(code):
            return str([m["content"] for m in self.ok(code).messages])

        self.ok("answer := 42")
        self.assertIn("%who", shown("%help"))
        self.assertIn("answer", shown("%who"))
        self.assertEqual(self.ok("%time answer + 1").result, "43")
        self.ok("%reset")
        self.assertIn("undefined: answer", self.fails("answer"))

    def test_large_cell(self):
        self.assertEqual(self.ok(f'len("{"x" * 5_000_000}")').result, "5000000")


class Peers(ProtocolCase):
    def connect(self, kind, port, **options):
        peer = zmq.Context.instance().socket(kind)
        self.addCleanup(peer.close, linger=0)
        peer.rcvtimeo = PATIENCE * 1000
        for name, value in options.items():
            setattr(peer, name, value)
        peer.connect(f"tcp://127.0.0.1:{port}")
        return peer

    def raw(self, port):
        return self.enterContext(socket.create_connection(("127.0.0.1", port), PATIENCE))

    def test_bad_messages_are_dropped_and_logged(self):
        self.ok("n := 0")
        shell = self.connect(zmq.DEALER, self.kernel.manager.shell_port)
        session = self.kernel.manager.session.clone()

        def increment(signer):
            return signer.serialize(signer.msg("execute_request", {"code": "n++"}))

        good = increment(session)
        for frames in (good, good, increment(Session(key=b"wrong")), [b"junk"], increment(session)):
            shell.send_multipart(frames)
        for _ in range(2):
            shell.recv_multipart()
        self.assertEqual(self.ok("n").result, "2")
        for cause in ("replayed signature", "wrong signature", "malformed message"):
            self.eventually(lambda cause=cause: cause in self.kernel.logged())

    def test_oversized_frame_is_refused(self):
        peer = self.raw(self.kernel.manager.shell_port)
        greeting = b"\xff" + bytes(8) + b"\x7f\x03\x00NULL" + bytes(48)
        ready = b"\x04\x1c\x05READY\x0bSocket-Type\x00\x00\x00\x06DEALER"
        peer.sendall(greeting + ready + b"\x02" + struct.pack(">Q", 1 << 40))
        self.eventually(lambda: "too large" in self.kernel.logged())
        self.assertEqual(self.ok("1 + 1").result, "2")

    def test_silent_and_stalled_clients_hold_up_no_other(self):
        manager = self.kernel.manager
        for port in manager.ports:
            self.raw(port)
        stalled = self.connect(zmq.SUB, manager.iopub_port, rcvhwm=1, rcvbuf=4096, subscribe=b"")
        stalled.recv_multipart()  # its welcome, and the last thing it reads

        self.kernel.client.stop_channels()
        self.kernel.client = manager.client()
        self.kernel.client.start_channels()
        self.kernel.ready()
        self.ok('import "strings"\ntext := strings.Repeat("x", 400_000)')
        for _ in range(50):
            self.assertEqual(len(self.ok("fmt.Print(text)").stdout), 400_000)

    def test_heartbeats_of_jupyter_and_of_zeromq(self):
        self.kernel.start("for {}")
        heart = self.connect(zmq.REQ, self.kernel.manager.hb_port, heartbeat_ivl=10, heartbeat_timeout=PATIENCE * 1000)
        for ping in (b"ping", b"") * 5:
            heart.send(ping)
            self.assertEqual(heart.recv(), ping)
            time.sleep(0.02)


class Lifecycle(ProtocolCase):
    def session_id(self):
        return self.kernel.client.kernel_info(reply=True, timeout=PATIENCE)["header"]["session"]

    def test_restart_gives_a_new_session(self):
        folder = self.enterContext(tempfile.TemporaryDirectory())
        for kernel in (self.kernel, self.new_kernel(transport="ipc", ip=folder + "/kernel")):
            self.kernel = kernel
            for killed in (False, True):
                self.ok("n := 1")
                before = self.session_id()
                self.kernel.manager.restart_kernel(now=killed)
                self.kernel.ready()
                self.assertNotEqual(self.session_id(), before)
                self.assertIn("undefined: n", self.fails("n"))

    def test_shutdown_during_a_cell(self):
        self.kernel.start("for {}")
        reply = self.kernel.client.shutdown(restart=True, reply=True, timeout=PATIENCE)
        self.assertEqual(reply["content"], {"status": "ok", "restart": True})
        self.assertEqual(self.kernel.manager.provisioner.process.wait(PATIENCE), 0)

    def test_sigterm_is_a_clean_exit(self):
        self.kernel.start("for {}")
        self.kernel.manager.signal_kernel(signal.SIGTERM)
        self.assertEqual(self.kernel.manager.provisioner.process.wait(PATIENCE), 0)

    def test_kernel_exits_when_its_parent_dies(self):
        launch = """
import client, sys
kernel = client.Kernel().ready()
kernel.start("for {}")
print(kernel.process.pid, kernel.manager.connection_file, flush=True)
sys.stdin.read()
"""
        with subprocess.Popen([sys.executable, "-c", launch], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as parent:
            pid, connection_file = parent.stdout.readline().strip().split(" ", 1)
            orphan = psutil.Process(int(pid))
            self.addCleanup(os.remove, connection_file)
            self.addCleanup(lambda: alive(orphan) and orphan.kill())
            parent.kill()
        self.eventually(lambda: not alive(orphan))


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
