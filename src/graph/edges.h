/* A list of pairs. Unless a function says otherwise, i < j and the list is sorted by i, then j. */
#ifndef VF_GRAPH_EDGES_H
#define VF_GRAPH_EDGES_H

#include "core/lists.h"
#include "veriflock.h"

/* Starts as {0}. */
typedef struct {
    vf_edge *at;
    size_t count, capacity;
} vf_edges;

/* These fail without memory, and past VF_MAX_EDGES. */
vf_status vf_edges_reserve(vf_edges *edges, size_t count, vf_error *error);
vf_status vf_edges_push(vf_edges *edges, vf_edge edge, vf_error *error);
vf_status vf_edges_assign(vf_edges *edges, const vf_edge *from, size_t count, vf_error *error);

/* Sorts by i, then j, and drops repeats. */
void vf_edges_sort(vf_edges *edges);

/* The index of `edge`, or -1. */
ptrdiff_t vf_edges_find(const vf_edges *edges, vf_edge edge);

/* out = from \ without. */
vf_status vf_edges_difference(vf_edges *out, const vf_edges *from, const vf_edges *without,
                              vf_error *error);
void vf_edges_clear(vf_edges *edges);

static inline vf_pair_list vf_edges_list(const vf_edges *edges)
{
    return (vf_pair_list){edges->at, (int32_t)edges->count};
}

/* Whether the list is sorted, and made of pairs i < j of that many agents. */
static inline bool vf_edges_are_graph(const vf_edges *edges, size_t agents)
{
    return vf_is_graph(vf_edges_list(edges), (int32_t)agents);
}

static inline vf_edge vf_edge_between(int32_t u, int32_t v)
{
    return (vf_edge){u < v ? u : v, u < v ? v : u};
}

static inline int vf_edge_compare(vf_edge a, vf_edge b)
{
    return a.i != b.i ? (a.i > b.i) - (a.i < b.i) : (a.j > b.j) - (a.j < b.j);
}

#endif
