"""Plain loops and lists, whole samples with no interpolation, and Kirchhoff's law in the clamp."""


# %% answer-7a
def spells(t, v, rise, fall):
    onsets, widths, began = [], [], None
    for time, value in zip(t.tolist(), v.tolist(), strict=True):
        if began is None and value > rise:
            began = time
        elif began is not None and value < fall:
            onsets.append(began)
            widths.append(time - began)
            began = None
    return onsets, widths


def dendritic_spikes(cell, current, site, duration):
    trace = simulate(cell, {site: current}, duration, record=[("v", DENDRITE)])
    return spells(trace.t, trace["v", DENDRITE], RISE, FALL)


# %% answer-7b
def ahp_cycle(cell, current, duration):
    onsets, _ = dendritic_spikes(cell, current, SOMA, duration)
    trace = simulate(cell, current, duration, record=[("G_KAHP", DENDRITE)])
    samples = zip(trace.t.tolist(), trace["G_KAHP", DENDRITE].tolist(), strict=True)
    cycle = [g for t, g in samples if onsets[-2] <= t <= onsets[-1]]
    return [max(cycle), cycle[-1]]


# %% answer-8a
def firing_mode(cell, current, site, settle, duration):
    onsets = [t for t in dendritic_spikes(cell, current, site, duration)[0] if t >= settle]
    if len(onsets) < 2:
        return 0, 0
    count = 0
    for time in simulate(cell, {site: current}, duration).spike_times:
        if onsets[0] <= time <= onsets[-1]:
            count += 1
    cycles = len(onsets) - 1
    return cycles / (onsets[-1] - onsets[0]), count / cycles


# %% answer-9a
def clamp_currents(cell, voltage):
    currents = {}
    for name in CHANNELS:
        trace = voltage_clamp(cell, voltage, 1 * ms, record=["I_" + name])
        currents[name] = float(trace["I_" + name][-1])
    return float(trace["current"][-1]), currents


# %% answer-9b
def from_dendrites(cell, voltage):
    holding, currents = clamp_currents(cell, voltage)
    total = -holding
    for name in CHANNELS:
        total += currents[name]
    return total


# %% answer-10a
def first_event(cell, holding, amplitude, start, stop, duration):
    trace = simulate(cell, Step(holding, 0, duration) + Step(amplitude, start, stop), duration)
    onsets, widths = spells(trace.t, trace.v, EVENT, EVENT)
    return [onsets[0] - start, widths[0]]


# %% answer-10c
def transplant(host, donor, channel):
    cell = host
    for i in range(19):
        if host.densities[channel][i] != 0:
            factor = donor.densities[channel][i] / host.densities[channel][i]
            cell = cell.scale(at=i + 1, **{channel: factor})
    return cell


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
