"""A kernel driven through jupyter_client, for the tests and the benchmarks."""

import re
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from jupyter_client.manager import KernelManager

Message = dict[str, Any]

ROOT = Path(__file__).resolve().parents[1]

# A cold cache builds the library first.
PATIENCE = 600


@dataclass
class Run:
    """What one request brought: its reply, and its messages up to idle."""

    reply: Message
    messages: list[Message] = field(default_factory=list)
    seconds: float = 0.0

    def of(self, kind: str) -> list[Message]:
        return [message["content"] for message in self.messages if message["msg_type"] == kind]

    def printed(self, name: str = "stdout") -> str:
        return "".join(stream["text"] for stream in self.of("stream") if stream["name"] == name)

    @property
    def result(self) -> dict[str, str]:
        assert self.reply["status"] == "ok", self.error
        (result,) = self.of("execute_result")
        return dict(result["data"])

    @property
    def text(self) -> str:
        return self.result["text/plain"]

    @property
    def shown(self) -> str:
        """The outputs in order: what was printed as it is, and each other's text in angle brackets."""
        outputs = [
            message["content"]
            for message in self.ok().messages
            if message["msg_type"] in ("stream", "display_data", "execute_result")
            and not message["content"].get("transient", {}).get("display_id", "").startswith("progress")
        ]
        return "".join(output.get("text") or f"<{output['data']['text/plain']}>" for output in outputs)

    @property
    def error(self) -> str:
        assert self.reply["status"] == "error", self.reply
        return re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(self.reply["traceback"]))

    def ok(self) -> "Run":
        assert self.reply["status"] == "ok", self.error
        return self


class Kernel:
    def __init__(self, name: str = "padic", manager: KernelManager | None = None, **launch: Any) -> None:
        self.manager = manager or KernelManager(kernel_name=name)
        self.manager.start_kernel(**launch)
        self.client = self.manager.client()
        self.client.start_channels()
        self.client.wait_for_ready(PATIENCE)

    def __enter__(self) -> "Kernel":
        return self

    def __exit__(self, *_: object) -> None:
        self.client.stop_channels()
        self.manager.shutdown_kernel()

    @property
    def pid(self) -> int:
        return int(getattr(self.manager.provisioner, "pid", 0))

    def restart(self) -> None:
        self.manager.restart_kernel()
        self.client.wait_for_ready(PATIENCE)

    def reply(self, request: str) -> Message:
        while True:
            reply = self.client.get_shell_msg(timeout=PATIENCE)
            if reply["parent_header"].get("msg_id") == request:
                return dict(reply["content"])

    def next_message(self, request: str) -> Message:
        while True:
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            if message["parent_header"].get("msg_id") == request:
                return message

    def wait_for(self, request: str, kind: str) -> Message:
        while (message := self.next_message(request))["msg_type"] != kind:
            assert message["content"].get("execution_state") != "idle", self.reply(request)
        return dict(message["content"])

    def collect(self, request: str) -> Run:
        started, messages = time.monotonic(), []
        while (message := self.next_message(request))["content"].get("execution_state") != "idle":
            messages.append(message)
        return Run(self.reply(request), messages, time.monotonic() - started)

    def run(self, code: str, **options: Any) -> Run:
        return self.collect(self.client.execute(code, **options))
