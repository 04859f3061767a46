"""A Jupyter server, used as a browser uses it: over HTTP and a websocket."""

import contextlib
import json
import queue
import threading
import uuid

import requests
import websocket

PATIENCE = 300


class Server:
    def __init__(self, base, token):
        self.base = base.rstrip("/")
        self.authorization = {"Authorization": "token " + token}

    def call(self, method, path, **body):
        with requests.Session() as http:
            http.trust_env = False  # no proxy: the server is on this machine
            response = http.request(method, self.base + path, headers=self.authorization, json=body or None, timeout=PATIENCE)
        response.raise_for_status()
        return response.json() if response.content else None

    def code_of(self, notebook):
        """Returns the kernel that a notebook names, and its code cells."""
        content = self.call("GET", "/api/contents/" + notebook)["content"]
        cells = [cell["source"] for cell in content["cells"] if cell["cell_type"] == "code"]
        return content["metadata"]["kernelspec"]["name"], cells

    def start_kernel(self, name):
        return RemoteKernel(self, "/api/kernels/" + self.call("POST", "/api/kernels", name=name)["id"])


class RemoteKernel:
    def __init__(self, server, path):
        self.server, self.path, self.session = server, path, uuid.uuid4().hex
        url = f"ws{server.base.removeprefix('http')}{path}/channels?session_id={self.session}"
        self.socket = websocket.create_connection(url, PATIENCE, header=server.authorization, http_no_proxy=["127.0.0.1"])
        self.socket.settimeout(None)
        self.received = queue.Queue()
        threading.Thread(target=self.receive, daemon=True).start()

    def receive(self):
        """Reads all the time, since the server hangs up on a client that leaves its pings unanswered."""
        with contextlib.suppress(OSError, websocket.WebSocketException):
            while text := self.socket.recv():
                self.received.put(json.loads(text))

    def close(self):
        self.server.call("DELETE", self.path)
        self.socket.abort()

    def run(self, code):
        """Returns the status of the reply, or "restarting" if the kernel died, and the plain text of the outputs."""
        header = {"msg_id": uuid.uuid4().hex, "msg_type": "execute_request", "session": self.session, "version": "5.3"}
        content = {"code": code, "silent": False, "stop_on_error": False}
        self.socket.send(json.dumps({"channel": "shell", "header": header, "parent_header": {}, "metadata": {}, "content": content}))
        status, idle, text = None, False, ""
        while status is None or not idle:
            message = self.received.get(timeout=PATIENCE)
            if message["content"].get("execution_state") == "restarting":
                return "restarting", text
            if message["parent_header"].get("msg_id") != header["msg_id"]:
                continue
            content = message["content"]
            if message["channel"] == "shell":
                status = content["status"]
            else:
                idle = idle or content.get("execution_state") == "idle"
                text += content.get("text") or content.get("evalue") or content.get("data", {}).get("text/plain", "")
        return status, text
