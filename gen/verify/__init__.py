"""The oracle and the probes, which pick the cheapest program that meets the error bound."""
