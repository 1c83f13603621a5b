#ifndef CLI_SHAPER_PROCESSOR_H
#define CLI_SHAPER_PROCESSOR_H

#include "cli/audio/stream.h"
#include "deburr.h"

/* A deburr instance as a stage of a stream. The caller still owns the instance. */
struct processor shaper_processor(deburr *instance);

#endif
