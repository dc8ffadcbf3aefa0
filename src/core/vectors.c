#include "core/vectors.h"

double vf_coordinate(const double *vectors, int dimension, int32_t agent, int axis)
{
    return vectors[dimension == 3 ? 3 * agent + axis : 2 * agent + axis];
}
