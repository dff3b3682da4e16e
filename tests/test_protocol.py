"""The messages of the Jupyter specification, through jupyter_client."""

import json
import queue

import psutil
import pytest
import zmq
from client import PATIENCE, Kernel
from helpers import FIRST_CELL, ROOT_OF_TWO
from jupyter_client.manager import KernelManager
from jupyter_client.session import Session


@pytest.fixture
def connect(kernel):
    context, info = zmq.Context(), kernel.manager.get_connection_info()

    def socket(kind, channel):
        opened = context.socket(kind)
        sockets.append(opened)
        opened.rcvtimeo = 1000 * PATIENCE
        opened.connect(f"tcp://{info['ip']}:{info[f'{channel}_port']}")
        return opened

    sockets = []
    yield socket
    context.destroy(linger=0)


def session(kernel):
    return Session(key=kernel.client.session.key)


def test_kernel_info_on_both_channels(kernel):
    info = kernel.reply(kernel.client.kernel_info())
    assert info["language_info"]["name"] == "rust" and info["protocol_version"] == "5.4"
    kernel.client.control_channel.send(kernel.client.session.msg("kernel_info_request"))
    assert kernel.client.get_control_msg(timeout=PATIENCE)["content"] == info


def test_heartbeat(connect):
    socket = connect(zmq.REQ, "hb")
    socket.send(b"ping")
    assert socket.recv() == b"ping"


def test_a_subscriber_is_welcomed(kernel, connect):
    socket = connect(zmq.SUB, "iopub")
    socket.subscribe(b"")
    message = session(kernel).recv(socket, mode=0)[1]
    assert (message["msg_type"], message["content"]) == ("iopub_welcome", {"subscription": ""})


@pytest.mark.parametrize("channel", ["shell", "control"])
def test_bad_messages_are_dropped(kernel, connect, channel):
    socket, ours = connect(zmq.DEALER, channel), session(kernel)
    Session(key=b"another key").send(socket, "shutdown_request", {"restart": False})
    parts = [b"not json", b"{}", b"{}", b"{}"]
    for frames in [[b""], [b"<IDS|MSG>"], [b"<IDS|MSG>", b"zz", b"{}"], [b"<IDS|MSG>", ours.sign(parts), *parts]]:
        socket.send_multipart(frames)
    ours.send(socket, "no_such_request", {})
    request = ours.send(socket, "kernel_info_request", {})
    assert ours.recv(socket, mode=0)[1]["parent_header"]["msg_id"] == request["msg_id"]
    assert kernel.run("&x").text == ROOT_OF_TWO


def test_a_header_needs_only_an_id_and_a_type(kernel, connect):
    socket, ours = connect(zmq.DEALER, "shell"), session(kernel)
    parts = [b'{"msg_id": "bare", "msg_type": "kernel_info_request"}', b"{}", b"{}", b"{}"]
    socket.send_multipart([b"<IDS|MSG>", ours.sign(parts), *parts])
    assert ours.recv(socket, mode=0)[1]["parent_header"]["msg_id"] == "bare"


def test_a_client_may_leave_before_its_reply(kernel, connect):
    socket = connect(zmq.DEALER, "shell")
    request = session(kernel).send(socket, "execute_request", {"code": "let from_other = 5;"})
    kernel.wait_for(request["msg_id"], "execute_input")
    socket.close(linger=0)
    assert kernel.run("from_other").text == "5"


def test_silent_and_unstored_cells(kernel):
    count = kernel.run("1").reply["execution_count"]
    silent = kernel.run('println!("a"); let quiet = 2; quiet', silent=True).ok()
    assert [message["msg_type"] for message in silent.messages] == ["status"]
    assert kernel.run("quiet", store_history=False).text == "2"
    assert kernel.run("3").reply["execution_count"] == count + 1
    history = kernel.reply(kernel.client.history(hist_access_type="tail", n=2, output=True))["history"]
    assert history == [[1, count, ["1", "1"]], [1, count + 1, ["3", "3"]]]


@pytest.mark.parametrize(("stop", "status"), [(True, "aborted"), (False, "ok")])
def test_stop_on_error(kernel, stop, status):
    requests = [kernel.client.execute(code, stop_on_error=stop) for code in ["q.ratio(1, 0)?", "1", "2"]]
    assert [kernel.reply(request)["status"] for request in requests] == ["error", status, status]
    assert kernel.run("3").text == "3"


