#include "graph/mesh.h"

#include "core/predicates.h"

static inline int orientation(const vf_mesh *mesh, int32_t a, int32_t b, int32_t c)
{
    if (c == a || c == b)
        return 0;
    return vf_orient(mesh->sites[a].at, mesh->sites[b].at, mesh->sites[c].at);
}

/* Had no test given a tie, every small nudge of the sites would give the same mesh; but a nudge
   can turn either diagonal of four sites on an empty circle into the edge. */
static inline bool in_circle(vf_mesh *mesh, int32_t a, int32_t b, int32_t c, int32_t d)
{
    const vf_site *sites = mesh->sites;
    int sign = vf_incircle(sites[a].at, sites[b].at, sites[c].at, sites[d].at);
    mesh->met_tie |= sign == 0;
    return sign > 0;
}

static inline int32_t new_edge(vf_mesh *mesh, int32_t from, int32_t to)
{
    int32_t h = mesh->first_unused;
    if (h >= 0) {
        mesh->first_unused = mesh->halves[h].next;
    } else {
        h = mesh->half_count;
        mesh->half_count += 2;
    }
    mesh->halves[h] = (vf_half_edge){from, h, h};
    mesh->halves[h ^ 1] = (vf_half_edge){to, h ^ 1, h ^ 1};
    return h;
}

/* Puts the lone half edge h counter-clockwise of `after`. */
static inline void attach(vf_mesh *mesh, int32_t h, int32_t after)
{
    vf_half_edge *halves = mesh->halves;
    int32_t next = halves[after].next;
    halves[h].next = next;
    halves[h].previous = after;
    halves[after].next = halves[next].previous = h;
}

/* An edge from the end of a to the start of b, across the face to their left. */
static inline int32_t edge_across(vf_mesh *mesh, int32_t a, int32_t b)
{
    int32_t h = new_edge(mesh, vf_mesh_target(mesh, a), vf_mesh_origin(mesh, b));
    attach(mesh, h, vf_mesh_onward(mesh, a));
    attach(mesh, h ^ 1, b);
    return h;
}

static inline void remove_edge(vf_mesh *mesh, int32_t h)
{
    vf_half_edge *halves = mesh->halves;
    for (int32_t side = 0; side < 2; side++) {
        vf_half_edge gone = halves[h ^ side];
        halves[gone.previous].next = gone.next;
        halves[gone.next].previous = gone.previous;
        halves[h ^ side].origin = VF_UNUSED_EDGE;
    }
    halves[h].next = mesh->first_unused;
    mesh->first_unused = h;
}

/* These two, like `join` and `triangulate`, return a hull edge with the outside to its left. */
static int32_t join_two(vf_mesh *mesh, int32_t a)
{
    mesh->met_twins |= vf_sites_coincide(&mesh->sites[a], &mesh->sites[a + 1]);
    return new_edge(mesh, a, a + 1);
}

static int32_t join_three(vf_mesh *mesh, int32_t a)
{
    vf_sites_sort_few(mesh->sites + a, 3, VF_ALONG_X);
    int32_t first = join_two(mesh, a), second = join_two(mesh, a + 1);
    attach(mesh, second, first ^ 1);
    int turn = orientation(mesh, a, a + 1, a + 2);
    if (turn != 0)
        edge_across(mesh, second, first);
    return turn > 0 ? first ^ 1 : first;
}

/* The hull edge that leaves the first, or the last, site along an axis. */
static int32_t hull_extreme(const vf_mesh *mesh, int32_t start, vf_axis axis, bool last)
{
    int32_t best = start;
    for (int32_t h = vf_mesh_onward(mesh, start); h != start; h = vf_mesh_onward(mesh, h)) {
        const vf_site *site = &mesh->sites[vf_mesh_origin(mesh, h)];
        const vf_site *known = &mesh->sites[vf_mesh_origin(mesh, best)];
        best = vf_site_precedes(last ? known : site, last ? site : known, axis) ? h : best;
    }
    return best;
}

/* The first edge at one end of the base, turning one way, that the next triangle could use, after
   removing those that it rules out; or -1. `base` runs from the right half to the left. */
static inline int32_t candidate(vf_mesh *mesh, int32_t base, bool on_left)
{
    const vf_half_edge *halves = mesh->halves;
    const int32_t left = vf_mesh_target(mesh, base), right = vf_mesh_origin(mesh, base);
    const int32_t own = on_left ? base ^ 1 : base;
    int32_t h = on_left ? halves[own].next : halves[own].previous;
    if (orientation(mesh, left, right, vf_mesh_target(mesh, h)) <= 0)
        return -1;
    for (;;) {
        int32_t after = on_left ? halves[h].next : halves[h].previous;
        if (after == own ||
            !in_circle(mesh, left, right, vf_mesh_target(mesh, h), vf_mesh_target(mesh, after)))
            return h;
        remove_edge(mesh, h);
        h = after;
    }
}

static void zip_upward(vf_mesh *mesh, int32_t base)
{
    for (;;) {
        int32_t left = candidate(mesh, base, true), right = candidate(mesh, base, false);
        if (left < 0 && right < 0)
            return;
        if (left < 0 ||
            (right >= 0 && in_circle(mesh, vf_mesh_target(mesh, base), vf_mesh_origin(mesh, base),
                                     vf_mesh_target(mesh, left), vf_mesh_target(mesh, right))))
            base = edge_across(mesh, right, base ^ 1);
        else
            base = edge_across(mesh, base ^ 1, left ^ 1);
    }
}

static int32_t join(vf_mesh *mesh, int32_t left_hull, int32_t right_hull, vf_axis axis)
{
    /* Both run away from the cut, downward: `left` clockwise, and `right` counter-clockwise. */
    int32_t left = hull_extreme(mesh, left_hull, axis, true);
    int32_t right = mesh->halves[hull_extreme(mesh, right_hull, axis, false)].next;
    mesh->met_twins |= vf_sites_coincide(&mesh->sites[vf_mesh_origin(mesh, left)],
                                         &mesh->sites[vf_mesh_origin(mesh, right)]);
    if (mesh->met_twins)
        return left;
    for (;;) {
        int32_t a = vf_mesh_origin(mesh, left), b = vf_mesh_origin(mesh, right);
        if (orientation(mesh, a, vf_mesh_target(mesh, left), b) > 0)
            left = vf_mesh_onward(mesh, left);
        else if (orientation(mesh, b, vf_mesh_target(mesh, right), a) < 0)
            right = mesh->halves[right ^ 1].next;
        else
            break;
    }
    int32_t base = edge_across(mesh, right ^ 1, left);
    zip_upward(mesh, base);
    return base;
}

static int32_t triangulate(vf_mesh *mesh, int32_t first, int32_t count, vf_axis axis)
{
    if (count <= 3)
        return count == 2 ? join_two(mesh, first) : join_three(mesh, first);
    const int32_t half = vf_sites_halve(mesh->sites + first, count, axis);
    const vf_axis across = axis == VF_ALONG_X ? VF_ALONG_Y : VF_ALONG_X;
    int32_t left = triangulate(mesh, first, half, across);
    int32_t right = mesh->met_twins ? left : triangulate(mesh, first + half, count - half, across);
    return mesh->met_twins ? left : join(mesh, left, right, axis);
}

void vf_mesh_build(vf_mesh *mesh, int32_t site_count)
{
    mesh->first_unused = -1;
    if (site_count >= 2)
        triangulate(mesh, 0, site_count, VF_ALONG_X);
}
