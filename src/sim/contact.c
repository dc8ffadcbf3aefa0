#include "sim/contact.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>

/* How far into a contact the step ends, as a share of the step: deep enough to survive rounding. */
#define DEPTH 0x1p-20

double vf_contacts_reach(const vf_model *model, const vf_stepper *stepper)
{
    const size_t dimension = (size_t)model->dimension, size = model->count * dimension;
    const double *before = stepper->start_state + size, *after = stepper->state + size;
    double widths = 0;
    for (size_t axis = 0; axis < dimension; axis++) {
        double low = before[axis], high = low;
        for (size_t k = axis; k < size; k += dimension) {
            double slower = before[k] < after[k] ? before[k] : after[k];
            double faster = before[k] < after[k] ? after[k] : before[k];
            low = slower < low ? slower : low;
            high = faster > high ? faster : high;
        }
        widths += (high - low) * (high - low);
    }
    /* A step that meets the tolerance is short against any swing of the velocities. */
    return 2 * sqrt(widths) * stepper->step;
}

/* Just after the first root. No pair touches at the start, so that is where a contact begins. */
static double first_inside(const vf_roots *roots)
{
    if (roots->count == 0)
        return 1;
    const double end = roots->count > 1 ? roots->at[1] : 1;
    return roots->at[0] + fmin(DEPTH, 0.5 * (end - roots->at[0]));
}

vf_status vf_contacts_find(vf_contacts *contacts, const vf_model *model, vf_search *search,
                           const vf_links *links, const vf_motion *motion, double *fraction,
                           vf_error *error)
{
    const double contact = 2 * model->shell;
    const vf_polynomial square = vf_polynomial_of(contact * contact);
    *fraction = 1;
    VF_TRY(vf_find_within(search, (vf_points){model->dimension, model->count, motion->anchors},
                          contact + 2 * motion->reach + 4 * motion->rounding, true, &contacts->near,
                          error));
    for (size_t k = 0; k < contacts->near.count; k++) {
        const vf_edge pair = contacts->near.at[k];
        if (model->walled && vf_edges_find(&links->pairs, pair) >= 0)
            continue; /* no step passes through a pole */
        const vf_polynomial gap = vf_motion_squared_gap(motion, pair),
                            excess = vf_polynomial_add(&gap, -1, &square);
        contacts->roots.count = 0;
        if (!vf_polynomial_roots(&excess, &contacts->roots))
            return VF_NO_MEMORY(error);
        /* A root at the very start is where the last step stopped, and found no contact. */
        if (contacts->roots.count && first_inside(&contacts->roots) > DEPTH / 4)
            *fraction = fmin(*fraction, first_inside(&contacts->roots));
    }
    return VF_OK;
}

void vf_contacts_clear(vf_contacts *contacts)
{
    vf_edges_clear(&contacts->near);
    free(contacts->roots.at);
}
