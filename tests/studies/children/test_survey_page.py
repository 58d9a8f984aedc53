"""The page for one survey, as a browser shows it."""

import html
import json
import os
import re
import shutil
import subprocess

import numpy as np
import pytest

import eulerbounds as eb
from eulerbounds.presentation.notices.sentences import sentences
from eulerbounds.presentation.page import survey_page
from eulerbounds.presentation.sentences import place_of
from synthetic import cross_sections, euler_panel, grouped_panel

ODD = "<script>document.title='run'</script>$^{&"
PHONE = "<style>body { max-width: 343px }</style>"  # No window is as narrow as a phone.
# Added to a copy of the page, to say what the browser made of it.
PROBE = """<script>addEventListener("load", () => {
  document.querySelectorAll("details").forEach(block => block.open = true);
  document.body.dataset.found = JSON.stringify({
    title: document.title,
    scripts: document.scripts.length,
    requests: performance.getEntriesByType("resource").length,
    images: [...document.images].map(image => image.naturalWidth),
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
    hidden: [...document.querySelectorAll(".cards .scroll")]
      .filter(box => box.scrollWidth > box.clientWidth).length,
    shrunk: Math.max(...[...document.images].map(one => one.naturalWidth / one.clientWidth)),
    lost: [...document.links].filter(link => !document.querySelector(link.hash)).length,
    opening: [...document.querySelectorAll("table, img")].slice(0, 2)
      .map(one => one.alt || one.innerText),
    text: document.body.innerText,
  });
});</script>"""


def in_words(result):
    return [
        text.replace("`", "") for text in sentences(result.notices, place_of(result, "keyword"))
    ]


def in_browser(page, folder, width):
    if not (browser := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs chromium")
    (folder / "page.html").write_text(
        page.replace("</body>", f"{PHONE}{PROBE}</body>"), encoding="utf-8"
    )
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={folder / 'profile'}"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [browser, *flags, f"--window-size={width},900", "--dump-dom"]
    shown = subprocess.check_output(
        [*command, (folder / "page.html").as_uri()], stderr=subprocess.DEVNULL, timeout=120
    )
    return json.loads(html.unescape(re.search(r'data-found="(.*?)"', shown.decode())[1]))


@pytest.mark.slow
def test_a_narrow_browser_shows_everything_offline_and_names_stay_text(tmp_path):
    rows = grouped_panel(households=1000).replace({"low": ODD}).rename(columns={"kids": ODD})
    gmm = {"rho": 2, "beta": 0.95, "interest": 1.03, "noise": "estimate", "drift": -0.04}
    result = eb.bounds(rows, kids=ODD, name=ODD, synthetic=True, truth=0.1, **gmm)
    found = in_browser(survey_page(result), tmp_path, width=500)
    assert found["title"].endswith(f"{ODD} (synthetic)")
    assert [found[key] for key in ("scripts", "requests", "overflow", "lost")] == [1, 0, 0, 0]
    assert len(found["images"]) == 1 + 3 * len(result.inequality)
    # On a phone, no main table needs scrolling, and no picture's text is small.
    assert found["hidden"] == 0 and found["shrunk"] < 2.2
    table, picture = found["opening"]
    assert f"{result.inequality.ci_high[0]:.3f}" in table
    assert picture.startswith("The intervals")
    expected = [f"{result.estimates.estimate[0]:.3f}", f"kids\t{ODD}", "pairs used", "0.100"]
    assert [text for text in expected + in_words(result) if text not in found["text"]] == []


@pytest.mark.slow
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_rejected_unbounded_and_empty_groups_are_drawn():
    rows = euler_panel(households=1500, error=0.1)
    first = rows.groupby("household")["age"].transform("first")
    rows["group"] = np.select([rows["household"] < 105, first < 30], ["few", "childless"], "others")
    childless = rows["group"] == "childless"
    rows.loc[childless, ["kids", "consumption"]] = 0, np.nan
    rows["consumption"] = rows["consumption"].fillna(1.1 ** (rows["year"] - 2000))
    page = html.unescape(survey_page(eb.bounds(rows, drift=0)))
    for text in (
        "not bounded (consumption, childless)",
        "[−∞, ∞]",
        "reject a drift",
        "no usable cell",
    ):
        assert text in page


@pytest.mark.slow
def test_the_page_of_cross_sections_has_the_cohorts_paths_and_none_of_the_paper_s_tables(tmp_path):
    rows = cross_sections(6000).assign(group=lambda rows: np.where(rows.index % 2, ODD, "others"))
    result = eb.bounds(rows, cross_sections=True, synthetic=True)
    page = survey_page(result)
    found = in_browser(page, tmp_path, width=500)
    assert [found[key] for key in ("scripts", "requests", "overflow", "lost")] == [1, 0, 0, 0]
    assert len(re.findall(r'alt="[^"]*cohort', page)) == len(result.inequality)
    expected = ["same population in every survey", "rows used", "need a panel"]
    assert [text for text in expected if text not in found["text"]] == []
    assert "split age" not in found["text"].lower()
