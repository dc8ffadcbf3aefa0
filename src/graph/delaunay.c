/* From a triangulation to the graph of the definition, which also joins any two points of an empty
   circle, and gives coincident points the same neighbours. */
#include "graph/delaunay.h"

#include "core/neighbours.h"
#include "core/predicates.h"
#include "graph/mesh.h"
#include "graph/workspace.h"

typedef struct {
    vf_mesh mesh;
    const double *range;
    /* NULL, or the points by place: a site's id is then the first of a run of this array. */
    vf_site *twins;
    int32_t point_count;
    vf_edges *out;
    vf_error *error;
} edge_maker;

static int32_t end_of_twins(const edge_maker *maker, int32_t first)
{
    int32_t end = first + 1;
    while (end < maker->point_count && vf_sites_coincide(&maker->twins[first], &maker->twins[end]))
        end++;
    return end;
}

/* Joins each point of one run of twins to the later ones of another, or the same. */
static vf_status join_twins(edge_maker *maker, vf_edge firsts)
{
    const int32_t end = end_of_twins(maker, firsts.i), other_end = end_of_twins(maker, firsts.j);
    size_t own = (size_t)(end - firsts.i), other = (size_t)(other_end - firsts.j);
    size_t pairs = firsts.i == firsts.j ? own * (own - 1) / 2 : own * other;
    VF_TRY(vf_edges_reserve(maker->out, maker->out->count + pairs, maker->error));
    for (int32_t u = firsts.i; u < end; u++)
        for (int32_t v = firsts.j > u ? firsts.j : u + 1; v < other_end; v++)
            maker->out->at[maker->out->count++] =
                vf_edge_between(maker->twins[u].id, maker->twins[v].id);
    return VF_OK;
}

/* The sites c and d, next to b as seen from a, bound the Voronoi edge of a and b. */
static vf_status add_edge(edge_maker *maker, int32_t a, int32_t b, int32_t c, int32_t d)
{
    const vf_site *sites = maker->mesh.sites;
    if (maker->range) {
        const vf_point bounds[2] = {sites[c].at, sites[d].at};
        if (!vf_limited_delaunay_pair(sites[a].at, sites[b].at, bounds, 2, *maker->range))
            return VF_OK;
    }
    vf_edge edge = vf_edge_between(sites[a].id, sites[b].id);
    return maker->twins ? join_twins(maker, edge) : vf_edges_push(maker->out, edge, maker->error);
}

/* Whether the edge is a diagonal: it parts two triangles that have the same circle. */
static bool is_diagonal(const vf_mesh *mesh, int32_t h)
{
    const int32_t left = vf_mesh_target(mesh, mesh->halves[h].next);
    const int32_t right = vf_mesh_target(mesh, mesh->halves[h].previous);
    if (left == right || vf_mesh_target(mesh, vf_mesh_onward(mesh, h)) != left ||
        vf_mesh_target(mesh, mesh->halves[h ^ 1].next) != right)
        return false;
    const vf_point a = mesh->sites[vf_mesh_origin(mesh, h)].at;
    const vf_point b = mesh->sites[vf_mesh_target(mesh, h)].at;
    const vf_point c = mesh->sites[left].at, d = mesh->sites[right].at;
    return vf_incircle(a, b, c, d) == 0 && vf_orient(a, b, c) > 0 && vf_orient(a, b, d) < 0;
}

enum { DIAGONAL = 1, DONE = 2 };

/* Adds every chord of the polygon that the diagonal h crosses. `corners` has room for all sites. */
static vf_status add_polygon(edge_maker *maker, int32_t h, uint8_t *marks, int32_t *corners)
{
    const vf_mesh *mesh = &maker->mesh;
    int32_t count = 0, first = -1;
    for (int32_t side = h; side != first;) {
        if (marks[side / 2]) {
            marks[side / 2] |= DONE;
            side = mesh->halves[side].previous;
            continue;
        }
        first = count ? first : side;
        corners[count++] = vf_mesh_origin(mesh, side);
        side = vf_mesh_onward(mesh, side);
    }
    const vf_site *sites = mesh->sites;
    if (maker->range && vf_circumradius(sites[corners[0]].at, sites[corners[1]].at,
                                        sites[corners[2]].at, *maker->range) > 0)
        return VF_OK;
    size_t chords = (size_t)count * (size_t)(count - 3) / 2;
    VF_TRY(vf_edges_reserve(maker->out, maker->out->count + chords, maker->error));
    for (int32_t u = 0; u < count; u++)
        for (int32_t v = u + 2; v < count - (u == 0); v++)
            VF_TRY(
                add_edge(maker, corners[u], corners[v], corners[u + 1], corners[(v + 1) % count]));
    return VF_OK;
}

