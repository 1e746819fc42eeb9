// Hints for loops that are only fast once a constant argument is folded into them.
#ifndef TW_MARAHEL_INLINING_H
#define TW_MARAHEL_INLINING_H

#ifdef __GNUC__
#define TW_INLINED static inline __attribute__((always_inline))
#define TW_UNROLLED _Pragma("GCC unroll 16")
#else
#define TW_INLINED static inline
#define TW_UNROLLED
#endif

#endif
