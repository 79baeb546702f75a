"""Takes a kernel from a formula, and shows what each order of deconvolution restores."""

import matplotlib.pyplot as plt
import numpy as np

import sphi

kernel = "(1 - q^2/4)^8"
k = np.linspace(0, 8, 200)
figure, (shape, transfer) = plt.subplots(1, 2, figsize=(9, 3.5), layout="constrained")
bandwidths = []
for order in (0, 1, 2):
    table = sphi.table(kernel, dim=2, order=order)
    advice = sphi.advise(table)
    bandwidths.append(advice.bandwidth)
    print(
        f"n = {order}: within 1% up to kh = {advice.bandwidth}; needs h/Δx = {advice.min_h_ratio}"
    )
    w_hat, phi_hat = table.transform(k)
    shape.plot(table.q, table.phi, label=f"n = {order}")
    transfer.plot(k, w_hat * phi_hat)

shape.set(xlabel="r/h", ylabel=r"$\varphi_n$", title=kernel)
shape.legend()
transfer.set(xlabel="kh", ylabel=r"$\hat\varphi_n \hat w$")
figure.savefig("design_kernel.png")
