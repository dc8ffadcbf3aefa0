"""A small simulator of the eight laws into which mistakes can be planted.

It is written from docs/laws.md as a user would write it, and shares no code with the product.
"""
import itertools
import math
import random

LAWS = {
    "limited-delaunay": {"range": 0.9, "shell": 0.1, "hysteresis": 0.02},
    "disk": {"range": 1.3, "shell": 0.05, "hysteresis": 0.1},
    "tanner": {"range": 1.2, "spacing": 0.7},
    "delaunay": {"spacing": 0.7},
    "subgroups": {"k1": 2, "k2": 5, "c1": 1.5, "c2": 0.8, "epsilon": 0.1},
    "fuzzy": {"spacing": 0.8, "range": 1.2, "epsilon": 0.5, "h": 0.3, "k1": 1.5, "k2": 0.8,
              "rule_centres": [-0.3, -0.1, 0, 0.3], "rule_widths": [0.1, 0.1, 0.1, 0.2],
              "rule_outputs": [-9, -5, 0, 2]},
    "zones": {"d0": 0.6, "d1": 0.8, "d2": 1.3, "repulsion": [4, -3], "attraction": [0, -1],
              "kp": 2},
    "olfati-saber": {"spacing": 0.9, "range": 1.5, "epsilon": 0.1, "h": 0.2, "a": 4, "b": 6,
                     "c1": 1.5, "c2": 0.8, "saturate": "yes"},
}
PLANAR = ("limited-delaunay", "delaunay")
SMOOTH = ("fuzzy", "olfati-saber")
GROUPS = [(0.7, 1.0), (0.9, 1.3)]  # spacing and range
LEADER = [3.0, 1.0, 0.0], [0.5, 0.25, 0.0]  # position at t = 0, and velocity
GRADIENT = [0.5, -0.25, 0.0]


def minus(a, b):
    return [x - y for x, y in zip(a, b)]


def shortened(vector, limit):
    size = math.hypot(*vector)
    return [x * limit / size for x in vector] if size > limit else vector


def cells_touch(points, i, j, reach):
    """Whether some point of the bisector, within `reach` of i, has no nearer agent."""
    (ax, ay), (bx, by) = points[i], points[j]
    half = math.hypot(bx - ax, by - ay) / 2
    if half > reach:
        return False
    mx, my, nx, ny = (ax + bx) / 2, (ay + by) / 2, (ay - by) / (2 * half), (bx - ax) / (2 * half)
    high = math.sqrt(reach ** 2 - half ** 2)
    low = -high
    for k, (x, y) in enumerate(points):
        if k not in (i, j):
            side = 2 * ((x - mx) * nx + (y - my) * ny)
            bound = ((x - mx) ** 2 + (y - my) ** 2 - half ** 2) / side
            low, high = (low, min(high, bound)) if side > 0 else (max(low, bound), high)
    return low <= high


