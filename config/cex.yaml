# The US Consumer Expenditure Survey, 1980-92, as repeated cross-sections: see docs/cross_sections.md.
# Copy cexall.dta to data/raw from the download of Blundell, Pistaferri and Preston (2008).
panels:
  cex:
    path: data/raw/cexall.dta
    layout: cex
