"""Shaper and curve files of version 1. They are kept as strings, so that no editor or checkout can
change their encodings and line endings."""

SHAPERS = {
    "every_key.toml": b"""
version = 1
name = "keys"
description = "all that goes with a formula"
f = "a * sin(2 * pi * x / span) + _b2 * cos(4 * pi * x / span)"
period = "span"
tolerance = "2 * 1e-6"

[constants]
a = 1
span = 3.0
_b2 = "a / 4"
""",
    # Letter case, padding, a byte order mark, CRLF and DOS's end of file.
    "case.toml": (
        '\ufeffVERSION = 1\r\nName = " Loud_2 "\r\nDescription = """ caf\u00e9\r\n  */ "x" """\r\n'
        "F = 'K * TANH(X / k) * E / PI'\r\nTolerance = 1e-6\r\n[Constants]\r\nK = 1.5\r\n\x1a"
    ).encode(),
    # Words that later versions use as keys, and f, are free for constants.
    "constants.toml": b"""
f = "clip(range * x, -knob, columns) * f + shape * abs(clip(x, -1, 1))"
constants = { range = 2, knob = 0.5, columns = 1, f = 0.75, shape = 0.1 }
""",
    "Smooth.toml": b"""
f = '''tanh(x) / 2 + atan(clip(x, -3, 3)) / 4 + erf(x) / 8 + asinh(clip(x, -3, 3)) / 16'''
""",
    "exponents.toml": b"""
f = '''where(abs(x) < 1, log1p(x / 2) + expm1(x) / 4 - exp(-x^2) / 8 + log(2 + x) / 4
    + sqrt(2 - x), sign(x))'''
""",
    # Precedence, the forms of numbers, and what word processors make of operators.
    "operators.toml": (
        'f = "\u2212clip(x, -1, 1)^2 \u00d7 .25\u00a0+ 2.\u00b7max(-1, -2, min(x ** 1, 0))'
        ' + +min(1, 2, max(x, -1E0)) / 2^-1^2 / 4 - -2^2 * 1e-2 * clip(x, 0, 3)"'
    ).encode(),
    "conditions.toml": b"""
f = '''where(-0.5 < x <= 0.5, x, where(x >= 2 or x <= -2 || x > 9 | x == 7, sign(x),
    where(x > 0 and x != 5 && x < 3 & x < 4, 0.5, -0.25)))'''
""",
    "inline.toml": b"points = [[-2, -1], [-0.5, -0.75], [1e-13, 0.1], [1, 1], [3, 0.5]]",
    "cubic_points.toml": b"""
points = [[-2, -1], [-0.5, -0.75], [0.25, 0.5], [1, 1], [3, 0.5]]
interpolation = " Cubic "
tolerance = 1e-6
""",
}

CURVES = {
    "commas": b"x,y\n-2,-1\n# a comment\n\n0, 0 # another\n+.5,7.5E-1\n2.,1,\n,,\n",
    "semicolons": "Me\u00dfreihe\r\nEin;Aus\r\n-2;-0,9\r\n0;0\r\n0,5;0,7\r\n2;1\r\n".encode(
        "cp1252"
    ),
    "tabs": "Vin\tVout\r\u22122\t\u22120,8\r0\t0\r0,5\t0,6\r2\t1\r".encode("utf-16"),
    "spaces": "  -2   -0.7\n0\u00a00\n 0,5 0,5\n2 1".encode("utf-16-be"),
    "bars": "| in | out |\n| -2 | -0.6 |\n| 0 | 0 |\n| 0.5 | 0.4 |\n| 2 | 1 |\n".encode("utf-32"),
    "quotes": '"x","y"\r\r\n"-2","-0,5"\r\r\n"0","0"\r\r\n"0,5","0,3"\r\r\n\'2\',\'1\'\x1a'.encode(
        "utf-8-sig"
    ),
}
_ENCODINGS = ("utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-8-sig")


def write(folder):
    """Returns the shaper files. Those that name a curve take the encodings in turn."""
    (folder / "my curves").mkdir()
    files = dict(SHAPERS)
    for (name, data), encoding in zip(CURVES.items(), _ENCODINGS, strict=True):
        (folder / "my curves" / f"{name}.csv").write_bytes(data)
        text = f'points = "my curves/{name}.csv"\rinterpolation = "linear"\r'
        files[f"{name}.toml"] = text.encode(encoding)
    for name, data in files.items():
        (folder / name).write_bytes(data)
    return [folder / name for name in files]
