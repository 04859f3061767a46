"""The server that "tropkernel lab" started, at LAB_URL, can run the tour."""

import os
import unittest
from urllib.parse import parse_qs, urlsplit

from server import Server


class Lab(unittest.TestCase):
    def test_tour_runs(self):
        link = urlsplit(os.environ["LAB_URL"])
        server = Server("http://" + link.netloc, parse_qs(link.query)["token"][0])
        name, cells = server.code_of(link.path.removeprefix("/lab/tree/"))
        self.assertEqual(name, "tropkernel")
        kernel = server.start_kernel(name)
        self.addCleanup(kernel.close)
        self.assertEqual(kernel.run("6 * 7"), ("ok", "42"))
        self.assertEqual(kernel.run(cells[0])[0], "ok")
