/* Finding the pairs of a graph. The search is not proved; it proposes, and the core decides.
   Every function checks the core's preconditions, and fails on a coordinate that is not finite. */
#ifndef VF_GRAPH_SEARCH_H
#define VF_GRAPH_SEARCH_H

#include "graph/edges.h"

typedef struct {
    int dimension;
    size_t count;
    const double *at; /* x0, y0, x1, y1, ... */
} vf_points;

/* Working memory, kept between calls so that a simulation does not allocate at each sample. */
typedef struct vf_search vf_search;

vf_search *vf_search_new(void);
void vf_search_free(vf_search *search);

/* Exactly the pairs nearer than `radius`, or with `closed` no farther. */
vf_status vf_find_within(vf_search *search, vf_points points, double radius, bool closed,
                         vf_edges *out, vf_error *error);
vf_status vf_find_limited_delaunay(vf_search *search, vf_points points, double range, vf_edges *out,
                                   vf_error *error);
vf_status vf_find_delaunay(vf_search *search, vf_points points, vf_edges *out, vf_error *error);

/* A closest pair, to within rounding, of two or more points. */
vf_status vf_find_nearest(vf_search *search, vf_points points, vf_edge *pair, double *distance,
                          vf_error *error);

typedef struct {
    size_t components;
    int32_t cut_off;     /* if not connected: the first agent of a smallest component */
    size_t cut_off_size; /* the size of that component */
    int32_t remaining;   /* and an agent outside it */
} vf_connectivity;

/* Builds a spanning tree or a cut, and has the core accept it. Fails if the core does not. */
vf_status vf_find_connectivity(vf_search *search, size_t count, const vf_edges *edges,
                               vf_connectivity *out, vf_error *error);

typedef struct {
    vf_link_rule rule;
    double range, hysteresis;
} vf_hysteresis;

/* One switch of a law with hysteresis, by the core's link update. `links` is replaced, and so is
   `neighbours`: the limited-Delaunay graph, which only VF_RULE_ON_ENTRY remembers. Both are empty before
   the first switch. VF_RULE_KEEP works on the disk graph, in any dimension, without `neighbours`. */
vf_status vf_switch_links(vf_search *search, vf_points points, vf_hysteresis how, vf_edges *links,
                          vf_edges *neighbours, vf_error *error);

#endif