static vf_status add_all(edge_maker *maker, uint8_t *marks, int32_t *corners)
{
    const vf_mesh *mesh = &maker->mesh;
    for (int32_t h = 0; marks && h < mesh->half_count; h += 2)
        marks[h / 2] = vf_mesh_origin(mesh, h) != VF_UNUSED_EDGE && is_diagonal(mesh, h);
    for (int32_t h = 0; h < mesh->half_count; h += 2) {
        const vf_half_edge *half = &mesh->halves[h];
        if (marks && marks[h / 2] == DIAGONAL)
            VF_TRY(add_polygon(maker, h, marks, corners));
        else if (half->origin != VF_UNUSED_EDGE && !(marks && marks[h / 2]))
            VF_TRY(add_edge(maker, half->origin, vf_mesh_target(mesh, h),
                            vf_mesh_target(mesh, half->next),
                            vf_mesh_target(mesh, half->previous)));
    }
    return VF_OK;
}

/* Builds the mesh again, with one site for each place, and joins the twins to each other. */
static vf_status merge_twins(edge_maker *maker)
{
    const vf_mesh fresh = {.sites = calloc((size_t)maker->point_count, sizeof(vf_site)),
                           .halves = maker->mesh.halves};
    maker->twins = maker->mesh.sites;
    maker->mesh = fresh;
    if (!fresh.sites)
        return VF_NO_MEMORY(maker->error);
    vf_sites_sort(maker->twins, maker->point_count, VF_ALONG_X);
    int32_t places = 0;
    for (int32_t first = 0; first < maker->point_count; first = end_of_twins(maker, first)) {
        fresh.sites[places++] = (vf_site){maker->twins[first].at, first};
        VF_TRY(join_twins(maker, (vf_edge){first, first}));
    }
    vf_mesh_build(&maker->mesh, places);
    return VF_OK;
}

static vf_status make_edges(edge_maker *maker, const vf_point *points)
{
    for (int32_t k = 0; k < maker->point_count; k++)
        maker->mesh.sites[k] = (vf_site){points[k], k};
    vf_mesh_build(&maker->mesh, maker->point_count);
    if (maker->mesh.met_twins)
        VF_TRY(merge_twins(maker));
    VF_TRY(vf_edges_reserve(maker->out, maker->out->count + (size_t)maker->mesh.half_count / 2,
                            maker->error));
    if (!maker->mesh.met_tie)
        return add_all(maker, NULL, NULL);
    uint8_t *marks = calloc((size_t)maker->mesh.half_count, sizeof *marks);
    int32_t *corners = calloc((size_t)maker->point_count, sizeof *corners);
    vf_status status =
        marks && corners ? add_all(maker, marks, corners) : VF_NO_MEMORY(maker->error);
    free(marks);
    free(corners);
    return status;
}

vf_status vf_delaunay_edges(vf_points points, const double *range, vf_edges *out, vf_error *error)
{
    edge_maker maker = {
        .mesh = {.sites = vf_allocate((points.count + 1) * sizeof(vf_site)),
                 .halves = vf_allocate(6 * (points.count + 1) * sizeof(vf_half_edge))},
        .range = range,
        .point_count = (int32_t)points.count,
        .out = out,
        .error = error};
    out->count = 0;
    vf_status status = maker.mesh.sites && maker.mesh.halves
                           ? make_edges(&maker, vf_plane_points(points))
                           : VF_NO_MEMORY(error);
    free(maker.mesh.sites);
    free(maker.mesh.halves);
    free(maker.twins);
    if (status == VF_OK)
        vf_edges_sort(out);
    return status;
}

vf_status vf_find_delaunay(vf_search *search, vf_points points, vf_edges *out, vf_error *error)
{
    (void)search;
    VF_TRY(vf_check_plane_points(points, 0, error));
    return vf_delaunay_edges(points, NULL, out, error);
}
