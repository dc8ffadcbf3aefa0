/* Points sorted into cells at least as wide as a radius, so that a pair within that radius lies in
   the same or adjacent cells. Only occupied cells take memory, wherever the points are. */
#ifndef VF_GRAPH_GRID_H
#define VF_GRAPH_GRID_H

#include "graph/search.h"

typedef struct {
    uint64_t cell; /* the cell's coordinates, with x in the lowest place */
    int32_t id;
} vf_grid_entry;

/* Starts as {0}. */
typedef struct {
    int dimension;
    size_t count;
    vf_grid_entry *entries, *spare; /* sorted by cell, and followed by one beyond every cell */
    double *positions;              /* in the order of the entries */
    uint64_t strides[3];
    size_t capacity;
} vf_grid;

vf_status vf_grid_build(vf_grid *grid, vf_points points, double radius, vf_error *error);
void vf_grid_clear(vf_grid *grid);

/* The number of points in a point's own cell, on average. */
double vf_grid_crowding(const vf_grid *grid);

static inline vf_points vf_grid_points(const vf_grid *grid)
{
    return (vf_points){grid->dimension, grid->count, grid->positions};
}

typedef struct {
    size_t first, end;
} vf_run_of_points;

/* A walk over the occupied cells. Starts as {0}. */
typedef struct {
    vf_run_of_points cell;
    /* The cells around it, itself included: one run for each row along x, in ascending order. */
    vf_run_of_points rows[9];
    int row_count;
} vf_grid_walk;

bool vf_grid_next(const vf_grid *grid, vf_grid_walk *walk);

#endif
