/* Steps through the frames and the links of a result together. */
#include "report/result.h"

#include <math.h>
#include <stdlib.h>

static double *unknown_vectors(size_t size)
{
    double *vectors = calloc(size, sizeof *vectors);
    for (size_t k = 0; vectors && k < size; k++)
        vectors[k] = NAN;
    return vectors;
}

vf_status vf_walk_begin(vf_walk *walk, const vf_result *result, vf_error *error)
{
    const size_t count = result->agents.count, size = count * (size_t)result->agents.dimension;
    *walk = (vf_walk){.result = result,
                      .index = SIZE_MAX,
                      .positions = unknown_vectors(size),
                      .velocities = unknown_vectors(size),
                      .earlier = unknown_vectors(size),
                      .present = calloc(count, sizeof *walk->present)};
    if (!walk->positions || !walk->velocities || !walk->earlier || !walk->present)
        return VF_NO_MEMORY(error);
    if (result->paths[VF_EVENTS])
        VF_TRY(vf_event_log_open(result->paths[VF_EVENTS], result->log, &walk->events, error));
    return vf_log_rewind(result->log, error);
}

vf_status vf_walk_links(vf_walk *walk, double time, vf_error *error)
{
    const int32_t *pairs = NULL;
    if (walk->events)
        VF_TRY(vf_event_log_until(walk->events, time, &pairs, &walk->link_count, error));
    walk->links = (const vf_edge *)pairs;
    return VF_OK;
}

/* Touches only the agents of the two frames, since a long log may have few of its agents in each. */
static void spread_out(vf_walk *walk, const vf_frame *frame)
{
    const size_t dimension = (size_t)frame->dimension;
    for (size_t k = 0; k < frame->count * dimension; k++) {
        size_t at = frame->ids ? (size_t)frame->ids[k / dimension] * dimension + k % dimension : k;
        walk->earlier[k] = walk->positions[at];
    }
    for (size_t k = 0; k < walk->present_count * dimension; k++) {
        size_t at = (size_t)walk->present[k / dimension] * dimension + k % dimension;
        walk->positions[at] = walk->velocities[at] = NAN;
    }
    for (size_t agent = 0, k = 0; agent < frame->count; agent++) {
        walk->present[agent] = frame->ids ? frame->ids[agent] : (int32_t)agent;
        for (size_t axis = 0; axis < dimension; axis++, k++) {
            size_t at = (size_t)walk->present[agent] * dimension + axis;
            double moved = frame->positions[k] - walk->earlier[k];
            walk->positions[at] = frame->positions[k];
            walk->velocities[at] =
                frame->velocities ? frame->velocities[k] : moved / (frame->time - walk->time);
        }
    }
    walk->present_count = frame->count;
}

vf_status vf_walk_next(vf_walk *walk, vf_error *error)
{
    const vf_frame *frame;
    VF_TRY(vf_log_next(walk->result->log, &frame, error));
    if (!frame)
        return VF_FAIL(error, "%s changed while it was read; try again",
                       walk->result->paths[VF_TRAJECTORY]);
    spread_out(walk, frame);
    walk->index++;
    walk->time = frame->time;
    return vf_walk_links(walk, frame->time, error);
}

void vf_walk_end(vf_walk *walk)
{
    vf_event_log_close(walk->events);
    free(walk->positions);
    free(walk->velocities);
    free(walk->earlier);
    free(walk->present);
    *walk = (vf_walk){0};
}
