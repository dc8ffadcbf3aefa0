#include "report/pack.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static uint64_t bits_of(double value, vf_packing packing)
{
    if (packing == VF_PACK_INDEX)
        return (uint16_t)value;
    float single = (float)value;
    uint32_t narrow;
    uint64_t wide;
    memcpy(&narrow, &single, sizeof narrow);
    memcpy(&wide, &value, sizeof wide);
    return packing == VF_PACK_SINGLE ? narrow : wide;
}

json_t *vf_pack(const double *values, size_t count, vf_packing packing)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char *text = malloc(vf_packed_size(count, packing) + 1), *at = text;
    if (!text)
        return NULL;
    *at++ = (char)(packing == VF_PACK_INDEX ? 'i' : packing == VF_PACK_SINGLE ? 'f' : 'd');
    unsigned held = 0, held_bits = 0;
    for (size_t k = 0; k < count; k++) {
        uint64_t bits = bits_of(values[k], packing);
        for (unsigned byte = 0; byte < packing; byte++, bits >>= 8) {
            held = held << 8 | (bits & 0xff);
            for (held_bits += 8; held_bits >= 6; held_bits -= 6)
                *at++ = digits[held >> (held_bits - 6) & 63];
        }
    }
    if (held_bits)
        *at++ = digits[held << (6 - held_bits) & 63];
    json_t *packed = json_stringn_nocheck(text, (size_t)(at - text));
    free(text);
    return packed;
}
