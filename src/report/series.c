#include "report/series.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

bool vf_series_init(vf_series *series, size_t frame_count, size_t most_points)
{
    const vf_sample none = {.value = NAN};
    const bool thinned = frame_count > most_points;
    *series = (vf_series){.frame_count = frame_count,
                          .stretches = thinned ? (most_points - 2) / 2 : 0,
                          .points = calloc(thinned ? most_points : frame_count, 2 * sizeof(double)),
                          .low = none,
                          .high = none,
                          .least = none,
                          .greatest = none};
    return series->points;
}

static bool ends_a_stretch(const vf_series *series, size_t frame)
{
    const uint64_t inner = series->frame_count - 2, stretches = series->stretches;
    return !stretches || frame == 0 || frame >= inner ||
           (frame - 1) * stretches / inner != frame * stretches / inner;
}

static void widen(vf_sample *low, vf_sample *high, vf_sample sample)
{
    if (isnan(low->value) || sample.value < low->value)
        *low = sample;
    if (isnan(high->value) || sample.value > high->value)
        *high = sample;
}

static void keep(vf_series *series, vf_sample sample)
{
    series->points[2 * series->count] = sample.time;
    series->points[2 * series->count++ + 1] = sample.value;
}

void vf_series_add(vf_series *series, vf_sample sample)
{
    if (!isfinite(sample.value))
        sample.value = NAN;
    widen(&series->low, &series->high, sample);
    widen(&series->least, &series->greatest, sample);
    if (!ends_a_stretch(series, sample.frame))
        return;
    const bool rising = series->low.frame < series->high.frame;
    keep(series, rising ? series->low : series->high);
    if (series->low.frame != series->high.frame)
        keep(series, rising ? series->high : series->low);
    series->low.value = series->high.value = NAN;
}

json_t *vf_series_json(const vf_series *series, vf_packing packing)
{
    return vf_pack(series->points, 2 * series->count, packing);
}

void vf_series_clear(vf_series *series)
{
    free(series->points);
    series->points = NULL;
}
