#include "certify/images.h"

static void take_off_boxes(arb_t gap, const arb_t box, slong bits)
{
    arf_t boxes;
    fmpz_t image;
    arf_init(boxes), fmpz_init(image);
    arf_div(boxes, arb_midref(gap), arb_midref(box), bits, ARF_RND_NEAR);
    if (arf_is_finite(boxes))
        arf_get_fmpz(image, boxes, ARF_RND_NEAR);
    arb_submul_fmpz(gap, box, image, bits);
    arf_clear(boxes), fmpz_clear(image);
}

static bool is_within_half(const mag_t size, const arb_t box)
{
    mag_t half;
    mag_init(half);
    arb_get_mag_lower(half, box);
    mag_mul_2exp_si(half, half, -1);
    const bool within = mag_cmp(size, half) < 0;
    mag_clear(half);
    return within;
}

bool vf_wrap_ball(arb_t gap, const arb_t box, slong bits)
{
    if (arb_is_zero(box))
        return true;
    take_off_boxes(gap, box, bits);
    arb_t excess; /* twice what the gap is past half a box */
    arb_init(excess);
    arb_abs(excess, gap);
    arb_mul_2exp_si(excess, excess, 1);
    arb_sub(excess, excess, box, bits);
    const bool is_sure = arb_is_negative(excess);
    if (!is_sure)
        arb_add_error(gap, excess);
    arb_clear(excess);
    return is_sure;
}

void vf_wrap_model(vf_taylor_model *gap, const arb_t box, slong bits)
{
    if (arb_is_zero(box))
        return;
    take_off_boxes(gap->terms, box, bits);
    vf_tm_seal(gap);
    mag_t size;
    mag_init(size);
    vf_tm_upper(size, gap);
    if (!is_within_half(size, box))
        vf_tm_set_undefined(gap);
    mag_clear(size);
}
