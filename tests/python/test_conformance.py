"""jupyter_kernel_test, with every optional sample."""

import jupyter_kernel_test


class Conformance(jupyter_kernel_test.KernelTests):
    kernel_name = "tropkernel"
    language_name = "go"
    file_extension = ".go"

    code_hello_world = 'fmt.Println("hello, world")'
    code_stderr = 'import "os"\nfmt.Fprintln(os.Stderr, "oops")'
    completion_samples = [
        {"text": "tropical.MaxPlus.MustP", "matches": {"MustParse", "MustParseScalar"}},
        {"text": "fmt.Sprint", "matches": {"Sprint", "Sprintf", "Sprintln"}},
    ]
    complete_code_samples = ["1", "x := 1", "func f() {\n}", 'import "os"']
    incomplete_code_samples = ["func f() {", "x := `a", "f(1,", "1 +"]
    invalid_code_samples = ["x := )", "1 2"]
    code_page_something = "?tropical.Solve"
    code_generate_error = 'panic("oops")'
    code_execute_result = [
        {"code": "6*7", "result": "42"},
        {"code": "max(1.5, 2.5)", "result": "2.5"},
        {"code": 'tropical.MaxPlus.MustParse("0 1; . 2")', "mime": "text/html"},
    ]
    code_display_data = [
        {"code": 'display.Show(display.HTML("<b>x</b>"))', "mime": "text/html"},
        {"code": "display.Show(tropical.MaxPlus.Identity(2))", "mime": "text/latex"},
    ]
    code_history_pattern = "6?7*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "tropical.Solve"
    code_clear_output = "display.Clear()"


class Welcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "tropkernel"
    support_iopub_welcome = True
