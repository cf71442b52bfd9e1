"""A simulated RAND HRS file in which illness both follows and causes weight change.

A spell of illness, reported at one interview, makes a loss of weight by the next one more likely,
and multiplies the risk of death after that by five. Spells are more common in the obese and after
a gain, and the ill drop out more. The chance of a spell is set so that, averaged over it, the death
rate is exactly the product of TRUE_HAZARD_RATIOS: what a trial that assigned weight change would
find. Obesity and the previous change kill through illness alone.
"""

import numpy as np
import pandas as pd

CHANGES = ("stable", "large_loss", "small_loss", "small_gain", "large_gain")
CLASSES = ("normal", "underweight", "overweight", "obese_1", "obese_2")
_OF_CHANGE = np.array([1, 2.0, 1.4, 1.1, 1.5])
_OF_PREVIOUS_CHANGE = np.array([1, 1.0, 1.0, 1.25, 1.6])
_OF_CLASS = np.array([1, 1.3, 1.0, 1.3, 1.7])
TRUE_HAZARD_RATIOS = {
    **dict(zip(CHANGES[1:], _OF_CHANGE[1:], strict=True)),
    **{f"previous_{c}": r for c, r in zip(CHANGES[1:], _OF_PREVIOUS_CHANGE[1:], strict=True)},
    **dict(zip(CLASSES[1:], _OF_CLASS[1:], strict=True)),
}
_OF_ILLNESS = 5
_CHANGE_SHARES = np.array([[0, -0.16, -0.09, 0.06, 0.11], [0, -0.11, -0.06, 0.09, 0.16]])
_CHANGE_SHARES[:, 0] = -0.04, 0.04
_CLASS_BMI = np.array([[19, 16, 25.5, 30.5, 35.5], [24.5, 18, 29.5, 34.5, 45]])
_DISEASES = ("diabe", "cancre", "lunge", "hearte", "stroke")


