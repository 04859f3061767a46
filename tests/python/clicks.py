"""Measures the time from moving a control to having the new display, beside ipykernel's, and prints a table."""

import itertools
import statistics
import time

from client import PATIENCE, Kernel

EVENTS, TURN, MANY = 1000, 50, 10_000

SLIDER = 'display.Interact(func(t int) any { return t * t }, display.Slider("t", 0, 100))'
# The least that ipywidgets can do for the same effect. Its own interact sends more messages.
PEER_SLIDER = """import ipywidgets
slider = ipywidgets.IntSlider(description="t")
display(slider)
result = display(0, display_id=True)
slider.observe(lambda change: result.update(change.new ** 2), "value")"""
EXAMPLE_2 = """display.Explore(
    tropical.MaxPlus.MustParse(". . . 0 4 2 6; . 5 6 . . . 2"), tropical.MaxPlus.MustParse("0 1 5 . . . .; 3 . . 0 2 4 ."))"""
ROUND = ["b₁₃", "b₂₄", "Back", "b₂₆", "Back", "Back", "Hint", "b₁₁", "Finish", "Start again"]


class Page:
    """The controls that one cell has shown."""

    def __init__(self, kernel, code):
        self.kernel = kernel
        opened = kernel.run(code).contents("comm_open")
        self.ids = {c["data"]["state"].get("description", "").split(" =")[0]: c["comm_id"] for c in opened}
        self.values = itertools.cycle(range(1, 100))
        self.samples = []

    def send(self, name, data):
        """Returns the milliseconds until the new display has arrived, and those from busy to idle by the kernel's clock."""
        client = self.kernel.client
        request = client.session.msg("comm_msg", {"comm_id": self.ids[name], "data": data})
        start = time.perf_counter()
        client.shell_channel.send(request)
        arrived, stamps = None, []
        while len(stamps) < 2:
            message = client.get_iopub_msg(timeout=PATIENCE)
            if message["msg_type"] == "update_display_data":
                arrived = time.perf_counter()
            elif message["msg_type"] == "status":
                stamps.append(message["header"]["date"])
        assert arrived, f"{name} changed no display"
        return 1000 * (arrived - start), 1000 * (stamps[1] - stamps[0]).total_seconds()

    def slide(self):
        return self.send("t", {"method": "update", "state": {"value": next(self.values)}, "buffer_paths": []})

    def click(self, name):
        return self.send(name, {"method": "custom", "content": {"event": "click"}})

    def measure(self, events):
        """Adds the events' times to the samples, each with its share of the processor time that the kernel used."""
        before = sum(self.kernel.process.cpu_times()[:2])
        times = list(events)
        used = 1000 * (sum(self.kernel.process.cpu_times()[:2]) - before) / len(times)
        self.samples += [(*pair, used) for pair in times]


def summary(samples):
    whole, inside, used = zip(*samples, strict=True)
    return statistics.median(whole), statistics.median(inside), statistics.mean(used)


def main():
    with Kernel().ready() as kernel, Kernel("python3").ready() as peer:
        pages = Page(kernel, SLIDER), Page(peer, PEER_SLIDER)
        for _ in range(EVENTS // TURN):  # they take turns, so that a busy moment costs both
            for page in pages:
                page.measure(page.slide() for _ in range(TURN))
        ours, theirs = (summary(page.samples) for page in pages)
        worksheet = Page(kernel, EXAMPLE_2)
        worksheet.measure(worksheet.click(name) for name in ROUND * TURN)
        steps = {name: summary(worksheet.samples[k :: len(ROUND)])[:2] for k, name in enumerate(ROUND)}
        slowest = max(steps, key=steps.get)

        print("| ms | until the client has the display (median) | busy to idle (median) | kernel's processor time (mean) |")
        print("|---|--:|--:|--:|")
        for label, times in {
            "A slider, in tropkernel": ours,
            "A slider, in ipykernel": theirs,
            "Their ratio": [a / b for a, b in zip(ours, theirs, strict=True)],
            "A click on Example 2": summary(worksheet.samples),
            f"The slowest click, {slowest}": steps[slowest],
        }.items():
            print(f"| {label} | " + " | ".join(f"{t:.2f}" for t in times) + " |")

        slider, sizes = pages[0], []
        for _ in range(3):
            for _ in range(MANY):
                slider.slide()
            sizes.append(f"{kernel.process.memory_info().rss / 2**20:.1f}")
        print(f"\nResident memory after each further {MANY:,} events (MiB): {', '.join(sizes)}")


if __name__ == "__main__":
    main()
