"""Chromium in the static site at LAB_URL, whose notebooks are in LAB_FOLDER. TROPKERNEL is the native program."""

import csv
import os
import pathlib
import re
import subprocess
import tempfile

import nbformat
from playwright.sync_api import expect, sync_playwright
from test_browser import FOLDER, OUTPUT, PATIENCE, QUIET, WIDTH, code_cells
from test_widgets import Clicking

SITE = os.environ["LAB_URL"]
LOOPBACK_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
RAN = re.compile(r"\[\d+\]")
HARD = "tropical.MaxPlus.RandomSystem(60, 60, 0, 1000, 1)"  # it has far more generators than any machine can list


def launch(playwright):
    return playwright.chromium.launch(executable_path=os.environ["CHROMIUM"], args=[*QUIET.split(), LOOPBACK_ONLY])


def tropkernel(*args):
    return subprocess.run([os.environ["TROPKERNEL"], *map(str, args)], capture_output=True, text=True, check=False)


class SiteCase(Clicking):
    def setUp(self):
        browser = launch(self.enterContext(sync_playwright()))
        self.addCleanup(browser.close)
        self.page = browser.new_page(viewport={"width": WIDTH, "height": 1000})
        self.page.set_default_timeout(PATIENCE)
        expect.set_options(timeout=PATIENCE)
        self.page.on("dialog", lambda dialog: dialog.accept())  # "Leave this page?"
        self.requested = []
        self.page.context.on("request", lambda request: self.requested.append(request.url))
        self.downloads = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))

    def tearDown(self):
        self.assertTrue(any(url.endswith("/kernel.bin") for url in self.requested), "the worker's requests are seen")
        self.assertEqual([url for url in self.requested if not url.startswith((SITE, "blob:", "data:"))], [])

    def open(self, name):
        """Opens a notebook and clears it, so that whatever the page then shows comes from its kernel."""
        if self.page.url.startswith(SITE):
            self.menu("File", "Open from Path…")
            self.page.locator(".jp-Dialog input").fill("/" + name)
            self.page.locator(".jp-Dialog .jp-mod-accept").click()
        else:
            self.page.goto(f"{SITE}lab/index.html?path={name}")
        self.cells = self.page.locator(".jp-NotebookPanel:not(.lm-mod-hidden) .jp-CodeCell")
        expect(self.cells).to_have_count(len(code_cells(name)))
        self.await_idle()
        self.menu("Edit", "Clear Outputs of All Cells")
        expect(self.cells.last.locator(".jp-InputPrompt")).not_to_have_text(RAN)

    def await_idle(self):
        expect(self.page.locator(".jp-NotebookPanel:not(.lm-mod-hidden) .jp-Notebook-ExecutionIndicator")).to_have_attribute(
            "data-status", "idle"
        )

    def download(self, name):
        self.page.keyboard.press("ControlOrMeta+s")
        expect(self.page.locator(".lm-TabBar-tab.jp-mod-current.jp-mod-dirty")).to_have_count(0)
        with self.page.expect_download() as started:
            self.menu("File", "Download")
        started.value.save_as(self.downloads / name)
        return self.downloads / name

    def start(self, code):
        """Starts code in place of the first cell's, and returns that cell."""
        cell = self.cells.first
        self.retype(cell, code)
        self.count = cell.locator(".jp-InputPrompt").inner_text()
        self.page.keyboard.press("Control+Enter")
        return cell

    def finish(self):
        """Returns all that the cell has shown by its end."""
        prompt = self.cells.first.locator(".jp-InputPrompt")
        expect(prompt).to_have_text(re.compile(rf"^(?!{re.escape(self.count)})\[\d+\]"))
        self.await_idle()
        return "\n".join(self.cells.first.locator(OUTPUT).all_inner_texts()).strip()

    def evaluate(self, code):
        self.start(code)
        return self.finish()

    def stop(self, code):
        expect(self.start('fmt.Println("under way")\n' + code).locator(OUTPUT).first).to_have_text("under way")
        self.page.wait_for_timeout(300)
        self.page.locator('.jp-NotebookPanel:not(.lm-mod-hidden) [data-command="notebook:interrupt-kernel"]').first.click()
        return self.finish()

    def upload(self, files):
        payloads = [{"name": name, "mimeType": "application/octet-stream", "buffer": data} for name, data in files.items()]
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_title("Upload Files").first.click()
        chooser.value.set_files(payloads)
        for name in files:
            expect(self.page.locator(".jp-DirListing-itemText").get_by_text(name, exact=True)).to_have_count(1)


class Lesson(SiteCase):
    def test_example_2_is_clicked_through(self):
        self.open("02-example-2.ipynb")
        self.run_all()
        self.reject_and_go_back(2, "site")
        self.accept_and_finish(2, "site")
        self.set_theme("Dark")
        self.shoot("site-dark", self.worksheet())

    def test_an_exercise_is_done_and_graded(self):
        name = "course/1-arithmetic.ipynb"
        self.open(name)
        self.retype(self.cells.nth(1), 'step1.Check("5 8 -2 6 7/2")')
        self.run_all()
        self.shows(self.cell_with(':text("5 8 -2 6 7/2")'), "step-1: correct")
        graded = tropkernel("grade", self.download(name).parent, "--student-from-path")
        self.assertEqual(graded.returncode, 0, graded.stderr)
        (row,) = csv.DictReader(graded.stdout.splitlines())
        self.assertEqual((row["step-1"], row["step-2"]), ("1", "0"), row)


