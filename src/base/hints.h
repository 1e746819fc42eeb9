// Hints to the compiler for the hottest loops. None changes a result.
#ifndef TW_BASE_HINTS_H
#define TW_BASE_HINTS_H

#ifdef __GNUC__
#define TW_INLINED static inline __attribute__((always_inline))
#define TW_UNROLLED _Pragma("GCC unroll 16")
// gcc drops calls to a function that only prefetches, so make such a function TW_INLINED.
#define TW_PREFETCH(address) __builtin_prefetch(address)
#else
#define TW_PREFETCH(address) (void)(address)
#define TW_INLINED static inline
#define TW_UNROLLED
#endif

#endif
