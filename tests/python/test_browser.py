"""Chromium in the JupyterLab at LAB_URL, which serves LAB_FOLDER. Screenshots go to SHOTS, if that is set."""

import os
import pathlib
import re
import unittest
import uuid
from urllib.parse import urlsplit

import nbformat
from playwright.sync_api import expect, sync_playwright

PATIENCE = 180_000  # milliseconds
QUIET = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync"
LINK = urlsplit(os.environ["LAB_URL"])
FOLDER = pathlib.Path(os.environ["LAB_FOLDER"])
WIDTH = 1200
OUTPUT = ".jp-OutputArea-output"

# The WCAG contrast of each piece of visible text in the outputs' tables, as
# painted: through every translucent background and opacity above it.
CONTRASTS = """() => {
  const pen = document.createElement("canvas").getContext("2d", {willReadFrequently: true});
  const rgba = css => {
    pen.clearRect(0, 0, 1, 1);
    pen.fillStyle = css;
    pen.fillRect(0, 0, 1, 1);
    return [...pen.getImageData(0, 0, 1, 1).data].map(v => v / 255);
  };
  const over = (top, under, opacity) => under.map((v, i) => v + (top[i] - v) * top[3] * opacity);
  const light = color => color
    .map(v => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4)
    .reduce((sum, v, i) => sum + v * [0.2126, 0.7152, 0.0722][i], 0.05);
  const found = [];
  for (const element of document.querySelectorAll(".jp-OutputArea-output table *")) {
    const text = [...element.childNodes].filter(n => n.nodeType === Node.TEXT_NODE).map(n => n.data).join("").trim();
    if (!text || !element.checkVisibility()) continue;
    const chain = [];
    for (let e = element; e; e = e.parentElement) chain.unshift(getComputedStyle(e));
    let paper = [1, 1, 1], opacity = 1;
    for (const style of chain) paper = over(rgba(style.backgroundColor), paper, opacity *= style.opacity);
    const ratio = light(over(rgba(chain.at(-1).color), paper, opacity)) / light(paper);
    found.push({text, faint: opacity < 1, contrast: Math.max(ratio, 1 / ratio)});
  }
  return found;
}"""


class LabCase(unittest.TestCase):
    def setUp(self):
        playwright = self.enterContext(sync_playwright())
        browser = playwright.chromium.launch(executable_path=os.environ["CHROMIUM"], args=QUIET.split())
        self.addCleanup(browser.close)
        self.page = browser.new_page(viewport={"width": WIDTH, "height": 1000})
        self.page.set_default_timeout(PATIENCE)
        expect.set_options(timeout=PATIENCE)

    def open(self, name):
        """Opens a notebook in a workspace of its own, and waits for its kernel."""
        self.page.goto(f"http://{LINK.netloc}/lab/workspaces/{uuid.uuid4().hex}/tree/{name}?{LINK.query}")
        self.await_idle()
        self.cells = self.page.locator(".jp-Notebook .jp-CodeCell")
        expect(self.cells).to_have_count(len(code_cells(name)))  # they are attached a few at a time

    def await_idle(self):
        expect(self.page.locator("#jp-main-statusbar")).to_contain_text("Go (tropkernel) | Idle")

    def menu(self, *path):
        self.page.get_by_role("menuitem", name=path[0], exact=True).click()
        for label in path[1:]:
            self.page.locator(".lm-Menu-itemLabel").get_by_text(label, exact=True).click()

    def run_all(self):
        self.menu("Run", "Run All Cells")
        expect(self.cells.last.locator(".jp-InputPrompt")).to_have_text(re.compile(r"\[\d+\]"))
        self.await_idle()

    def retype(self, cell, code):
        cell.locator(".cm-content").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(code)

    def set_theme(self, theme):
        self.menu("Settings", "Theme", "JupyterLab " + theme)
        expect(self.page.locator("body")).to_have_attribute("data-jp-theme-name", "JupyterLab " + theme)
        expect(self.page.locator("#jupyterlab-splash")).to_have_count(0)

    def shoot(self, name, cell=None):
        """Saves the window, made just tall enough for a cell if one is given."""
        if not (folder := os.environ.get("SHOTS")):
            return
        if cell:
            cell.locator(".jp-InputPrompt").click()
            self.page.set_viewport_size({"width": WIDTH, "height": int(cell.bounding_box()["height"]) + 130})
            self.page.wait_for_timeout(2000)  # for JupyterLab's own scrolling
            cell.evaluate("element => element.scrollIntoView()")
        self.page.mouse.move(0, 0)
        self.page.wait_for_timeout(1000)
        self.page.screenshot(path=f"{folder}/{name}.png")


def setUpModule():
    settings = pathlib.Path(os.environ["JUPYTERLAB_SETTINGS_DIR"], "@jupyterlab/apputils-extension")
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')  # or a question covers the page


def code_cells(name):
    return [cell for cell in nbformat.read(FOLDER / name, as_version=4).cells if cell.cell_type == "code"]


def without_outputs(name):
    """Clears a notebook, so that whatever the page then shows comes from the kernel."""
    notebook = nbformat.read(FOLDER / name, as_version=4)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    nbformat.write(notebook, FOLDER / name)
    return name


