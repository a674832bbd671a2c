"""NumPy: thinned recordings, arrays as results, steady states and link currents."""


# %% answer-7a
def dendritic_spikes(cell, current, site, duration):
    trace = simulate(cell, {site: current}, duration, record=[("v", "all")], record_every=0.1 * ms)
    v = trace["v", "all"][DENDRITE - 1]
    return np.array(analysis.time_above(trace.t, v, RISE, until=FALL))


# %% answer-7b
def ahp_cycle(cell, current, duration):
    keys = [("v", DENDRITE), ("G_KAHP", DENDRITE)]
    trace = simulate(cell, {SOMA: current}, duration, record=keys, record_every=0.1 * ms)
    onsets, _ = analysis.time_above(trace.t, trace[keys[0]], RISE, until=FALL)
    first, last = np.searchsorted(trace.t, onsets[-2:])
    cycle = trace[keys[1]][first:last]
    return np.array([cycle.max(), cycle[-1]])


# %% answer-8a
def firing_mode(cell, current, site, settle, duration):
    trace = simulate(cell, {site: current}, duration, record=[("v", DENDRITE)])
    late = trace.t >= settle
    onsets, _ = analysis.time_above(trace.t[late], trace["v", DENDRITE][late], RISE, until=FALL)
    if onsets.size < 2:
        return np.zeros(2)
    counts, _ = np.histogram(trace.spike_times, bins=onsets)
    return np.array([analysis.mean_rate(onsets), counts.mean()])


# %% answer-9a
from course_lib import steady_state


def clamp_currents(cell, voltage):
    holding = voltage_clamp(cell, {0: voltage}, 50 * ms)["current"].mean()
    state = steady_state(cell, v=voltage)
    return [holding, {name: state[f"I_{name}"] for name in sorted(CHANNELS)}]


# %% answer-9b
def from_dendrites(cell, voltage):
    keys = [("I_link", SOMA - 1), ("I_link", SOMA + 1)]
    trace = voltage_clamp(cell, voltage, 0.5, record=keys)
    return np.sum([trace[key][-1] for key in keys])


# %% answer-10a
def first_event(cell, holding, amplitude, start, stop, duration):
    current = Step(amplitude, start, stop) + holding
    trace = simulate(cell, current, duration, record_every=0.05 * ms)
    rise, fall = trace.t[np.flatnonzero(np.diff(trace.v > EVENT))[:2]]
    return np.array([rise - start, fall - rise])


# %% answer-10c
def transplant(host, donor, channel):
    old, new = host.densities[channel], donor.densities[channel]
    factors = np.divide(new, old, out=np.ones(len(old)), where=old > 0)
    for factor in np.unique(factors):
        places = np.array(list(host.compartments))[factors == factor]
        host = host.scale(**{channel: factor}, at=places)
    return host


# %% answer-7c
without_kahp = "bursts then spikes"

# %% answer-7d
width_without_kc = "over ten times"

# %% answer-8b
each_cycle = "soma first"

# %% answer-9c
largest_current = "KA"

# %% answer-10b
shortened_by = "Ca"

# %% answer-10d
restores_spike = "Ca or KDR"
