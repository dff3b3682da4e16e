//! An interrupt stops any program at once, and the variables stay. The flag is global, so this is one test
//! in a process of its own.

use padic_core::watch;
use padic_display::View;
use padic_math::{Host, Interpreter, STACK_BYTES, Transcript};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Sender, channel};
use std::time::{Duration, Instant};

/// It allows for a busy machine.
const PATIENCE: Duration = Duration::from_secs(20);

/// A test of the progress line.
type Test = fn(&str) -> bool;

/// Tells another thread when the program prints.
struct Signal(Sender<()>);

impl Host for Signal {
    fn print(&mut self, _: &str) {
        self.0.send(()).unwrap();
    }

    fn show(&mut self, _: &View) {}
}

/// Runs a program until it has printed and its progress line passes the test, and interrupts it there.
fn interrupted(mut interpreter: Interpreter, code: &'static str, is_due: Test) -> Interpreter {
    let ((signal, has_printed), (result, has_ended)) = (channel(), channel());
    let run = move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| interpreter.run(code, "a cell", &mut Signal(signal))));
        result.send((interpreter, outcome.is_err_and(|payload| payload.is::<watch::Interrupted>()))).ok();
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run).unwrap();
    has_printed.recv_timeout(PATIENCE).expect(code);
    let start = Instant::now();
    while !is_due(&watch::progress().unwrap_or_default()) {
        assert!(start.elapsed() < PATIENCE, "{code} shows the progress {:?}", watch::progress());
        std::thread::sleep(Duration::from_millis(1));
    }
    watch::interrupt();
    let (interpreter, was_interrupted) = has_ended.recv_timeout(PATIENCE).expect(code);
    watch::reset();
    assert!(was_interrupted, "{code} ended in another way");
    assert_eq!(watch::progress(), None, "{code}");
    interpreter
}

fn printed(interpreter: &mut Interpreter, code: &str) -> String {
    let mut transcript = Transcript::default();
    interpreter.run(code, "a cell", &mut transcript).unwrap();
    transcript.printed().into()
}

#[test]
fn an_interrupt_stops_any_program_and_keeps_the_variables() {
    let in_loop: Test = |line| line.starts_with("loop: ");
    let cases: [(&str, Test); 9] = [
        ("print(); while(1, )", in_loop),
        ("print(); until(0, next)", in_loop),
        ("print(); forprime(p = 2, , )", in_loop),
        ("print(); v = vector(10^7, k, sum(j = 1, 99, j))", |line| line.contains(" of 10000000")),
        ("print(); for(j = 1, 2, for(k = 1, 10^12, ))", |line| {
            line.starts_with("loop: 0 of 2, inner loop: ")
        }),
        ("f(n) = if(n, f(n - 1) + f(n - 1), 1)\nprint(); a = f(5000)", |_| true),
        ("print(); while(1, iferr(while(1, ), E, ))", in_loop),
        ("g() = local(a = 0); print(); while(1, )\ng()", in_loop),
        ("print(); v[1] = apply(t -> while(1, ), v)", in_loop),
    ];
    let mut interpreter = Interpreter::default();
    printed(&mut interpreter, "a = 2 + O(7^2); v = [1, 2]");
    for (code, is_due) in cases {
        interpreter = interrupted(interpreter, code, is_due);
        assert_eq!(printed(&mut interpreter, "print1(a, v)"), "2 + O(7^2)[1, 2]", "{code}");
    }
    interpreter = interrupted(interpreter, "n = 0; while(1, n++; if(n == 50, print()))", in_loop);
    assert_eq!(printed(&mut interpreter, "print1(n >= 50)"), "1");
}
