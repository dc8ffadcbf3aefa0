/* Periodic space. A gap to the nearest image has the size dist(gap, box Z), which is 1-Lipschitz. So
   a ball about the middle's nearest image holds that size, up to its sign, for all of the ball.
   If rounding picks an image that is e past half a box, the nearest is 2 e smaller.

   A box of 0 is an open axis. */
#ifndef VF_CERTIFY_IMAGES_H
#define VF_CERTIFY_IMAGES_H

#include "certify/taylor_model.h"

/* False if the image may change within the ball; its sign is then not known. */
bool vf_wrap_ball(arb_t gap, const arb_t box, slong bits);

/* Undefined unless one image is the nearest throughout, since a force would jump. */
void vf_wrap_model(vf_taylor_model *gap, const arb_t box, slong bits);

#endif
