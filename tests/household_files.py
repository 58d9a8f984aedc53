"""One synthetic survey as households and as people, and ways to spread it over files."""

import numpy as np
import pandas as pd

from eulerbounds.surveys.load import load_panel

MEMBERS = {"age": "years", "wife": {"sex": [2], "relation": [1, 2]}}
KEYS = ["household", "year"]


def families(seed=0, households=120, years=range(2009, 2013)):
    """The people, and the households as a loop over each one's members counts them."""
    rng, people, homes = np.random.default_rng(seed), [], []
    for household in range(1, households + 1):
        born = int(rng.integers(1955, 1988))
        children = born + rng.integers(19, 40, rng.integers(0, 4))
        she_heads, level = rng.random() < 0.2, rng.normal(9, 0.3)
        for year in years:
            members = [(year - born, 2, 2 - she_heads), (year - born + 3, 1, 1 + she_heads)]
            members += [(year - one, 1 + one % 2, 3) for one in children if 0 <= year - one < 24]
            members += [(year - born + 25, 2, 6)] * (household % 7 == 0)
            kids = sum(age < 18 for age, _, _ in members)
            spent = round(np.exp(level + 0.1 * kids + rng.normal(0, 0.1)), 2)
            people += [(household, year, line, *one) for line, one in enumerate(members, 1)]
            youngest = min((age for age, _, _ in members if age < 18), default=np.nan)
            homes.append((household, year, year - born, kids, len(members), spent, youngest))
    people = pd.DataFrame(people, columns=[*KEYS, "number", "years", "sex", "relation"])
    homes = pd.DataFrame(homes, columns=[*KEYS, "age", "kids", "size", "consumption", "least_age"])
    return people.sample(frac=1, random_state=seed, ignore_index=True), homes


PEOPLE, HOMES = families()
FAMILY, SPENDING = HOMES[[*KEYS, "age", "kids"]], HOMES[[*KEYS, "consumption"]]


def write(rows, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix == ".dta":
        rows.to_stata(path, write_index=False)
    else:
        rows.to_csv(path, index=False)
    return path


def by_wave(folder, rows, name, change=lambda wave, year: wave):
    """A file for each wave, without its year."""
    return [
        write(
            change(wave.drop(columns="year"), year),
            folder
            / name.format(year=year, next=year % 100 + 1, short=year % 100, wave=year - 2008),
        )
        for year, wave in rows.groupby("year")
    ]


def same_rows(source, layout="default", expected=HOMES, its_layout="default"):
    """Returns the panel."""
    found, clean = load_panel(source, layout), load_panel(expected, its_layout)
    only_of_rosters = {"youngest", "family_size"} - set(clean.rows)
    rows = found.rows.drop(columns=list(only_of_rosters), errors="ignore")
    pd.testing.assert_frame_equal(rows, clean.rows, rtol=1e-12)
    return found


def dropped(panel):
    return {step: count for step, count in panel.drops if count}
