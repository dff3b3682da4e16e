"""Jupyter's own suite, which checks each message against the specification's schema."""

import jupyter_kernel_test
from helpers import FIRST_CELL, ROOT_OF_TWO


class Conformance(jupyter_kernel_test.KernelTests):
    kernel_name = "padic"
    language_name = "rust"
    file_extension = ".rs"
    code_hello_world = 'println!("hello, world");'
    code_stderr = 'eprintln!("oops");'
    completion_samples = ({"text": "chinese_pol", "matches": {"chinese_polynomials"}},)
    complete_code_samples = ("1", "let a = 1;", "fn f() {}", ":help")
    incomplete_code_samples = ("fn f() {", "let a = (1 +", "1 +", '"open')
    invalid_code_samples = ("let = 1;", "1)")
    code_generate_error = "Qp::new(6, 3)?"
    code_execute_result = ({"code": "1 + 2", "result": "3"}, {"code": FIRST_CELL, "result": ROOT_OF_TWO})
    code_display_data = ({"code": f"show({FIRST_CELL});", "mime": "text/html"},)
    code_history_pattern = "1 +*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "poly"
    # The pager is deprecated, and cells have no call that clears.
    test_pager = test_clear_output = None
