/* `run` against every case of golden/. It prints the figures of docs/golden.md. */
#include "suite.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double RESTARTED = 1e-8, UNRESTARTED = 1e-6;

typedef struct {
    double time;
    bool added, matched;
    int32_t i, j;
} event;

typedef struct {
    event *at;
    size_t count;
} event_list;

typedef struct {
    vf_sim *sim;
    size_t agents, dimension, frames;
    double *times, *states; /* a state is the positions, then the velocities */
    event_list events;
} golden_case;

static void *grown(void *array, size_t count, size_t size)
{
    if (count & (count - 1))
        return array;
    void *larger = realloc(array, (count ? 2 * count : 1) * size);
    if (!larger)
        abort();
    return larger;
}

static void note_event(void *context, double time, bool added, int32_t i, int32_t j)
{
    event_list *list = context;
    list->at = grown(list->at, list->count, sizeof *list->at);
    list->at[list->count++] = (event){time, added, false, i, j};
}

static FILE *open_table(const char *folder, const char *name)
{
    char text[4096];
    snprintf(text, sizeof text, "%s%s", folder, name);
    FILE *file = fopen(text, "r");
    ck_assert_msg(file && fgets(text, sizeof text, file), "%s%s cannot be read", folder, name);
    return file;
}

static void read_events(golden_case *known, const char *folder)
{
    FILE *file = open_table(folder, "events.csv");
    for (char line[512], *at; fgets(line, sizeof line, file);) {
        double time = strtod(line, &at);
        bool added = at[1] == 'a';
        int32_t i = (int32_t)strtol(at + strlen(added ? ",add," : ",remove,"), &at, 10);
        note_event(&known->events, time, added, i, (int32_t)strtol(at + 1, NULL, 10));
    }
    fclose(file);
}

static double *state_of(const golden_case *known, size_t frame)
{
    return known->states + frame * 2 * known->agents * known->dimension;
}

static void read_frames(golden_case *known, const char *folder)
{
    const size_t half = known->agents * known->dimension;
    FILE *file = open_table(folder, "trajectory.csv");
    char line[512], *at;
    for (size_t row = 0; fgets(line, sizeof line, file); row++) {
        if (row % known->agents == 0) {
            known->times = grown(known->times, known->frames, sizeof(double));
            known->states = grown(known->states, known->frames++, 2 * half * sizeof(double));
        }
        known->times[known->frames - 1] = strtod(line, &at);
        strtol(at + 1, &at, 10);
        double *agent = state_of(known, known->frames - 1) + row % known->agents * known->dimension;
        for (size_t k = 0; k < 2 * known->dimension; k++)
            agent[k / known->dimension * half + k % known->dimension] = strtod(at + 1, &at);
    }
    fclose(file);
}

/* `change` may be NULL. */
static golden_case load(const char *folder, const char *change)
{
    char path[4096];
    golden_case known = {0};
    vf_scenario *scenario;
    snprintf(path, sizeof path, "%sscenario.ini", folder);
    ASSERT_OK(vf_scenario_read(path, &scenario, &error));
    if (change)
        ASSERT_OK(vf_scenario_set(scenario, change, &error));
    ASSERT_OK(vf_sim_new(scenario, &known.sim, &error));
    vf_scenario_free(scenario);
    known.agents = vf_sim_count(known.sim);
    known.dimension = (size_t)vf_sim_dimension(known.sim);
    read_events(&known, folder);
    read_frames(&known, folder);
    ck_assert_uint_gt(known.frames, 1);
    return known;
}

static void unload(golden_case *known)
{
    vf_sim_free(known->sim);
    free(known->times);
    free(known->states);
    free(known->events.at);
}

static double distance_from(const golden_case *known, size_t frame)
{
    const size_t half = known->agents * known->dimension;
    const double *state = state_of(known, frame);
    double widest = 0;
    for (size_t k = 0; k < half; k++) {
        double position = fabs(vf_sim_positions(known->sim)[k] - state[k]);
        double velocity = fabs(vf_sim_velocities(known->sim)[k] - state[half + k]);
        widest = isnan(position + velocity) ? INFINITY : fmax(widest, fmax(position, velocity));
    }
    return widest;
}

/* The links in force at a frame, by replaying the events. Release them with free. */
static int32_t *links_at(const golden_case *known, size_t frame, size_t *count)
{
    const size_t agents = known->agents;
    bool *linked = calloc(agents * agents + 1, sizeof *linked);
    int32_t *pairs = calloc(agents * agents + 1, sizeof *pairs);
    if (!linked || !pairs)
        abort();
    for (size_t k = 0; k < known->events.count; k++) {
        const event *next = &known->events.at[k];
        if (next->time <= known->times[frame])
            linked[(size_t)next->i * agents + (size_t)next->j] = next->added;
    }
    *count = 0;
    for (size_t k = 0; k < agents * agents; k++)
        if (linked[k]) {
            pairs[2 * *count] = (int32_t)(k / agents);
            pairs[2 * (*count)++ + 1] = (int32_t)(k % agents);
        }
    free(linked);
    return pairs;
}

