/* Marks a loop-heavy function to be compiled once for each vector width, the processor choosing at
   load time. Lanes are independent and nothing is fused, so every width gives the same bits. */
#ifndef VF_BASE_VECTORISED_H
#define VF_BASE_VECTORISED_H

#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__)
#define VF_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VF_VECTORISED
#endif

#endif
