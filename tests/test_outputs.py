"""Each output is sent once, at a pace that a server passes on, whoever else is listening."""

import psutil
import pytest
import zmq
from client import Kernel
from jupyter_client.manager import KernelManager

PAUSE = "std::thread::sleep(std::time::Duration::from_millis(3200));"


def progress(run):
    return [shown for shown in run.of("display_data") if "Running" in shown["data"]["text/plain"]]


def test_a_progress_line_repeats_nothing_and_clears_nothing(running):
    run = running.run(f'println!("a"); show(1); {PAUSE} println!("b"); {PAUSE} 2')
    assert run.shown == "a\n<1>b\n<2>" and len(progress(run)) == 1 and not run.of("clear_output")
    assert run.of("update_display_data")[-1]["data"] == {"text/plain": ""}


def test_a_progress_line_that_stands_alone_is_cleared(running):
    run = running.run(f"{PAUSE} 2")
    assert [message["msg_type"] for message in run.messages][-2:] == ["clear_output", "execute_result"]


def test_the_echo_of_an_answer_is_not_cleared(running):
    request = running.client.execute(f'let name = input("Name: ")?; {PAUSE} name', allow_stdin=True)
    running.client.get_stdin_msg(timeout=60)
    running.client.input("Hensel")
    run = running.collect(request)
    assert "Hensel" in run.text and progress(run) and not run.of("clear_output")


def test_updates_are_thinned_and_the_last_comes_before_a_pause_ends(running):
    counting = "let (a, b) = (Live::new(0), Live::new(0)); for n in 1..=3500 { a.update(n); b.update(-n); }"
    run = running.run(f"{counting} {PAUSE} 2")
    texts = [update["data"]["text/plain"] for update in run.of("update_display_data")]
    pause = next(at for at, message in enumerate(run.messages) if "Running" in str(message["content"].get("data")))
    before = [message["content"].get("data", {}).get("text/plain") for message in run.messages[:pause]]
    assert run.text == "2" and len(texts) < 1000 and {"3500", "-3500"} <= set(before)


def test_a_kernel_takes_no_port_but_those_it_was_given(running):
    listening = {each.laddr.port for each in psutil.Process(running.pid).net_connections() if each.status == "LISTEN"}
    assert listening == set(running.manager.ports)


@pytest.mark.parametrize("transport", ["tcp", "ipc"])
def test_a_subscriber_that_does_not_read_holds_nobody_up(transport, tmp_path):
    manager = KernelManager(kernel_name="padic", transport=transport)
    manager.ip = str(tmp_path / "k") if transport == "ipc" else "127.0.0.1"
    with Kernel(manager=manager) as kernel, zmq.Context() as context, context.socket(zmq.SUB) as deaf:
        deaf.rcvhwm, deaf.linger = 1, 0
        deaf.connect(f"{transport}://{manager.ip}{':' if transport == 'tcp' else '-'}{manager.iopub_port}")
        deaf.subscribe(b"")
        assert deaf.poll(60_000)
        # More than is held for it.
        run = kernel.run('for _ in 0..1100 { show("x".repeat(50_000)); } 2')
        assert run.text == "2" and sum(len(str(shown)) for shown in run.of("display_data")) > 48 << 20
    assert not list(tmp_path.iterdir())
