"""Gates with math.exp and if, one run at a time, a simulated hold, and a bisection."""

# %% answer-1
import math


def sigmoid(x):
    return 1 / (1 + math.exp(-x))


def add_a_current(cell, g_a=4.77 * uS, e_a=-75 * mV):
    def a_inf(v):
        return math.pow(
            0.0761 * math.exp(31.4 * (v + 0.09422)) * sigmoid(-34.6 * (v + 0.00117)), 1 / 3
        )

    b = Gate(
        "b",
        steady=lambda v: sigmoid(-68.8 * (v + 0.0533)) ** 4,
        tau=lambda v: 0.00124 + 0.002678 * sigmoid(-62.4 * (v + 0.05)),
    )
    a = Gate(
        "a",
        steady=a_inf,
        tau=lambda v: 0.0003632 + 0.001158 * sigmoid(-49.7 * (v + 0.05596)),
        power=3,
    )
    return cell.add(Channel("A", g=g_a, e=e_a, gates=[b, a]))


# %% answer-2
def f_i_curve(cell, currents, duration):
    rates = []
    for current in currents:
        late = [t for t in simulate(cell, current, duration).spike_times if t > duration / 2]
        rates.append((len(late) - 1) / (late[-1] - late[0]) if len(late) > 1 else 0)
    return rates


# %% answer-3
def matching_leak(cell):
    rest = steady_state(cell)
    g = cell.channels["L"].g + cell.channels["A"].g * rest["a"] ** 3 * rest["b"]
    return [g, rest["v"] - (rest["I_L"] + rest["I_A"]) / g]


# %% answer-4
def latency(cell, holding, test, duration):
    from course_lib.stimuli import Step

    hold = 2.0
    trace = simulate(cell, holding + Step(test - holding, hold), hold + duration)
    for t in trace.spike_times:
        if t > hold:
            return t - hold
    return float("nan")


# %% answer-5a
def add_t_current(cell, g_t=0.13 * uS, e_ca=120 * mV):
    def tau_m(v):
        return 0.000612 + 0.001 / (
            math.exp(-(v + 0.132) / 0.0167) + math.exp((v + 0.0168) / 0.0182)
        )

    def tau_h(v):
        if v < -0.080:
            return 0.001 * math.exp((v + 0.467) / 0.0666)
        return 0.028 + 0.001 * math.exp(-(v + 0.022) / 0.0105)

    m = Gate("M", steady=lambda v: sigmoid((v + 0.057) / 0.0062), tau=tau_m, power=2)
    h = Gate("H", steady=lambda v: 1 - sigmoid((v + 0.081) / 0.004), tau=tau_h, power=1)
    return cell.add(Channel("T", g_t, e_ca, (m, h)))


# %% answer-5b
def rebound_spikes(cell, v_hold, duration):
    from course_lib import voltage_clamp

    held = voltage_clamp(cell, {0: -70 * mV, 1 * ms: v_hold}, duration=3.0)
    return list(simulate(cell, 0, duration, start=held).spike_times)


# %% answer-6
def classify(stimulate):
    low, high, slowest = 0.0, 2e-9, 1000
    while high - low > 0.5e-12:
        middle = (low + high) / 2
        late = [t for t in stimulate(middle, 3) if t > 1]
        if len(late) >= 2:
            high, slowest = middle, min(slowest, 1 / (late[-1] - late[-2]))
        else:
            low = middle
    return "I" if slowest < 10 else "II"
