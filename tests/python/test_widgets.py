"""Clicks in Chromium: in the JupyterLab at LAB_URL, and in a Voilà that the tests start."""

import os
import re
import socket
import subprocess
import sys
import time

import nbformat
from playwright.sync_api import expect
from test_browser import FOLDER, LabCase, setUpModule, without_outputs  # noqa: F401 (unittest calls it)

# For each example: the way to a rejected G, a last choice that is accepted in its place, and the size of S.
ROUTES = {1: (["b₁₁", "b₂₁", "b₃₃"], "b₃₂", "2 columns"), 2: (["b₁₃", "b₂₄"], "b₂₆", "16 columns")}
NO_SOLUTION = re.compile("no regular solution", re.IGNORECASE)

CONTROLS = """display.Interact(func(t int, mode string, loud bool, M tropical.Matrix) any {
    if loud { fmt.Println("t is", t) }
    for mode == "endless" {}
    return fmt.Sprint("quotient ", 60/t, ", trace ", M.Trace())
}, display.Slider("t", 0, 6).Start(1), display.Choice("mode", "quick", "endless"), display.Checkbox("loud", false),
    display.EditableMatrix("M", tropical.MaxPlus.MustParse("1 .; 0 2")))"""


def write_notebook(name, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    metadata = {"kernelspec": {"name": "tropkernel", "display_name": "Go (tropkernel)", "language": "go"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), FOLDER / name)
    return name


def example(number):
    return without_outputs(f"0{number}-example-{number}.ipynb")


class Clicking(LabCase):
    def cell_with(self, selector):
        cell = self.page.locator(".jp-CodeCell", has=self.page.locator(selector)).first
        cell.evaluate("element => element.scrollIntoView()")  # JupyterLab does not draw what is out of sight
        return cell

    def worksheet(self):
        return self.cell_with('button:has-text("Finish")')

    def move_b11(self):
        """Example 1 has a slider for b₁₁, which starts at 2. Below that there is no regular solution."""
        cell = self.cell_with(".widget-slider")
        self.lacks(cell, NO_SOLUTION)
        cell.get_by_role("slider").press("ArrowLeft")
        self.shows(cell, NO_SOLUTION)

    def shows(self, cell, text):
        """Waits for text that can be seen: after a reload the page also holds a hidden, older result."""
        expect(cell).to_contain_text(text, use_inner_text=True)

    def lacks(self, cell, text):
        expect(cell).not_to_contain_text(text, use_inner_text=True)

    def press(self, label, call):
        self.worksheet().get_by_role("button", name=label).click()
        self.shows(self.worksheet(), re.compile(re.escape(call) + r"\s+w\s*$"))

    def keep(self, *entries):
        for entry in entries:
            self.press(entry, 'Keep("b' + entry[1:].translate(str.maketrans("₁₂₃₄₅₆₇", "1234567")) + '")')

    def reject_and_go_back(self, number, picture):
        self.lacks(self.worksheet(), "rejected")
        self.keep(*ROUTES[number][0])
        self.shows(self.worksheet(), "rejected")
        self.portrait(f"{picture}-{number}-rejected", self.worksheet())
        self.press("Back", "Back()")

    def accept_and_finish(self, number, picture):
        _, entry, size = ROUTES[number]
        self.keep(entry)
        self.shows(self.worksheet(), "✓ accepted")
        self.assertEqual(self.worksheet().inner_text().count("To replay your clicks"), 1)
        self.portrait(f"{picture}-{number}-accepted", self.worksheet())
        if self.worksheet().get_by_role("button", name="Finish").is_enabled():
            self.press("Finish", "Finish()")
        self.shows(self.worksheet(), size)
        self.lacks(self.worksheet(), "partial")
        if number == 1:
            self.move_b11()

    def portrait(self, name, cell):
        """Saves a picture of one cell."""
        if folder := os.environ.get("SHOTS"):
            size = self.page.viewport_size
            self.page.set_viewport_size({**size, "height": int(cell.bounding_box()["height"]) + 400})
            self.page.mouse.move(0, 0)
            self.page.wait_for_timeout(1000)
            cell.screenshot(path=f"{folder}/{name}.png")
            self.page.set_viewport_size(size)


class Lab(Clicking):
    def save(self, name, text):
        """Saves the notebook, and waits until the file has the text."""
        self.menu("File", "Save Notebook")
        for _ in range(1800):
            if text in (FOLDER / name).read_text(encoding="utf-8"):
                return self.page.wait_for_timeout(500)
            self.page.wait_for_timeout(100)
        self.fail(f"{name} was saved without {text!r}")

    def test_examples_with_a_reload_on_the_way(self):
        for number, theme in ((1, "Dark"), (2, "Light")):
            self.open(name := example(number))
            self.set_theme(theme)
            self.run_all()
            self.reject_and_go_back(number, "lab")
            self.save(name, "moved+json")
            self.page.reload()
            self.await_idle()
            self.accept_and_finish(number, "lab")

    def test_dragging_the_deadline_of_the_schedule(self):
        self.open(without_outputs("06-schedule.ipynb"))
        self.run_all()
        cell = self.cell_with(".widget-slider")
        track = cell.locator(".noUi-base")
        cell.get_by_role("slider").drag_to(track, target_position={"x": 1, "y": 1})
        self.shows(cell, NO_SOLUTION)
        self.portrait("deadline-missed", cell)
        cell.get_by_role("slider").drag_to(track, target_position={"x": track.bounding_box()["width"] - 1, "y": 1})
        self.lacks(cell, NO_SOLUTION)
        self.portrait("deadline-met", cell)

    def test_every_control_and_what_is_saved(self):
        self.open(name := write_notebook("controls.ipynb", CONTROLS))
        self.run_all()
        cell = self.cells.first
        self.shows(cell, "quotient 60, trace 2")
        cell.get_by_role("checkbox").check()
        cell.get_by_role("slider").press("ArrowLeft")
        self.shows(cell, re.compile("t is 0.*divide by zero", re.DOTALL))
        entry = cell.locator(".widget-text input").first
        entry.fill("seven")
        entry.press("Enter")
        expect(cell.get_by_role("alert")).to_contain_text("M, row 1, column 1")
        self.portrait("controls", cell)
        entry.fill("7")
        entry.press("Enter")
        expect(cell.get_by_role("alert")).to_have_count(0)
        cell.get_by_role("slider").press("ArrowRight")
        self.shows(cell, "quotient 60, trace 7")

        cell.get_by_role("combobox").select_option("endless")
        self.lacks(cell, "quotient 60,")  # the print has come, and the callback still runs
        self.page.locator('[data-command="notebook:interrupt-kernel"]').click()
        self.shows(cell, "Interrupted")
        cell.get_by_role("combobox").select_option("quick")
        self.shows(cell, "quotient 60, trace 7")

        self.save(name, "quotient 60, trace 7")
        checked = subprocess.run([os.environ["TROPKERNEL"], "run", "--check", FOLDER / name], capture_output=True, text=True, check=True)
        self.assertIn("saved after its controls were moved", checked.stdout)
        (FOLDER / "copy.ipynb").write_bytes((FOLDER / name).read_bytes())
        self.open("copy.ipynb")  # on a new kernel, which has no such widgets
        self.shows(self.cells.first, "quotient 60, trace 7")
        self.portrait("controls-saved", self.cells.first)


class Voila(Clicking):
    def setUp(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        options = ["--no-browser", f"--port={self.port}", "--Voila.ip=127.0.0.1"]
        voila = subprocess.Popen([sys.executable, "-m", "voila", FOLDER, *options], stderr=subprocess.DEVNULL)
        self.addCleanup(voila.wait)
        self.addCleanup(voila.terminate)
        super().setUp()
        while voila.poll() is None:
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
            time.sleep(0.1)
        self.fail("Voilà did not start")

    def test_examples_with_a_reload_on_the_way(self):
        for number, theme in ((1, "light"), (2, "dark")):
            self.page.goto(f"http://127.0.0.1:{self.port}/voila/render/{example(number)}?theme={theme}")
            self.keep(ROUTES[number][0][0])
            self.page.reload()  # Voilà runs the notebook again, on a new kernel
            self.reject_and_go_back(number, "voila")
            self.accept_and_finish(number, "voila")
