"""The peer for simulation: the main law with the paper's parameters, by SciPy's DOP853 and Qhull."""
import numpy as np
from scipy.integrate import solve_ivp
from scipy.spatial import Delaunay

RANGE, SHELL, HYSTERESIS, PERIOD = 1.0, 0.01, 1e-4, 0.01


def neighbour_keys(q):
    """The limited-Delaunay pairs of points given as complex numbers, as i * count + j."""
    corners = Delaunay(np.column_stack([q.real, q.imag])).simplices
    a, b, apex = (np.roll(corners, turn, axis=1).ravel() for turn in range(3))
    keys = np.minimum(a, b).astype(np.int64) * len(q) + np.maximum(a, b)
    angle = (q[a] - q[apex]) * (q[b] - q[apex]).conj()
    length = abs(q[a] - q[b])
    # Opposite an obtuse angle, the cells first touch at the triangle's centre.
    beyond = (length > RANGE) | ((angle.real < 0) & (length * abs(angle) > RANGE * abs(angle.imag)))
    return np.setdiff1d(keys, keys[beyond])


def simulate(agents, duration, tolerance):
    count = len(agents)
    state = np.concatenate([agents[:, :2].ravel(), agents[:, 2:].ravel()])
    links = np.empty(0, dtype=np.int64)

    def rate(_, flat):
        q, p = flat.view(complex).reshape(2, count)
        gap = q[j] - q[i]
        z = gap.real ** 2 + gap.imag ** 2
        force = (2 / (RANGE ** 2 - z) ** 2 - 2 / (z - 4 * SHELL ** 2) ** 2) * gap + p[j] - p[i]
        u = np.bincount(ends, np.concatenate([force, -force]).view(float), 2 * count)
        return np.concatenate([flat[2 * count:], u])

    for _ in range(round(duration / PERIOD)):
        q = state.view(complex)[:count]
        keys = neighbour_keys(q)
        links = keys[(abs(q[keys // count] - q[keys % count]) < RANGE - HYSTERESIS) | np.isin(keys, links)]
        i, j = np.divmod(links, count)
        ends = (2 * np.concatenate([i, j])[:, None] + [0, 1]).ravel()
        state = solve_ivp(rate, (0, PERIOD), state, method="DOP853", rtol=tolerance, atol=tolerance,
                          first_step=PERIOD).y[:, -1].copy()
    return np.hstack(state.reshape(2, count, 2))
