// The peer for simulation: the main law with the paper's parameters, sampled at 0.01, by GSL's rk8pd
// and CGAL. It checks nothing.
//   gsl_flock AGENTS.csv DURATION TOLERANCE   prints the final x, y, vx, vy of each agent
#include "peer.hpp"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>

constexpr double RANGE = 1, SHELL = 0.01, HYSTERESIS = 1e-4, PERIOD = 0.01;

struct Flock {
    size_t size; // of the positions, which the velocities follow
    std::vector<Pair> links;
};

static int rate(double /* time */, const double *state, double *out, void *context)
{
    const Flock &flock = *static_cast<Flock *>(context);
    const double *q = state, *p = state + flock.size;
    double *u = out + flock.size;
    std::copy(p, p + flock.size, out);
    std::fill(u, u + flock.size, 0.0);
    for (const Pair &link : flock.links) {
        const int i = 2 * link.first, j = 2 * link.second;
        const double x = q[j] - q[i], y = q[j + 1] - q[i + 1], z = x * x + y * y;
        const double inner = z - 4 * SHELL * SHELL, outer = RANGE * RANGE - z;
        if (!(inner > 0 && outer > 0))
            return GSL_EDOM; // GSL then halves the step
        const double pull = 2 / (outer * outer) - 2 / (inner * inner);
        const double fx = pull * x + p[j] - p[i], fy = pull * y + p[j + 1] - p[i + 1];
        u[i] += fx;
        u[i + 1] += fy;
        u[j] -= fx;
        u[j + 1] -= fy;
    }
    return GSL_SUCCESS;
}

static void switch_links(Flock &flock, const double *q)
{
    Triangulation mesh;
    triangulate(mesh, q, flock.size / 2);
    std::vector<Pair> links;
    for (const Pair &pair : edges_of(mesh, RANGE)) {
        const double x = q[2 * pair.first] - q[2 * pair.second];
        const double y = q[2 * pair.first + 1] - q[2 * pair.second + 1];
        if (x * x + y * y < (RANGE - HYSTERESIS) * (RANGE - HYSTERESIS) ||
            std::binary_search(flock.links.begin(), flock.links.end(), pair))
            links.push_back(pair);
    }
    flock.links.swap(links);
}

static std::vector<double> read_state(FILE *file)
{
    std::vector<double> state, velocities;
    char line[256];
    for (bool header = true; fgets(line, sizeof line, file); header = false) {
        char *at = line;
        for (int column = 0; !header && column < 4; column++, at++)
            (column < 2 ? state : velocities).push_back(strtod(at, &at));
    }
    state.insert(state.end(), velocities.begin(), velocities.end());
    return state;
}

int main(int argc, char **argv)
{
    FILE *file = argc == 4 ? fopen(argv[1], "r") : nullptr;
    if (!file)
        return 2;
    std::vector<double> state = read_state(file);
    fclose(file);
    const long samples = std::lround(strtod(argv[2], nullptr) / PERIOD);
    const double tolerance = strtod(argv[3], nullptr);
    Flock flock{state.size() / 2, {}};
    const gsl_odeiv2_system system{rate, nullptr, state.size(), &flock};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1e-4, tolerance, tolerance);
    double time = 0;
    for (long sample = 1; sample <= samples; sample++) {
        switch_links(flock, state.data());
        gsl_odeiv2_driver_reset(driver);
        if (gsl_odeiv2_driver_apply(driver, &time, static_cast<double>(sample) * PERIOD,
                                    state.data()) != GSL_SUCCESS)
            return 1;
    }
    gsl_odeiv2_driver_free(driver);
    for (size_t k = 0; k < flock.size; k += 2)
        printf("%.17g,%.17g,%.17g,%.17g\n", state[k], state[k + 1], state[flock.size + k],
               state[flock.size + k + 1]);
    return 0;
}
