#ifndef CLI_CLOCK_H
#define CLI_CLOCK_H

/* Seconds since some moment in the past. Never goes back. */
double clock_seconds(void);

#endif
