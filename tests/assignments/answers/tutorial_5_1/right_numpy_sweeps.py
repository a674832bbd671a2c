"""NumPy and sweeps: thinned recordings, the trapezium rule, and arrays as results."""


# %% answer-1a
def measure_bursts(cell, duration):
    spikes = sweep(cell, [0.0], duration=duration).spike_times[0]
    kept = np.split(spikes, np.flatnonzero(np.diff(spikes) > GAP) + 1)[1:-1]
    period = np.diff([burst[0] for burst in kept]).mean()
    return np.array([period, np.mean([b.size for b in kept]), np.mean([np.ptp(b) for b in kept])])


# %% answer-1b
def calcium_entry(cell, duration):
    trace = simulate(cell, duration=duration, record=["I_B", "I_Ca"], record_every=1 * ms)
    _, start, stop = analysis.bursts(trace.spike_times, GAP).onsets[:3]
    inside = (trace.t > start) & (trace.t < stop)
    currents = np.array([trace["I_Ca"], trace["I_B"]])[:, inside]
    return np.abs((currents[:, 1:] + currents[:, :-1]) / 2 @ np.diff(trace.t[inside]))


# %% answer-2a
def beating(cell, divisors, settle, duration):
    changed = cell.scale(**{name: 1 / divisor for name, divisor in divisors.items()})
    spikes = simulate(changed, duration=duration, record_every=1.0).spike_times
    gaps = np.diff(spikes[spikes > settle])
    if gaps.size < 2:
        return np.zeros(2)
    return np.array([1, np.sqrt(gaps.var())]) / gaps.mean()


# %% answer-3a
def slow_wave(cell, settle, duration):
    trace = simulate(cell.scale(Na=0), duration=duration, record_every=10 * ms)
    t, v = trace.t[trace.t >= settle], trace.v[trace.t >= settle]
    rises = t[1:][np.diff((v > v.mean()).astype(int)) == 1]
    return np.array([np.median(np.diff(rises)), v.min(), v.max()])


# %% answer-4a
def burst_intervals(cell, duration):
    runs = [simulate(c, duration=duration) for c in (cell, cell.scale(A=0))]
    return tuple(analysis.intervals(analysis.bursts(run.spike_times, GAP)[1]) for run in runs)


# %% answer-4b
def f_i_curves(cell, currents, duration):
    simple = cell.block("C").block("B").block("Ca")
    result = sweep([simple, simple.block("A")], currents, duration=duration)
    return result.measure(analysis.mean_rate)


# %% answer-5a
def release(cell, gate, current, start, stop, duration):
    t = simulate(cell, duration=duration).t[:-1]
    trace = simulate(cell, current * ((t >= start) & (t < stop)), duration, record=gate)
    before, after = np.searchsorted(trace.t, [start, stop])
    delays = trace.spike_times - stop
    return np.array([trace.v[after], delays[delays > 0].min(), *trace[gate][[before, after]]])


# %% answer-6a
def spike_width(cell, shift, level, duration):
    trace = simulate(cell.shift("X_Ca", shift), duration=duration)
    return np.sum(trace.v >= level) * np.diff(trace.t).mean() / len(trace.spike_times)


# %% answer-1c
bursts_without_ca = "more spikes"

# %% answer-2b
enough_alone = "C"

# %% answer-3b
period_in_ttx = "a little longer"

# %% answer-4c
changes_most = "mean interval"

# %% answer-4d
largest_factor_at = "1 nA"

# %% answer-5b
finding = "no room"

# %% answer-6b
spike_change = "slower fall"
