"""Times the site from a first visit to Example 1's first result, beside JupyterLite's own start-up, and prints a table.

The peer is the same site without our extension, until it shows the same notebook.
"""

import json
import statistics
import sys
import time

import psutil
from playwright.sync_api import Playwright, sync_playwright
from test_browser import FOLDER, PATIENCE
from test_site import SITE, launch

CONFIG = FOLDER.parent / "jupyter-lite.json"

SHOWN = """() => document.querySelector(".jp-CodeCell .cm-content") && window.jupyterapp.shell.currentWidget?.context?.isReady"""
RUN_FIRST_CELL = """async () => {
  const panel = jupyterapp.shell.currentWidget;
  await panel.sessionContext.ready;
  panel.content.activeCellIndex = panel.content.widgets.findIndex(cell => cell.model.type === "code");
  const { model } = panel.content.activeCell;
  model.outputs.clear();
  await jupyterapp.commands.execute("notebook:run-cell");
  return model.outputs.get(0).data["text/plain"];
}"""


def processor_time() -> float:
    return sum(sum(child.cpu_times()[:4]) for child in psutil.Process().children(recursive=True))


def visit(playwright: Playwright, config: str, run: bool) -> tuple[float, float]:
    """Returns the seconds on the clock and in the processor, for a browser with an empty cache."""
    CONFIG.write_text(config)
    with launch(playwright) as browser:
        page = browser.new_page()
        page.set_default_timeout(PATIENCE)
        start, used = time.perf_counter(), processor_time()
        page.goto(f"{SITE}lab/index.html?path=01-example-1.ipynb")
        page.wait_for_function(SHOWN, polling=20)
        if run:
            assert "row 1" in page.evaluate(RUN_FIRST_CELL)
        return time.perf_counter() - start, processor_time() - used


def main(rounds: int = 5) -> None:
    original = CONFIG.read_text()
    config = json.loads(original)
    data = config["jupyter-config-data"]
    data["exposeAppInBrowser"] = True
    with_kernel = json.dumps(config)
    data["federated_extensions"] = [e for e in data["federated_extensions"] if e["name"] != "tropkernel"]
    try:
        with sync_playwright() as playwright:  # they take turns, so that a busy moment costs both
            pairs = [(visit(playwright, with_kernel, True), visit(playwright, json.dumps(config), False)) for _ in range(rounds)]
    finally:
        CONFIG.write_text(original)
    ours, theirs = ([statistics.median(column) for column in zip(*side, strict=True)] for side in zip(*pairs, strict=True))
    print(f"| seconds (median of {rounds}) | on the clock | processor time |\n|---|--:|--:|")
    for label, times in {
        "To Example 1's first result": ours,
        "JupyterLite alone, to showing the notebook": theirs,
        "Their ratio": [a / b for a, b in zip(ours, theirs, strict=True)],
    }.items():
        print(f"| {label} | {times[0]:.2f} | {times[1]:.2f} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
