"""The scenarios of kernel/repl/testdata/cells.json, through a real client."""

import json

from client import CHECKOUT, Kernel, KernelCase


class Cells(KernelCase):
    def setUp(self):
        pass  # each scenario starts its own kernel

    def test_scenarios(self):
        scenarios = json.loads((CHECKOUT / "kernel/repl/testdata/cells.json").read_text())
        self.assertTrue(scenarios)
        for scenario in scenarios:
            # No wait for readiness: a first cell sent at once must lose no output.
            with self.subTest(scenario["name"]), Kernel() as self.kernel:
                for expected in scenario["cells"]:
                    self.check(expected)

    def check(self, expected):
        if expected.get("error"):
            cell = self.kernel.run(expected["code"])
            self.failed(cell)
        else:
            cell = self.ok(expected["code"])
        if "stdout" in expected:
            self.assertEqual(cell.stdout, expected["stdout"], expected["code"])
        if "result" in expected:
            self.assertEqual(cell.result, expected["result"], expected["code"])
