// One Faust program behind the benchmark's calling convention. The build names the program.
#include <faust/dsp/dsp.h>
#include <faust/gui/DecoratorUI.h>
#include <faust/gui/meta.h>

#include <cstddef>

#include PEER_HEADER

#define JOIN_NOW(a, b) a##b
#define JOIN(a, b) JOIN_NOW(a, b)

extern "C" void *JOIN(PEER, _create)(float drive) {
    // Programs have one control at most.
    struct Control : GenericUI {
        float value = 0;
        void addNumEntry(const char *, float *zone, float, float, float, float) override {
            *zone = value;
        }
    } control;
    auto *program = new PEER;
    program->init(44100);
    control.value = drive;
    program->buildUserInterface(&control);
    return program;
}

extern "C" void JOIN(PEER, _process)(void *state, const float *const *in, float *const *out,
                                     size_t frames) {
    static_cast<PEER *>(state)->PEER::compute(static_cast<int>(frames), const_cast<float **>(in),
                                              const_cast<float **>(out));
}