/* The widest gap in time between like events; infinite if the events differ. Events that are
   simultaneous in exact arithmetic may come in any order in binary64. */
static double event_distance(const golden_case *known, size_t frame, event_list *found)
{
    double widest = 0;
    size_t expected = 0;
    for (size_t k = 0; k < known->events.count; k++) {
        const event *wanted = &known->events.at[k];
        if (wanted->time <= known->times[frame - 1] || wanted->time > known->times[frame])
            continue;
        size_t n = 0;
        while (n < found->count &&
               (found->at[n].matched || found->at[n].i != wanted->i || found->at[n].j != wanted->j))
            n++;
        if (n == found->count || found->at[n].added != wanted->added)
            return INFINITY;
        found->at[n].matched = true;
        widest = fmax(widest, fabs(found->at[n].time - wanted->time));
        expected++;
    }
    return expected == found->count ? widest : INFINITY;
}

typedef struct {
    double state, event; /* the widest distances */
    double time;         /* at which the worst stretch ends */
} discrepancy;

static discrepancy restart_from_each_frame(golden_case *known)
{
    discrepancy worst = {0};
    event_list found = {0};
    vf_sim_on_event(known->sim, note_event, &found);
    for (size_t frame = 1; frame < known->frames; frame++) {
        size_t count;
        int32_t *pairs = links_at(known, frame - 1, &count);
        const double *state = state_of(known, frame - 1);
        found.count = 0;
        ASSERT_OK(vf_sim_restart(known->sim, known->times[frame - 1], state,
                                 state + known->agents * known->dimension, pairs, count, &error));
        free(pairs);
        ASSERT_OK(vf_sim_advance(known->sim, known->times[frame], &error));
        double apart = distance_from(known, frame), late = event_distance(known, frame, &found);
        if (fmax(apart, late) > fmax(worst.state, worst.event))
            worst.time = known->times[frame];
        worst.state = fmax(worst.state, apart);
        worst.event = fmax(worst.event, late);
    }
    vf_sim_on_event(known->sim, NULL, NULL);
    free(found.at);
    return worst;
}

static void assert_same_start(const golden_case *known)
{
    size_t expected, count;
    int32_t *pairs = links_at(known, 0, &expected);
    const int32_t *links = vf_sim_links(known->sim, &count);
    ck_assert_uint_eq(count, expected);
    ck_assert(!memcmp(links, pairs, 2 * count * sizeof *pairs));
    ck_assert_double_eq(distance_from(known, 0), 0);
    free(pairs);
}

static double stays_close_until(golden_case *known)
{
    size_t frame = 1;
    while (frame < known->frames &&
           vf_sim_advance(known->sim, known->times[frame], NULL) == VF_OK &&
           distance_from(known, frame) <= UNRESTARTED)
        frame++;
    return known->times[frame - 1];
}

static glob_t corpus;

START_TEST(run_follows_the_golden_case)
{
    const char *folder = corpus.gl_pathv[_i];
    golden_case known = load(folder, NULL);
    assert_same_start(&known);
    double until = stays_close_until(&known);
    discrepancy worst = restart_from_each_frame(&known);
    printf("%-38s restarted: states %.0e, events %.0e; unrestarted within 1e-6 to t = %g of %g\n",
           folder, worst.state, worst.event, until, known.times[known.frames - 1]);
    fflush(stdout);
    ck_assert_msg(worst.state <= RESTARTED && worst.event <= RESTARTED,
                  "%s: by t = %g, states differ by %g and event times by %g", folder, worst.time,
                  worst.state, worst.event);
    unload(&known);
}
END_TEST

START_TEST(the_corpus_is_there)
{
    ck_assert_uint_ge(corpus.gl_pathc, 40);
}
END_TEST

START_TEST(a_slightly_different_law_is_caught)
{
    golden_case known = load("golden/switch-flip/", "model.shell=0.100001");
    ck_assert_double_gt(restart_from_each_frame(&known).state, RESTARTED);
    unload(&known);
}
END_TEST

START_TEST(a_different_link_rule_is_caught)
{
    golden_case known = load("golden/three-on-entry/", "model.link_rule=within-range");
    ck_assert(isinf(restart_from_each_frame(&known).event));
    unload(&known);
}
END_TEST

void add_tests(TCase *tests)
{
    glob("golden/*/", 0, NULL, &corpus);
    tcase_add_test(tests, the_corpus_is_there);
    tcase_add_test(tests, a_slightly_different_law_is_caught);
    tcase_add_test(tests, a_different_link_rule_is_caught);
    tcase_add_loop_test(tests, run_follows_the_golden_case, 0, (int)corpus.gl_pathc);
}
