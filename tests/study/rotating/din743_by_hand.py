"""DIN 743 for one cross-section, written out a second time in scalars, millimetres and megapascals."""

from math import exp, hypot, inf, log10, pi, sqrt

MILD, HARDENED, LEAN = (100, 0.23, 300, 0.89), (16, 0.26, 300, 0.67), (16, 0.41, 150, 0.6)
GROUPS = {
    "structural": (MILD, (32, 0.26, 300, 0.75)),
    "quenched_tempered": (HARDENED, (16, 0.34, 300, 0.57)),
    "nitriding": (MILD, MILD),
    "case_hardening": (LEAN, LEAN),
    "case_hardening_crnimo": (HARDENED, HARDENED),
}
FORMS = {
    "shoulder": ((0.62, 3.5, 0, 0, 2.3), (0.62, 5.8, 0.2, 3, 2.3), (3.4, 19, 1, 2, 1.15)),
    "round": ((0.22, 1.37, 0, 0, 2), (0.2, 2.75, 0, 0, 2), (0.7, 10.3, 0, 0, 1)),
}


def k1(size, start, slope, end, floor):
    return 1 if size <= start else floor if size >= end else 1 - slope * log10(size / start)


def at_size(group, rm, re, size, reference=16):
    return [s * min(1, k1(size, *law) / k1(reference, *law)) for s, law in zip((rm, re), GROUPS[group], strict=True)]


def grown(d):
    return min(max(log10(d / 7.5) / log10(20), 0), 1)


def notch_factors(kind, d, rm, re, t=0, r=0, width=inf):
    """β in bending and torsion, and what sets γF in tension and bending."""

    def supported(alpha, gradient):
        return alpha / min(alpha, 1 + sqrt(gradient) * 10 ** -(0.33 + re / 712))

    def sized(specimen, *tested):
        return [b * (1 - 0.2 * grown(specimen) * log10(b)) / (1 - 0.2 * grown(d) * log10(b)) for b in tested]

    if kind in FORMS:
        phi = 1 / (4 * sqrt(t / r) + 2) if d / (d + 2 * t) > 0.67 else 0
        axial, bent, twisted = (
            1 + 1 / sqrt(a * r / t + 2 * b * r / d * (1 + 2 * r / d) ** 2 + c * (r / t) ** z * d / (d + 2 * t))
            for a, b, c, z, _ in FORMS[kind]
        )
        slopes = FORMS[kind][1][4] * (1 + phi) / r, FORMS[kind][2][4] / r
        return [supported(bent, slopes[0]), supported(twisted, slopes[1])], [axial, bent]
    if kind == "cross_hole":
        x = 2 * r / d
        alphas = 3 + 1.4 * x - 2.8 * sqrt(x), 2.023 - 1.125 * sqrt(x)
        return [supported(alphas[0], 2.3 / r + 2 / d), supported(alphas[1], 1.15 / r + 2 / d)], [1, 1]
    if kind == "ring":
        rho, narrow = 10 ** -(0.514 + 0.00152 * re), 1.08 * (width / t) ** -0.2 if width < 1.4 * t else 1
        q = sqrt(t / (r + 2.9 * rho))
        axial, bent = (narrow * min(0.9 * (a + b * q), 4) for a, b in ((1.27, 1.17), (1.14, 1.08)))
        return sized(30, bent, narrow * min(1.48 + 0.45 * sqrt(t / (r + rho)), 2.5)), [axial, bent]
    key, fit, teeth = 3 * (rm / 1000) ** 0.38, 2.7 * (rm / 1000) ** 0.43, exp(4.2e-7 * rm**2) - 1
    tested = {
        "plain": (40, 1, 1),
        "keyseat": (40, key, 0.56 * key + 0.1),
        "press_fit": (40, fit, 0.65 * fit),
        "spline": (29, 1 + 0.49 * teeth, 1 + 0.75 * teeth),
    }
    return sized(*tested[kind]), [1, 1]


def safeties(kind, d, rm, re, loads, case=2, rz=25, bore=0, hard=False, betas=None, **shape):
    """Against fatigue and against yield. `loads` are thrust in N; and moment, torque and amplitude in N·m."""
    found, raisers = notch_factors(kind, d, rm, re, **shape)
    hole = 2 * shape["r"] if kind == "cross_hole" else 0
    area, modulus = pi * (d**2 - bore**2) / 4 - hole * (d - bore), pi * (d**4 - bore**4) / (32 * d)
    slot = hole * (d**3 - bore**3) / (6 * d)
    axial, bending = abs(loads[0]) / area, 1000 * loads[1] / (modulus - slot)
    steady, ripple = (1000 * torque / (2 * modulus - slot) for torque in loads[2:])
    gammas = [1 if hard or a <= 1.5 else 1.05 if a <= 2 else 1.1 if a <= 3 else 1.15 for a in raisers]
    supports = (1, 1) if hard else (1.1, 1) if bore else (1.2, 1.2)
    limits = supports[0] * gammas[1] * re, supports[1] * re / sqrt(3)

    def surface(rz, share):
        return 1 - share * 0.22 * log10(max(rz, 1)) * (log10(rm / 20) - 1)

    mean, uses = sqrt(axial**2 + 3 * steady**2), []
    each = (bending, mean, 0.5, 1), (ripple, mean / sqrt(3), 0.3, 0.575)
    for (a, mv, base, share), beta, fk in zip(each, betas or found, limits, strict=True):
        kf = 1 if kind in ("keyseat", "press_fit", "spline") else surface(rz, share)
        kf /= surface(20, share) if kind == "ring" else 1
        wk = base * rm / (beta / (1 - 0.2 * grown(d)) + 1 / kf - 1)
        psi = wk / (2 * rm - wk)
        if a and case == 1:  # the standard's two branches
            most = wk - psi * mv if mv <= (fk - wk) / (1 - psi) else fk - mv
            uses.append(a / most if most > 0 else inf)
        elif a:
            uses.append(max((a + psi * mv) / wk, (a + mv) / fk))
    first = 1 / hypot(axial / (gammas[0] * re) + bending / limits[0], (steady + ripple) / limits[1])
    return 1 / hypot(*uses) if uses else inf, first
