"""The conductance by iteration, and a mystery cell from one run: rest, a step down, then a ramp."""


# %% answer-1
def potassium_and_rest(k_out, k_in=0.15, g_k=8e-9, g_na=1e-9, e_na=0.0555, temperature=310):
    e_k = 2.303 * BOLTZMANN * temperature / ELEMENTARY_CHARGE * math.log10(k_out / k_in)
    return e_k, (g_k * e_k + g_na * e_na) / (g_k + g_na)


# %% answer-2a
def steady_voltage(current, g_l, e_l):
    return e_l + current / g_l


# %% answer-2b
def firing_rate(current, c, g_l, e_l, v_th, v_reset):
    v = np.linspace(v_reset, v_th, 20_001)
    return 1 / np.sum(c * np.diff(v) / (g_l * (e_l - (v[1:] + v[:-1]) / 2) + current))


# %% answer-3
def leftover_conductance(dg, tau_g, rate):
    g = 0
    for _ in range(5000):
        g = (g + dg) * math.exp(-1 / rate / tau_g)
    return g


# %% answer-4
def largest_silent_current(g_l, e_l, v_th, e_k, dg, a, b):
    return -(g_l * (e_l - v_th) - a * (v_th - e_l))


# %% answer-5
def identify(inject):
    dt = 0.05 * ms
    time = np.arange(0, 3 + dt / 2, dt)
    t, v = inject(np.select([time < 0.1, time < 0.6], [0, -50 * pA], (time - 0.6) * 1000 * pA), 3)
    e_l, step = v[:1000].mean(), v[2000:12000]
    g_l = 50 * pA / (e_l - step[-1])
    tau = np.sum(step - step[-1]) * dt / (e_l - step[-1])
    k = np.argmax(np.diff(v) < -2 * mV)
    held = np.isclose(v[k + 1 : k + 150], v[k + 1], rtol=0, atol=1e-9).sum()
    return {
        "e_l": e_l,
        "g_l": g_l,
        "c": tau * g_l,
        "v_th": v[k],
        "v_reset": v[k + 1],
        "t_ref": held * dt,
    }
