/* A quantity over time, thinned as it arrives. The frames fall into stretches, and each stretch
   keeps its least and its greatest value, so that no spike is lost. */
#ifndef VF_REPORT_SERIES_H
#define VF_REPORT_SERIES_H

#include "report/pack.h"

#include <stdbool.h>

typedef struct {
    double time, value;
    size_t frame;
} vf_sample;

typedef struct {
    size_t frame_count, stretches;
    double *points; /* t0, v0, t1, v1, ...; a value that is not finite is a gap */
    size_t count;
    vf_sample low, high;       /* of the open stretch */
    vf_sample least, greatest; /* of all; their value is NaN until one is finite */
} vf_series;

/* It will keep the first frame, the last, and at most `most_points` (4 or more) in all. */
bool vf_series_init(vf_series *series, size_t frame_count, size_t most_points);

/* Call it for every frame, in order. */
void vf_series_add(vf_series *series, vf_sample sample);
json_t *vf_series_json(const vf_series *series, vf_packing packing);
void vf_series_clear(vf_series *series);

#endif
