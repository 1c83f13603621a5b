/* Convolution by overlap-save, with the response in partitions of one size. */
#ifndef AMP_CONVOLVER_H
#define AMP_CONVOLVER_H

#include "response.h"

struct convolver;

/* Channel c gets the response's channel c, or its only one. The response is only read during the
 * call. NULL if memory runs out. */
struct convolver *convolver_create(const struct response *response, int channels);
void convolver_destroy(struct convolver *convolver);

/* In place, on interleaved frames. */
void convolver_process(struct convolver *convolver, float *samples, size_t frames);
/* A partition, and the response's lead. */
int convolver_latency(const struct convolver *convolver);

#endif
