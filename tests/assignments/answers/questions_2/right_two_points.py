"""Plain maths, and a mystery cell read off single samples while the current doubles."""


# %% answer-1
def potassium_and_rest(k_out, k_in=0.15, g_k=8e-9, g_na=1e-9, e_na=0.0555, temperature=310):
    e_k = -1.38e-23 * temperature / 1.602e-19 * math.log(k_in / k_out)
    return [e_k, e_k + (e_na - e_k) / (1 + g_k / g_na)]


# %% answer-2a
def steady_voltage(current, g_l, e_l):
    return (current + g_l * e_l) / g_l


# %% answer-2b
def firing_rate(current, c, g_l, e_l, v_th, v_reset):
    return -g_l / c / math.log(1 - g_l * (v_th - v_reset) / (current + g_l * (e_l - v_reset)))


# %% answer-3
def leftover_conductance(dg, tau_g, rate):
    return dg / (math.exp(1 / (rate * tau_g)) - 1)


# %% answer-4
def largest_silent_current(g_l, e_l, v_th, e_k, dg, a, b):
    return g_l * (v_th - e_l) - a * (e_l - v_th)


# %% answer-5
def identify(inject):
    t, v = inject(-1e-10, 1)
    e_l, g_l = v[0], -1e-10 / (v[-1] - v[0])
    tau = next(now for now, x in zip(t, v, strict=False) if (x - e_l) / (v[-1] - e_l) >= 0.632)
    current, drops = 2e-11, []
    while len(drops) < 2:
        current *= 2
        t, v = inject(current, 0.5)
        drops = [k for k in range(1, len(v)) if v[k] < v[k - 1] - 0.002]
    end = drops[0]
    while v[end + 1] == v[end]:
        end += 1
    return dict(
        c=tau * g_l, g_l=g_l, e_l=e_l, v_th=max(v), v_reset=v[end], t_ref=t[end] - t[drops[0]]
    )
