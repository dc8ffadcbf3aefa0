#include "scenario/layout.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <mpfr.h>
#include <string.h>

typedef struct {
    const vf_scenario *scenario;
    size_t dimension, count;
    uint64_t random;
    double *positions;
} builder;

/* SplitMix64 (Steele, Lea and Flood 2014). */
static uint64_t mix(uint64_t bits)
{
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

static double uniform(builder *start, double low, double high)
{
    start->random += 0x9e3779b97f4a7c15U;
    return low + (high - low) * ((double)(mix(start->random) >> 11) * 0x1p-53);
}

/* Keeps about `digits` digits of a number of this size, so that the start is easy to print. */
static double shorten(double value, double size, int digits)
{
    double wanted = 1, scale = 1;
    for (int k = 1; k < digits; k++)
        wanted *= 10;
    while (size * scale < wanted && scale < 1e22)
        scale *= 10;
    return size * scale < wanted ? value : round(value * scale) / scale + 0.0; /* + 0.0 clears -0 */
}

enum { POSITION_DIGITS = 12, DRAWN_DIGITS = 6 };

/* A point of the unit ball other than its centre; returns its squared length. */
static double draw_in_ball(builder *start, size_t dimension, double *point)
{
    for (;;) {
        double square = 0;
        for (size_t axis = 0; axis < dimension; axis++) {
            point[axis] = uniform(start, -1, 1);
            square += point[axis] * point[axis];
        }
        if (square > 0 && square < 1)
            return square;
    }
}

static vf_status place_line(builder *start, vf_error *error)
{
    (void)error;
    double spacing = vf_scenario_number(start->scenario, "agents.spacing", 0);
    for (size_t i = 0; i < start->count; i++)
        start->positions[i * start->dimension] =
            shorten((double)i * spacing, spacing, POSITION_DIGITS);
    return VF_OK;
}

static vf_status place_circle(builder *start, vf_error *error)
{
    (void)error;
    double radius = vf_scenario_number(start->scenario, "agents.radius", 0);
    mpfr_t turns, value;
    mpfr_inits2(53, turns, value, (mpfr_ptr)NULL);
    for (size_t i = 0; i < start->count; i++) {
        mpfr_set_ui(turns, i, MPFR_RNDN);
        for (size_t axis = 0; axis < 2; axis++) {
            (axis ? mpfr_sinu : mpfr_cosu)(value, turns, start->count, MPFR_RNDN);
            start->positions[i * start->dimension + axis] =
                shorten(radius * mpfr_get_d(value, MPFR_RNDN), radius, POSITION_DIGITS);
        }
    }
    mpfr_clears(turns, value, (mpfr_ptr)NULL);
    return VF_OK;
}

static vf_status place_lattice(builder *start, vf_error *error)
{
    (void)error;
    double spacing = vf_scenario_number(start->scenario, "agents.spacing", 0);
    double jitter = vf_scenario_number(start->scenario, "agents.jitter", 0);
    size_t columns = (size_t)ceil(sqrt((double)start->count));
    for (size_t i = 0; i < start->count; i++) {
        size_t row = i / columns;
        double site[3] = {(double)(i % columns) + 0.5 * (double)(row % 2), (double)row * sqrt(0.75),
                          0};
        for (size_t axis = 0; axis < start->dimension && axis < VF_LENGTH(site); axis++)
            start->positions[i * start->dimension + axis] = shorten(
                site[axis] * spacing + uniform(start, -jitter, jitter), spacing, POSITION_DIGITS);
    }
    return VF_OK;
}

static vf_status place_box(builder *start, vf_error *error)
{
    (void)error;
    double size = vf_scenario_number(start->scenario, "agents.size", 0);
    for (size_t k = 0; k < start->count * start->dimension; k++)
        start->positions[k] = shorten(uniform(start, 0, size), size, POSITION_DIGITS);
    return VF_OK;
}

/* Marsaglia's polar method. */
static vf_status place_gaussian(builder *start, vf_error *error)
{
    (void)error;
    double spread = vf_scenario_number(start->scenario, "agents.spread", 0);
    mpfr_t logarithm;
    mpfr_init2(logarithm, 53);
    for (size_t k = 0; k < start->count * start->dimension; k++) {
        double point[2], square = draw_in_ball(start, 2, point);
        mpfr_set_d(logarithm, square, MPFR_RNDN);
        mpfr_log(logarithm, logarithm, MPFR_RNDN);
        double normal = point[0] * sqrt(-2 * mpfr_get_d(logarithm, MPFR_RNDN) / square);
        start->positions[k] = shorten(spread * normal, spread, POSITION_DIGITS);
    }
    mpfr_clear(logarithm);
    return VF_OK;
}

/* The agents placed so far, chained by the hash of their cell. */
typedef struct {
    double cell, inner, outer;
    size_t *first, *next; /* agent numbers plus one; 0 ends a chain */
} crowd;

enum { CELLS_AROUND = 27, OWN_CELL = 13, MAX_TRIES = 100000 };

static size_t chain_of(const builder *start, const crowd *placed, const double *point, int around)
{
    uint64_t hash = 0;
    for (size_t axis = 0; axis < start->dimension; axis++, around /= 3)
        hash = mix(hash + (uint64_t)((int64_t)floor(point[axis] / placed->cell) + around % 3));
    return hash % start->count;
}

static double squared_distance(const builder *start, const double *point, size_t agent)
{
    double square = 0;
    for (size_t axis = 0; axis < start->dimension; axis++) {
        double difference = point[axis] - start->positions[agent * start->dimension + axis];
        square += difference * difference;
    }
    return square;
}

static bool try_to_place(builder *start, const crowd *placed, size_t agent)
{
    const double margin = 1 + 1e-9; /* so that rounding cannot move an agent out of the annulus */
    double *point = &start->positions[agent * start->dimension], direction[3];
    size_t parent = (size_t)uniform(start, 0, (double)agent);
    double length = uniform(start, placed->inner, placed->outer);
    double share = length / placed->outer;
    if (uniform(start, 0, 1) > (start->dimension == 2 ? share : share * share))
        return false; /* uniform over the annulus, not over its radii */
    double norm = sqrt(draw_in_ball(start, start->dimension, direction));
    for (size_t axis = 0; axis < start->dimension; axis++)
        point[axis] = shorten(start->positions[parent * start->dimension + axis] +
                                  length * direction[axis] / norm,
                              placed->outer, POSITION_DIGITS);
    if (squared_distance(start, point, parent) * margin >= placed->outer * placed->outer)
        return false;
    for (int around = 0; around < (start->dimension == 2 ? 9 : CELLS_AROUND); around++)
        for (size_t k = placed->first[chain_of(start, placed, point, around)]; k;
             k = placed->next[k - 1])
            if (squared_distance(start, point, k - 1) <= placed->inner * placed->inner * margin)
                return false;
    return true;
}

static vf_status grow_crowd(builder *start, crowd *placed, vf_error *error)
{
    for (size_t agent = 0; agent < start->count; agent++) {
        for (int tries = 0; agent > 0 && !try_to_place(start, placed, agent); tries++)
            if (tries == MAX_TRIES)
                return vf_scenario_refuse(start->scenario, "agents.layout", error,
                                          "no room for agent %zu; widen the gap between "
                                          "agents.min_distance and agents.max_distance",
                                          agent);
        size_t chain =
            chain_of(start, placed, &start->positions[agent * start->dimension], OWN_CELL);
        placed->next[agent] = placed->first[chain];
        placed->first[chain] = agent + 1;
    }
    return VF_OK;
}

/* He, Feng and Ren 2018, Section 4. */
static vf_status place_random(builder *start, vf_error *error)
{
    const vf_scenario *scenario = start->scenario;
    double reach = vf_scenario_number(scenario, "model.range", 0) -
                   vf_scenario_number(scenario, "model.hysteresis", 0);
    crowd placed = {.inner = vf_scenario_number(scenario, "agents.min_distance",
                                                2 * vf_scenario_number(scenario, "model.shell", 0)),
                    .outer = vf_scenario_number(scenario, "agents.max_distance", reach)};
    if (placed.outer <= placed.inner)
        return vf_scenario_refuse(scenario, "agents.layout", error,
                                  "the random layout needs an agents.max_distance above %g",
                                  placed.inner);
    placed.cell = fmax(1.001 * placed.inner, 1e-6 * placed.outer);
    placed.first = calloc(2 * start->count, sizeof *placed.first);
    if (!placed.first)
        return VF_NO_MEMORY(error);
    placed.next = placed.first + start->count;
    vf_status status = grow_crowd(start, &placed, error);
    free(placed.first);
    return status;
}

static const struct {
    const char *name;
    vf_status (*place)(builder *start, vf_error *error);
    vf_key keys[3];
} layouts[] = {
    {"random",
     place_random,
     {{"agents.min_distance", VF_KEY_NOT_NEGATIVE, VF_OPTIONAL, NULL},
      {"agents.max_distance", VF_KEY_POSITIVE, VF_OPTIONAL, NULL}}},
    {"line", place_line, {{"agents.spacing", VF_KEY_POSITIVE, VF_REQUIRED, NULL}}},
    {"circle", place_circle, {{"agents.radius", VF_KEY_POSITIVE, VF_REQUIRED, NULL}}},
    {"lattice",
     place_lattice,
     {{"agents.spacing", VF_KEY_POSITIVE, VF_REQUIRED, NULL},
      {"agents.jitter", VF_KEY_NOT_NEGATIVE, "0", NULL}}},
    {"box", place_box, {{"agents.size", VF_KEY_POSITIVE, VF_REQUIRED, NULL}}},
    {"gaussian", place_gaussian, {{"agents.spread", VF_KEY_POSITIVE, VF_REQUIRED, NULL}}},
};

const vf_key *vf_layout_keys(size_t index)
{
    return index < VF_LENGTH(layouts) ? layouts[index].keys : NULL;
}

size_t vf_layout_index(const vf_scenario *scenario)
{
    size_t index = 0;
    while (index + 1 < VF_LENGTH(layouts) &&
           !vf_scenario_is(scenario, "agents.layout", layouts[index].name))
        index++;
    return index;
}

static vf_status draw_between(builder *start, const char *low_key, const char *high_key,
                              double *values, size_t count, vf_error *error)
{
    double low = vf_scenario_number(start->scenario, low_key, 0);
    double high = vf_scenario_number(start->scenario, high_key, 0);
    if (low > high)
        return vf_scenario_refuse(start->scenario, low_key, error, "%s must not exceed %s", low_key,
                                  high_key);
    for (size_t k = 0; k < count; k++)
        values[k] =
            fmin(high, fmax(low, shorten(uniform(start, low, high), high - low, DRAWN_DIGITS)));
    return VF_OK;
}

/* *used says whether any group gives a count. */
static vf_status fill_groups(const builder *start, int32_t *groups, bool *used, vf_error *error)
{
    double total = 0;
    size_t agent = 0;
    for (int32_t group = 0; group < VF_MAX_GROUPS; group++) {
        char name[32];
        vf_format(name, sizeof name, "group.%d.count", group);
        *used |= vf_scenario_text(start->scenario, name) != NULL;
        total += vf_scenario_number(start->scenario, name, 0);
        while (agent < start->count && (double)agent < total)
            groups[agent++] = group;
    }
    if (*used && total != (double)start->count)
        return vf_scenario_refuse(start->scenario, "agents.count", error,
                                  "the groups' counts add up to %.0f, but agents.count is %zu",
                                  total, start->count);
    return VF_OK;
}

static vf_status build(builder *start, int32_t *groups, vf_agents *agents, vf_error *error)
{
    size_t size = start->count * start->dimension;
    double *velocities = start->positions + size, *masses = velocities + size;
    bool has_masses = vf_scenario_text(start->scenario, "agents.mass_min"), has_groups = false;
    VF_TRY(layouts[vf_layout_index(start->scenario)].place(start, error));
    VF_TRY(
        draw_between(start, "agents.velocity_min", "agents.velocity_max", velocities, size, error));
    if (has_masses)
        VF_TRY(
            draw_between(start, "agents.mass_min", "agents.mass_max", masses, start->count, error));
    VF_TRY(fill_groups(start, groups, &has_groups, error));
    return vf_agents_assign(agents, (int)start->dimension, start->count, start->positions,
                            velocities, has_masses ? masses : NULL, NULL,
                            has_groups ? groups : NULL, error);
}

vf_status vf_layout_generate(const vf_scenario *scenario, int dimension, vf_agents *agents,
                             vf_error *error)
{
    double count = vf_scenario_number(scenario, "agents.count", 0);
    if (count < 1 || count > VF_MAX_AGENTS)
        return vf_scenario_refuse(scenario, "agents.count", error,
                                  "agents.count must be from 1 to the limit of %d agents",
                                  VF_MAX_AGENTS);
    builder start = {.scenario = scenario,
                     .dimension = dimension == 3 ? 3 : 2,
                     .count = (size_t)count,
                     .random = mix((uint64_t)vf_scenario_number(scenario, "agents.seed", 1))};
    start.positions = calloc(start.count * (2 * start.dimension + 1), sizeof *start.positions);
    int32_t *groups = calloc(start.count, sizeof *groups);
    vf_status status =
        start.positions && groups ? build(&start, groups, agents, error) : VF_NO_MEMORY(error);
    free(start.positions);
    free(groups);
    return status;
}
