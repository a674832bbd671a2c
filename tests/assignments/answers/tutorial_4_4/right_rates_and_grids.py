"""Gates as NumPy rates in mV and ms, the library's analysis, and ever finer grids of current."""


# %% answer-1
def as_rates(name, steady, tau, power):
    return Gate(
        name,
        alpha=lambda v: steady(v / mV) / (tau(v / mV) * ms),
        beta=lambda v: (1 - steady(v / mV)) / (tau(v / mV) * ms),
        power=power,
    )


def add_a_current(cell, g_a=4.77 * uS, e_a=-75 * mV):
    a = Gate(
        "a",
        steady=lambda v: np.cbrt(0.0761 * np.exp(31.4 * (v + 0.09422)) * S(-34.6 * (v + 0.00117))),
        tau=lambda v: (0.3632 + 1.158 / (1 + np.exp(0.0497 * (v / mV + 55.96)))) * ms,
        power=3,
    )
    b = as_rates(
        "b",
        lambda u: S(-0.0688 * (u + 53.3)) ** 4,
        lambda u: 1.24 + 2.678 * S(-0.0624 * (u + 50)),
        1,
    )
    return cell.add(Channel(name="A", g=g_a, e=e_a, gates=[a, b]))


# %% answer-2
def f_i_curve(cell, currents, duration):
    trains = sweep(cell, np.array(currents), duration).spike_times
    gaps = [np.diff(train[train >= duration / 2]) for train in trains]
    return np.array([1 / gap.mean() if gap.size else 0.0 for gap in gaps])


# %% answer-3
def matching_leak(cell):
    leak, a = cell.channels["L"], cell.channels["A"]
    g = np.array([leak.g, a.steady_conductance(steady_state(cell)["v"])])
    return np.array([g.sum(), g @ [leak.e, a.e] / g.sum()])


# %% answer-4
def latency(cell, holding, test, duration):
    held = simulate(cell, holding, 1.5)
    return np.append(simulate(cell, test, duration, start=held).spike_times, np.nan)[0]


# %% answer-5a
def add_t_current(cell, g_t=0.13 * uS, e_ca=120 * mV):
    m = as_rates(
        "M",
        lambda u: S((u + 57) / 6.2),
        lambda u: 0.612 + 1 / (np.exp(-(u + 132) / 16.7) + np.exp((u + 16.8) / 18.2)),
        2,
    )
    h = as_rates(
        "H",
        lambda u: S(-(u + 81) / 4),
        lambda u: np.where(u >= -80, 28 + np.exp(-(u + 22) / 10.5), np.exp((u + 467) / 66.6)),
        1,
    )
    return cell.add(Channel("T", g=g_t, e=e_ca, gates=[m, h]))


# %% answer-5b
def rebound_spikes(cell, v_hold, duration):
    trace = simulate(cell, duration=duration, start=v_hold)
    return trace.t[1:][(trace.v[:-1] < 0) & (trace.v[1:] >= 0)]


# %% answer-6
def classify(stimulate):
    def rate(current):
        return np.sum(np.asarray(stimulate(current, 1.5)) > 0.5)

    top = 2 * nA
    for step in np.array([256, 64, 16, 4, 1]) * pA:
        while rate(top - step) > 0:
            top -= step
    return np.where(rate(top) < 12, "I", "II").item()
