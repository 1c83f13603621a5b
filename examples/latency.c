/* What to tell a host about latency and tail. Link with -lm. */
#include <deburr.h>
#include <math.h>
#include <stdio.h>

/* Hosts take whole frames. */
static size_t latency_to_report(const deburr *d) {
    return (size_t)lround(deburr_latency(d));
}

enum { FRAMES = 512 };

/* For each filter, prints the latency and tail, then the centre and end of a quiet click. */
int main(void) {
    for (int filter = 0; deburr_filter_name(filter); filter++) {
        deburr_config config = deburr_config_default();
        config.filter = (deburr_filter)filter;
        deburr *d;
        if (deburr_create(&d, &config) != DEBURR_OK)
            return 1;
        float click[FRAMES] = {0.001f};
        deburr_process_mono(d, click, click, FRAMES);
        double area = 0, moment = 0;
        int end = 0;
        for (int i = 0; i < FRAMES; i++) {
            area += click[i];
            moment += (double)i * click[i];
            end = click[i] != 0 ? i : end;
        }
        printf("%zu %zu %.2f %d\n", latency_to_report(d), deburr_tail(d), moment / area, end);
        deburr_destroy(d);
    }
}