def simulated_hrs(size=3000, waves=6, seed=0, death_rate=0.009):
    """The wide file, with RAND's names and codes. A fifth are War Babies, who enter at wave 4."""
    # RandomState has frozen streams, so the reference values from R outlive NumPy releases.
    rng = np.random.RandomState(seed)
    first_wave = np.where(rng.random(size) < 0.2, 4, 1)
    born = np.where(first_wave == 4, rng.randint(1942, 1948, size), rng.randint(1931, 1942, size))
    is_male, smokes = rng.random(size) < 0.5, rng.choice(3, size, p=[0.4, 0.35, 0.25])
    weight_class = rng.choice(5, size, p=[0.3, 0.06, 0.32, 0.19, 0.13])
    entry_age = 1990 + 2 * first_wave - born
    own_rate = death_rate * np.exp(0.4 * is_male + 0.5 * (smokes == 2) + 0.06 * (entry_age - 56))
    file = {
        "hhidpn": 10_000_010 + 1000 * np.arange(size),
        "hacohort": np.where(first_wave == 4, 4, 3),
        "rabyear": born,
        "ragender": np.where(is_male, 1, 2),
        "raracem": rng.choice([1, 2, 3], size, p=[0.75, 0.17, 0.08]),
        "rahispan": (rng.random(size) < 0.08).astype(int),
        "raeduc": rng.randint(1, 6, size),
    }
    bmi = rng.uniform(*_CLASS_BMI[:, weight_class])
    change, diseases = np.zeros(size, int), np.zeros((size, 5), bool)
    is_ill, is_lost = np.zeros(size, bool), np.zeros(size, bool)
    death_time, marital = np.full(size, np.inf), np.ones(size, int)
    times = 1990 + 2 * np.arange(waves + 2)[:, None] + rng.uniform(0.2, 0.9, (waves + 2, size))

    for wave in range(1, waves + 1):
        has_entered, is_follow_up = wave >= first_wave, wave > first_wave
        previous, was_ill = change, is_ill
        change = np.where(is_follow_up, _draw_change(rng, was_ill, previous), 0)
        bmi = bmi * np.where(is_follow_up, 1 + rng.uniform(*_CHANGE_SHARES[:, change]), 1)
        is_ill = has_entered & (rng.random(size) < _chance_of_illness(weight_class, change))
        diseases[np.arange(size), rng.randint(5, size=size)] |= is_ill & (rng.random(size) < 0.5)
        marital = np.where(rng.random(size) < 0.08, rng.choice([1, 5, 7, 8], size), marital)
        answers = {
            "iwendy": times[wave] // 1,
            "iwendm": times[wave] % 1 * 12 // 1 + 1,
            "agey_e": times[wave] // 1 - born,
            "bmi": bmi.round(2),
            "mstat": marital,
            "smokev": smokes > 0,
            "smoken": (smokes == 2) & (~is_follow_up | (rng.random(size) < 0.85)),
            "shlt": np.where(is_ill, rng.randint(4, 6, size), rng.randint(1, 4, size)),
            **dict(zip(_DISEASES, diseases.T, strict=True)),
            **(
                {"vigact": rng.random(size) < 0.3}
                if wave < 7
                else {"vgactx": rng.randint(1, 6, size)}
            ),
        }
        money = {"itot": rng.lognormal(10.5, 0.8, size), "atotb": rng.normal(2e5, 1e5, size)}
        status = np.select(
            [~has_entered, death_time < times[wave - 1], death_time < times[wave], is_lost],
            [0, 6, 5, 4],
            1,
        )
        file[f"r{wave}iwstat"] = status
        file |= {f"r{wave}{n}": np.where(status == 1, v, np.nan) for n, v in answers.items()}
        file |= {f"h{wave}{n}": np.where(status == 1, v // 1, np.nan) for n, v in money.items()}

        rate = own_rate * 1.12 ** (wave - first_wave) * _OF_CLASS[weight_class]
        rate *= _OF_CHANGE[change] * _OF_PREVIOUS_CHANGE[previous]
        average = 1 + _chance_of_illness(weight_class, previous) * (_OF_ILLNESS - 1)
        # Illness at entry is a baseline covariate. If it killed in the first interval alone, no
        # model with constant effects would hold, so it only causes weight change.
        relative = np.where(wave > first_wave + 1, np.where(was_ill, _OF_ILLNESS, 1) / average, 1)
        risk = -np.expm1(-rate * (times[wave + 1] - times[wave]))
        dies = has_entered & np.isinf(death_time) & (rng.random(size) < risk * relative)
        waited = -np.log1p(-rng.random(size) * risk) / rate
        death_time = np.where(dies, times[wave] + waited, death_time)
        leaving = -3.4 + 1.2 * is_ill + 0.6 * (change == 4)
        is_lost |= is_follow_up & (rng.logistic(size=size) < leaving)

    recorded = np.where(death_time < times[waves], death_time, np.nan)
    return pd.DataFrame(file | {"radyear": recorded // 1, "radmonth": recorded % 1 * 12 // 1 + 1})


def _chance_of_illness(weight_class, change):
    return (1.35 * _OF_CLASS[weight_class] * _OF_PREVIOUS_CHANGE[change] - 1) / (_OF_ILLNESS - 1)


def _draw_change(rng, is_ill, previous):
    """The ill lose weight, and a loss tends to follow a gain and a gain a loss."""
    scores = np.log([0.5, 0.08, 0.13, 0.16, 0.11]) + np.outer(is_ill, [0, 1.3, 0.7, 0, 0])
    scores += np.outer(previous >= 3, [0, 0.4, 0.4, 0, 0])
    scores += np.outer(np.isin(previous, (1, 2)), [0, 0, 0, 0.5, 0.5])
    return (scores + rng.gumbel(size=scores.shape)).argmax(axis=1)
