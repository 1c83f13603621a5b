/* A fault for the tests to find. With --wrap=deburr_reset, the plug-ins allocate whenever they
 * clear an instance, as they do to change the shaper. */
#include <deburr.h>
#include <stdlib.h>

void __real_deburr_reset(deburr *instance);

void __wrap_deburr_reset(deburr *instance) {
    void *volatile memory = malloc(1);
    free(memory);
    __real_deburr_reset(instance);
}
