"""Thirty digits on a stretch without switching, against mpmath and Boost."""
import csv
import sys
from decimal import Decimal
from pathlib import Path

from harness import ROOT, compare

DURATION = "0.5"
SETTINGS = ["agents.layout=lattice", "agents.radius=", "agents.count=12", "agents.spacing=0.7",
            "agents.jitter=0.02", f"time.duration={DURATION}", f"time.output_interval={DURATION}"]


def rows(path):
    with open(path, newline="") as file:
        return list(csv.reader(file))[1:]


def digits(bench):
    folder = bench.work / "golden"
    ours = bench.best(bench.veriflock, "golden", ROOT / "golden" / "he-circle" / "scenario.ini", "-o", folder,
                      *(f"--set={setting}" for setting in SETTINGS))
    states, events = rows(folder / "trajectory.csv"), rows(folder / "events.csv")
    bench.agree("the stretch has no switch", all(Decimal(event[0]) == 0 for event in events))
    count = len(states) // 2
    problem = "\n".join([str(count)] + [" ".join(row[2:]) for row in states[:count] + events]) + "\n"
    final = [Decimal(word) for row in states[count:] for word in row[2:]]

    def report(peer, seconds, words, target):
        error = max(abs(Decimal(word) - value) for word, value in zip(words, final, strict=True))
        bench.agree(f"{peer} is {error:.0e} from us", error < Decimal("1e-28"))
        compare(f"30 digits, {count} agents to t = {DURATION}", peer, ours.seconds, seconds, target,
                f"they differ by {error:.0e}")

    mpmath = bench.once(sys.executable, Path(__file__).with_name("mpmath_digits.py"), DURATION, given=problem)
    seconds, *words = mpmath.output.split()
    report("mpmath", float(seconds), words, 30)
    boost = bench.best(bench.programs / "boost_digits", DURATION, given=problem)
    report("Boost.Odeint", boost.seconds, boost.output.split(), 3)