def test_user_expressions(kernel):
    values = kernel.run("", user_expressions={"good": "&x", "bad": "nothing"}).reply["user_expressions"]
    assert values["good"]["data"]["text/plain"] == ROOT_OF_TWO and values["bad"]["status"] == "error"


@pytest.mark.parametrize(
    ("code", "name"),
    [
        ("x.teich", "teichmuller"),
        ("Method::Hal", "Halley"),
        ("Probl", "Problem"),
        ("q.int(2).sqrt()?.val", "valuation"),
    ],
)
def test_completion_counts_code_points(kernel, code, name):
    before = f'let s = "𝔽é"; {code}'
    reply = kernel.reply(kernel.client.complete(before + " // 𝔽", len(before)))
    assert reply["matches"][0] == name and reply["cursor_end"] == len(before)
    assert name.startswith(before[reply["cursor_start"] :])


@pytest.mark.parametrize(
    ("code", "words"), [("/* 𝔽 */ x.sqrt", "square root"), ("Qp::new(", "significant"), ("x", "Padic")]
)
def test_inspection(kernel, code, words):
    reply = kernel.reply(kernel.client.inspect(code, len(code)))
    assert reply["found"] and words in reply["data"]["text/plain"]


def test_unknown_things_are_not_found(kernel):
    assert not kernel.reply(kernel.client.inspect("no_such_name", 3))["found"]
    assert kernel.reply(kernel.client.comm_info())["comms"] == {}


def test_input(kernel):
    request = kernel.client.execute('q.parse(&input("A fraction: ")?)? * 3', allow_stdin=True)
    assert kernel.client.get_stdin_msg(timeout=PATIENCE)["content"] == {"prompt": "A fraction: ", "password": False}
    kernel.client.input("−1/3")
    assert kernel.collect(request).text == "..." + "6" * 20
    assert "nobody to ask" in kernel.run('input("?")?', allow_stdin=False).error


def test_a_display_is_updated_from_a_later_cell(kernel):
    (first,) = kernel.run("let live = Live::new(1);").of("display_data")
    (update,) = kernel.run("live.update(&x);").of("update_display_data")
    assert update["transient"] == first["transient"] and update["data"]["text/plain"] == ROOT_OF_TWO


def test_ten_megabytes_arrive_whole(kernel):
    assert kernel.run('print!("{}", "é".repeat(5_000_000));').printed() == "é" * 5_000_000
    assert kernel.run('show("ab".repeat(5_000_000));').of("display_data")[-1]["data"]["text/plain"] == "ab" * 5_000_000


def test_a_flood_is_batched_in_bounded_memory(kernel):
    run = kernel.run('for n in 0..300_000 { println!("{n}"); }')
    assert run.printed() == "".join(f"{n}\n" for n in range(300_000)) and len(run.of("stream")) < 3000
    process, received = psutil.Process(kernel.pid), 0
    most = before = process.memory_info().rss
    request = kernel.client.execute('let line = "x".repeat(999); for _ in 0..400_000 { println!("{line}"); }')
    while (message := kernel.next_message(request))["content"].get("execution_state") != "idle":
        received += len(message["content"].get("text", ""))
        most = max(most, process.memory_info().rss)
    assert received == 400_000_000 and most - before < 200e6


def test_no_output_follows_idle(kernel, tmp_path):
    wait = f"while !std::fs::exists({json.dumps(str(tmp_path / 'go'))}).unwrap() {{ std::thread::yield_now() }}"
    kernel.run(f'let thread = std::thread::spawn(|| {{ {wait} println!("late"); }});').ok()
    (tmp_path / "go").touch()
    with pytest.raises(queue.Empty):
        kernel.client.get_iopub_msg(timeout=1)
    assert kernel.run("thread.join().unwrap();").printed() == "late\n"


def test_ipc_and_restart(tmp_path):
    with Kernel(manager=KernelManager(kernel_name="padic", transport="ipc", ip=str(tmp_path / "k"))) as kernel:
        kernel.run("let old = 1;").ok()
        kernel.restart()
        run = kernel.run(FIRST_CELL)
        assert run.text == ROOT_OF_TWO and run.reply["execution_count"] == 1
        assert "old" in kernel.run("old").error
