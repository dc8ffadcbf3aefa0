/* What the charts show of one frame. */
#ifndef VF_REPORT_GAUGES_H
#define VF_REPORT_GAUGES_H

#include "report/result.h"

/* A LOW and the HIGH after it bound a family of curves, whether or not each is drawn. */
typedef enum {
    VF_GAUGE_ENERGY,
    VF_GAUGE_JUMP,
    VF_GAUGE_LINKS,
    VF_GAUGE_SPREAD,
    VF_GAUGE_NEAREST,
    VF_GAUGE_LONGEST,
    VF_GAUGE_FINAL_LOW, /* the lengths of the pairs that are linked at the end */
    VF_GAUGE_FINAL_HIGH,
    VF_GAUGE_VELOCITY_LOW, /* and so on for each axis */
    VF_GAUGE_VELOCITY_HIGH,
    VF_GAUGES = VF_GAUGE_VELOCITY_LOW + 6
} vf_gauge;

typedef struct {
    double value;    /* NaN if unknown */
    vf_edge holders; /* the agents that attain it, or -1 */
} vf_reading;

/* Starts as {0}. */
typedef struct {
    vf_reading at[VF_GAUGES];
    vf_search *search;
    double *points;
    int32_t *point_ids;
} vf_gauges;

const char *vf_gauge_name(vf_gauge gauge);

/* Reads all but the energy and its jump. */
vf_status vf_gauges_read(vf_gauges *gauges, const vf_walk *walk, const vf_edges *final_links,
                         vf_error *error);
double vf_pair_length(const vf_walk *walk, vf_edge pair);
void vf_gauges_clear(vf_gauges *gauges);

#endif
