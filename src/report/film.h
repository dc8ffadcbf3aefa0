/* The second pass over a result: the frames of the player. */
#ifndef VF_REPORT_FILM_H
#define VF_REPORT_FILM_H

#include "report/landmarks.h"

/* *film takes about `budget` bytes at most. Frames are dropped first, then agents and links, and
   never a landmark. */
vf_status vf_film_make(const vf_result *result, size_t budget, const vf_landmarks *landmarks,
                       json_t **film, vf_error *error);

#endif
