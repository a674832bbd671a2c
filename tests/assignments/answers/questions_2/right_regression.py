"""NumPy, a summed series, and a mystery cell found by regression, bisection and its intervals."""


# %% answer-1
def potassium_and_rest(k_out, k_in=0.15, g_k=8e-9, g_na=1e-9, e_na=0.0555, temperature=310):
    e_k = BOLTZMANN * temperature / ELEMENTARY_CHARGE * (np.log(k_out) - np.log(k_in))
    return np.array([e_k, np.average([e_k, e_na], weights=[g_k, g_na])])


# %% answer-2a
def steady_voltage(current, g_l, e_l):
    return np.add(e_l, current / g_l)


# %% answer-2b
def firing_rate(current, c, g_l, e_l, v_th, v_reset):
    v_ss = steady_voltage(current, g_l, e_l)
    return 1 / (c / g_l * np.log((v_reset - v_ss) / (v_th - v_ss)))


# %% answer-3
def leftover_conductance(dg, tau_g, rate):
    return dg * np.exp(-np.arange(1, 100_000) / rate / tau_g).sum()


# %% answer-4
def largest_silent_current(g_l, e_l, v_th, e_k, dg, a, b):
    return (g_l + a) * (v_th - e_l)


# %% answer-5
def identify(inject):
    t, v = inject(np.full(2000, 40 * pA), 0.1)
    slope, intercept = np.polyfit((v[1:] + v[:-1]) / 2 - v[0], np.diff(v) / np.diff(t), 1)
    e_l, c = v[0], 40 * pA / intercept
    g_l = -slope * c
    low, high = 0, 2000 * pA
    for _ in range(14):
        middle = (low + high) / 2
        fired = np.diff(inject(middle, 0.4)[1]).min() < -mV
        low, high = (low, middle) if fired else (middle, high)
    t, v = inject(current=2 * high, duration=1.0)
    drops = np.flatnonzero(np.diff(v) < -mV) + 1
    v_th, v_reset, v_ss = e_l + high / g_l, v[drops].mean(), e_l + 2 * high / g_l
    climb = c / g_l * np.log((v_ss - v_reset) / (v_ss - v_th))
    t_ref = np.diff(t[drops]).mean() - climb
    return {
        "e_l": e_l,
        "g_l": g_l,
        "c": c,
        "v_th": v_th,
        "v_reset": v_reset,
        "t_ref": t_ref,
        "tau": c / g_l,
    }
