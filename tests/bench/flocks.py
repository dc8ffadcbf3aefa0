"""Simulation against SciPy and GSL, and how the costs of a step and of an audit grow."""
import io
import json
import time

import numpy as np

import scipy_flock
from harness import ROOT, compare, in_turns

CIRCLE = ROOT / "golden" / "he-circle"
TOLERANCES = [10.0 ** -power for power in range(5, 14)]
# The circle is chaotic: at any tolerance, a run in binary64 ends about 1e-4 from the golden data.
CIRCLE_ERROR, LATTICE_ERROR = 1e-3, 1e-6
LATTICE = ["agents.layout=lattice", "agents.radius=", "agents.spacing=0.7", "agents.jitter=0.1"]
ENDLESS = ["time.duration=1e6", "time.output_interval=1e6"]


def frame(folder, when):
    rows = np.loadtxt(folder / "trajectory.csv", delimiter=",", skiprows=1)
    return rows[rows[:, 0] == when, 2:]


def settings(*assignments):
    return [f"--set={assignment}" for assignment in assignments]


def run(bench, timer, *assignments):
    """A sampled flock this large may have a collision, and the run goes on."""
    return timer(bench.veriflock, "run", CIRCLE / "scenario.ini", "-o", bench.work / "run",
                 *settings(*assignments), statuses=(0, 1))


class Contenders:
    """Each method takes a tolerance, and returns its seconds and its final state."""

    def __init__(self, bench, start, duration):
        self.bench, self.start, self.duration = bench, start, duration
        self.table = bench.work / "agents.csv"
        np.savetxt(self.table, start, "%.17g", ",", header="x,y,vx,vy", comments="")

    def ours(self, tolerance):
        done = run(self.bench, self.bench.once, f"agents.file={self.table}", "agents.layout=",
                   "agents.count=", "agents.radius=", "agents.seed=", f"time.tolerance={tolerance:g}",
                   f"time.duration={self.duration}", f"time.output_interval={self.duration}")
        return done.seconds, frame(self.bench.work / "run", self.duration)

    def gsl(self, tolerance):
        done = self.bench.once(self.bench.programs / "gsl_flock", self.table, self.duration, tolerance)
        return done.seconds, np.loadtxt(io.StringIO(done.output), delimiter=",")

    def scipy(self, tolerance):
        began = time.process_time()
        final = scipy_flock.simulate(self.start, self.duration, tolerance)
        return time.process_time() - began, final


def at_equal_error(bench, solve, reference, allowed):
    """A timer for the loosest tolerance that ends within `allowed` of the reference, and a note on it."""
    for tolerance in TOLERANCES:
        error = abs(solve(tolerance)[1] - reference).max()
        if error <= allowed:
            break
    bench.agree(f"{solve.__name__} ends {error:.0e} from the reference", error <= allowed)
    return lambda: solve(tolerance)[0], f"{solve.__name__} {error:.0e} off at tolerance {tolerance:g}"


def race(bench, work, contenders, peers, reference, allowed):
    """`peers` lists each one's name, method and target."""
    solvers = [contenders.ours] + [solve for _, solve, _ in peers]
    timers, notes = zip(*(at_equal_error(bench, solve, reference, allowed) for solve in solvers))
    seconds = in_turns(timers)
    for (peer, _, target), theirs, note in zip(peers, seconds[1:], notes[1:]):
        compare(work, peer, seconds[0], theirs, target, f"{notes[0]}, {note}")


def circle(bench):
    contenders = Contenders(bench, frame(CIRCLE, 0), 10)
    peers = [("SciPy, Qhull", contenders.scipy, 50), ("GSL, CGAL", contenders.gsl, 1)]
    race(bench, "the circle to t = 10", contenders, peers, frame(CIRCLE, 10), CIRCLE_ERROR)


def large_flock(bench):
    """There is no golden data of this size, so the reference is the peer at its tightest."""
    run(bench, bench.once, *LATTICE, "agents.count=10000", "time.duration=0.01")
    contenders = Contenders(bench, frame(bench.work / "run", 0), 1)
    _, reference = contenders.gsl(1e-14)
    peers = [("GSL, CGAL", contenders.gsl, 1)]
    race(bench, "10,000 agents to t = 1", contenders, peers, reference, LATTICE_ERROR)


def step_growth(bench):
    counts, few, many = (1000, 10_000, 100_000), 10, 110
    print(f"  microseconds a step and agent at {counts}, over steps {few} to {many}")
    for switching in ("sampled", "continuous"):
        costs = []
        for count in counts:
            scale = 10 if count == counts[0] else 1  # enough steps to time
            seconds = [bench.best(bench.veriflock, "run", CIRCLE / "scenario.ini", "-o", bench.work / "run",
                                  *settings(*LATTICE, *ENDLESS, f"agents.count={count}",
                                            f"time.switching={switching}", f"time.max_steps={steps * scale}"),
                                  statuses=(1, 3)).seconds for steps in (few, many)]
            costs.append((seconds[1] - seconds[0]) * 1e6 / ((many - few) * scale * count))
        print(f"  {switching:40}", *(f"{cost:8.2f}" for cost in costs), flush=True)


def audit_growth(bench):
    for duration in (10, 100):
        ran = run(bench, bench.best, f"time.duration={duration}", "time.output_interval=0.01")
        audited = bench.best(bench.veriflock, "audit", bench.work / "run" / "trajectory.csv",
                             "--scenario", CIRCLE / "scenario.ini", "--json")
        bench.agree("the audit of our own run", json.loads(audited.output)["verdict"] == "holds")
        print(f"  audit of {100 * duration + 1:6} frames: {audited.seconds:6.3f} s in "
              f"{audited.peak_bytes / 1e6:.1f} MB, {audited.seconds / ran.seconds:.2f} times the run",
              flush=True)
