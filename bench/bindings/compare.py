"""Times what BindingBaseline.cs does, through the installed Python package."""

import functools
import timeit

import svfast

AT = {"mu": -0.2, "phi": 0.975, "sigma": 0.22, "rho": -0.7}

returns = svfast.simulate(5030, AT)["return"]
for sampler in ["guided", "mixture"]:
    seconds = min(timeit.repeat(functools.partial(svfast.fit, returns, sampler=sampler, threads=1), number=1, repeat=5))
    print(f"Python {sampler} fit: {seconds:.3f} s")

live = svfast.filter(AT)
values = returns.tolist()
seconds = min(timeit.repeat(lambda: [(live.update(value), live.risk(0.01)) for value in values], number=1, repeat=10))
print(f"Python tick: {1e6 * seconds / len(values):.3f} µs")
