/* A fault for the tests to find. With --wrap=deburr_switch, the plug-ins allocate whenever a
 * control changes. */
#include <deburr.h>
#include <stdlib.h>

deburr_status __real_deburr_switch(deburr *instance, const deburr_config *config);

deburr_status __wrap_deburr_switch(deburr *instance, const deburr_config *config) {
    void *volatile memory = malloc(1);
    free(memory);
    return __real_deburr_switch(instance, config);
}