class Example(LabCase):
    def test_example_1_runs_and_shows_its_tables(self):
        self.open(without_outputs("01-example-1.ipynb"))
        expect(self.page.locator(OUTPUT)).to_have_count(0)
        self.run_all()
        expect(self.page.locator('[data-mime-type="application/vnd.jupyter.stderr"]')).to_have_count(0)

        refinement = self.cells.filter(has_text="tropical.Begin(").first
        expect(refinement.locator(OUTPUT + " table s, " + OUTPUT + " table del").first).to_be_attached()
        expect(self.cells.filter(has_text='w5 := w4.Keep("b33")')).to_contain_text("Done, by hand")
        derivation = self.cells.filter(has_text="tropical.Explain(").first
        expect(derivation.locator("tr", has_text="accepted")).to_have_count(1)
        expect(derivation.locator("tr", has_text="rejected")).to_have_count(1)
        self.shoot("example-1", derivation)

    def test_stop_button_keeps_the_variables(self):
        cells = [nbformat.v4.new_code_cell(code) for code in ('n := 6\nfmt.Println("looping")\nfor {}', "n * 7")]
        kernelspec = {"name": "tropkernel", "display_name": "Go (tropkernel)"}
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernelspec}), FOLDER / "stop.ipynb")
        self.open("stop.ipynb")
        self.cells.first.locator(".cm-content").press("Shift+Enter")
        expect(self.cells.first.locator(OUTPUT)).to_contain_text("looping")
        self.page.locator('[data-command="notebook:interrupt-kernel"]').click()
        expect(self.cells.first.locator(OUTPUT).last).to_contain_text("Interrupted")
        self.cells.nth(1).locator(".cm-content").press("Control+Enter")
        expect(self.cells.nth(1).locator(OUTPUT)).to_have_text("42")
        self.shoot("stop")


class Legibility(LabCase):
    """A handout is untrusted: JupyterLab strips much from outputs that someone else saved."""

    def check_that_a_whole_row_unfolds(self, derivation):
        """Clicks with the mouse alone, which hits whatever lies over a cell's text."""
        derivation.evaluate("element => element.scrollIntoView()")
        row = derivation.locator("tr:has(details)").nth(2)
        row.scroll_into_view_if_needed()
        for column in range(5):
            for rows_open in (1, 0):
                box = row.locator("> td").nth(column).bounding_box()
                self.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + 12)
                expect(row.locator("details[open]")).to_have_count(rows_open)
                expect(derivation.locator("details[open]")).to_have_count(rows_open)

    def test_saved_tables_in_both_themes(self):
        notebook = nbformat.read(FOLDER / "02-example-2.ipynb", as_version=4)
        # Trust would keep this style sheet, so its loss proves that the outputs were sanitised.
        canary = nbformat.v4.new_output("display_data", {"text/html": "<style>/**/</style><p>canary</p>"})
        notebook.cells.append(nbformat.v4.new_code_cell(outputs=[canary]))
        nbformat.write(notebook, FOLDER / "handout.ipynb")
        self.open("handout.ipynb")
        expect(self.cells.last.locator(OUTPUT)).to_have_text("canary")
        expect(self.cells.last.locator(OUTPUT + " style")).to_have_count(0)
        derivation = self.cells.filter(has_text="tropical.Explain(").first
        self.check_that_a_whole_row_unfolds(derivation)

        for theme in ("Dark", "Light"):
            with self.subTest(theme):
                self.set_theme(theme)
                self.shoot("untrusted-" + theme.lower(), derivation)
                self.page.evaluate("document.querySelectorAll('.jp-Notebook details').forEach(d => d.open = true)")
                texts = self.page.evaluate(CONTRASTS)
                self.assertGreater(len(texts), 500)
                self.assertIn("·", {t["text"] for t in texts}, "the tropical zero is measured too")
                # WCAG asks 4.5 of text and 3 of symbols. Only what is dimmed on purpose gets the lower bar.
                poor = {(t["text"], round(t["contrast"], 2)) for t in texts if t["contrast"] < (3 if t["faint"] else 4.5)}
                self.assertEqual(poor, set())
                self.page.evaluate("document.querySelectorAll('.jp-Notebook details').forEach(d => d.open = false)")


class Exercise(LabCase):
    def test_wrong_answer_feedback_right_answer(self):
        self.open("course/3-two-sided-systems.ipynb")
        self.run_all()
        index = [cell.id for cell in code_cells("course/3-two-sided-systems.ipynb")].index("step-10-answer")
        cell = self.cells.nth(index)
        expect(cell.locator(OUTPUT)).to_contain_text("no answer yet")
        for name, answer, feedback in (
            ("wrong", "0 4 . .; 2 6 0 6; . 0 . 0", "column 4 breaks row 2: 2 > 1"),
            ("right", ". 1 . 5; 8 3 0 7; 1 . . 1", "step-10: correct"),
        ):
            self.retype(cell, f'answer := "{answer}"\nstep10.Check(answer)')
            self.page.keyboard.press("Control+Enter")
            expect(cell.locator(OUTPUT)).to_contain_text(feedback)
            self.shoot("exercise-" + name)
