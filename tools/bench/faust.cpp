// One Faust program behind the benchmark's calling convention. The build names the program.
#include <faust/dsp/dsp.h>
#include <faust/gui/UI.h>
#include <faust/gui/meta.h>

#include <cstddef>

#include PEER_HEADER

#define JOIN_NOW(a, b) a##b
#define JOIN(a, b) JOIN_NOW(a, b)

extern "C" void *JOIN(PEER, _create)() {
    auto *program = new PEER;
    program->init(44100);
    return program;
}

extern "C" void JOIN(PEER, _process)(void *state, const float *const *in, float *const *out,
                                     size_t frames) {
    static_cast<PEER *>(state)->PEER::compute(static_cast<int>(frames), const_cast<float **>(in),
                                              const_cast<float **>(out));
}
