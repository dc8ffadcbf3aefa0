#include "core/flock.h"

#include "core/lists.h"
#include "core/neighbours.h"
#include "core/predicates.h"
#include "proofs/lemmas/locality.h"

VF_FLAT int32_t vf_gather(vf_point a, const vf_point *points, int32_t count, double range,
                  vf_point *nearby, int32_t *indices)
{
    int32_t found = 0;
    for (int32_t k = 0; k < count; k++) {
        vf_point p = points[k];
        /* Writing first and counting after avoids a branch that cannot be predicted. */
        nearby[found] = p;
        indices[found] = k;
        found += !vf_clearly_beyond(a, p, range);
    }
    return found;
}

static uint64_t later_neighbours(const vf_point *points, int32_t count, double range, int32_t i, bool *row)
{
    vf_point nearby[VF_SMALL_FLOCK];
    int32_t indices[VF_SMALL_FLOCK];
    int32_t found = vf_gather(points[i], points, count, range, nearby, indices);
    for (int32_t j = 0; j < count; j++)
        row[j] = false;
    for (int32_t s = 0; s < found; s++)
        if (indices[s] > i)
            row[indices[s]] = vf_limited_delaunay_pair(points[i], nearby[s], nearby, found, range);
    return 0;
}

int32_t vf_small_flock_graph(const vf_point *points, int32_t count, double range, vf_edge *pairs)
{
    int32_t total = 0;
    bool row[VF_SMALL_FLOCK];
    for (int32_t i = 0; i < count; i++) {
        later_neighbours(points, count, range, i, row);
        for (int32_t j = i + 1; j < count; j++)
            if (row[j])
                vf_append_pair(pairs, total++, i, j);
    }
    return total;
}
