#include "report/charts.h"

#include "base/memory.h"
#include "report/curve.h"
#include "report/energy.h"
#include "report/gauges.h"

#include <math.h>

/* More curves than these make a smear, and more points than these outnumber the pixels. */
enum { MOST_AGENT_CURVES = 150, MOST_LINK_CURVES = 450, MOST_POINTS = 1200, FEWEST_POINTS = 240 };

typedef struct {
    const vf_result *result;
    vf_landmarks *landmarks;
    vf_walk walk;
    vf_gauges gauges;
    vf_energy_source energy;
    vf_edges final_links;
    size_t *agents, *links; /* those that get a curve; `links` are places in final_links */
    size_t agent_count, link_count;

    /* The gauges, then each axis of each agent's velocity, then the links' lengths. */
    vf_curve *curves;
    size_t curve_count;
    vf_edge least_holders[VF_GAUGES], greatest_holders[VF_GAUGES];
} survey;

static size_t at_most(size_t value, size_t limit)
{
    return value < limit ? value : limit;
}

static size_t between(size_t least, size_t value, size_t most)
{
    return value < least ? least : at_most(value, most);
}

static vf_status find_final_links(survey *s, vf_error *error)
{
    VF_TRY(vf_walk_begin(&s->walk, s->result, error));
    VF_TRY(vf_walk_links(&s->walk, s->result->facts->last_time, error));
    if (s->walk.link_count)
        VF_TRY(vf_edges_assign(&s->final_links, s->walk.links, s->walk.link_count, error));
    vf_walk_end(&s->walk);
    return VF_OK;
}

/* A quarter of the budget is the gauges'. Curves lose points first, and then become fewer. */
static vf_status plan_curves(survey *s, size_t budget, vf_error *error)
{
    const size_t frames = s->result->facts->frame_count;
    const size_t dimension = (size_t)s->result->agents.dimension;
    const size_t gauge_points =
        between(4, budget / 4 / VF_GAUGES / vf_packed_size(2, VF_PACK_DOUBLE), MOST_POINTS);
    const size_t affordable = budget / 4 * 3 / vf_packed_size(2, VF_PACK_SINGLE);
    size_t agents = at_most(s->result->agents.count, MOST_AGENT_CURVES);
    size_t links = at_most(s->final_links.count, MOST_LINK_CURVES);
    const size_t wanted = agents * dimension + links;
    const size_t points = between(FEWEST_POINTS, affordable / wanted, MOST_POINTS);
    const size_t curves = at_most(wanted, affordable / (at_most(points, frames) + 1));
    s->agents = vf_choose(&s->landmarks->agents, s->result->agents.count, agents * curves / wanted,
                          &s->agent_count);
    s->links = vf_choose(&(vf_index_set){0}, s->final_links.count, links * curves / wanted,
                         &s->link_count);
    size_t count = VF_GAUGES + s->agent_count * dimension + s->link_count;
    s->curves = calloc(count, sizeof *s->curves);
    if (!s->agents || !s->links || !s->curves)
        return VF_NO_MEMORY(error);
    for (; s->curve_count < count; s->curve_count++)
        if (!vf_curve_init(&s->curves[s->curve_count], frames,
                           s->curve_count < VF_GAUGES ? gauge_points : points))
            return VF_NO_MEMORY(error);
    return VF_OK;
}

static void record_frame(survey *s)
{
    const vf_walk *walk = &s->walk;
    const size_t dimension = (size_t)s->result->agents.dimension;
    vf_sample sample = {.time = walk->time - s->result->facts->first_time, .frame = walk->index};
    vf_curve *curve = s->curves;
    for (size_t k = 0; k < VF_GAUGES; k++, curve++) {
        sample.value = s->gauges.at[k].value;
        vf_curve_add(curve, sample);
        if (curve->least.frame == walk->index)
            s->least_holders[k] = s->gauges.at[k].holders;
        if (curve->greatest.frame == walk->index)
            s->greatest_holders[k] = s->gauges.at[k].holders;
    }
    for (size_t axis = 0; axis < dimension; axis++)
        for (size_t k = 0; k < s->agent_count; k++) {
            sample.value = walk->velocities[s->agents[k] * dimension + axis];
            vf_curve_add(curve++, sample);
        }
    for (size_t k = 0; k < s->link_count; k++) {
        sample.value = vf_pair_length(walk, s->final_links.at[s->links[k]]);
        vf_curve_add(curve++, sample);
    }
}

