"""Faults that users have reported of other kernels. Each test names its report on GitHub."""

import os
import tempfile
import time

from client import PATIENCE, KernelCase


class Reports(KernelCase):
    def test_printing_shows_no_byte_count(self):
        """gopherdata/gophernotes#179"""
        cell = self.ok('fmt.Println("hi")')
        self.assertEqual((cell.stdout, cell.result), ("hi\n", None))

    def test_kernel_starts_with_an_empty_path(self):
        """gopherdata/gophernotes#4"""
        self.kernel = self.new_kernel(env={"PATH": ""})
        self.assertTrue(os.path.isabs(self.kernel.manager.kernel_spec.argv[0]))
        self.assertEqual(self.ok("1 + 1").result, "2")

    def test_unavailable_import_says_what_is_available(self):
        """gopherdata/gophernotes#243"""
        self.ok("n := 4")
        error = self.fails('import "example.org/none"')
        self.assertIn("example.org/none", error)
        self.assertIn("strings", error)
        self.assertEqual(self.ok("n").result, "4")

    def test_pasted_program_runs_once(self):
        """gopherdata/gophernotes#60"""
        program = 'package main\n\nimport "fmt"\n\nfunc main() { fmt.Println("once") }'
        self.assertEqual(self.ok(program).stdout, "once\n")
        cell = self.ok("1")
        self.assertEqual((cell.stdout, cell.result), ("", "1"))

    def test_variables_persist_with_no_marker(self):
        """janpfeifer/gonb#87 and #128"""
        self.ok("n := 4")
        self.assertEqual(self.ok("n*n").result, "16")

    def test_callers_see_a_redefined_function(self):
        """traefik/yaegi#1673"""
        self.ok("func f() int { return 1 }")
        self.ok("func g() int { return f() }")
        self.ok("func f() int { return 2 }")
        self.assertEqual(self.ok("g()").result, "2")

    def test_redefined_type_is_in_force(self):
        """traefik/yaegi#1410"""
        self.ok("type P struct{ A int }")
        self.ok("type P struct{ A, B int }")
        self.assertEqual(self.ok("P{B: 2}").result, "{0 2}")

    def test_importing_twice_does_nothing(self):
        """traefik/yaegi#1551"""
        for _ in range(2):
            self.assertEqual(self.ok('import "fmt"').messages, [])

    def test_max_and_min_are_defined(self):
        """traefik/yaegi#1674"""
        self.assertEqual(self.ok("max(1, 2)").result, "2")
        self.assertEqual(self.ok("x := 3\nmin(x, 2)").result, "2")

    def test_undefined_name_is_called_undefined(self):
        """traefik/yaegi#806"""
        error = self.fails("a := nope")
        self.assertIn("undefined: nope", error)
        self.assertRegex(error, r"\b1\D+6\b")

    def test_goroutine_panic_spares_the_kernel(self):
        """yunabe/lgo#5"""
        self.ok('import "time"\nn := 4')
        self.assertIn("boom", self.fails('go func() { panic("boom") }()\ntime.Sleep(20 * time.Second)'))
        self.assertEqual(self.ok("n").result, "4")

    def test_interrupt_spares_an_idle_kernel(self):
        """IRkernel/IRkernel#245"""
        self.ok("n := 4")
        self.kernel.manager.interrupt_kernel()
        time.sleep(0.5)  # the manager does not wait for the reply
        self.assertEqual(self.ok("n").result, "4")

    def test_interrupt_stops_loops_and_compiled_code(self):
        """traefik/yaegi#386"""
        self.ok('n := 4\nM := tropical.MaxPlus.Build(300, 300, func(i, j int) tropical.Scalar { return tropical.MaxPlus.Int(1) })')
        for code in ("for {}", "M.Pow(1<<62 - 1)"):
            msg_id = self.kernel.start(code)
            self.kernel.manager.interrupt_kernel()
            self.assertIn("nterrupt", self.failed(self.kernel.finish(msg_id)))
            self.assertEqual(self.ok("n").result, "4")

    def test_ipc_transport(self):
        """googlecolab/colabtools#3267"""
        folder = self.enterContext(tempfile.TemporaryDirectory())
        self.kernel = self.new_kernel(transport="ipc", ip=folder + "/kernel")
        self.assertEqual(self.ok("1 + 1").result, "2")

    def test_language_info_has_a_mimetype(self):
        """dotnet/interactive#3511"""
        info = self.kernel.reply(self.kernel.client.kernel_info())
        self.assertEqual(info["language_info"]["mimetype"], "text/x-go")

    def test_idle_follows_every_request(self):
        """evcxr/evcxr#25"""
        client = self.kernel.client
        for msg_id in (
            client.kernel_info(),
            client.comm_info(),
            client.history(),
            client.complete("f"),
            client.inspect("f"),
            client.is_complete("f"),
        ):
            self.assertEqual(self.kernel.finish(msg_id).messages, [])
        self.assertEqual(self.ok('fmt.Println("hi")').stdout, "hi\n")

    def test_unknown_magic_fails_on_both_channels(self):
        """nteract/papermill#501"""
        self.assertIn("%nosuch", self.fails("%nosuch"))

    def test_prompt_is_printed_before_input_is_asked(self):
        """microsoft/vscode-jupyter#13039"""
        client = self.kernel.client
        msg_id = client.execute('var n int\nfmt.Print("n? ")\nfmt.Scan(&n)\nn * n', allow_stdin=True)
        question = client.get_stdin_msg(timeout=PATIENCE)
        printed = next(self.kernel.published(msg_id))
        self.assertEqual(printed["content"]["text"], "n? ")
        self.assertLessEqual(printed["header"]["date"], question["header"]["date"])
        client.input("7")
        self.assertEqual(self.kernel.finish(msg_id).result, "49")

    def test_input_fails_at_once_without_stdin(self):
        """nteract/archived-desktop-app#2787"""
        self.assertIn("input", self.fails("var n int\nfmt.Scan(&n)", allow_stdin=False))
