"""A synthetic download in the shape of the PSID data centre's, with a row for each person."""

import zipfile

import numpy as np
import pandas as pd

from household_files import families

YEARS = (2011, 2013, 2015, 2017)
# The first of each year's family variables, and of its individual ones.
FAMILY = dict(zip(YEARS, (47301, 53001, 60001, 66001), strict=True))
INDIVIDUAL = dict(zip(YEARS, (34101, 34201, 34301, 34501), strict=True))
FOOD = dict(zip(YEARS, ("ER52395A", "ER58212A", "ER6541", "ER7148"), strict=True))
VALUE_LABELS = """
forvalues n = 14/120 {
    label define ER60019L `n' "Her age"  , modify
}
label define ER60019L 999 "DK; NA"  , modify
label define ER34303L  ///
      10 "Head now, or a head who left and is a nonresponse"  ///
      20 `"Spouse or "wife" now, or one who left and is a nonresponse"'
label values ER60019 ER60019L
label values ER34303 ER34303L
"""


def _columns(homes):
    """Each one's name, label, width and values, for a head and a wife in each family."""
    people = pd.DataFrame({"household": homes["household"].unique().repeat(2)})
    is_wife = people.index % 2
    yield "ER30000", "RELEASE NUMBER", 1, 1
    yield "ER30001", "1968 INTERVIEW NUMBER", 4, people["household"] // 3 + 1
    yield (
        "ER30002",
        "PERSON NUMBER                68",
        3,
        people["household"] % 3 + 1 + 170 * is_wife,
    )
    for year in YEARS:
        wave = people.merge(homes.query("year == @year"), how="left")
        there, short, first, own = wave["age"].notna(), year % 100, FAMILY[year], INDIVIDUAL[year]
        head, wife = (
            "HEAD" if year < 2017 else "REFERENCE PERSON",
            "WIFE" if year < 2015 else "SPOUSE",
        )
        yield f"ER{first}", "RELEASE NUMBER", 1, 1
        yield f"ER{first + 16}", f"AGE OF {head}", 3, wave["age"] + 3
        yield f"ER{first + 18}", f"AGE OF {wife}", 3, wave["age"]
        yield f"ER{first + 19 + (year > 2013)}", "# CHILDREN IN FU", 2, wave["kids"]
        yield f"ER{first + 900}", f"CHILDCARE EXPENDITURE {year - 1}", 10, wave["consumption"] / 9
        away = (wave["consumption"] / 4).round()
        food = {
            "": wave["consumption"],
            "AT HOME ": wave["consumption"] - away,
            "AWAY FROM HOME ": away,
        }
        for number, (where, spent) in enumerate(food.items(), year < 2015):
            yield f"{FOOD[year]}{number}", f"FOOD {where}EXPENDITURE {year}", 10, spent
        yield f"ER{own}", f"{year} INTERVIEW NUMBER", 5, there * (people["household"] * 7 + year)
        yield f"ER{own + 1}", f"SEQUENCE NUMBER              {short}", 2, there * (1 + is_wife)
        yield f"ER{own + 2}", f"RELATION TO {head}     {short}", 2, there * (10 + 10 * is_wife)


def download(folder, language):
    """The .zip, and its households."""
    homes = families(years=YEARS)[1].sample(frac=0.9, random_state=0)
    lines, places, labels = [""] * 2 * homes["household"].nunique(), "", {}
    for name, label, width, values in _columns(homes):
        start, labels[name] = len(lines[0]) + 1, label
        kind = "long " * (language == "do" and width == 5)
        places += f"      {kind}{name}   {start} - {start + width - 1}\n"
        cells = [
            " " * width if np.isnan(value) else f"{value:{width}.{2 * (width == 10)}f}"
            for value in np.broadcast_to(np.asarray(values, float), len(lines))
        ]
        lines = [line + cell for line, cell in zip(lines, cells, strict=True)]
    about = f"   N_OF_OBSERVATIONS: {len(lines)}\n   MAX_REC_LENGTH   : {len(lines[0])}\n"

    def each(pattern):
        return "".join(pattern.format(*pair) + "\n" for pair in labels.items())

    scripts = {
        "do": f"#delimit ;\n*  Synthetic ***\n{about}***\n;\n\ninfix\n{places}"
        "using [path]\\J1.txt, clear \n;\n" + each('label variable {} "{}" ;'),
        "sas": f'/* Synthetic\n{about}***/\nFILENAME myfile "[path]\\J1.txt" ;\n'
        + "DATA J1 ;\n ATTRIB\n"
        + each('  {} LABEL="{}" FORMAT=F4.')
        + f" ;\n INFILE myfile ;\n INPUT \n{places} ;\nrun ;\n",
        "sps": f'*  Synthetic\n{about}***\n.\nFILE HANDLE J1 /\n NAME = "[path]\\J1.txt" .\n\n'
        f"DATA LIST FILE = J1 FIXED /\n{places}   .\n   EXECUTE .\nVARIABLE LABELS\n"
        + each('   {} "{}"')
        + ".\n",
    }
    with zipfile.ZipFile(folder / "J1.zip", "w") as archive:
        archive.writestr("J1.txt", "\r\n".join(lines) + "\r\n")
        archive.writestr(f"J1.{language}", scripts[language])
        if language == "do":
            archive.writestr("J1_formats.do", VALUE_LABELS)
        archive.writestr("J1_codebook.pdf", "%PDF")
    return folder / "J1.zip", homes
