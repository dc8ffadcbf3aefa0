#ifndef VF_GRAPH_DELAUNAY_H
#define VF_GRAPH_DELAUNAY_H

#include "graph/search.h"

/* The Delaunay graph of checked points, or with a `range` the limited-Delaunay graph, from a
   triangulation: O(n log n), plus the size of the output. */
vf_status vf_delaunay_edges(vf_points points, const double *range, vf_edges *out, vf_error *error);

#endif
