#include "graph/grid.h"

#include "base/error.h"
#include "base/memory.h"
#include "core/predicates.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Below 2^30 cells, rounding moves a coordinate by less than 2^-21 of a cell: cells are wider than
   the radius by more than twice that. */
#define MOST_CELLS 0x1p30
#define WIDENING (1 + 0x1p-18)

/* A walk looks at this many entries at once, and as many follow the last to stop it. */
enum { STRIDE = 6, MOST_RADIX_BITS = 11 };

void vf_grid_clear(vf_grid *grid)
{
    free(grid->entries);
    free(grid->spare);
    free(grid->positions);
    *grid = (vf_grid){0};
}

static vf_status reserve(vf_grid *grid, size_t count, vf_error *error)
{
    if (count < grid->capacity)
        return VF_OK;
    vf_grid_clear(grid);
    grid->entries = vf_allocate((count + STRIDE) * sizeof *grid->entries);
    grid->spare = vf_allocate((count + STRIDE) * sizeof *grid->spare);
    grid->positions = vf_allocate((count + 1) * 3 * sizeof *grid->positions);
    if (!grid->entries || !grid->spare || !grid->positions)
        return VF_NO_MEMORY(error);
    grid->capacity = count + 1;
    return VF_OK;
}

/* A stable radix sort of entries whose keys are at most `greatest`, from *entries to *entries. */
static void sort_entries(vf_grid_entry **entries, vf_grid_entry **spare, size_t count,
                         uint64_t greatest)
{
    const int bits = 64 - __builtin_clzll(greatest | 1);
    const int widest = count > 512 ? MOST_RADIX_BITS : 8;
    const int passes = (bits + widest - 1) / widest, width = (bits + passes - 1) / passes;
    const uint64_t mask = (UINT64_C(1) << width) - 1;
    uint32_t places[(1 << MOST_RADIX_BITS) + 1];
    for (int shift = 0; shift < bits; shift += width) {
        vf_grid_entry *from = *entries, *to = *spare;
        memset(places, 0, (mask + 2) * sizeof *places);
        for (size_t k = 0; k < count; k++)
            places[(from[k].cell >> shift & mask) + 1]++;
        for (size_t digit = 0; digit < mask; digit++)
            places[digit + 1] += places[digit];
        for (size_t k = 0; k < count; k++)
            to[places[from[k].cell >> shift & mask]++] = from[k];
        *entries = to;
        *spare = from;
    }
}

typedef struct {
    const double *at;
    size_t stride, count;
} axis_values;

/* An integer that sorts as the double does. */
static uint64_t sortable(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}

/* For values too far apart to count cells between them: in ascending order, a new strip starts at
   the first value that is out of range of the last strip's start. Returns the last number. */
static uint32_t number_by_sweep(vf_grid *grid, axis_values axis, double radius, uint32_t *strips)
{
    for (size_t k = 0; k < axis.count; k++)
        grid->entries[k] = (vf_grid_entry){sortable(axis.at[k * axis.stride]), (int32_t)k};
    sort_entries(&grid->entries, &grid->spare, axis.count, UINT64_MAX);
    vf_point start = {axis.at[(size_t)grid->entries[0].id * axis.stride], 0};
    uint32_t strip = 0;
    for (size_t k = 0; k < axis.count; k++) {
        size_t id = (size_t)grid->entries[k].id;
        vf_point value = {axis.at[id * axis.stride], 0};
        if (value.x != start.x && (value.x - start.x > 2 * radius ||
                                   vf_compare_plane_distance(start, value, radius, 0) > 0)) {
            start = value;
            strip++;
        }
        strips[id] = strip;
    }
    return strip;
}

/* Numbers the strips of one axis from 0, and returns the last number. */
static uint32_t number_strips(vf_grid *grid, axis_values axis, double radius, double most,
                              uint32_t *strips)
{
    double low = axis.at[0], high = low;
    for (size_t k = 0; k < axis.count; k++) {
        double value = axis.at[k * axis.stride];
        low = value < low ? value : low;
        high = value > high ? value : high;
    }
    double scale = 1 / (radius * WIDENING);
    if (!(radius > 0x1p-900 && radius < 0x1p900 && (high - low) * scale < most))
        return number_by_sweep(grid, axis, radius, strips);
    for (size_t k = 0; k < axis.count; k++)
        strips[k] = (uint32_t)((axis.at[k * axis.stride] - low) * scale);
    return (uint32_t)((high - low) * scale);
}

