/* A Delaunay triangulation by divide and conquer (Guibas and Stolfi 1985), with the cuts alternating
   between the axes (Dwyer 1987). Its predicates are the core's; the algorithm itself is tested
   against the core's pair test, not proved. */
#ifndef VF_GRAPH_MESH_H
#define VF_GRAPH_MESH_H

#include "graph/sites.h"

/* One direction of an edge; number h ^ 1 is the other. `next` and `previous` turn around the
   origin, counter-clockwise and clockwise. */
typedef struct {
    int32_t origin, next, previous;
} vf_half_edge;

enum { VF_UNUSED_EDGE = -1 }; /* as an origin */

typedef struct {
    vf_site *sites;
    vf_half_edge *halves; /* room for six a site */
    int32_t half_count, first_unused;
    bool met_twins; /* two sites coincide, and the mesh is unfinished */
    bool met_tie;   /* otherwise no four sites lie on an empty circle */
} vf_mesh;

/* Reorders the sites, and joins them. The mesh is {0} but for its two arrays. */
void vf_mesh_build(vf_mesh *mesh, int32_t site_count);

static inline int32_t vf_mesh_origin(const vf_mesh *mesh, int32_t h)
{
    return mesh->halves[h].origin;
}

static inline int32_t vf_mesh_target(const vf_mesh *mesh, int32_t h)
{
    return mesh->halves[h ^ 1].origin;
}

/* The next edge of the face to the left. */
static inline int32_t vf_mesh_onward(const vf_mesh *mesh, int32_t h)
{
    return mesh->halves[h ^ 1].previous;
}

#endif
