// What the peers built on CGAL share.
#ifndef BENCH_PEER_HPP
#define BENCH_PEER_HPP

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <algorithm>
#include <utility>
#include <vector>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point = Kernel::Point_2;
using Triangulation = CGAL::Delaunay_triangulation_2<
    Kernel,
    CGAL::Triangulation_data_structure_2<CGAL::Triangulation_vertex_base_with_info_2<int, Kernel>>>;
using Pair = std::pair<int, int>;

// Inserting a whole range lets CGAL sort the points along a Hilbert curve first.
inline void triangulate(Triangulation &mesh, const double *at, size_t count)
{
    std::vector<std::pair<Point, int>> points;
    points.reserve(count);
    for (size_t k = 0; k < count; k++)
        points.emplace_back(Point(at[2 * k], at[2 * k + 1]), static_cast<int>(k));
    mesh.insert(points.begin(), points.end());
}

// The point of a Voronoi edge nearest to its agents is their midpoint, or the centre of the triangle
// that is obtuse opposite them.
inline bool cells_touch_in_range(const Triangulation &mesh, Triangulation::Edge edge, double range)
{
    const Point &a = edge.first->vertex(Triangulation::cw(edge.second))->point();
    const Point &b = edge.first->vertex(Triangulation::ccw(edge.second))->point();
    if (CGAL::compare_squared_distance(a, b, range * range) == CGAL::LARGER)
        return false;
    if (mesh.dimension() < 2)
        return true;
    for (auto apex : {edge.first->vertex(edge.second), mesh.mirror_vertex(edge.first, edge.second)})
        if (!mesh.is_infinite(apex) && CGAL::angle(a, apex->point(), b) == CGAL::OBTUSE)
            return 4 * CGAL::squared_radius(a, b, apex->point()) <= range * range;
    return true;
}

// Sorted. A range of 0 gives the whole triangulation.
inline std::vector<Pair> edges_of(const Triangulation &mesh, double range)
{
    std::vector<Pair> pairs;
    pairs.reserve(3 * mesh.number_of_vertices());
    for (const Triangulation::Edge &edge : mesh.finite_edges())
        if (range == 0 || cells_touch_in_range(mesh, edge, range))
            pairs.emplace_back(
                std::minmax(edge.first->vertex(Triangulation::cw(edge.second))->info(),
                            edge.first->vertex(Triangulation::ccw(edge.second))->info()));
    std::sort(pairs.begin(), pairs.end());
    return pairs;
}

#endif
