"""The mistakes that the tests plant, and what an audit should say of each."""
from collections import namedtuple

from planted import LAWS, SMOOTH, Flock

# `causes` lists what must be named, each as some fields of a cause in the diagnosis.
Mistake = namedtuple("Mistake", "title laws planted causes stepping flock", defaults=[{}, {}])

ALL = list(LAWS)
SAMPLED = [law for law in ALL if law not in SMOOTH]
ALIGNING = [law for law in ALL if law != "zones"]
LED = ["subgroups", "fuzzy", "zones", "olfati-saber"]
LIMITED = ["limited-delaunay"]
CROWD = {"count": 20, "speed": 3}


def gain(term, value):
    return {"cause": "gain", "term": term, "gain": value}


def scheme(name, step, cause="integrator"):
    return {"cause": cause, "integrator": name, "step": step}


def stepping(name, step, **rest):
    return {"scheme": name, "step": step, **rest}


MISTAKES = [
    Mistake("Delaunay edges cut at the range", LIMITED, {"graph": "delaunay"},
            [{"cause": "delaunay-within-range"}], stepping("rk4", 0.0002), CROWD),
    Mistake("All pairs in range linked", LIMITED, {"graph": "disk"},
            [{"cause": "all-within-range"}], stepping("rk4", 0.0002), CROWD),
    Mistake("Links not kept in the hysteresis band", ["disk"], {"graph": "forgetful"},
            [{"cause": "links-not-kept"}], stepping("rk4", 0.0001), {"speed": 8}),
    Mistake("Links to the two nearest agents", ["tanner"], {"graph": "nearest"},
            [{"cause": "other-links"}]),
    Mistake("Links never updated", ["tanner", "delaunay", "zones"], {"decided_every": 100},
            [{"cause": "links-not-updated"}], stepping("rk4", 0.002, count=60)),
    Mistake("Squared distance against the range", ["disk", "tanner", "subgroups", "zones",
                                                   "fuzzy", "olfati-saber"],
            {"graph": "squared"}, [{"cause": "squared-distance"}],
            stepping("euler", 0.002, told=True)),
    Mistake("Gradient with the wrong sign", ALL, {"gradient_gain": -1}, [gain("gradient", -1)],
            stepping("rk4", 0.0001, interval=0.001, count=3)),
    Mistake("Gradient halved", ALL, {"gradient_gain": 0.5}, [gain("gradient", 0.5)]),
    Mistake("Alignment 20% too strong", ALIGNING, {"alignment_gain": 1.2},
            [gain("alignment", 1.2)]),
    Mistake("Leader or environment left out", LED, {"own_gain": 0}, [gain("own", 0)]),
    Mistake("A wrong parameter (`shell`)", LIMITED + ["disk"], {"keys": {"shell": 0.02}},
            [{"cause": "parameter", "key": "model.shell", "value": 0.02}]),
    Mistake("A wrong parameter (`c2`)", ["subgroups", "olfati-saber"], {"keys": {"c2": 2}},
            [{"cause": "parameter", "key": "model.c2", "value": 2}]),
    Mistake("Sums divided by the number of neighbours", ALL,
            {"averaged": ("gradient", "alignment")}, [{"cause": "averaged-sum"}]),
    Mistake("Agents updated in place", ALL, {"in_place": True},
            [scheme("semi-implicit-euler", 0.005, "in-place-update")],
            stepping("semi-implicit-euler", 0.005)),
    Mistake("Gradient by axis: each offset as the distance", ["olfati-saber", "fuzzy"],
            {"by_axis": "distance"}, [{"cause": "gradient-by-axis"}]),
    Mistake("Gradient by axis: signs for the unit vector", ALL, {"by_axis": "sign"},
            [{"cause": "gradient-by-axis"}], stepping("euler", 0.001, told=True)),
    Mistake("Gradient by axis: the σ-norm's factor", ["olfati-saber", "fuzzy", "subgroups"],
            {"by_axis": "norm"}, [{"cause": "gradient-by-axis"}]),
    Mistake("Saturation by axis", ["olfati-saber"], {"by_axis": "saturation"},
            [{"cause": "saturation-by-axis"}]),
    Mistake("Acceleration clipped", ALL, {"clip": 3}, [{"cause": "clipped-force", "limit": 3}]),
    Mistake("Acceleration clipped by axis", ALL, {"clip_axes": 2},
            [{"cause": "clipped-force", "limit": 2}]),
    Mistake("Each pair's force clipped", ALL, {"clip_pair": 0.5},
            [{"cause": "clipped-force", "limit": 0.5}]),
    Mistake("Speed limited", ALL, {"clip_speed": 0.8}, [{"cause": "clipped-speed", "limit": 0.8}],
            stepping("semi-implicit-euler", 0.005, told=True)),
    Mistake("Explicit Euler", ALL, {}, [scheme("euler", 0.002)], stepping("euler", 0.002)),
    Mistake("Semi-implicit Euler", ALL, {}, [scheme("semi-implicit-euler", 0.01)],
            stepping("semi-implicit-euler", 0.01)),
    Mistake("Euler, and the gradient halved", ALL, {"gradient_gain": 0.5},
            [scheme("euler", 0.005), gain("gradient", 0.5)], stepping("euler", 0.005)),
    Mistake("Euler, averaged sums and a clipped acceleration", ALL,
            {"averaged": ("gradient", "alignment"), "clip": 3},
            [scheme("euler", 0.01), {"cause": "averaged-sum"}, {"cause": "clipped-force"}],
            stepping("euler", 0.01)),
]

# No suspect is of this kind, so the right answer is that nothing fits.
FOREIGN = Mistake("Quadratic drag, which is no suspect", ALL, {"drag": 0.7}, [])


def plant(mistake, law, seed=1):
    """The flock, its frames, and the options that its author would give."""
    how = dict(mistake.stepping)
    told = how.pop("told", False)
    made = Flock(law, seed, **mistake.flock, **mistake.planted)
    options = ["--integrator", how["scheme"], "--step", how["step"]] if told else []
    return made, made.frames(**how), options


def matches(cause, wanted):
    return all(abs(cause.get(key, 1e9) - value) <= 2e-3 * abs(value) + 1e-9
               if isinstance(value, (int, float)) else cause.get(key) == value
               for key, value in wanted.items())


def is_named(mistake, diagnosis):
    """Whether the diagnosis gives exactly the planted causes, with their sizes."""
    if not mistake.causes:
        return diagnosis["status"] == "unexplained"
    found = diagnosis["causes"]
    return diagnosis["status"] == "explained" and len(found) == len(mistake.causes) and all(
        any(matches(cause, wanted) for cause in found) for wanted in mistake.causes)
