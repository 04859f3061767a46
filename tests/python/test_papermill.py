"""papermill runs the notebooks in the current folder, and gets the results that they were saved with."""

import pathlib
import unittest

import nbformat
import papermill


def results(notebook):
    return [
        output.data
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if output.output_type == "execute_result"
    ]


class Papermill(unittest.TestCase):
    maxDiff = None

    def test_every_notebook(self):
        paths = sorted(pathlib.Path().rglob("*.ipynb"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(str(path)):
                ran = papermill.execute_notebook(path, None, cwd=path.parent, progress_bar=False)
                nbformat.validate(ran)
                # A student's notebook is handed out with no outputs.
                if saved := results(nbformat.read(path, as_version=4)):
                    self.assertEqual(results(ran), saved)
