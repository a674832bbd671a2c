"""Loops over lists, the rate functions, a sum over all 16 arrangements, and runs joined by hand."""


# %% answer-1a
def fast_current(cell, v):
    from course_lib.models.hodgkin_huxley import alpha_m, beta_m

    settled_cell = simulate(cell, 0, 0.2, record=["h", "n"])
    h, n = settled_cell["h"][-1], settled_cell["n"][-1]
    currents = []
    for x in v:
        m = alpha_m(x) / (alpha_m(x) + beta_m(x))
        sodium = cell.g_na * m * m * m * h * (x - cell.e_na)
        currents.append(sodium + cell.g_k * n**4 * (x - cell.e_k) + cell.g_l * (x - cell.e_l))
    return currents


# %% answer-1b
def kick(cell, amplitude, width, duration):
    during = simulate(cell, amplitude, width)
    after = simulate(cell, 0, duration - width, start=during)
    return [max(list(during.v) + list(after.v)), after.v[-1]]


# %% answer-2
def open_probability(x, coupling):
    import itertools

    total = active = 0
    for state in itertools.product([0, 1], repeat=4):
        weight = x ** sum(state)
        for first, second in itertools.combinations(state, 2):
            if first != second:
                weight /= coupling
        total += weight
        active += weight * sum(state)
    return active / total / 4, x**4 / total


# %% answer-3
def release(cell, current, hold, wait, reset=()):
    state = dict(simulate(cell, current, hold).final_state)
    for name in reset:
        state[name] = steady_state(cell)[name]
    trace = simulate(cell, 0, wait, start=state)
    return [trace.t[i] for i in range(1, len(trace.t)) if trace.v[i - 1] <= 0 < trace.v[i]]


# %% answer-4a
def settled(cell, start, stop):
    trace = simulate(cell, 0, stop, record=["m", "h"])
    count = len([t for t in trace.spike_times if start <= t <= stop])
    first = int(start / (trace.t[1] - trace.t[0]))
    return [count] + [sum(x[first:]) / len(x[first:]) for x in (trace.v, trace["m"], trace["h"])]


# %% answer-4b
what_works = "h"