class Flock:
    """`mistakes` maps the name of each mistake to its size or form."""

    def __init__(self, law, seed=1, dimension=2, count=9, period=0.01, speed=1, **mistakes):
        self.law, self.dimension, self.count, self.mistakes = law, dimension, count, mistakes
        self.period = None if law in SMOOTH else period
        self.keys = {**LAWS[law], **mistakes.get("keys", {})}
        draw = random.Random(seed)
        self.q = [[0.0] * dimension]
        while len(self.q) < count:
            base = draw.choice(self.q)
            point = [x + draw.uniform(-0.8, 0.8) for x in base]
            gaps = [math.dist(point, other) for other in self.q]
            if 0.4 < min(gaps) < 0.75 and not any(0.82 < gap < 0.9 for gap in gaps):
                self.q.append(point)
        self.p = [[speed * draw.uniform(-1, 1) for _ in range(dimension)] for _ in range(count)]
        self.masses = [round(draw.uniform(0.5, 2), 2) if law == "fuzzy" else 1 for _ in self.q]
        self.groups = [i % 2 for i in range(count)]
        self.links, self.events = {}, []

    def scenario(self):
        def spelt(value):
            return " ".join(map(str, value)) if isinstance(value, list) else value

        leader = f"position = {spelt(LEADER[0][:2])}\nvelocity = {spelt(LEADER[1][:2])}\n"
        text = f"[model]\nlaw = {self.law}\n"
        text += "".join(f"{key} = {spelt(value)}\n" for key, value in LAWS[self.law].items())
        if self.law in SMOOTH:
            text += "[leader]\n" + leader
        if self.law == "zones":
            text += f"[environment]\ngradient = {spelt(GRADIENT[:2])}\n"
        for n, (spacing, reach) in enumerate(GROUPS if self.law == "subgroups" else []):
            text += f"[group.{n}]\nspacing = {spacing}\nrange = {reach}\n[leader.{n}]\n{leader}"
        return text + (f"[time]\nperiod = {self.period}\n" if self.period else "")

    def held_state(self, q, i, j):
        """What agent i holds about j until the next decision: a true value if it senses j."""
        keys, graph = self.keys, self.mistakes.get("graph")
        x = math.dist(q[i], q[j])
        compared = x * x if graph == "squared" else x
        if graph == "nearest":
            return any(b in sorted(range(self.count), key=lambda k: math.dist(q[a], q[k]))[1:3]
                       for a, b in ((i, j), (j, i))) and x < keys["range"]
        if self.law == "delaunay":
            return cells_touch(q, i, j, math.inf)
        if self.law == "zones":
            return 1 + (compared >= keys["d0"]) + (compared > keys["d1"]) \
                if compared <= keys["d2"] else 0
        if self.law == "subgroups":
            return compared < GROUPS[self.groups[i]][1]
        if "hysteresis" not in keys:
            return compared < keys["range"]
        kept = (i, j) in self.links and graph != "forgetful"
        if not (kept or compared < keys["range"] - keys["hysteresis"]):
            return False
        if self.law == "disk" or graph == "disk":
            return x < keys["range"]
        return x < keys["range"] and cells_touch(
            q, i, j, math.inf if graph == "delaunay" else keys["range"] / 2)

    def decide(self, q, time):
        states = {pair: self.held_state(q, *pair)
                  for pair in itertools.permutations(range(self.count), 2)}
        links = {pair: state for pair, state in states.items() if state}
        old, new = ({tuple(sorted(pair)) for pair in pairs} for pairs in (self.links, links))
        self.events += [(time, "remove", *pair) for pair in sorted(old - new)]
        self.events += [(time, "add", *pair) for pair in sorted(new - old)]
        self.links = links

    def sigma_terms(self, x):
        keys = self.keys

        def norm(length):
            return (math.sqrt(1 + keys["epsilon"] * length ** 2) - 1) / keys["epsilon"]

        share, s = norm(x) / norm(keys["range"]), norm(x) - norm(keys["spacing"])
        phase = min(max((share - keys["h"]) / (1 - keys["h"]), 0), 1)
        bump = (1 + math.cos(math.pi * phase)) / 2
        if self.law == "fuzzy":
            weights = [math.exp(-(s - c) ** 2 / (2 * w * w))
                       for c, w in zip(keys["rule_centres"], keys["rule_widths"])]
            action = sum(w * o for w, o in zip(weights, keys["rule_outputs"])) / sum(weights)
        else:
            a, b = keys["a"], keys["b"]
            s += abs(a - b) / math.sqrt(4 * a * b)
            action = ((a + b) * s / math.sqrt(1 + s * s) + a - b) / 2
        return bump * action / math.sqrt(1 + keys["epsilon"] * x * x), bump

    def terms(self, i, state, x):
        """The pull and the alignment weight at distance x."""
        keys, z = self.keys, x * x
        if "hysteresis" in keys:
            return 2 / (keys["range"] ** 2 - z) ** 2 - 2 / (z - 4 * keys["shell"] ** 2) ** 2, 1
        if self.law == "tanner":
            d, r = keys["spacing"], keys["range"]
            return (x - d) * max(r - x, 0) / ((d + r) * z * x), 1
        if self.law == "delaunay":
            return 2 * (z - keys["spacing"] ** 2) / z ** 2, 1
        if self.law == "zones":
            g = [keys["repulsion"], [], keys["attraction"]][state - 1]
            return -sum(c * x ** n for n, c in enumerate(g)) / x, 0
        if self.law == "subgroups":
            d, r = GROUPS[self.groups[i]]
            f = keys["k1"] * (1 / x - 1 / d) if x <= d else \
                keys["k2"] * (d - x) * math.exp((x - d) ** 2 / r)
            return -f / math.sqrt(1 + keys["epsilon"] * z), 1
        return self.sigma_terms(x)

    def own(self, time, i, q, p):
        keys = self.keys
        if self.law == "zones":
            return [keys["kp"] * x for x in minus(GRADIENT, p)]
        if self.law not in ("subgroups", *SMOOTH):
            return [0] * self.dimension
        error = minus([x + v * time for x, v in zip(*LEADER)], q)
        if self.law == "olfati-saber":
            by_axis = self.mistakes.get("by_axis") == "saturation"
            error = [e / math.hypot(1, *([e] if by_axis else error)) for e in error]
        first, second = (keys[key] for key in (("k1", "k2") if self.law == "fuzzy" else
                                               ("c1", "c2")))
        size = self.groups.count(self.groups[i]) if self.law == "subgroups" else 1
        return [(first * e + second * v) / size for e, v in zip(error, minus(LEADER[1], p))]

    def pull_vector(self, i, state, offset):
        x, by_axis = math.hypot(*offset), self.mistakes.get("by_axis")
        pull = self.terms(i, state, x)[0]
        if by_axis == "distance":
            return [self.terms(i, state, abs(d))[0] * d for d in offset]
        if by_axis == "sign":
            return [pull * x * math.copysign(1, d) for d in offset]
        if by_axis == "norm":
            epsilon = self.keys["epsilon"]
            return [pull * math.sqrt((1 + epsilon * x * x) / (1 + epsilon * d * d)) * d
                    for d in offset]
        return shortened([pull * d for d in offset], self.mistakes.get("clip_pair", math.inf))

    def acceleration(self, time, i, q, p):
        wrong = self.mistakes.get
        held = [(j, self.links.get((i, j)) if self.period else self.held_state(q, i, j))
                for j in range(self.count) if j != i]
        held = [(j, state) for j, state in held if state]
        gains = [wrong(f"{term}_gain", 1) / (len(held) or 1 if term in wrong("averaged", ()) else 1)
                 / self.masses[i] for term in ("gradient", "alignment")]
        total = [wrong("own_gain", 1) * x for x in self.own(time, i, q[i], p[i])]
        for j, state in held:
            align = self.terms(i, state, math.dist(q[i], q[j]))[1]
            total = [u + gains[0] * f + gains[1] * align * v for u, f, v in
                     zip(total, self.pull_vector(i, state, minus(q[j], q[i])), minus(p[j], p[i]))]
        total = [u - wrong("drag", 0) * v * abs(v) for u, v in zip(total, p[i])]
        limit = wrong("clip_axes", math.inf)
        return shortened([min(max(u, -limit), limit) for u in total], wrong("clip", math.inf))

    def rk4_step(self, time, step):
        def moved(rows, rates, share):
            return [[x + share * step * r for x, r in zip(*both)] for both in zip(rows, rates)]

        q, p, start = self.q, self.p, (self.q, self.p)
        for at, weight, onward in ((0, 1, 0.5), (0.5, 2, 0.5), (0.5, 2, 1), (1, 1, 0)):
            u = [self.acceleration(time + at * step, i, q, p) for i in range(self.count)]
            self.q, self.p = moved(self.q, p, weight / 6), moved(self.p, u, weight / 6)
            q, p = moved(start[0], p, onward), moved(start[1], u, onward)

    def simple_step(self, time, step, scheme):
        seen = (self.q, self.p) if self.mistakes.get("in_place") else (self.q[:], self.p[:])
        share = {"euler": 0, "held-input": 0.5, "semi-implicit-euler": 1}[scheme]
        for i in range(self.count):
            old = self.p[i]
            new = [v + step * u for v, u in zip(old, self.acceleration(time, i, *seen))]
            self.p[i] = new = shortened(new, self.mistakes.get("clip_speed", math.inf))
            self.q[i] = [x + step * (a + share * (b - a)) for x, a, b in zip(self.q[i], old, new)]

    def frames(self, count=8, interval=0.01, scheme="rk4", step=0.0005):
        """A list of (time, positions, velocities). The default scheme is as good as exact."""
        per_frame = round(interval / step)
        per_period = round(self.mistakes.get("decided_every", self.period or step) / step)
        result = []
        for n in range(count * per_frame + 1):
            if self.period and n % per_period == 0:
                self.decide(self.q, round(n * step, 9))
            if n % per_frame == 0:
                result.append((round(n * step, 9), self.q[:], self.p[:]))
            if scheme == "rk4":
                self.rk4_step(n * step, step)
            else:
                self.simple_step(n * step, step, scheme)
        return result

    def log(self, frames, spell="%r"):
        axes = "xyz"[:self.dimension]
        trait = {"fuzzy": ("mass", self.masses), "subgroups": ("group", self.groups)}.get(self.law)
        rows = [["t", "id", *axes, *("v" + axis for axis in axes), *(trait[:1] if trait else ())]]
        rows += [[time, i, *(spell % x for x in q[i] + p[i]), *([trait[1][i]] if trait else ())]
                 for time, q, p in frames for i in range(self.count)]
        return "".join(",".join(map(str, row)) + "\n" for row in rows)

    def link_events(self):
        return "t,event,i,j\n" + "".join(",".join(map(str, row)) + "\n" for row in self.events)
