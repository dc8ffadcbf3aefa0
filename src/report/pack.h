/* Arrays of numbers as JSON strings: a letter for the type, then little-endian bytes in base64.
   page/data.js unpacks them. */
#ifndef VF_REPORT_PACK_H
#define VF_REPORT_PACK_H

#include <jansson.h>

typedef enum { VF_PACK_INDEX = 2, VF_PACK_SINGLE = 4, VF_PACK_DOUBLE = 8 } vf_packing; /* bytes */

/* An index is a whole number below 65536. NULL without memory. */
json_t *vf_pack(const double *values, size_t count, vf_packing packing);

static inline size_t vf_packed_size(size_t count, vf_packing packing)
{
    return (count * packing + 2) / 3 * 4;
}

#endif
