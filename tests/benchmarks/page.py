"""From a slider's step to the redrawn answer, and memory over 1,000 steps: python tests/benchmarks/page.py (Linux)"""

import os
import re
import statistics
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent))
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

from browser import LAPTOP, Tab, chromium, serving
from measure import PROJECTOR, measure

# Timed in the browser, until both the sentence and the chart have changed and a frame has been painted.
STEP = """async ([slider, value]) => {
  const shown = () => [".headline .answer", ".chart svg"].map((part) => document.querySelector(part).innerHTML);
  const before = shown(), start = performance.now();
  slider.value = value;
  slider.dispatchEvent(new Event("input"));
  while (shown().some((part, n) => part === before[n])) {
    if (performance.now() - start > 20000) throw new Error(`no answer to ${value}`);
    await new Promise(requestAnimationFrame);
  }
  await new Promise((painted) => setTimeout(painted));
  return (performance.now() - start) / 1000;
}"""


def step(tab, name, value):
    return tab.page.evaluate(STEP, [tab.slider(name).element_handle(), value])


def megabytes(process):
    return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1e3


# Each example with its target, the size of a step, and a second slider that changes its answer.
CASES = (
    ("bangladesh_2020", 2.1, 0.01, [("lever.insusceptibility_months", 5 - 0.1 * n) for n in range(1, 21)]),
    ("ghana_2030", 40, 0.1, [("lever.prevalence_pct", 44 + 0.5 * n) for n in range(1, 21)]),
)
for name, target, size, other_moves in CASES:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        run = measure({"run --no-plots": [*PROJECTOR, "run", name, "--no-plots"]}, folder)["run --no-plots"].seconds
        with serving(folder, name) as server:
            tab = Tab(browser.new_context(viewport=LAPTOP), server.address)
            tab.says("must rise")
            tab.rest()
            moves = [("goal.target", target + size * n) for n in range(1, 21)]
            moves += other_moves
            times = [step(tab, *move) for move in moves]
            ratio = statistics.median(times) / run
            print(f"  first step {times[0]:.3f} s, median {statistics.median(times):.3f} s, slowest {max(times):.3f} s")
            missed = "  MISSED" if ratio > 0.1 else ""
            print(f"{name}: step / run --no-plots: {ratio:.3f} (target: at most 0.1){missed}")

            memory = {}
            for count in range(len(moves) + 1, 1001 if "--quick" not in sys.argv else 0):
                step(tab, "goal.target", target - size * (count % 30))
                if count % 50 == 0:
                    tab.rest()
                    memory[count] = megabytes(server)
            if memory:
                growth = memory[1000] / memory[100]
                print(f"  {memory[100]:.0f} MB after 100 steps, {memory[1000]:.0f} MB after 1,000")
                print(f"{name}: memory: {growth:.2f} (target: at most 1.2){'  MISSED' if growth > 1.2 else ''}")
