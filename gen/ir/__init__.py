"""The intermediate representation: straight-line programs over a window of samples.

program    records arithmetic as a graph, and estimates what it costs
simulate   runs a program in NumPy, rounding as the C will
underflow  rewrites a program so that quiet signals make no denormals
"""
