# Writes the files beside it, which hold a synthetic panel. rdata cannot write such attributes.
# Run it in this folder, with the package haven: Rscript make.R
library(haven)
panel <- expand.grid(household = as.numeric(1:4), year = as.numeric(2001:2003))
panel$age <- 30 + panel$household + panel$year - 2001
panel$kids <- panel$household %% 2
panel$consumption <- 100 * panel$household + panel$year - 2000
panel$consumption[2] <- NA
panel$age[7] <- NA

labelled <- panel
codes <- c("h", "l", "h", "x")[panel$household]
labelled$group <- labelled_spss(codes, c(High = "h", Low = "l", Refused = "x"), na_values = "x")
attr(labelled$age, "label") <- character(0)
attr(labelled$year, "label") <- ""
attr(labelled$kids, "labels") <- numeric(0)
saveRDS(labelled, "labelled.rds")

bytes <- as.raw(1:3)
save(panel, bytes, file = "raw.RData")
helper <- function(x) x
environment(helper) <- .BaseNamespaceEnv
save(helper, panel, file = "function.RData")