static void keep_extreme(vf_landmarks *landmarks, vf_sample sample, vf_edge holders)
{
    if (isnan(sample.value))
        return;
    vf_index_set_add(&landmarks->frames, sample.frame);
    if (holders.i >= 0)
        vf_index_set_add(&landmarks->agents, (size_t)holders.i);
    if (holders.j >= 0)
        vf_index_set_add(&landmarks->agents, (size_t)holders.j);
}

static vf_status take_survey(survey *s, size_t budget, vf_error *error)
{
    static const vf_gauge peaks[] = {VF_GAUGE_ENERGY, VF_GAUGE_SPREAD, VF_GAUGE_LONGEST};
    VF_TRY(find_final_links(s, error));
    VF_TRY(plan_curves(s, budget, error));
    VF_TRY(vf_energy_source_open(&s->energy, s->result, error));
    VF_TRY(vf_walk_begin(&s->walk, s->result, error));
    for (size_t frame = 0; frame < s->result->facts->frame_count; frame++) {
        const double earlier_time = s->walk.time;
        VF_TRY(vf_walk_next(&s->walk, error));
        VF_TRY(vf_gauges_read(&s->gauges, &s->walk, &s->final_links, error));
        VF_TRY(vf_energy_source_next(&s->energy, &s->walk, error));
        s->gauges.at[VF_GAUGE_ENERGY].value = s->energy.energy;
        s->gauges.at[VF_GAUGE_JUMP].value = s->energy.jump;
        vf_landmarks_pass(s->landmarks, &s->walk, earlier_time);
        record_frame(s);
    }
    keep_extreme(s->landmarks, s->curves[VF_GAUGE_NEAREST].least,
                 s->least_holders[VF_GAUGE_NEAREST]);
    for (size_t k = 0; k < VF_LENGTH(peaks); k++)
        keep_extreme(s->landmarks, s->curves[peaks[k]].greatest, s->greatest_holders[peaks[k]]);
    return VF_OK;
}

static json_t *curves_json(const vf_curve *curve, size_t count)
{
    json_t *curves = json_array();
    for (size_t k = 0; k < count; k++)
        if (json_array_append_new(curves, vf_curve_json(&curve[k], VF_PACK_SINGLE)) != 0) {
            json_decref(curves);
            return NULL;
        }
    return curves;
}

static json_t *survey_json(const survey *s)
{
    const size_t agents = s->agent_count, dimension = (size_t)s->result->agents.dimension;
    const vf_curve *velocities = s->curves + VF_GAUGES;
    json_t *gauges = json_object(), *ids = json_array();
    int failed = 0;
    for (vf_gauge k = 0; k < VF_GAUGES; k++)
        failed |= json_object_set_new(gauges, vf_gauge_name(k),
                                      vf_curve_json(&s->curves[k], VF_PACK_DOUBLE));
    for (size_t k = 0; k < agents; k++)
        failed |= json_array_append_new(ids, json_integer((json_int_t)s->agents[k]));
    json_t *charts =
        json_pack("{so so sI s{so so so so}}", "gauges", gauges, "agents", ids, "finalLinks",
                  (json_int_t)s->final_links.count, "curves", "vx", curves_json(velocities, agents),
                  "vy", curves_json(velocities + agents, agents), "vz",
                  curves_json(velocities + 2 * agents, dimension == 3 ? agents : 0), "length",
                  curves_json(velocities + dimension * agents, s->link_count));
    if (failed)
        json_decref(charts);
    return failed ? NULL : charts;
}

vf_status vf_charts_make(const vf_result *result, size_t budget, vf_landmarks *landmarks,
                         json_t **charts, vf_error *error)
{
    survey s = {.result = result, .landmarks = landmarks};
    vf_landmarks_init(landmarks, result);
    vf_status status = take_survey(&s, budget, error);
    *charts = status == VF_OK ? survey_json(&s) : NULL;
    for (size_t k = 0; k < s.curve_count; k++)
        vf_curve_clear(&s.curves[k]);
    free(s.curves);
    free(s.agents);
    free(s.links);
    vf_edges_clear(&s.final_links);
    vf_energy_source_close(&s.energy);
    vf_gauges_clear(&s.gauges);
    vf_walk_end(&s.walk);
    return status == VF_OK && !*charts ? VF_NO_MEMORY(error) : status;
}
