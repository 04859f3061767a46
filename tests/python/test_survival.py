"""Whatever a cell does, it shows an error and all that came before still works."""

import signal
import time

from client import KernelCase
from workloads import DEFINITIONS, ENDLESS


class Survival(KernelCase):
    def setUp(self):
        super().setUp()
        self.ok(DEFINITIONS)
        self.ok("kept := []int{1, 2}\nfunc double(n int) int { return 2 * n }\nadd := func(n int) int { return n + kept[1] }")

    def tearDown(self):
        self.assertEqual(self.ok("double(add(19))").result, "42")

    def assert_line(self, error, line):
        self.assertRegex(error, rf"(line |\]:){line}\b")

    def test_compile_error_halfway(self):
        self.assert_line(self.fails('kept := "other"\nfunc double() {}\nnosuch()'), 3)

    def test_panic(self):
        error = self.fails('x := 1\npanic("boom")')
        self.assertIn("boom", error)
        self.assert_line(error, 2)

    def test_panic_in_a_goroutine(self):
        self.assert_line(self.fails("go func() {\n\t_ = kept[len(kept)]\n}()\ntime.Sleep(20 * time.Second)"), 2)

    def test_endless_recursion(self):
        self.assertRegex(self.fails("func down(n int) int { return down(n+1) + 1 }\ndown(0)"), "recursion|stack|deep")

    def test_make_of_a_terabyte(self):
        self.assert_line(self.fails("size := 1 << 40\nhuge := make([]byte, size)"), 2)

    def test_exit(self):
        self.assertIn("Exit", self.fails('import "os"\nos.Exit(3)'))

    def test_log_fatal(self):
        self.fails('import "log"\nlog.Fatal("stop")')
        self.fails('log.Default().Fatal("stop")')

    def check_interrupt(self, code, interrupt):
        msg_id = self.kernel.start(code)
        interrupt()
        self.assertIn("nterrupt", self.failed(self.kernel.finish(msg_id)))
        # Work that was only abandoned would use the processor in every interval.
        for _ in range(10):
            before = sum(self.kernel.process.cpu_times()[:2])
            time.sleep(0.3)
            if sum(self.kernel.process.cpu_times()[:2]) == before:
                return
        self.fail("the kernel is still working")

    def test_interrupt_by_message(self):
        for name, code in ENDLESS.items():
            with self.subTest(name):
                self.check_interrupt(code, self.kernel.manager.interrupt_kernel)

    def test_interrupt_by_signal(self):
        for name, code in ENDLESS.items():
            with self.subTest(name):
                self.check_interrupt(code, lambda: self.kernel.manager.signal_kernel(signal.SIGINT))

    def test_flood_of_output_is_batched_and_capped(self):
        lines, width = 200_000, 100
        cell = self.ok(f'for i := range {lines} {{ fmt.Printf("%0{width - 1}d\\n", i) }}')
        self.assertTrue(cell.stdout.startswith("0" * (width - 1) + "\n"))
        self.assertLess(len(cell.stdout), lines * width / 5)
        self.assertLess(len(cell.messages), 1000)
        self.assertRegex(cell.stream("stderr"), "(?i)output")

    def test_endless_flood_can_be_interrupted(self):
        self.check_interrupt('for { fmt.Println("more") }', self.kernel.manager.interrupt_kernel)
