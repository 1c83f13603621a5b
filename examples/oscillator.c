/* A wavetable saw. Prints its first 480 samples, which are two periods. */
#include <deburr_osc.h>
#include <stdio.h>

enum { FRAMES = 480 };

static deburr_status play(const deburr_wavetable *table, float *out, size_t frames) {
    deburr_osc_config config = deburr_osc_config_default();
    config.method = DEBURR_OSC_WAVETABLE;
    config.table = table; /* made once, for all voices */
    deburr_osc *voice;
    deburr_status status = deburr_osc_create(&voice, &config);
    if (status != DEBURR_OK)
        return status;
    deburr_osc_set(voice, DEBURR_OSC_FREQUENCY, 200.0f);
    deburr_osc_process(voice, NULL, out, frames);
    deburr_osc_destroy(voice);
    return DEBURR_OK;
}

int main(void) {
    deburr_wavetable_config saw = deburr_wavetable_config_default();
    deburr_wavetable *table;
    if (deburr_wavetable_create(&table, &saw) != DEBURR_OK)
        return 1;
    float out[FRAMES];
    deburr_status status = play(table, out, FRAMES);
    deburr_wavetable_destroy(table);
    if (status != DEBURR_OK)
        return 1;
    for (int i = 0; i < FRAMES; i++)
        printf("%f\n", out[i]);
}
