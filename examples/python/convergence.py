"""Measures each scheme's order on a flow with an exact solution."""

import matplotlib.pyplot as plt
import numpy as np

import sphi

sides = [20, 28, 40]
figure, axes = plt.subplots(layout="constrained")
orders = {}
for scheme in ("sph", "sphi", "sphi-consistent"):
    errors = []
    for side in sides:
        case = sphi.Case.load("taylor-green-forced", {"constants.N": side, "method.scheme": scheme})
        simulation = sphi.Simulation(case)
        simulation.advance_to(0.5)
        errors.append(simulation.history()["velocity_error"])
    orders[scheme] = -np.polyfit(np.log(sides), np.log(errors), 1)[0]
    axes.loglog(sides, errors, "o-", label=f"{scheme}, order {orders[scheme]:.1f}")

axes.set(xlabel="particles along a side", ylabel="relative error of the velocity")
axes.legend()
figure.savefig("convergence.png")
