/* Prints the bundle's Turtle, from the tables that the plug-ins run on.
 *
 *   describe manifest | plugins | presets
 */
#include "amp/menu.h"
#include "plugin.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_prefixes(void) {
    puts("@prefix doap: <http://usefulinc.com/ns/doap#> .\n"
         "@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
         "@prefix pset: <http://lv2plug.in/ns/ext/presets#> .\n"
         "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n"
         "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
         "@prefix units: <http://lv2plug.in/ns/extensions/units#> .");
}

static const char *preset_of(const struct plugin *plugin, int index) {
    return plugin->preset_name ? plugin->preset_name(index) : NULL;
}

static void print_manifest(const struct plugin *plugin) {
    printf("\n<%s>\n    a lv2:Plugin ;\n    lv2:binary <deburr.so> ;\n"
           "    rdfs:seeAlso <deburr.ttl> .\n",
           plugin->uri);
    for (int i = 0; preset_of(plugin, i); i++)
        printf("\n<%s#%s>\n    a pset:Preset ;\n    lv2:appliesTo <%s> ;\n"
               "    rdfs:label \"%s\" ;\n    rdfs:seeAlso <presets.ttl> .\n",
               plugin->uri, preset_of(plugin, i), plugin->uri, preset_of(plugin, i));
}

static void open_port(int index, const char *direction, const char *type, const char *symbol,
                      const char *label) {
    printf(" ;\n    lv2:port [\n        a lv2:%sPort , lv2:%sPort ;\n        lv2:index %d ;\n"
           "        lv2:symbol \"%s\" ;\n        lv2:name \"%s\"",
           direction, type, index, symbol, label);
}

static void add(const char *statement) {
    printf(" ;\n        %s", statement);
}

static void close_port(void) {
    printf("\n    ]");
}

static void print_audio_ports(int channels) {
    static const char *const mono[][2] = {{"in", "In"}, {"out", "Out"}};
    static const char *const stereo[][2] = {{"in_left", "In left"},
                                            {"in_right", "In right"},
                                            {"out_left", "Out left"},
                                            {"out_right", "Out right"}};
    for (int i = 0; i < (channels == 1 ? 2 : 4); i++) {
        const char *const *names = channels == 1 ? mono[i] : stereo[i];
        open_port(i, i < channels ? "Input" : "Output", "Audio", names[0], names[1]);
        close_port();
    }
}

static void print_latency_port(int index) {
    open_port(index, "Output", "Control", "latency", "Latency");
    add("lv2:designation lv2:latency");
    /* Deprecated, but all that older hosts look for. */
    add("lv2:portProperty lv2:reportsLatency , lv2:integer");
    add("units:unit units:frame");
    close_port();
}

static void print_choices(const struct control *control) {
    add("lv2:portProperty lv2:enumeration");
    const bool factor = control->kind == CONTROL_FACTOR;
    for (int i = (int)control_min(control); i <= control_max(control); i = factor ? 2 * i : i + 1) {
        add("lv2:scalePoint [ rdfs:label ");
        if (factor)
            printf("\"%dx\"", i);
        else
            printf("\"%s\"", menu_shaper(i));
        printf(" ; rdf:value %d ]", i);
    }
}

static void print_control_port(int index, const struct control *control, const void *defaults,
                               bool optional) {
    open_port(index, "Input", "Control", control->symbol, control->label);
    printf(" ;\n        lv2:default %g ;\n        lv2:minimum %g ;\n        lv2:maximum %g",
           control_read(control, defaults), control_min(control), control_max(control));
    if (strcmp(control->unit, "DB") == 0)
        add("units:unit units:db");
    if (strcmp(control->unit, "HZ") == 0)
        add("units:unit units:hz");
    if (control_is_integer(control))
        add("lv2:portProperty lv2:integer");
    if (control_is_toggle(control))
        add("lv2:portProperty lv2:toggled");
    if (control->kind == CONTROL_ENABLED)
        add("lv2:designation lv2:enabled");
    if (optional)
        add("lv2:portProperty lv2:connectionOptional");
    if (control->kind == CONTROL_SHAPER || control->kind == CONTROL_FACTOR)
        print_choices(control);
    close_port();
}

/* In a file of their own, so that a host need not load them to learn about the plug-in. */
static void print_presets(const struct plugin *plugin) {
    for (int i = 0; preset_of(plugin, i); i++) {
        const void *settings = (const char *)plugin->presets + i * plugin->settings_size;
        printf("\n<%s#%s>\n    a pset:Preset ;\n    lv2:appliesTo <%s> ;\n    rdfs:label \"%s\"",
               plugin->uri, preset_of(plugin, i), plugin->uri, preset_of(plugin, i));
        for (const struct control *control = plugin->controls; control->symbol; control++)
            if (control->kind != CONTROL_ENABLED)
                printf(" ;\n    lv2:port [ lv2:symbol \"%s\" ; pset:value %g ]", control->symbol,
                       control_read(control, settings));
        puts(" .");
    }
}

static void print_plugin(const struct plugin *plugin) {
    printf("\n<%s>\n    a lv2:Plugin , lv2:%s ;\n    doap:name \"%s\" ;\n"
           "    doap:license <https://spdx.org/licenses/MIT> ;\n"
           "    lv2:minorVersion 4 ;\n    lv2:microVersion 0 ;\n"
           "    lv2:optionalFeature lv2:hardRTCapable",
           plugin->uri, plugin->category, plugin->name);
    print_audio_ports(plugin->channels);
    int index = 2 * plugin->channels;
    print_latency_port(index++);
    bool optional = false;
    for (const struct control *control = plugin->controls; control->symbol; control++) {
        optional = optional || control->kind == CONTROL_ENABLED;
        print_control_port(index++, control, plugin->defaults, optional);
    }
    puts(" .");
}

int main(int argc, char **argv) {
    const char *part = argc == 2 ? argv[1] : "";
    void (*print)(const struct plugin *) = strcmp(part, "manifest") == 0  ? print_manifest
                                           : strcmp(part, "plugins") == 0 ? print_plugin
                                           : strcmp(part, "presets") == 0 ? print_presets
                                                                          : NULL;
    if (!print) {
        fputs("usage: describe manifest | plugins | presets\n", stderr);
        return EXIT_FAILURE;
    }
    print_prefixes();
    for (int i = 0; plugins[i]; i++)
        print(plugins[i]);
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
