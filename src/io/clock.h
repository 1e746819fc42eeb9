// The time, for progress, animation and when to save. No result may depend on it.
#ifndef TW_IO_CLOCK_H
#define TW_IO_CLOCK_H

// Seconds since some moment in the past. It never goes back.
double tw_seconds_now(void);

#endif
