#include "proofs/lemmas/identities.h"

/*@ ghost
void incircle_factors(vf_point a, vf_point b, vf_point c, vf_point d) {}
void lagrange_identity(vf_point a, vf_point b, vf_point c) {}
*/