vf_status vf_grid_build(vf_grid *grid, vf_points points, double radius, vf_error *error)
{
    const size_t count = points.count, dimension = (size_t)points.dimension;
    VF_TRY(reserve(grid, count, error));
    grid->dimension = points.dimension;
    grid->count = count;

    /* Three axes share the 64 bits of a key. Merging strips to fit them loses no pair. */
    const double most = dimension == 3 ? 0x1p21 : MOST_CELLS;
    uint32_t *strips = (uint32_t *)grid->positions;
    int merged[3] = {0};
    uint64_t cells = 1;
    for (size_t axis = 0; axis < dimension && count; axis++) {
        uint32_t last = number_strips(grid, (axis_values){points.at + axis, dimension, count},
                                      radius, most, strips + axis * count);
        while ((last >> merged[axis]) >= most)
            merged[axis]++;
        grid->strides[axis] = cells;
        cells *= (uint64_t)(last >> merged[axis]) + 3; /* with an empty border */
    }
    for (size_t k = 0; k < count; k++) {
        uint64_t cell = 0;
        for (size_t axis = 0; axis < dimension; axis++)
            cell += ((strips[axis * count + k] >> merged[axis]) + 1) * grid->strides[axis];
        grid->entries[k] = (vf_grid_entry){cell, (int32_t)k};
    }
    sort_entries(&grid->entries, &grid->spare, count, cells);
    for (size_t k = 0; k < STRIDE; k++)
        grid->entries[count + k].cell = UINT64_MAX;
    for (size_t k = 0; k < count; k++) {
        const double *from = points.at + (size_t)grid->entries[k].id * dimension;
        double *to = grid->positions + k * dimension;
        memcpy(to, from, 2 * sizeof *from);
        if (dimension == 3)
            memcpy(to + 2, from + 2, sizeof *from);
    }
    return VF_OK;
}

double vf_grid_crowding(const vf_grid *grid)
{
    uint64_t pairs = 0, earlier = 0;
    for (size_t k = 1; k < grid->count; k++) {
        earlier = (earlier + 1) * (grid->entries[k].cell == grid->entries[k - 1].cell);
        pairs += earlier;
    }
    return grid->count ? 1 + 2 * (double)pairs / (double)grid->count : 0;
}

/* The first entry from `k` on whose cell is at least `cell`. Counting spares a branch that cannot
   be predicted. */
static size_t skip_to(const vf_grid_entry *entries, size_t k, uint64_t cell)
{
    for (size_t before = STRIDE; before == STRIDE; k += before) {
        before = 0;
#pragma GCC unroll 6
        for (size_t ahead = 0; ahead < STRIDE; ahead++)
            before += entries[k + ahead].cell < cell;
    }
    return k;
}

bool vf_grid_next(const vf_grid *grid, vf_grid_walk *walk)
{
    const size_t first = walk->cell.end;
    if (first == grid->count)
        return false;
    const uint64_t cell = grid->entries[first].cell;
    walk->cell = (vf_run_of_points){first, skip_to(grid->entries, first, cell + 1)};
    walk->row_count = grid->dimension == 3 ? 9 : 3;
    const uint64_t corner = cell - grid->strides[1] - (grid->dimension == 3 ? grid->strides[2] : 0);
    for (int row = 0; row < walk->row_count; row++) {
        uint64_t middle = corner + (uint64_t)(row % 3) * grid->strides[1] +
                          (uint64_t)(row / 3) * grid->strides[2];
        walk->rows[row].first = skip_to(grid->entries, walk->rows[row].first, middle - 1);
        walk->rows[row].end = skip_to(grid->entries, walk->rows[row].end, middle + 2);
    }
    return true;
}
