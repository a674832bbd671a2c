"""Plain loops and lists, whole samples with no interpolation, and the sample standard deviation."""


# %% answer-1a
def group(times):
    groups = []
    for time in times:
        if not groups or time - groups[-1][-1] > GAP:
            groups.append([])
        groups[-1].append(float(time))
    return groups


def measure_bursts(cell, duration):
    kept = group(simulate(cell, 0, duration).spike_times)[1:-1]
    n = len(kept)
    period = (kept[-1][0] - kept[0][0]) / (n - 1)
    return [period, sum(map(len, kept)) / n, sum(b[-1] - b[0] for b in kept) / n]


# %% answer-1b
def calcium_entry(cell, duration):
    trace = simulate(cell, 0, duration, record=["I_Ca", "I_B"])
    groups = group(trace.spike_times)
    dt = trace.t[1] - trace.t[0]
    first, last = int(groups[1][0] / dt), int(groups[2][0] / dt)
    return [-dt * sum(trace[name][first : last + 1].tolist()) for name in ("I_Ca", "I_B")]


# %% answer-2a
import statistics


def beating(cell, divisors, settle, duration):
    for name, divisor in divisors.items():
        cell = cell.scale(**{name: 1 / divisor})
    times = [float(t) for t in simulate(cell, 0, duration).spike_times if t >= settle]
    if len(times) < 3:
        return 0, 0
    gaps = [times[i + 1] - times[i] for i in range(len(times) - 1)]
    return 1 / statistics.mean(gaps), statistics.stdev(gaps) / statistics.mean(gaps)


# %% answer-3a
def slow_wave(cell, settle, duration):
    trace = simulate(cell.block("Na"), 0, duration)
    dt = trace.t[1]
    v = trace.v[int(settle / dt) :].tolist()
    low, high = min(v), max(v)
    level = low + 0.75 * (high - low)
    rises = [i * dt for i in range(1, len(v)) if v[i - 1] < level <= v[i]]
    return rises[-1] - rises[-2], low, high


# %% answer-4a
def burst_intervals(cell, duration):
    both = []
    for version in (cell, cell.block("A")):
        times = group(simulate(version, 0, duration).spike_times)[1]
        both.append([times[i + 1] - times[i] for i in range(len(times) - 1)])
    return both


# %% answer-4b
def f_i_curves(cell, currents, duration):
    with_a, without_a = [], []
    for current in currents:
        for rates, names in ((with_a, ["Ca", "B", "C"]), (without_a, ["Ca", "B", "C", "A"])):
            times = simulate(cell.block(*names), current, duration).spike_times
            rates.append((len(times) - 1) / (times[-1] - times[0]) if len(times) > 1 else 0)
    return with_a, without_a


# %% answer-5a
def release(cell, gate, current, start, stop, duration):
    trace = simulate(cell, Step(current, start, stop), duration, record=[gate])
    dt = trace.t[1]
    before, after = int(start / dt), int(stop / dt)
    v = trace.v.tolist()
    spike = after
    while v[spike] < 0:
        spike += 1
    return v[after], trace.t[spike] - stop, trace[gate][before], trace[gate][after]


# %% answer-6a
def spike_width(cell, shift, level, duration):
    trace = simulate(cell.shift("X_Ca", shift), 0, duration)
    widths, samples = [], 0
    for v in trace.v.tolist():
        if v > level:
            samples += 1
        elif samples:
            widths.append(samples * trace.t[1])
            samples = 0
    return sum(widths) / len(widths)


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
