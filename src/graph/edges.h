/* A list of pairs. Unless a function says otherwise, i < j and the list is sorted by i, then j. */
#ifndef VF_GRAPH_EDGES_H
#define VF_GRAPH_EDGES_H

#include "core/types.h"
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

static inline int vf_edge_compare(vf_edge a, vf_edge b)
{
    return a.i != b.i ? (a.i > b.i) - (a.i < b.i) : (a.j > b.j) - (a.j < b.j);
}

#endif
