"""Forms: ways to compute antiderivative antialiasing (ADAA) in single precision.

What is computed
----------------
A shaper f aliases because f(x) is sampled without first being low-pass filtered. First-order ADAA
draws a straight line from each sample to the next, and outputs the mean of f along it, which is a
box filter applied in continuous time [1]. With F_1 the antiderivative of f,

    y = (F_1(x_0) - F_1(x_1)) / (x_0 - x_1).

Order p takes the p-th antiderivative and a window of p + 1 samples [2]:

    y = p! F_p[x_0, ..., x_p].

The brackets are a divided difference: g[a] = g(a), g[a, b] = (g(b) - g(a)) / (b - a),
g[a, b, c] = (g[b, c] - g[a, b]) / (c - a), and so on. The order of the samples does not matter.
A divided difference is an integral of the p-th derivative against a B-spline [3], so

    y = the integral of f(x) M(x) dx,

where M is the B-spline of unit area whose knots are the samples: a box between two, a triangle
over three, a bell of parabolas over four. So y is a weighted mean of f, and is called "the mean"
throughout. Order 0 is f itself.

Why there are forms
-------------------
A mean is well conditioned, and is simply f(x) when the samples coincide. The quotient is neither:
close samples subtract nearly equal values of F_p, and what is left is rounding, divided by a small
number p times over. A form is an expression for the same y in which that subtraction has been done
on paper. For f = x^2 at order 1,

    (x_0^3 - x_1^3) / (3 (x_0 - x_1)) = (x_0^2 + x_0 x_1 + x_1^2) / 3.

Both sides give 13/3 for the window (1, 3), but only the right gives 9 for (3, 3). The forms are:

    rational     order 0 of an odd curve that levels off; the shortest file, and a pattern to copy
    smooth       curves without a breakpoint, such as tanh
    pieces       a few pieces, as a sum of the next two and of steps
    polynomial     a polynomial between two breakpoints
    tail           a smooth piece from a breakpoint to infinity
    periodic     curves that repeat

Where none is accurate, or all are slow, the shaper becomes data instead (table, cells), which one
shared kernel reads in double precision (table_programs). verify/cost.py makes that choice.

The forms are built from differences (the algebra of divided differences), window (sorting, and
the B-spline's weights), mapped (fits that hold out to infinity) and fit (minimax).

Adding a form
-------------
1. Write `forms(model, order, limit)` in a new module. `model` is f in double precision
   (frontend/model.py). Yield nothing if the curve or order does not suit. Otherwise fit your
   coefficients to within `limit * model.scale(x, f(x))`, and yield a Form for each way to try.
2. Its `mean` takes the window, newest first, and does arithmetic on it (ir/program.py). It cannot
   branch, and must stay finite for equal samples and for |x| up to limits.REACH. Wrap each stage in
   `with x[0].graph.step(comment, name):` to label it in the generated C.
3. List it among the families in verify/derive.py, which are tried in turn, each family's cheapest
   candidates first. The first to meet the error bound against verify/oracle.py is kept, so a
   candidate that rounds badly costs only time. Denormals, scheduling and SIMD are seen to later.

Sources
-------
[1] Parker, Zavalishin and Le Bivic, "Reducing the aliasing of nonlinear waveshaping using
    continuous-time convolution", DAFx 2016.
[2] Bilbao, Esqueda, Parker and Välimäki, "Antiderivative antialiasing for memoryless
    nonlinearities", IEEE Signal Processing Letters, 2017.
[3] de Boor, "Divided differences", Surveys in Approximation Theory, 2005; and for B-splines, his
    "A Practical Guide to Splines"."""

from collections.abc import Callable
from dataclasses import dataclass

from ..ir.program import Value

Mean = Callable[[list[Value]], Value]  # from a window of samples to the mean of f under it


@dataclass(frozen=True)
class Form:
    """A candidate. Its name appears in reports and in the generated C."""

    name: str
    mean: Mean
