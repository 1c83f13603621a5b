/* Runs a plug-in from LV2_PATH through liblilv, as a script says.
 *
 *   lv2-host URI RATE STEP... <in >out
 *
 * Audio is raw interleaved floats. Controls start at their defaults. The steps:
 *   SYMBOL=VALUE  sets a control
 *   SYMBOL=none   connects its port to NULL
 *   block:N       sets the block size (at first 64)
 *   run:N         processes N frames; run:0 makes one call with none
 *   in-place      gives the outputs the inputs' buffers, in reverse order
 *   reactivate    deactivates and activates
 * After each run, standard error gets the latency and the heap calls made in run and connect_port.
 */
#include "heap_watch.h"

#include <lilv/lilv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PORTS = 32, MAX_CHANNELS = 2, MAX_BLOCK = 8192 };

static struct {
    LilvWorld *world;
    const LilvPlugin *plugin;
    LilvInstance *instance;
    float controls[MAX_PORTS];
    uint32_t inputs[MAX_CHANNELS], outputs[MAX_CHANNELS];
    size_t channels, block;
    bool in_place;
    float in[MAX_CHANNELS][MAX_BLOCK], out[MAX_CHANNELS][MAX_BLOCK];
    float frames[MAX_CHANNELS * MAX_BLOCK];
} host;

static void require(bool condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "lv2-host: %s\n", what);
        exit(EXIT_FAILURE);
    }
}

static bool port_is(uint32_t index, const char *uri) {
    LilvNode *type = lilv_new_uri(host.world, uri);
    const LilvPort *port = lilv_plugin_get_port_by_index(host.plugin, index);
    const bool is = lilv_port_is_a(host.plugin, port, type);
    lilv_node_free(type);
    return is;
}

static void load(const char *uri, double rate) {
    host.world = lilv_world_new();
    lilv_world_load_all(host.world);
    LilvNode *name = lilv_new_uri(host.world, uri);
    host.plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(host.world), name);
    lilv_node_free(name);
    require(host.plugin && lilv_plugin_verify(host.plugin), "no such plug-in");
    require(lilv_plugin_has_latency(host.plugin), "no latency port");
    require(lilv_plugin_get_num_ports(host.plugin) <= MAX_PORTS, "too many ports");
    host.instance = lilv_plugin_instantiate(host.plugin, rate, NULL);
    require(host.instance != NULL, "cannot instantiate");
    lilv_instance_activate(host.instance); /* before any port is connected, as LV2 allows */
    lilv_plugin_get_port_ranges_float(host.plugin, NULL, NULL, host.controls);
    size_t outputs = 0;
    for (uint32_t i = 0; i < lilv_plugin_get_num_ports(host.plugin); i++) {
        if (port_is(i, LV2_CORE__ControlPort))
            lilv_instance_connect_port(host.instance, i, &host.controls[i]);
        else if (port_is(i, LV2_CORE__InputPort) && host.channels < MAX_CHANNELS)
            host.inputs[host.channels++] = i;
        else if (outputs < MAX_CHANNELS)
            host.outputs[outputs++] = i;
    }
    require(outputs == host.channels, "inputs and outputs differ in number");
}

static float *output_buffer(size_t channel) {
    return host.in_place ? host.in[host.channels - 1 - channel] : host.out[channel];
}

/* Returns the plug-in's heap calls. */
static long run_block(size_t frames) {
    const size_t samples = frames * host.channels;
    require(fread(host.frames, sizeof(float), samples, stdin) == samples, "the input is too short");
    for (size_t i = 0; i < samples; i++)
        host.in[i % host.channels][i / host.channels] = host.frames[i];
    const long before = heap_calls();
    for (size_t c = 0; c < host.channels; c++) {
        lilv_instance_connect_port(host.instance, host.inputs[c], host.in[c]);
        lilv_instance_connect_port(host.instance, host.outputs[c], output_buffer(c));
    }
    lilv_instance_run(host.instance, (uint32_t)frames);
    const long calls = heap_calls() - before;
    for (size_t i = 0; i < samples; i++)
        host.frames[i] = output_buffer(i % host.channels)[i / host.channels];
    require(fwrite(host.frames, sizeof(float), samples, stdout) == samples, "cannot write");
    return calls;
}

static void run(size_t frames) {
    float *latency = &host.controls[lilv_plugin_get_latency_port_index(host.plugin)];
    *latency = NAN;
    long calls = 0;
    do {
        const size_t block = frames < host.block ? frames : host.block;
        calls += run_block(block);
        frames -= block;
    } while (frames);
    fprintf(stderr, "%g %ld\n", *latency, calls);
}

static void set_control(char *step) {
    char *value = strchr(step, '=');
    require(value != NULL, "unknown step");
    *value++ = '\0';
    LilvNode *symbol = lilv_new_string(host.world, step);
    const LilvPort *port = lilv_plugin_get_port_by_symbol(host.plugin, symbol);
    lilv_node_free(symbol);
    require(port != NULL, "no such port");
    const uint32_t index = lilv_port_get_index(host.plugin, port);
    host.controls[index] = strtof(value, NULL);
    lilv_instance_connect_port(host.instance, index,
                               strcmp(value, "none") == 0 ? NULL : &host.controls[index]);
}

static void take_step(char *step) {
    if (strncmp(step, "run:", 4) == 0) {
        run(strtoul(step + 4, NULL, 10));
    } else if (strncmp(step, "block:", 6) == 0) {
        host.block = strtoul(step + 6, NULL, 10);
        require(host.block >= 1 && host.block <= MAX_BLOCK, "bad block size");
    } else if (strcmp(step, "in-place") == 0) {
        host.in_place = true;
    } else if (strcmp(step, "reactivate") == 0) {
        lilv_instance_deactivate(host.instance);
        lilv_instance_activate(host.instance);
    } else {
        set_control(step);
    }
}

int main(int argc, char **argv) {
    require(argc >= 3, "usage: lv2-host URI RATE STEP...");
    host.block = 64;
    load(argv[1], strtod(argv[2], NULL));
    for (int i = 3; i < argc; i++)
        take_step(argv[i]);
    lilv_instance_deactivate(host.instance);
    lilv_instance_free(host.instance);
    lilv_world_free(host.world);
    return EXIT_SUCCESS;
}
