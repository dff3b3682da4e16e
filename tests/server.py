"""A kernel behind a Jupyter server on loopback, driven as a browser drives it."""

import json
import urllib.request
import uuid
from typing import Any

import websocket
from client import PATIENCE, Message, Run


def request(method: str, url: str, token: str, body: Any = None) -> Any:
    data = None if body is None else json.dumps(body).encode()
    asked = urllib.request.Request(url, data, {"Authorization": f"token {token}"}, method=method)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(asked, timeout=PATIENCE) as answer:
        return json.loads(answer.read() or "null")


class ServedKernel:
    def __init__(self, url: str, token: str) -> None:
        kernel = request("POST", f"{url}api/kernels", token, {"name": "padic"})["id"]
        self.socket = websocket.create_connection(
            f"{url.replace('http', 'ws', 1)}api/kernels/{kernel}/channels",
            PATIENCE,
            header={"Authorization": f"token {token}"},
            http_no_proxy=["localhost", "127.0.0.1"],
            skip_utf8_validation=True,
        )

    def run(self, code: str) -> Run:
        header = {"msg_id": uuid.uuid4().hex, "msg_type": "execute_request", "session": "", "version": "5.3"}
        parts = {"parent_header": {}, "metadata": {}, "content": {"code": code, "silent": False}, "channel": "shell"}
        self.socket.send(json.dumps({"header": header, **parts}))
        reply: Message = {}
        messages, idle = [], False
        while not (reply and idle):
            message = json.loads(self.socket.recv())
            if message["parent_header"].get("msg_id") != header["msg_id"]:
                continue
            if message["channel"] == "shell":
                reply = message["content"]
            else:
                messages.append(message)
                idle |= message["content"].get("execution_state") == "idle"
        return Run(reply, messages)
