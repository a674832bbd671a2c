"""The module under an alias, a plain loop that is never compiled, lists, and gates before V."""

# %% answer-1
import course_lib.models.pinsky_rinzel as pr


def soma_rates(v_s):
    return [f(v_s) for f in (pr.alpha_m, pr.beta_m, pr.alpha_h, pr.beta_h, pr.alpha_n, pr.beta_n)]


def dendrite_rates(v_d, calcium):
    rates = [f(v_d) for f in (pr.alpha_ca, pr.beta_ca, pr.alpha_kca, pr.beta_kca)]
    return [*rates, pr.alpha_ahp(calcium), pr.beta_ahp(calcium)]


# %% answer-2
def steady_and_tau(alpha, beta):
    tau = 1 / (alpha + beta)
    return [alpha * tau, tau]


# %% answer-3
def simulate_pr(duration, dt, g_link, i_soma, i_dendrite):
    t, v_s, v_d, calcium = [0], [E_L], [E_L], [0]
    gates = [0] * 6
    for i in range(int(duration / dt)):
        s, d, ca = v_s[-1], v_d[-1], calcium[-1]
        rates = [*soma_rates(s), *dendrite_rates(d, ca)]
        for k in range(6):
            gates[k] += dt * (rates[2 * k] * (1 - gates[k]) - rates[2 * k + 1] * gates[k])
        m, h, n, m_ca, m_kca, m_ahp = gates
        i_ca = A_D * G_CA * m_ca**2 * (d - E_CA)
        ca += dt * (-ca / TAU_CA - K_CA / A_D * i_ca)
        soma = G_L * (s - E_L) + G_NA * m**2 * h * (s - E_NA) + G_K * n**2 * (s - E_K)
        dend = G_L * (d - E_L) + (G_KCA * m_kca * min(4000 * ca, 1) + G_AHP * m_ahp) * (d - E_K)
        s += dt * (-A_S * soma + g_link * (d - s) + i_soma) / (A_S * C)
        d += dt * (-A_D * dend - i_ca - g_link * (d - s) + i_dendrite) / (A_D * C)
        t.append((i + 1) * dt)
        v_s.append(s)
        v_d.append(d)
        calcium.append(ca)
    return t, v_s, v_d, calcium


# %% answer-4
def find_spikes(t, v, trigger=-10 * mV, rearm=-30 * mV):
    spikes, armed = [], True
    for now, volts in zip(t, v, strict=True):
        if armed and volts >= trigger:
            spikes.append(now)
            armed = False
        if volts <= rearm:
            armed = True
    return spikes


# %% answer-5
def count_spikes(g_link, settle, duration, dt):
    t, v_s, v_d, _ = simulate_pr(duration, dt, g_link, 0, 0)
    return [sum(1 for s in find_spikes(t, v) if s >= settle) for v in (v_s, v_d)]


# %% answer-6a
def firing_pattern(spike_times, settle):
    late = [s for s in spike_times if s >= settle]
    gaps = sorted(late[i] - late[i - 1] for i in range(1, len(late)))
    if not gaps:
        return "silent"
    return "bursting" if gaps[-1] / gaps[0] > 3 else "tonic"


# %% answer-6b
into_dendrite = ["bursting", "bursting", "tonic"]
into_soma = ["bursting", "tonic", "tonic"]
