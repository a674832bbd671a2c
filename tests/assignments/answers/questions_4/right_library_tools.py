"""Arrays and the library: steady currents, sampled pulses, thinned records and continued runs."""


# %% answer-1a
def fast_current(cell, v):
    from course_lib import steady_current

    rest = steady_state(cell)
    sodium = cell.g_na * cell.gates["m"].steady(v) ** 3 * rest["h"] * (v - cell.e_na)
    return steady_current(cell.block("Na", "K"), v) + rest["G_K"] * (v - cell.e_k) + sodium


# %% answer-1b
def kick(cell, amplitude, width, duration):
    t = np.arange(round(duration / 1e-5)) * 1e-5
    v = simulate(cell, amplitude * (t <= width), duration, start=steady_state(cell)).v
    return np.array([v.max(), v[-1]])


# %% answer-2
def open_probability(x, coupling):
    k = np.arange(5)
    p = np.array([1, 4, 6, 4, 1]) * np.exp(k * np.log(x) - k * (4 - k) * np.log(coupling))
    p /= p.sum()
    return p @ k / 4, p[-1]


# %% answer-3
def release(cell, current, hold, wait, reset=()):
    rest = steady_state(cell)
    if not reset:
        spikes = simulate(cell, Step(current, 0, hold), hold + wait, start=rest).spike_times
        return spikes[spikes > hold] - hold
    held = simulate(cell, current, hold, start=rest).final_state
    return simulate(cell, duration=wait, start=dict(held) | {x: rest[x] for x in reset}).spike_times


# %% answer-4a
def settled(cell, start, stop):
    before = simulate(cell, duration=start)
    trace = simulate(
        cell, duration=stop - start, start=before, record=["v", "m", "h"], record_every=0.1 * ms
    )
    return np.array([trace.spike_times.size, *(trace[x].mean() for x in ("v", "m", "h"))])


# %% answer-4b
cell = models.PinskyRinzel(g_ca=3 * uS)
state = simulate(cell, duration=1.0).final_state
tries = {"current": (500 * pA, state), "m": (0, {**state, "m": 1}), "h": (0, {**state, "h": 1})}
worked = [k for k, (i, s) in tries.items() if simulate(cell, i, 20 * ms, start=s).v.max() > 0]
what_works = {0: "none", 3: "all three"}.get(len(worked)) or " and ".join(worked)
