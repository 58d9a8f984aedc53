"""Builds the Markdown pages, the tutorial and the docstrings into one site. See .ci/site."""

import re
import shutil
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert
from pygments.lexers import PythonLexer
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

import eulerbounds

CONTENTS = {
    "Start": ["docs/tutorial", "CHANGELOG"],
    "How-to": [
        *("docs/panels", "docs/using", "docs/own_survey", "docs/downloads", "docs/cross_sections"),
        *("docs/bpp2008", "docs/pipeline", "docs/clusters"),
    ],
    "Methods": [
        *(
            "docs/notation",
            "docs/inequality",
            "docs/savers",
            "docs/coverage",
            "docs/inference",
            "docs/model",
        ),
        "docs/limitations",
    ],
    "Methods: the studies": [
        *("docs/children", "docs/structural", "docs/solvers", "docs/habits"),
        *("docs/time_allocation", "docs/retirement"),
    ],
    "Reference": [
        *("docs/api", "docs/site/functions", "docs/site/results", "config/README", "docs/reading"),
        *("docs/warnings", "docs/replication", "data/published/README", "data/cex/README"),
        *("data/raw/README", "docs/references"),
    ],
    "For maintainers": ["CONTRIBUTING", "docs/performance"],
}

project, release, root_doc = "eulerbounds", eulerbounds.__version__, "README"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_copybutton"]
# The pages are where GitHub shows them, so the source folder is the whole project.
include_patterns = [
    "*.md",
    "config/*.md",
    "data/*/README.md",
    "docs/*.md",
    "docs/*.py",
    "docs/*/*.rst",
]
exclude_patterns = [".*", "results", "workflow"]

myst_enable_extensions = ["dollarmath"]
myst_dmath_allow_digits = myst_dmath_allow_space = False
myst_heading_anchors = 4

nb_custom_formats = {".py": ["jupytext.reads", {"fmt": "py:percent"}]}
nb_execution_mode, nb_execution_timeout = "force", 600
nb_execution_in_temp = nb_execution_raise_on_error = nb_merge_streams = True

default_role, add_module_names = "literal", False
python_maximum_signature_line_length = 80
napoleon_use_param = napoleon_use_rtype = False
napoleon_custom_sections = [("Attributes", "params_style")]  # several names to a line

html_theme, html_title, html_math_renderer = "furo", f"{project} {release}", "mathml"
html_static_path, html_css_files = ["style.css"], ["style.css"]
html_show_copyright = html_copy_source = False

_BARRED = r'<mover>((?:(?!<mover>).)*?)<mo accent="true">&#x02015;</mo></mover>'


def _for_the_site(app: Sphinx, page: str, source: list[str]) -> None:
    """Adds what GitHub could not show."""
    # A link to the library's source is a download, and no notebook.
    source[0] = re.sub(r"\]\(((?:\.\./)*workflow/[^)]*\.py)\)", r"](path:\1)", source[0])
    if page == root_doc:
        for caption, pages in CONTENTS.items():
            lines = ["```{toctree}", ":hidden:", f':caption: "{caption}"', "", *pages, "```"]
            source[0] += "\n" + "\n".join(lines) + "\n"
    if page == "docs/tutorial":
        download = "You can also download it as the notebook {nb-download}`tutorial.ipynb`."
        source[0] = source[0].replace("\n\n# %%\n", f"\n# {download}\n\n# %%\n", 1)


def _as_mathml(writer: HTML5Translator, node: nodes.Element) -> None:
    """Browsers draw MathML themselves, so the site needs no script from elsewhere."""
    is_displayed = isinstance(node, nodes.math_block)
    mathml = convert(node.astext(), display="block" if is_displayed else "inline")
    if unknown := re.search(r"\\[a-zA-Z]+", mathml):
        logging.getLogger(__name__).warning("unknown LaTeX: %s", unknown[0], location=node)
    # Chromium neither stretches a bar nor sets a function's name apart.
    mathml = re.sub(_BARRED, r'<mrow class="barred">\1</mrow>', mathml)
    mathml = re.sub(r"<mi>(log|exp)</mi>", r'<mo lspace=".1em" rspace=".15em">\1</mo>', mathml)
    writer.body.append(f'<div class="equation">{mathml}</div>' if is_displayed else mathml)
    raise nodes.SkipNode


def _add_index(app: Sphinx, error: Exception | None) -> None:
    if not error:
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (_as_mathml, None), (_as_mathml, None))
    app.add_lexer("snakemake", PythonLexer)
    app.connect("source-read", _for_the_site)
    app.connect("build-finished", _add_index)
