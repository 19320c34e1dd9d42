# The factor model without leverage, by SvFast and by factorstochvol on one thread: effective draws per second, and how far apart their
# posterior mean correlations are.
# Usage: Rscript bench/peers/factor.R PANEL [FACTORS] [LAST_DAYS] [THEIR_DRAWS]
folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
source(file.path(folder, "common.R"))
require_peers("factorstochvol", "posterior")

settings <- read_settings(c(file = NA, factors = "2", days = "1000", draws = "20000"), "factor.R PANEL [FACTORS] [LAST_DAYS] [THEIR_DRAWS]")
factors <- as.integer(settings[["factors"]])
panel <- utils::tail(utils::read.csv(settings[["file"]]), as.integer(settings[["days"]]))
returns <- as.matrix(panel[, -1])
input <- tempfile(fileext = ".csv")
output <- tempfile()
utils::write.csv(panel, input, row.names = FALSE)

ours <- run_svfast(folder, "fit", input, "--returns", "--zeros", "keep", "--model", "factor", "--factors", factors, "--no-leverage",
                   "--draws", "2500", "--threads", "1", "--out", output)
our_correlations <- as.matrix(utils::read.csv(file.path(output, "correlations.csv"))[, -(1:2)])

# The posterior has several modes, and factorstochvol stays in whichever it falls into. So it starts at our loadings, which saves it the
# search that our time includes.
start <- matrix(ours$field("median")[seq_len(ncol(returns) * factors)], ncol = factors, byrow = TRUE)
set.seed(1)
seconds <- system.time(theirs <- factorstochvol::fsvsample(
  returns, factors = factors, draws = as.integer(settings[["draws"]]), burnin = 1000, priorfacloadtype = "normal", priorfacload = 1,
  priormu = c(0, 2), priorphiidi = c(5, 1.5), priorphifac = c(5, 1.5), startfacload = start,
  startfac = solve(crossprod(start), t(returns %*% start)), quiet = TRUE))[["elapsed"]]
their_draws <- t(rbind(matrix(theirs$facload, ncol = dim(theirs$facload)[3]), matrix(theirs$para, ncol = dim(theirs$para)[3])))
their_ess <- apply(their_draws[, apply(their_draws, 2, stats::sd) > 0], 2, posterior::ess_bulk)
their_correlations <- t(sapply(seq_len(nrow(returns)), function(day) {
  matrix <- factorstochvol::runningcormat(theirs, day)
  matrix[upper.tri(matrix)]
}))

rates <- function(name, seconds, ess) {
  data.frame(sampler = name, seconds, smallest = min(ess) / seconds, median = stats::median(ess) / seconds)
}
table <- rbind(rates("svfast", ours$seconds, ours$field("ess")), rates("factorstochvol", seconds, their_ess))
print(table, row.names = FALSE, digits = 3)
gaps <- abs(our_correlations - their_correlations)
cat(sprintf("Ratios: smallest %.1f, median %.1f\n", table$smallest[1] / table$smallest[2], table$median[1] / table$median[2]))
cat(sprintf("Gaps between the correlations: mean %.4f, 99th percentile %.4f, largest %.4f, largest on the last day %.4f\n",
            mean(gaps), stats::quantile(gaps, 0.99), max(gaps), max(gaps[nrow(gaps), ])))
