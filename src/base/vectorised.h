/* Loops for the vectoriser. Lanes are independent and nothing is fused unasked, so every vector
   width gives the same bits. */
#ifndef VF_BASE_VECTORISED_H
#define VF_BASE_VECTORISED_H

#include <stdint.h> /* for __GLIBC__ */

/* Marks a function to be compiled once for each width, the processor choosing at load time. The second
   is for one that calls fma. Clang 14 cannot link such a function from another file. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define VF_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#define VF_VECTORISED_FMA __attribute__((target_clones("avx512f", "fma", "default")))
#else
#define VF_VECTORISED
#define VF_VECTORISED_FMA
#endif

/* For the helpers of such a function, which would otherwise be compiled for the narrowest only. */
#define VF_INLINE static inline __attribute__((always_inline))

/* A loop over a few lanes, none of which reads what another writes. Use it for anything wider than
   two doubles: GCC keeps a vector type that is wider than the registers in memory, at up to ten
   times the cost. It vectorises the loop first, and then unrolls it into registers. */
#if defined(__GNUC__) && !defined(__clang__)
#define VF_PRAGMA(text) _Pragma(#text)
#define VF_LANE_HINTS(lanes) VF_PRAGMA(GCC ivdep) VF_PRAGMA(GCC unroll(lanes) / 2)
#else
#define VF_LANE_HINTS(lanes)
#endif
#define VF_EACH_LANE(lanes) VF_LANE_HINTS(lanes) for (int lane = 0; lane < (lanes); lane++)

#endif
