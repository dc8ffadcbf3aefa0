#include "core/unpack.h"

#include <string.h>

vf_dyadic vf_unpack(double x)
{
    const int64_t hidden_bit = INT64_C(1) << 52;
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    int32_t biased = (int32_t)(bits >> 52 & 0x7ff);
    int64_t mantissa = (int64_t)(bits & (uint64_t)(hidden_bit - 1)) + (biased ? hidden_bit : 0);
    return (vf_dyadic){bits >> 63 ? -mantissa : mantissa,
                       VF_LEAST_EXPONENT + (biased ? biased - 1 : 0)};
}
