"""Runs each NAME.ipynb through papermill into NAME-ran.ipynb, paying for its start-up once."""

import sys
from pathlib import Path

import papermill

for path in map(Path, sys.argv[1:]):
    papermill.execute_notebook(path, path.with_stem(path.stem + "-ran"), cwd=path.parent, progress_bar=False)
