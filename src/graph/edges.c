#include "graph/edges.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"

#include <string.h>

enum { SHORT_RUN = 32, AHEAD = 16 };

vf_status vf_edges_reserve(vf_edges *edges, size_t count, vf_error *error)
{
    if (count > VF_MAX_EDGES)
        return VF_FAIL(error, "the graph has more than %d edges, which is the limit", VF_MAX_EDGES);
    if (!edges->at && count) {
        edges->at = vf_allocate(count * sizeof *edges->at);
        edges->capacity = edges->at ? count : 0;
    }
    return VF_RESERVE(edges->at, edges->capacity, count) ? VF_OK : VF_NO_MEMORY(error);
}

vf_status vf_edges_push(vf_edges *edges, vf_edge edge, vf_error *error)
{
    VF_TRY(vf_edges_reserve(edges, edges->count + 1, error));
    edges->at[edges->count++] = edge;
    return VF_OK;
}

vf_status vf_edges_assign(vf_edges *edges, const vf_edge *from, size_t count, vf_error *error)
{
    VF_TRY(vf_edges_reserve(edges, count, error));
    if (count)
        memmove(edges->at, from, count * sizeof *from);
    edges->count = count;
    return VF_OK;
}

static int compare_edges(const void *a, const void *b)
{
    return vf_edge_compare(*(const vf_edge *)a, *(const vf_edge *)b);
}

static void sort_run(vf_edge *run, size_t count)
{
    if (count > SHORT_RUN) {
        qsort(run, count, sizeof *run, compare_edges);
        return;
    }
    for (size_t k = 1; k < count; k++) {
        vf_edge edge = run[k];
        size_t place = k;
        for (; place > 0 && vf_edge_compare(edge, run[place - 1]) < 0; place--)
            run[place] = run[place - 1];
        run[place] = edge;
    }
}

/* A counting sort by i, which leaves short runs. False if it has no memory, or would not pay. */
static bool sort_by_counting(vf_edges *edges)
{
    size_t agents = 0;
    for (size_t k = 0; k < edges->count; k++)
        agents = (size_t)edges->at[k].i >= agents ? (size_t)edges->at[k].i + 1 : agents;
    uint32_t *ends = edges->count > SHORT_RUN && agents / 16 < edges->count
                         ? vf_allocate((agents + 1 + edges->count) * sizeof *ends)
                         : NULL;
    if (!ends)
        return false;
    memset(ends, 0, (agents + 1) * sizeof *ends);
    uint32_t *seconds = ends + agents + 1;
    for (size_t k = 0; k < edges->count; k++)
        ends[edges->at[k].i + 1]++;
    for (size_t i = 0; i < agents; i++)
        ends[i + 1] += ends[i];
    for (size_t k = 0; k < edges->count; k++) {
        if (k + 2 * AHEAD < edges->count) { /* in a large graph, both places miss the cache */
            __builtin_prefetch(&ends[edges->at[k + 2 * AHEAD].i]);
            __builtin_prefetch(&seconds[ends[edges->at[k + AHEAD].i]]);
        }
        seconds[ends[edges->at[k].i]++] = (uint32_t)edges->at[k].j;
    }
    for (size_t i = 0, k = 0; i < agents; i++) {
        size_t first = k;
        for (; k < ends[i]; k++)
            edges->at[k] = (vf_edge){(int32_t)i, (int32_t)seconds[k]};
        sort_run(edges->at + first, k - first);
    }
    free(ends);
    return true;
}

void vf_edges_sort(vf_edges *edges)
{
    if (vf_edges_are_graph(edges, INT32_MAX))
        return;
    if (!sort_by_counting(edges))
        sort_run(edges->at, edges->count);
    size_t kept = 1;
    for (size_t k = 1; k < edges->count; k++)
        if (memcmp(&edges->at[k], &edges->at[kept - 1], sizeof(vf_edge)) != 0)
            edges->at[kept++] = edges->at[k];
    edges->count = kept;
}

ptrdiff_t vf_edges_find(const vf_edges *edges, vf_edge edge)
{
    const vf_edge *found =
        edges->count ? bsearch(&edge, edges->at, edges->count, sizeof edge, compare_edges) : NULL;
    return found ? found - edges->at : -1;
}

vf_status vf_edges_difference(vf_edges *out, const vf_edges *from, const vf_edges *without,
                              vf_error *error)
{
    VF_TRY(vf_edges_reserve(out, from->count, error));
    size_t kept = 0, other = 0;
    for (size_t k = 0; k < from->count; k++) {
        while (other < without->count && vf_edge_compare(without->at[other], from->at[k]) < 0)
            other++;
        if (other == without->count || vf_edge_compare(without->at[other], from->at[k]) != 0)
            out->at[kept++] = from->at[k];
    }
    out->count = kept;
    return VF_OK;
}

void vf_edges_clear(vf_edges *edges)
{
    free(edges->at);
    *edges = (vf_edges){0};
}
