"""Graphs of a million points, against CGAL."""
import filecmp

import numpy as np

from harness import compare, in_turns

COUNT, DENSITY = 1_000_000, 2.3


def shapes(count):
    random = np.random.default_rng(1)
    side = (count / DENSITY) ** 0.5
    unit = random.random((count, 2))
    column, row = np.divmod(np.arange(count), round(count ** 0.5))
    pitch = (2 / (DENSITY * 3 ** 0.5)) ** 0.5
    return {
        "flock": unit * side,
        "triangular lattice": np.column_stack([(column + row % 2 / 2) * pitch, row * (pitch * 0.75 ** 0.5)]),
        "square lattice": np.column_stack([column, row]) * DENSITY ** -0.5,
        "all within range": unit * 0.7,
        "two distant clusters": unit * (side / 2 ** 0.5) + (np.arange(count) % 2 * 1e9)[:, None],
        "on a line": random.permutation(count)[:, None] * np.array([0.375, 0.5]),
    }


def own_seconds(run):
    return float(run.output)


def against_cgal(bench, name, points, limit, target):
    def search(program, edges):
        return bench.once(bench.programs / program, bench.work / "points", limit, bench.work / edges)

    points.tofile(bench.work / "points")
    peak_bytes = search("our_graph", "ours").peak_bytes
    ours, theirs = in_turns([lambda: own_seconds(search("our_graph", "ours")),
                             lambda: own_seconds(search("cgal_graph", "theirs"))])
    our_edges, their_edges = (np.fromfile(bench.work / side, np.int64) for side in ("ours", "theirs"))
    extra = len(our_edges) - len(their_edges)
    # A triangulation has one diagonal of each square, and the definition has both.
    ties = (round(len(points) ** 0.5) - 1) ** 2 if name == "square lattice" else 0
    bench.agree(name, extra == ties and np.isin(their_edges, our_edges, assume_unique=True).all())
    compare(f"{'limited' if limit else 'full'} Delaunay, {name}", "CGAL", ours, theirs, target,
            f"{peak_bytes / len(points):.0f} bytes a point")


def graphs(bench):
    points = shapes(COUNT)
    against_cgal(bench, "flock", points["flock"], 1, 2)
    against_cgal(bench, "triangular lattice", points["triangular lattice"], 1, 1)
    against_cgal(bench, "square lattice", points["square lattice"], 1, 1)
    against_cgal(bench, "flock", points["flock"], 0, 1)
    against_cgal(bench, "square lattice", points["square lattice"], 0, None)


def text(bench):
    table = bench.work / "points.csv"
    np.savetxt(table, shapes(COUNT)["flock"], "%.17g", ",", header="x,y", comments="")
    ours, theirs = in_turns([
        lambda: bench.once(bench.veriflock, "graph", table, "--kind=limited-delaunay", "--range=1",
                           to=bench.work / "ours").seconds,
        lambda: bench.once(bench.programs / "cgal_graph", table, 1, to=bench.work / "theirs").seconds])
    bench.agree("from file to edges", filecmp.cmp(bench.work / "ours", bench.work / "theirs", False))
    compare("from file to edges", "CGAL, stdio", ours, theirs, 1)


def cost_a_point(bench, points):
    points.tofile(bench.work / "points")
    best = bench.best(bench.programs / "our_graph", bench.work / "points", 1, bench.work / "ours",
                      key=own_seconds)
    return own_seconds(best) * 1e6 / len(points)


def graph_growth(bench):
    counts = (10_000, 100_000, COUNT)
    points = [shapes(count) for count in counts]
    print(f"  microseconds a point at {counts}")
    for name in ("flock", "all within range", "two distant clusters", "on a line"):
        costs = [cost_a_point(bench, each[name]) for each in points]
        print(f"  {name:40}", *(f"{cost:8.2f}" for cost in costs), flush=True)