class Notebooks(SiteCase):
    def test_each_gives_its_native_outputs(self):
        names = sorted(path.relative_to(FOLDER).as_posix() for path in FOLDER.rglob("*.ipynb"))
        self.assertIn("01-example-1.ipynb", names)
        for name in names:
            with self.subTest(name):
                self.open(name)
                self.run_all()
                saved = self.download(name)
                cells = [cell for cell in nbformat.read(saved, as_version=4).cells if cell.cell_type == "code"]
                self.assertEqual([cell.execution_count for cell in cells], list(range(1, len(cells) + 1)))
                checked = tropkernel("run", "--check", saved)
                self.assertEqual(checked.returncode, 0, checked.stdout + checked.stderr)
                self.menu("File", "Close and Shut Down Notebook…")
                self.page.locator(".jp-Dialog .jp-mod-accept").click()
                expect(self.page.locator(".jp-NotebookPanel")).to_have_count(0)


class Cells(SiteCase):
    def setUp(self):
        super().setUp()
        self.open("course/1-arithmetic.ipynb")

    def test_accidents_are_errors_of_the_cell(self):
        self.evaluate(f"kept := 42\nhard := {HARD}")
        for code in ("for {}", "hard.Solve()", "go func() { for {} }()\nselect {}", "tropical.MaxPlus.Random(1500, 1500, -9, 0, 1).Pow(1 << 30)"):
            with self.subTest(code):
                self.assertIn("interrupted", self.stop(code))
        self.assertEqual(self.evaluate("func sum(n int) int { if n == 0 { return 0 }; return n + sum(n-1) }\nsum(20000)"), "200010000")
        for code, error in {
            "sum(-1)": "stack overflow",
            "hard.Solve(tropical.WithMemoryLimit(1 << 20))": "memory",
            "make([]int, 1 << 30)": "out of memory",
            "var all [][]int\nfor { all = append(all, make([]int, 1 << 20)) }": "out of memory",
        }.items():
            with self.subTest(code):
                self.assertIn(error, self.evaluate(code))
        self.assertEqual(self.evaluate("kept"), "42")

        # This one outgrows the browser's own stack, which no Go program survives.
        self.start("kept" + " + kept" * 5000)
        self.shows(self.cells.first, "the kernel has stopped, and its variables are gone")
        self.assertEqual(self.evaluate("6 * 7"), "42")

    def test_commands_help_completion_and_input(self):
        self.assertIn("x", self.evaluate("%%solve\nmax(x + 1, y) <= y + 2"))
        self.assertIn("8", self.evaluate("%%math\n3 ⊗ 5"))
        self.assertIn("every solution", self.evaluate("?tropical.Solve"))
        self.retype(self.cells.first, "tropical.MaxPlus.MustParseSc")
        self.page.keyboard.press("Tab")
        expect(self.page.locator(".jp-Completer-item, .jp-CodeCell .cm-content").get_by_text("MustParseScalar").first).to_be_visible()
        self.page.keyboard.press("Escape")

        self.start("var n int\nfmt.Scan(&n)\nn * n").locator(".jp-Stdin-input").fill("12")
        self.page.keyboard.press("Enter")
        self.assertIn("144", self.finish())

    def test_files(self):
        big = "12345678901234567891"  # JavaScript would round it
        self.upload({
            "p.json": f'{{"A": [[{big}, null]], "B": [[null, 0]]}}'.encode(),
            "wide.csv": "1;−2\n3;4\n".encode("utf-16"),
            "helpers.go": b"package main\n\nfunc twice(n int) int { return 2 * n }\n",
        })
        self.assertIn(big, self.evaluate('s, err := sysfile.ReadSystem("p.json")\nfmt.Println(s.A, err)'))
        self.assertRegex(self.evaluate('sysfile.ReadMatrix("wide.csv")'), "[−-]2")
        self.evaluate("%run helpers.go")
        self.assertEqual(self.evaluate("twice(21)"), "42")
        self.assertEqual(self.evaluate(FILES).splitlines(), [
            "<nil>", "<nil>", "<nil>", "<nil>", '"one\\ntwo\\n" <nil>', "[- b 100%.txt] <nil>", "true", "true", "true <nil>", "<nil>", "true",
        ])


FILES = """import ("errors"; "io/fs"; "os")
fmt.Println(os.MkdirAll("out/deep", 0o755))
fmt.Println(os.WriteFile("out/a.txt", []byte("one\\n"), 0o644))
f, err := os.OpenFile("out/a.txt", os.O_APPEND|os.O_WRONLY, 0)
f.WriteString("two\\n")
fmt.Println(errors.Join(err, f.Close()))
fmt.Println(os.Rename("out/a.txt", "out/deep/b 100%.txt"))
text, err := os.ReadFile("/course/out/deep/../deep/b 100%.txt")
fmt.Printf("%q %v\\n", text, err)
fmt.Println(os.ReadDir("out/deep"))
_, err = os.Stat("out/a.txt")
fmt.Println(errors.Is(err, fs.ErrNotExist))
fmt.Println(os.Remove("out") != nil)
text, err = os.ReadFile("../01-example-1.ipynb")
fmt.Println(len(text) > 1000, err)
fmt.Println(os.RemoveAll("out"))
_, err = os.Stat("out")
_, _ = os.Stdout.WriteString(fmt.Sprintln(err != nil))"""
