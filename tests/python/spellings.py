"""Shapers as they stand in code and in papers, each with what it means in plain Python."""

from math import asinh, atan, copysign, cosh, e, exp, floor, log, pi, sin, sqrt, tanh, trunc

CONSTANTS = {"k": 2.5, "drive": 3.0, "bits": 4.0, "t": 0.6}


def clip(x, low=-1, high=1):
    return min(max(x, low), high)


def cubic(x):
    return clip(x) - clip(x) ** 3 / 3


def knee(x):
    return x if abs(x) < 0.6 else copysign(0.6 + 0.4 * tanh((abs(x) - 0.6) / 0.4), x)


def overdrive(x):
    size = abs(x)
    return copysign(2 * size if size < 1 / 3 else 1 - (2 - 3 * min(size, 2 / 3)) ** 2 / 3, x)


C = [
    ("x > 1.f ? 1.f : x < -1.f ? -1.f : x;", clip),
    ("fmaxf(-1.0F, fminf(1.0, x)) /* hard */ // clip", clip),
    ("tanh(x) // soft clip", tanh),
    ("tanh(2 * x) // 2x drive", lambda x: tanh(2 * x)),
    ("!(x < 0) * x + !x", lambda x: max(x, 0)),
    ("!(x > -1 && x < 1) ? (x > 0) - (x < 0) : x", clip),
    ("(float)(int)(x * 8.0f) / 8.0f", lambda x: trunc(8 * x) / 8),
    ("int q = x * (1 << 3); q *= 0.5; return q / 8;", lambda x: trunc(trunc(8 * x) / 2) / 8),
    ("(int16_t)(x * 0x10) >> 1", lambda x: trunc(16 * x) // 2),
    ("M_2_PI * atan(M_PI_2 * x) * M_SQRT1_2", lambda x: sqrt(2) / pi * atan(pi * x / 2)),
    ("float a = 1/3, b = 2.; return a * x + b;", lambda x: x / 3 + 2),
    ("if (x > 0) { y = x; } else { y = 0; unused = 3; }", lambda x: max(x, 0)),
    ("assert(x == x); return isnan(x) ? 0 : ::tanh(x);", tanh),
    ("int s = x < 0 ? -1 : 1; return s * sqrt(s * x);", lambda x: copysign(sqrt(abs(x)), x)),
    ("y = x; if (y > 1) y = 1; else if (y < -1) y = -1;", clip),
    ("if (x > 0) if (x > 1) x = 1; else x *= 2;", lambda x: 1 if x > 1 else max(x, 2 * x)),
    ("x = input * drive;\noutput = x / (1 + fabs(x));", lambda x: 3 * x / (1 + 3 * abs(x))),
    ("float X = x * x, K = 2; return K * X + k * x;", lambda x: 2 * x * x + 2.5 * x),
    ("bool big = x > 1, low = x < -1; return big || low ? 0 : x;", lambda x: x * (abs(x) < 1)),
    ("void clip(float &s) { if (s > 1) s = 1; if (s < -1) s = -1; }", clip),
    (
        """```c
        #include <math.h>
        #define LIMIT 1.0f
        #define CUBE(v) ((v) * (v) * (v))
        static inline double limit(double v, double to) { return fmin(fmax(v, -to), to); }
        double soft(const double in)
        {
            static const double third = 1.0 / 3.0;
            double u = limit(in, LIMIT);
            return u - third * CUBE(u);
        }
        ```""",
        cubic,
    ),
    (
        """float overdrive(float in) {
            float out, sign = in < 0 ? -1 : 1;
            float abs = fabsf(in);
            if (abs < 1.0f / 3) { out = 2 * abs; }
            else if (abs <= 2.0f / 3) { float d = 2 - 3 * abs; out = (3 - d * d) / 3; }
            else if (abs > 2.0f / 3) { out = 1; }
            return sign * out;
        }""",
        overdrive,
    ),
]
CPP = [
    ("juce::jlimit (-1.0f, 1.0f, x)", clip),
    ("jmax<float>(-1, jmin<float>(1, sample))", clip),
    ("std::sin(juce::MathConstants<float>::halfPi * x)", lambda x: sin(pi / 2 * x)),
    ("2 / std::numbers::pi_v<float> * std::atan(x)", lambda x: 2 / pi * atan(x)),
    ("static_cast<float>(static_cast<int>(x * 4)) / float(4)", lambda x: trunc(4 * x) / 4),
    ("[] (float s) { return std::tanh (s); }", tanh),
    ("shaper.functionToUse = [=](auto s) -> float { return std::tanh(s); };", tanh),
    ("jmap(x, -1.f, 1.f, 0.f, 4.f) * Decibels::decibelsToGain(20.f)", lambda x: 20 * x + 20),
    ("const float g{2.f}; return std::tanh(g * x * this->drive);", lambda x: tanh(6 * x)),
    ("float f(float x, float g = 2, float drive = 9) { return g * drive * x; }", lambda x: 6 * x),
    (
        """template <typename T>
        [[nodiscard]] static T Clipper::process (T in, T t) const noexcept
        {
            if (std::abs (in) < t)
                return in;
            const auto over = (std::abs (in) - t) / (T (1) - t);
            return std::copysign (t + ((T) 1 - t) * std::tanh (over), in);
        }""",
        knee,
    ),
    ("SampleType f(SampleType s) { return jlimit(SampleType(-1), (SampleType) 1, s); }", clip),
]
SHADERS_AND_RUST = [
    ("mix(x, tanh(x), step(0., x))", lambda x: x if x < 0 else tanh(x)),
    ("2. * smoothstep(-1., 1., x) - 1.", lambda x: 1.5 * cubic(x)),
    ("abs(fract(.25 * x) - .5) + mod(x, 2.)", lambda x: abs(x / 4 % 1 - 0.5) + x % 2),
    ("float f(in float v) { return v * inversesqrt(1. + v*v); }", lambda x: x / sqrt(1 + x * x)),
    ("fn f(x: f32) -> f32 { let u = x.clamp(-1.0, 1.0); u - u.powi(3) / 3.0 }", cubic),
    ("if x > 0.0 { x.tanh() } else { x }", lambda x: x if x < 0 else tanh(x)),
]
JAVASCRIPT = [
    ("x => Math.tanh(x)", tanh),
    ("const soft = (s, g = 2) => Math.tanh(g * s);", lambda x: tanh(2 * x)),
    ("export const f = (s: number): number => { return Math.tanh(s) }", tanh),
    (
        "var f = function (v) { return v === 0 ? 0 : Math.sign(v) * Math.E ** -1; };",
        lambda x: copysign(1 / e, x),
    ),
    (
        "(3 + k) * x * 20 * Math.PI / 180 / (Math.PI + k * Math.abs(x))",
        lambda x: 5.5 * x * pi / 9 / (pi + 2.5 * abs(x)),
    ),
    (
        """function crush(sample) {
          const steps = Math.pow(2, bits - 1)
          let level = Math.floor(sample * steps
            + 0.5)
          if (level !== 0) level /= steps
          return level
        }""",
        lambda x: floor(8 * x + 0.5) / 8,
    ),
]
PYTHON = [
    ("lambda s: np.clip(s, -1, 1)", clip),
    ("f = lambda s, g=2: numpy.arcsinh(g * s)  # diode", lambda x: asinh(2 * x)),
    ("np.where((x > -1) & (x < 1), x, np.sign(x))", clip),
    ("np.where(~(np.abs(x) > 1), x, np.sign(x))", clip),
    ("np.clip(x, a_max=1, a_min=None)", lambda x: min(x, 1)),
    ("torch.clamp(x, min=0)", lambda x: max(x, 0)),
    ("x if -1 <= x <= 1 else 1 if not x < 0 else -1", clip),
    ("(x * 8) // 1 / 8", lambda x: floor(8 * x) / 8),
    ("x // t * t", lambda x: x // 0.6 * 0.6),
    ("abs((x - 1) % 4 - 2) - 1", lambda x: abs((x - 1) % 4 - 2) - 1),
    ("(x * 1_024).astype(np.int16) + math.log(8, 2)", lambda x: trunc(1024 * x) + 3),
    ("a, b = x, 2\na, b = b, a\na - b ** 2", lambda x: 2 - x * x),
    (
        '''import numpy as np

@njit
def overdrive(x: float, third: float = 1 / 3) -> float:
    """After Schetzen."""
    size = np.abs(x)
    if size < third:
        y = 2 * size
    elif (size >= third) and (size < 2 * third):
        y = (3 - (2 - 3 * size) ** 2) / 3
    else:
        y = 1
    return np.sign(x) * y
''',
        overdrive,
    ),
    (
        """def f(self, v):
    if v > 0:
        if v > 1: return self.drive
    else:
        v *= 2
    return v""",
        lambda x: 3 if x > 1 else min(x, 2 * x),
    ),
]
PAPERS = [
    ("y = x − x³/3", lambda x: x - x**3 / 3),
    ("f(u) = 3u/2 · (1 − u²/3)", lambda x: 1.5 * x * (1 - x * x / 3)),
    ("y = f(x) = sgn(x)(1 − e^(−|x|))", lambda x: copysign(1 - exp(-abs(x)), x)),
    ("(e^x − e^-x) / (eˣ + e⁻ˣ)", tanh),
    ("x/√(1 + x²) × ½", lambda x: x / sqrt(1 + x * x) / 2),
    ("½(|x + 1| − |x − 1|)", clip),
    (
        "||x| − 1| + |2|x| − 1| + x|x| + |x||x|",
        lambda x: abs(abs(x) - 1) + abs(2 * abs(x) - 1) + x * abs(x) + x * x,
    ),
    ("tanh x", tanh),
    ("𝑓(𝑥) = ⌊8𝑥⌋/8 + 2 | 𝑥 |.", lambda x: floor(8 * x) / 8 + 2 * abs(x)),
    (r"v_{out} = \tanh(3v_{in})", lambda x: tanh(3 * x)),
    ("tanh 2x cos 0 / 2 + sgn x √|x|", lambda x: tanh(2 * x) / 2 + copysign(sqrt(abs(x)), x)),
    ("tanh(kx) + k(x + 1)² + x(1 − x)", lambda x: tanh(2.5 * x) + 2.5 * (x + 1) ** 2 + x - x * x),
    ("(2/π) tan⁻¹(πx) + sin²x", lambda x: 2 / pi * atan(pi * x) + sin(x) ** 2),
    ("ln cosh x + log₁₀[1 + x²]", lambda x: log(cosh(x)) + log(1 + x * x, 10)),
    ("α = 2\ng(v) = αv/(1 + α|v|)", lambda x: 2 * x / (1 + 2 * abs(x))),
    ("−1 ≤ x ≤ 1 ? x : sgn x", clip),
    (
        r"""y = \begin{cases} x & \text{if } |x| \le 1 \\
            \operatorname{sgn}(x) & \text{otherwise} \end{cases}""",
        clip,
    ),
    ("y(t) = tanh(x(t))", tanh),
    ("f(x) = { x if |x| ≤ 1; sgn(x) otherwise }", clip),
    ("f(x) = −1, x < −1\n       x,  −1 ≤ x ≤ 1\n       1,  x > 1", clip),
    (
        r"$\frac{2}{\pi} \arctan\left(3x\right) e^{-x^2}$",
        lambda x: atan(3 * x) * 2 / pi / e**x**2,
    ),
]
